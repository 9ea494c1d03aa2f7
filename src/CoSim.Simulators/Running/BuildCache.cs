using System.Text;
using CoSim.Core;
using CoSim.Files;

namespace CoSim.Simulators;

/// <summary>
/// Keeps compiled benches, so that unchanged sources are not compiled again. Each recipe has a folder with its
/// <see cref="KeptProgram"/> and its <see cref="BuildManifest"/>. Runs that need the same build take turns
/// at its lock.
/// </summary>
internal sealed class BuildCache(string root)
{
    private const int MaxBuilds = 100;

    private static string Temporary => $"cosim-{Digest.Of([Environment.UserName])[..8]}";

    /// <summary>A private folder whose path is as short as can be.</summary>
    public static string ShortFolder() => TryClaim($"/tmp/{Temporary}")
        ? $"/tmp/{Temporary}"
        : throw new InputException(
            $"cannot make the private folder /tmp/{Temporary}. With CoSim installed in /usr/local, none is needed.");

    /// <summary>The user's cache folder, or a private temporary one if Verilator could not build there.</summary>
    public static BuildCache Open()
    {
        string?[] places = [UserCache(), Path.Combine(Path.GetTempPath(), Temporary), $"/tmp/{Temporary}"];
        var place = places.OfType<string>().FirstOrDefault(TryClaim) ?? throw new InputException(
            "there is no folder to build in. Set XDG_CACHE_HOME to a writable path without spaces.");
        return new(place);
    }

    /// <summary>
    /// Returns the design's program, which it builds if need be. A build that is reused repeats its warnings,
    /// since one may be the only sign of a port that is too narrow.
    /// </summary>
    public KeptProgram Get(ISimulator simulator, Design design, ChildProcesses processes)
    {
        string[] setting = [$"{Product.Version}", Environment.CurrentDirectory, .. design.CompilerArguments.Expanded];
        var recipe = Digest.Of([.. setting, .. simulator.Recipe(design), .. design.Fallbacks.Recipe]);
        var folder = Path.Combine(root, "builds", recipe);
        var latest = new FileInfo(Path.Combine(folder, "latest"));
        var manifest = new BuildManifest(Path.Combine(folder, "manifest"));
        var warnings = Path.Combine(folder, "warnings");
        using var turn = Lock(folder, processes.Interrupt);
        Directory.SetLastWriteTimeUtc(folder, DateTime.UtcNow);
        if (latest.LinkTarget is { } kept && File.Exists(kept) && File.Exists(warnings) && manifest.IsCurrent()
            && BuildNotes.In(folder) is { } known)
        {
            processes.Errors.Write(File.ReadAllText(warnings));
            return new(kept, simulator, design, known);
        }

        manifest.Delete();
        latest.Delete();
        KeptProgram.RemoveUnused(folder);
        var program = KeptProgram.NewPath(folder);
        File.WriteAllText(program, "");
        var started = File.GetLastWriteTimeUtc(program);
        design.Fallbacks.Write(folder);
        var notes = Build(simulator, design, processes, folder, program);
        List<string> read = [.. notes.Read, .. design.CompilerArguments.Files];
        var inputs = read.FindAll(file => !file.StartsWith(folder, StringComparison.Ordinal));
        notes = notes with { Read = inputs };
        latest.CreateAsSymbolicLink(program);
        File.WriteAllText(warnings, processes.Diagnostics.ToString());
        notes.Write(folder);
        manifest.Record(inputs, design, started);
        Prune();
        return new(program, simulator, design, notes);
    }

    /// <summary>A library folder with the module of a user's part alone, for a build that is not CoSim's.</summary>
    public string ModuleFolder(string part, string module) => Path.GetDirectoryName(Keep($"{part}.v", module))!;

    /// <summary>The path of a file with that name and text, which never changes.</summary>
    public string Keep(string name, string text)
    {
        var folder = Directory.CreateDirectory(Path.Combine(root, "files", Digest.Of([text]))).FullName;
        var file = Path.Combine(folder, name);

        // Make and Verilator would take a file that is written again for a changed one.
        if (!File.Exists(file))
        {
            AtomicFile.Write(file, Encoding.UTF8.GetBytes(text));
        }

        return file;
    }

    /// <summary>A path to that file which has no space or colon, as the dynamic linker needs.</summary>
    public string PlainPath(string file)
    {
        if (Installation.IsPlain(file))
        {
            return file;
        }

        var link = Path.Combine(Directory.CreateDirectory(Path.Combine(root, "links")).FullName, Digest.Of([file]));
        try
        {
            return File.Exists(link) ? link : File.CreateSymbolicLink(link, file).FullName;
        }
        catch (IOException) when (File.Exists(link))
        {
            return link;
        }
    }

    private static BuildNotes Build(
        ISimulator simulator, Design design, ChildProcesses processes, string folder, string program)
    {
        try
        {
            return simulator.Build(design, folder, program);
        }
        catch (InputException)
        {
            ForgottenParts.Hints(design, processes.Diagnostics.ToString()).ForEach(processes.Errors.WriteLine);
            throw;
        }
    }

    private static string? UserCache()
    {
        if (Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is ['/', ..] cache)
        {
            return Path.Combine(cache, "cosim");
        }

        return Environment.GetEnvironmentVariable("HOME") is ['/', ..] home ? Path.Combine(home, ".cache", "cosim") : null;
    }

    private static bool TryClaim(string folder)
    {
        try
        {
            if (!Installation.IsPlain(folder) || OperatingSystem.IsWindows()
                || Directory.CreateDirectory(folder).LinkTarget is not null)
            {
                return false;
            }

            // Only the owner can change the mode, so this fails for a folder in which another user could have put
            // programs.
            File.SetUnixFileMode(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            return true;
        }
        catch (Exception failure) when (FileFailure.Is(failure))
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
                var path = Path.Combine(Directory.CreateDirectory(folder).FullName, "lock");
                return new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException busy) when (busy.HResult == WouldBlock)
            {
                Thread.Sleep(20);
            }
        }
    }

    /// <summary>
    /// Removes the least recently used builds past the limit. One used in the last hour may still be needed.
    /// </summary>
    private void Prune()
    {
        var builds = new DirectoryInfo(Path.Combine(root, "builds")).GetDirectories();
        var surplus = builds.OrderByDescending(build => build.LastWriteTimeUtc).Skip(MaxBuilds);
        foreach (var build in surplus.Where(build => build.LastWriteTimeUtc < DateTime.UtcNow.AddHours(-1)))
        {
            try
            {
                if (KeptProgram.RemoveUnused(build.FullName))
                {
                    build.Delete(recursive: true);
                }
            }
            catch (IOException)
            {
                // Another run is removing it.
            }
        }
    }
}
