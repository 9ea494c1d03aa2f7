using CoSim.Core;

namespace CoSim.Simulators;

/// <summary>The files that stand beside the command, and the arguments that add them to a simulator.</summary>
internal sealed class Installation(string root)
{
    public const string Library = "libcosim.so";

    /// <summary>Routes Verilator's <c>VL_FINISH_MT</c> and <c>VL_STOP_MT</c> through the glue.</summary>
    private const string WrapEndings = "-Wl,--wrap=_Z12VL_FINISH_MTPKciS0_,--wrap=_Z10VL_STOP_MTPKciS0_b";

    public string Root { get; } = Path.TrimEndingDirectorySeparator(root);

    /// <summary>The modules of release 0.2.0, which every design is offered.</summary>
    public string Modules => Path.Combine(Root, "parts");

    /// <summary>The parts that came later, whose names a design may already use for modules of its own.</summary>
    public IEnumerable<string> LaterParts => Directory.Exists(LaterModule(""))
        ? Directory.EnumerateFiles(LaterModule(""), "*.v", SearchOption.AllDirectories)
            .Select(file => Path.GetFileNameWithoutExtension(file))
        : [];

    /// <summary>
    /// As a library folder, the modules are read only when used, and their timescale cannot leak into a user's file.
    /// </summary>
    public IReadOnlyList<string> IverilogArguments => ["-c", Glue("icarus.cf"), "-y", Modules];

    /// <summary><c>-N</c> makes <c>$stop</c> and Ctrl-C fail the run instead of opening a prompt.</summary>
    public IReadOnlyList<string> VvpArguments => ["-N", "-M", Root, "-m", "cosim"];

    /// <summary>Verilator takes the last of these, so a user's own must come after it.</summary>
    public static IReadOnlyList<string> UsualTimescale { get; } = ["--timescale", "1ns/1ps"];

    public IReadOnlyList<string> VerilatorArguments => [.. UsualTimescale, .. VerilatorGlue];

    public IReadOnlyList<string> VerilatorGlue =>
    [
        $"-D{VerilogModule.HasTimeunit}", "-y", Modules,
        Glue("cosim_dpi.cpp"), "-CFLAGS", "-DVL_USER_WARN",
        "-LDFLAGS", Path.Combine(Root, Library), "-LDFLAGS", $"-Wl,-rpath,{Root}", "-LDFLAGS", WrapEndings,
    ];

    public IReadOnlyList<string> CompilerArguments => [$"-I{Path.Combine(Root, "include")}"];

    public IReadOnlyList<string> LinkerArguments => [$"-L{Root}", "-lcosim", $"-Wl,-rpath,{Root}"];

    /// <summary>Whether a path survives a shell's word splitting, GNU Make and the linker's option lists.</summary>
    public static bool IsPlain(string path) =>
        path.All(letter => char.IsLetterOrDigit(letter) || "/._-+@~".Contains(letter));

    public static Installation Find() => File.Exists(Path.Combine(AppContext.BaseDirectory, Library))
        ? new(AppContext.BaseDirectory)
        : throw new InputException(
            $"{Library} is missing from {AppContext.BaseDirectory}. "
            + "Install CoSim again, or run `make build` and use build/bin/cosim.");

    /// <summary>A library folder with the module of that part alone.</summary>
    public string LaterModule(string part) => Path.Combine(Root, "later", part);

    public string Glue(string name) => Path.Combine(Root, "glue", name);

    /// <summary>The files that go into a build, so that a new CoSim makes a new one.</summary>
    public IEnumerable<string> Sources() =>
        Directory.EnumerateFiles(Path.Combine(Root, "glue")).Concat(Directory.EnumerateFiles(Modules));
}
