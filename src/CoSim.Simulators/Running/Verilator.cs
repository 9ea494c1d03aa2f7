using System.Text.RegularExpressions;
using CoSim.Core;
using CoSim.Files;

namespace CoSim.Simulators;

internal sealed partial class Verilator(Installation cosim, ChildProcesses processes) : ISimulator
{
    public const string Prefix = "Vsim";

    private const string Main = "cosim_main.cpp";
    private const string Print = "cosim_print.h";
    private const string LinkRule = "linked.txt";

    /// <summary>The environment variables that affect Verilator or its Makefile, and so the build.</summary>
    private static readonly string[] Variables = ["VERILATOR_ROOT", "CPPFLAGS", "CXXFLAGS", "LDFLAGS", "LDLIBS", "OPT"];

    private readonly Tool verilator = Tool.Find("verilator", "verilator g++ make");

    public IEnumerable<string> Recipe(Design design) => [.. RuntimeRecipe(design), cosim.Root, .. Inputs(design)];

    public BuildNotes Build(Design design, string folder, string program)
    {
        processes.Errors.WriteLine(
            LogLines.Message("building with Verilator. The next run of the same sources will skip this."));
        var work = Path.Combine(folder, "obj");
        var local = CopyGlue(Path.Combine(folder, "cosim"));
        Verilate(design, local, work, isRepeat: false);
        if (VerilogRead(work).FirstOrDefault(ByteOrderMark.SaysUtf16) is { } wide)
        {
            throw new InputException($"'{wide}' is in UTF-16, which Verilator takes for an empty file. Save it as UTF-8.");
        }

        // Verilator 5.006 gives an inlined module's delays the time unit of its parent. Inlining is worth keeping otherwise.
        var setsUnit = design.CompilerArguments.Expanded.Any(word => word.Contains("-timescale", StringComparison.Ordinal));
        var verilog = VerilogSource.Read(VerilogRead(work));
        var users = verilog.FindAll(file => IsUsers(file.Path, folder));
        string[] inlining = TimeUnits.MayDiffer(users, usual: setsUnit ? "" : "1ns") ? ["-fno-inline"] : [];
        var branches = VerilatorBranches.KeptApart(design, users);
        string[] cures = [.. inlining, .. branches];
        if (cures.Length > 0)
        {
            Verilate(design, local, work, isRepeat: true, cures);
        }

        var delays = new VerilatorDelays(work, () => WriteTree(design, local, work));
        if (delays.FoldedVariables(users) is [_, ..] variables)
        {
            var settings = Path.Combine(folder, "delays.vlt");
            var lines = variables.Select(name => $"public_flat_rd -module \"*\" -var \"{name}\"");
            File.WriteAllLines(settings, ["`verilator_config", .. lines]);
            Verilate(design, local, work, isRepeat: true, [.. cures, settings]);
        }

        var cutShort = delays.Widen();
        VerilatorTransport.KeepPendingValues(work);

        // Verilator's run-time library takes longer to compile than most benches, and is the same for all of them.
        var glue = cosim.Sources().Order().Select(File.ReadAllText);
        var runtime = Digest.Of([.. RuntimeRecipe(design), .. branches, .. glue]);
        var shared = Path.Combine(folder, "..", "..", "runtime", runtime);
        CopyObjects(Directory.CreateDirectory(shared).FullName, work);

        // Newer Verilators precompile a header for a large design. GCC cannot use it, since the glue's is included first.
        processes.Compile(
            Tool.Find("make", "make"),
            ["-s", $"-j{Environment.ProcessorCount}", "-C", work, "-f", $"{Prefix}.mk", "VK_PCH_I_FAST=", "VK_PCH_I_SLOW="]);
        CopyObjects(work, shared);

        File.Move(Path.Combine(work, Prefix), program, overwrite: true);
        List<string> read = [.. VerilogRead(work), .. CppRead(work), .. Linked(work), .. cosim.Sources()];
        var said = processes.Diagnostics.ToString();
        List<string> omissions =
        [
            .. ReplacedMacros.Of(design, said), .. VerilatorOmissions.In(said, VerilatorCpp.FilesIn(work)), .. cutShort,
            .. HiddenIncludes.Of(design, verilog),
        ];
        Directory.Delete(work, recursive: true);
        return new(
            read, omissions,
            [
                .. design.Fallbacks.Displaced(folder, verilog), .. PathDelays.Dropped(design, users),
                .. VerilatorOmissions.MayMerge(users),
            ]);
    }

    public ExitStatus Run(
        string program, WaveFile? waves, IEnumerable<string> plusArgs, IReadOnlyDictionary<string, string> variables) =>
        processes.Simulate(program, waves is null ? plusArgs : [WaveFile.PlusArg(waves.Path), .. plusArgs], variables);

    /// <summary>The arguments that can shape the run-time library.</summary>
    private static List<string> Options(Design design) =>
    [
        "--cc", "--exe", "--timing", "--assert", "--no-MMD", "--prefix", Prefix,

        // Verilator counts $fatal and $error in elaboration among its warnings.
        "-Wno-fatal", "-Wno-ZERODLY", "-Werror-USERFATAL", "-Werror-USERERROR",
        .. design.Waves switch { null => [], { IsFst: true } => ["--trace-fst"], _ => new[] { "--trace" } },
        .. design.CompilerArguments.Words,
    ];

