namespace CoSim.Simulators;

/// <summary>
/// A compiled bench in the <see cref="BuildCache"/>. It stays as it is until it is disposed, even if another run compiles
/// newer sources meanwhile: each build has a name of its own, and is removed only when nobody holds its lock.
/// </summary>
internal sealed class KeptProgram(string path, IReadOnlyList<string> remarks) : IDisposable
{
    private const string Prefix = "sim-";

    private readonly FileStream sharedLock = new(path, FileMode.Open, FileAccess.Read, FileShare.Read);

    public string Path => path;

    /// <summary>What the build has to add to the summary of each run.</summary>
    public IReadOnlyList<string> Remarks => remarks;

    public static string NewPath(string folder) => System.IO.Path.Combine(folder, $"{Prefix}{Guid.NewGuid():N}");

    /// <summary>Removes the folder's programs that no run holds, and says whether that was all of them.</summary>
    public static bool RemoveUnused(string folder) => Array.FindAll(Directory.GetFiles(folder, $"{Prefix}*"), IsLeft) is [];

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
