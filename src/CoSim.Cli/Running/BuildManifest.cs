using System.Text;
using CoSim.Files;

namespace CoSim.Cli;

/// <summary>Which files went into a build, and whether they have changed. Each line is a digest and a path.</summary>
internal sealed class BuildManifest(string path)
{
    private const string Absent = "-";

    public bool IsCurrent() =>
        File.Exists(path) && File.ReadLines(path).All(line => line == Fingerprint(line.Split(' ', 2)[^1]));

    public void Delete() => File.Delete(path);

    /// <summary>Writes nothing if a file was edited during the build, since the program may hold its old text.</summary>
    public void Record(List<string> read, Design design, DateTime started)
    {
        var inputs = WithRivals(read, design);
        var fingerprints = string.Concat(inputs.Select(input => Fingerprint(input) + '\n'));
        if (!inputs.Any(input => WasEditedSince(started, input)))
        {
            AtomicFile.Write(path, Encoding.UTF8.GetBytes(fingerprints));
        }
    }

    /// <summary>Adds the places where a new file of the same name would be found first.</summary>
    private static List<string> WithRivals(List<string> read, Design design)
    {
        string[] folders = [".", .. design.SearchFolders, .. design.LibraryFolders];
        var names =
            from file in read.Except(design.Sources)
            from folder in folders
            let name = Path.GetRelativePath(folder, file)
            where !name.StartsWith("..", StringComparison.Ordinal)
            select name;
        var rivals = names.Distinct().SelectMany(name => folders.Select(folder => Path.Combine(folder, name)));
        return [.. read.Union(rivals)];
    }

    private static bool WasEditedSince(DateTime time, string input)
    {
        var edited = File.GetLastWriteTimeUtc(input);
        return edited > time && edited <= DateTime.UtcNow;
    }

    private static string Fingerprint(string input)
    {
        using var file = File.Exists(input) ? File.OpenRead(input) : null;
        return $"{(file is null ? Absent : Digest.Of(file))} {input}";
    }
}
