using CoSim.Core;
using CoSim.Files;

namespace CoSim.Cli;

/// <summary>The temporary folder of one run: its report and, for a run beside others, each file that it writes.</summary>
internal sealed class RunFolder : IDisposable
{
    /// <summary>Built from <c>own_files.c</c>.</summary>
    private const string Library = "libcosim_own_files.so";
    private const string Preload = "LD_PRELOAD";
    private const string LogName = "cosim.log";

    /// <summary>It has no symbolic link, since that is how the preloaded library names files.</summary>
    private readonly string root = UserPath.WithoutLinks(Directory.CreateTempSubdirectory("cosim-sweep-").FullName);
    private readonly StreamWriter? log;

    public RunFolder(bool keepsLog = false) => log = keepsLog ? new(Path.Combine(root, LogName)) : null;

    public string Report => Path.Combine(root, "cosim.json");

    /// <summary>The full names by which the bench knows the files that it wrote.</summary>
    public IEnumerable<string> Written => Directory.Exists(Files)
        ? Directory.GetFiles(Files, "*", SearchOption.AllDirectories).Select(file => file[Files.Length..])
        : [];

    private string Files => Path.Combine(root, "files");

    /// <summary>Empties the place where a run is to be kept. Only what an earlier run left there may go.</summary>
    public static void Clear(string place)
    {
        if (File.Exists(Path.Combine(place, LogName)))
        {
            Directory.Delete(place, recursive: true);
        }
        else if (Path.Exists(place))
        {
            throw new InputException($"run: --keep would replace '{place}', which is not the folder of an earlier run.");
        }
    }

    /// <summary>Null for a file outside the current folder.</summary>
    public static string? Relative(string file) =>
        Path.GetRelativePath(".", file) is var name && !name.StartsWith("../", StringComparison.Ordinal) ? name : null;

    /// <summary>A place for waves, which the simulator writes directly.</summary>
    public WaveFile Recording(WaveFile waves) => new(Path.Combine(root, waves.IsFst ? "waves.fst" : "waves.vcd"));

    /// <summary>Adds the variables that make the simulator write every file in here.</summary>
    public Dictionary<string, string> Confining(IReadOnlyDictionary<string, string> variables)
    {
        var library = Design.ExistingFile(Path.Combine(Installation.Find().Root, Library));
        return new(variables)
        {
            [Preload] = $"{BuildCache.Open().PlainPath(library)} {Environment.GetEnvironmentVariable(Preload)}",
            ["COSIM_RUN_FOLDER"] = root,

            // A bench that is built with the address sanitizer would refuse to start after any other library.
            ["ASAN_OPTIONS"] = $"verify_asan_link_order=0:{Environment.GetEnvironmentVariable("ASAN_OPTIONS")}",
        };
    }

    public void Log(string line)
    {
        try
        {
            log?.WriteLine(line);
        }
        catch (IOException)
        {
            // An error must not end this thread, which reads the simulator's output. A full disk is reported later, by
            // MoveTo.
        }
    }

    public void MoveTo(string place)
    {
        log?.Dispose();
        Clear(place);
        Directory.CreateDirectory(place);
        foreach (var file in new[] { Path.Combine(root, LogName), Report }.Where(File.Exists))
        {
            File.Move(file, Path.Combine(place, Path.GetFileName(file)));
        }

        foreach (var file in Written)
        {
            var kept = Path.Combine(place, Relative(file) ?? $"elsewhere{file}");
            Directory.CreateDirectory(Path.GetDirectoryName(kept)!);
            File.Move(Files + file, kept, overwrite: true);
        }
    }

    public void Dispose()
    {
        log?.Dispose();
        Directory.Delete(root, recursive: true);
    }
}
