using CoSim.Core;

namespace CoSim.Simulators;

/// <summary>
/// A compiled bench in the <see cref="BuildCache"/>. It stays as it is until it is disposed, even if another run compiles
/// newer sources meanwhile: each build has a name of its own, and is removed only when nobody holds its lock.
/// </summary>
internal sealed class KeptProgram(string path, ISimulator simulator, Design design, BuildNotes notes) : IDisposable
{
    private const string Prefix = "sim-";

    private readonly FileStream sharedLock = new(path, FileMode.Open, FileAccess.Read, FileShare.Read);
    private bool hasRun;

    public BuildNotes Notes => notes;

    public static string NewPath(string folder) => Path.Combine(folder, $"{Prefix}{Guid.NewGuid():N}");

    /// <summary>Removes the folder's programs that no run holds, and says whether that was all of them.</summary>
    public static bool RemoveUnused(string folder) => Array.FindAll(Directory.GetFiles(folder, $"{Prefix}*"), IsLeft) is [];

    public ExitStatus Run(WaveFile? waves, IEnumerable<string> plusArgs, IReadOnlyDictionary<string, string> variables)
    {
        if (hasRun && simulator.CompilesAtEachRun)
        {
            design.RefuseEdits(notes.Read);
        }

        hasRun = true;
        return simulator.Run(path, waves, plusArgs, new Dictionary<string, string>(variables)
        {
            [RunCommandLink.OmissionsVariable] = string.Join('\n', notes.Omissions.Distinct().Take(Findings.KeptPerRule)),
        });
    }

    public void Dispose() => sharedLock.Dispose();

    private static bool IsLeft(string program)
    {
        try
        {
            using var onlyLock = new FileStream(program, FileMode.Open, FileAccess.Read, FileShare.None);
            File.Delete(program);
            return false;
        }
        catch (IOException)
        {
            return true;
        }
    }
}
