using System.Text;
using System.Text.RegularExpressions;
using CoSim.Core;

namespace CoSim.Simulators;

internal sealed partial class Icarus(Installation cosim, ChildProcesses processes) : ISimulator
{
    private readonly Tool iverilog = Tool.Find("iverilog", "iverilog");
    private readonly Tool vvp = Tool.Find("vvp", "iverilog");

    /// <summary>Icarus 11 exits with 0 after these, and leaves out the rest of the text, a -P value or a module.</summary>
    [GeneratedRegex(
        @":\d+: Include file .* not found|(:\d+|^<command line>): error: |^[^:\n]*: No such file or directory",
        RegexOptions.Multiline)]
    private static partial Regex OverlookedError { get; }

    /// <summary>A flag that may choose a language before SystemVerilog. Its value can be a word of its own.</summary>
    [GeneratedRegex(@"^-g(1995|2001(-noconfig)?|2005|1|2x?)?$")]
    private static partial Regex Generation { get; }

    public IEnumerable<string> Recipe(Design design) => [iverilog.Stamp, .. Options(design), .. Files(design)];

    public BuildNotes Build(Design design, string folder, string program)
    {
        var (compiled, inputs) = (Path.Combine(folder, "compiled.vvp"), Path.Combine(folder, "inputs.txt"));

        // Icarus searches the folders of command files after all others, so only the last such file comes after the user's.
        var fallbacks = Path.Combine(folder, "fallbacks.cf");
        File.WriteAllText(fallbacks, $"-y {FallbackModules.FolderIn(folder)}\n");
        string[] files = [.. Files(design), IcarusEndMark.Write(folder)];
        var packages = IcarusVhdlPackages.Around(design, () => processes.Compile(
            iverilog, ["-o", compiled, $"-M{inputs}", .. Options(design), "-c", fallbacks, .. files]));
        if (OverlookedError.IsMatch(processes.Diagnostics.ToString()))
        {
            throw new InputException("iverilog could not compile the design.");
        }

        var read = File.ReadLines(inputs).Where(line => line.Length > 0);
        var lines = IcarusEndMark.Removed(File.ReadLines(compiled, Encoding.Latin1), read);
        lines = design.Top is null ? IcarusBenches.WithWarnings(lines) : lines;
        lines = design.Waves is null ? lines : IcarusWaves.WithWarnings(lines);
        lines = IcarusFinalBlocks.RunToTheirEnds(lines.SelectMany(IcarusProgram.Watched));
        File.WriteAllLines(program, lines, Encoding.Latin1);
        File.Delete(compiled);
        var verilog = VerilogSource.Read(read);
        var omissions = IcarusOmissions.Of(design, processes.Diagnostics.ToString(), File.ReadLines(program));
        return new(
            [.. read, .. packages, .. cosim.Sources()], [.. omissions, .. HiddenIncludes.Of(design, verilog)],
            [
                .. design.Fallbacks.Displaced(folder, verilog), .. PathDelays.Dropped(design, verilog),
                .. IcarusOmissions.MisreadTimes(verilog),
            ]);
    }

    public ExitStatus Run(
        string program, WaveFile? waves, IEnumerable<string> plusArgs, IReadOnlyDictionary<string, string> variables)
    {
        if (waves is null)
        {
            return processes.Simulate(vvp.Path, [.. cosim.VvpArguments, program, .. plusArgs], variables);
        }

        // $dumpfile refuses a name that is not ASCII.
        var recording = Ascii.IsValid(waves.Path)
            ? waves.Path
            : $"/tmp/cosim-{Guid.NewGuid():N}{Path.GetExtension(waves.Path)}";
        var format = waves.IsFst ? "-fst" : "-vcd";
        var status = Run(program, null, [format, WaveFile.PlusArg(recording), .. plusArgs], variables);
        if (recording != waves.Path && File.Exists(recording))
        {
            waves.Take(recording);
        }

        return status;
    }

    private List<string> Options(Design design) =>
    [
        "-g2012",
        .. ReplacedMacros.Given(design).Count > 0 ? ["-Wmacro-replacement"] : Array.Empty<string>(),
        .. design.CompilerArguments.Words.Any(Generation.IsMatch) ? [] : new[] { $"-D{VerilogModule.HasTimeunit}" },
        .. cosim.IverilogArguments,
        .. design.Waves is not null && design.Top is not null ? ["-s", IcarusWaves.Module] : Array.Empty<string>(),
        .. design.Top is { } top ? ["-s", top] : Array.Empty<string>(),
        .. design.SearchFolders.Select(folder => $"-I{folder}"),
        .. design.Defines.Select(define => $"-D{define}"),
        .. design.LibraryFolders.SelectMany(folder => new[] { "-y", folder }),
        .. design.LibraryExtensions.SelectMany(extension => new[] { "-Y", extension }),
        .. design.LibraryFiles.SelectMany(file => new[] { "-l", file }),
        .. design.CompilerArguments.Words,
    ];

    private List<string> Files(Design design) =>
        [.. design.Waves is null ? [] : new[] { cosim.Glue($"{IcarusWaves.Module}.v") }, .. design.Sources];
}
