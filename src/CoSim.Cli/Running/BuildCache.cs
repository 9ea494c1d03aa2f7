using System.Security.Cryptography;
using System.Text;
using CoSim.Core;
using CoSim.Files;

namespace CoSim.Cli;

/// <summary>
/// Keeps compiled benches, so that unchanged sources are not compiled again. Each recipe has a folder with its
/// program and a digest of every file that went into it. Runs that need the same build take turns at its lock.
/// </summary>
internal sealed class BuildCache(string root)
{
    private const int MaxBuilds = 100;
    private const string Absent = "-";

    /// <summary>The user's cache folder, or a private temporary one if Verilator could not build there.</summary>
    public static BuildCache Open()
    {
        var home = Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is ['/', ..] cache ? cache
            : Environment.GetEnvironmentVariable("HOME") is ['/', ..] user ? Path.Combine(user, ".cache")
            : null;
        var temporary = $"cosim-{Digest([Environment.UserName])[..8]}";
        string?[] places = [home is null ? null : Path.Combine(home, "cosim"), Path.Combine(Path.GetTempPath(), temporary), $"/tmp/{temporary}"];
        return new(places.OfType<string>().FirstOrDefault(TryClaim)
            ?? throw new InputException("there is no folder to build in. Set XDG_CACHE_HOME to a writable path without spaces."));
    }

    public static string Digest(IEnumerable<string> words) => Digest(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', words))));

    /// <summary>Returns the path of the design's program, which it builds if need be.</summary>
    public string Get(ISimulator simulator, Design design, CancellationToken interrupt)
    {
        var folder = Path.Combine(root, "builds", Digest([$"{Product.Version}", Environment.CurrentDirectory, .. simulator.Recipe(design)]));
        var (program, manifest) = (Path.Combine(folder, "sim"), Path.Combine(folder, "inputs"));
        using var turn = Lock(folder, interrupt);
        Directory.SetLastWriteTimeUtc(folder, DateTime.UtcNow);
        if (File.Exists(program) && File.Exists(manifest) && File.ReadLines(manifest).All(line => line == Fingerprint(line.Split(' ', 2)[^1])))
        {
            return program;
        }

        // Another run may be using the old program, so the new one takes its place in one step.
        var draft = $"{program}.new";
        File.Delete(manifest);
        File.WriteAllText(draft, "");
        var started = File.GetLastWriteTimeUtc(draft);
        var inputs = WithRivals([.. simulator.Build(design, folder, draft), .. design.CompilerArguments.Where(File.Exists)], design);
        File.Move(draft, program, overwrite: true);
        var fingerprints = string.Concat(inputs.Select(input => Fingerprint(input) + '\n'));
        if (!inputs.Any(input => File.GetLastWriteTimeUtc(input) is var edited && edited > started && edited <= DateTime.UtcNow))
        {
            AtomicFile.Write(manifest, Encoding.UTF8.GetBytes(fingerprints));
        }

        Prune();
        return program;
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
        return [.. read.Concat(names.Distinct().SelectMany(name => folders.Select(folder => Path.Combine(folder, name)))).Distinct()];
    }

    private static string Fingerprint(string path)
    {
        using var file = File.Exists(path) ? File.OpenRead(path) : null;
        return $"{(file is null ? Absent : Digest(SHA256.HashData(file)))} {path}";
    }

    private static string Digest(byte[] hash) => Convert.ToHexStringLower(hash, 0, 12);

    private static bool TryClaim(string folder)
    {
        try
        {
            if (!Installation.IsPlain(folder) || OperatingSystem.IsWindows() || Directory.CreateDirectory(folder).LinkTarget is not null)
            {
                return false;
            }

            // Only the owner can do this, so nobody else has put programs here.
            File.SetUnixFileMode(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            return true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static FileStream Lock(string folder, CancellationToken interrupt)
    {
        const int WouldBlock = 11;
        while (true)
        {
            interrupt.ThrowIfCancellationRequested();
            try
            {
                return new(Path.Combine(Directory.CreateDirectory(folder).FullName, "lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException busy) when (busy.HResult == WouldBlock)
            {
                Thread.Sleep(20);
            }
        }
    }

    /// <summary>Removes the least recently used builds past the limit. One used in the last hour may still be needed.</summary>
    private void Prune()
    {
        var builds = new DirectoryInfo(Path.Combine(root, "builds")).GetDirectories().OrderByDescending(build => build.LastWriteTimeUtc);
        foreach (var build in builds.Skip(MaxBuilds).Where(build => build.LastWriteTimeUtc < DateTime.UtcNow.AddHours(-1)))
        {
            try
            {
                build.Delete(recursive: true);
            }
            catch (IOException)
            {
                // Another run is removing it.
            }
        }
    }
}
