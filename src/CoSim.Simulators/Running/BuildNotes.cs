namespace CoSim.Simulators;

/// <summary>What is known of a build besides its program. It is kept for each run that reuses that program.</summary>
/// <param name="Read">The files that the build read.</param>
/// <param name="Omissions">
/// The compiler's warnings of something that it left out, such as a parameter that does not exist. That may be the bench's
/// check or a part's options, so each run has them as its <c>simulator-error</c>.
/// </param>
/// <param name="Remarks">What the build has to add to the summary of each run.</param>
internal sealed record BuildNotes(IReadOnlyList<string> Read, IReadOnlyList<string> Omissions, IReadOnlyList<string> Remarks)
{
    private static readonly string[] Files = ["read", "omissions", "remarks"];

    /// <summary>Null if the folder has none.</summary>
    public static BuildNotes? In(string folder) =>
        Files.Select(name => Path.Combine(folder, name)).Where(File.Exists).Select(File.ReadAllLines).ToList()
            is [var read, var omissions, var remarks]
            ? new(read, omissions, remarks)
            : null;

    public void Write(string folder)
    {
        foreach (var (name, lines) in Files.Zip([Read, Omissions, Remarks]))
        {
            File.WriteAllLines(Path.Combine(folder, name), lines);
        }
    }
}