    private static List<string> Inputs(Design design) =>
    [
        .. design.Top is { } top ? ["--top-module", top] : Array.Empty<string>(),
        .. design.SearchFolders.Select(folder => $"-I{folder}"),
        .. design.Defines.Select(define => $"-D{define}"),
        .. design.LibraryFolders.SelectMany(folder => new[] { "-y", folder }),
        .. design.LibraryExtensions.Select(extension => $"+libext+{extension}"),
        .. design.LibraryFiles.SelectMany(file => new[] { "-v", file }),
        .. design.Sources,
    ];

    /// <summary>
    /// Make runs in another folder and cannot take spaces, so a user's C++ source is reached through an include.
    /// </summary>
    private static string ForMake(string input, string work)
    {
        if (Path.GetExtension(input) is not (".c" or ".cc" or ".cpp" or ".cxx") || !File.Exists(input))
        {
            return input;
        }

        var forward = Path.Combine(work, $"user_{Digest.Of([input])}.cpp");
        File.WriteAllText(forward, $"#include \"{Path.GetFullPath(input)}\"\n");
        return forward;
    }

    private static void CopyObjects(string from, string to)
    {
        foreach (var file in Directory.GetFiles(from, "verilated*.o").Concat(Directory.GetFiles(from, "cosim_dpi.o")))
        {
            var copy = Path.Combine(to, Path.GetFileName(file));
            if (!File.Exists(copy))
            {
                AtomicFile.Write(copy, File.ReadAllBytes(file));
            }
        }
    }

    private static IEnumerable<string> VerilogRead(string work) =>
        File.ReadLines(Path.Combine(work, $"{Prefix}__verFiles.dat"))
            .Where(line => line.StartsWith("S ", StringComparison.Ordinal))
            .Select(line => line.Split('"')[^2])
            .Where(file => file.Length > 0 && Path.GetFileName(file) != "verilator_bin");

    /// <summary>Reads the Make rules that the C++ compiler wrote for the user's sources.</summary>
    private static IEnumerable<string> CppRead(string work) =>
        Directory.GetFiles(work, "*.d").Where(rules => !OwnRules().IsMatch(Path.GetFileName(rules))).SelectMany(FilesIn);

    /// <summary>The user's objects and static libraries that were linked. A shared library is read at each run.</summary>
    private static IEnumerable<string> Linked(string work) =>
        FilesIn(Path.Combine(work, LinkRule)).Where(file => UsersObject().IsMatch(file));

    [GeneratedRegex($@"^({Prefix}_|verilated|cosim_(dpi|main)\.)")]
    private static partial Regex OwnRules();

    [GeneratedRegex(@"^(?!(/usr)?/lib(64)?/).*\.[ao]$")]
    private static partial Regex UsersObject();

    /// <summary>The full paths in a file of Make rules.</summary>
    private static IEnumerable<string> FilesIn(string rules) =>
        File.ReadAllText(rules).Replace(@"\ ", "\0", StringComparison.Ordinal).Split([' ', '\n', '\\'])
            .Where(word => word.StartsWith('/'))
            .Select(word => word.Replace('\0', ' '));

    private static bool IsUsers(string file, string folder) =>
        !file.StartsWith(folder, StringComparison.Ordinal)
        && !Path.GetFileName(file).StartsWith("verilated_std", StringComparison.Ordinal);

    private List<string> RuntimeRecipe(Design design) =>
    [
        verilator.Stamp, .. Options(design), .. design.CompilerArguments.Expanded,
        .. Variables.Select(name => Environment.GetEnvironmentVariable(name) ?? ""),
    ];

    /// <summary>Turns the design into C++ in an empty <paramref name="work"/>.</summary>
    private void Verilate(Design design, Installation local, string work, bool isRepeat, params string[] more)
    {
        if (Directory.Exists(work))
        {
            Directory.Delete(work, recursive: true);
        }

        Directory.CreateDirectory(work);
        var fallbacks = FallbackModules.FolderIn(Path.GetDirectoryName(work)!);
        string[] arguments =
        [
            .. VerilatorSearch.Arguments(design, local.Modules, fallbacks, Path.Combine(work, "modules")),
            .. more, .. Installation.UsualTimescale, .. Options(design), "--Mdir", work, .. local.VerilatorGlue,
            local.Glue(Main), "-CFLAGS", $"-include {local.Glue(Print)}", "-LDFLAGS", $"-Wl,--dependency-file={LinkRule}",
            .. Inputs(design).Select(input => ForMake(input, work)), "-y", fallbacks,
        ];
        processes.Compile(verilator, arguments, isRepeat);
    }

    /// <summary>Gives the path of the syntax tree, or null if a source was a pipe, which is empty by now.</summary>
    private string? WriteTree(Design design, Installation local, string work)
    {
        if (VerilogRead(work).Concat(design.CompilerArguments.Files).Any(SpecialFile.IsAt))
        {
            return null;
        }

        var (spare, tree) = ($"{work}-tree", Path.Combine(work, "tree.xml"));
        Verilate(design, local, spare, isRepeat: true, "--xml-only", "--xml-output", tree);
        Directory.Delete(spare, recursive: true);
        return tree;
    }

    /// <summary>Gives the glue a path that Make can take, wherever CoSim itself is.</summary>
    private Installation CopyGlue(string folder)
    {
        foreach (var file in cosim.Sources())
        {
            var copy = Path.Combine(folder, Path.GetRelativePath(cosim.Root, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.WriteAllBytes(copy, File.ReadAllBytes(file));
        }

        var library = Path.Combine(folder, Installation.Library);
        if (!File.Exists(library))
        {
            File.CreateSymbolicLink(library, Path.Combine(cosim.Root, Installation.Library));
        }

        return new(folder);
    }
}
