using CoSim.Core;
using CoSim.Files;

namespace CoSim.Simulators;

/// <summary>
/// Runs GHDL. Its mcode back end compiles in memory at each run, from files in any order. So a build only settles the
/// standard and the top. The "program" that it leaves is a file with any warning about an unbound component, and then the
/// arguments for a run.
/// </summary>
internal sealed class Ghdl(Installation cosim, ChildProcesses processes) : ISimulator
{
    /// <summary>
    /// <c>cosim_ghdl.c</c> reads these. The first holds a warning for the verdict. The second holds a text that it prints
    /// when it is loaded, which shows whether the design loads it.
    /// </summary>
    private const string ProbeVariable = "COSIM_PROBE";

    private const string GlueIsLoaded = "cosim: the glue is loaded.\n";
    private const string Wrapper = "cosim_top";

    /// <summary>As vendors' tools do, accept <c>std_logic_unsigned</c>, shared variables and UTF-8 comments.</summary>
    private static readonly string[] Leniency = ["-fsynopsys", "-fexplicit", "-frelaxed", "--mb-comments"];

    /// <summary>GHDL looks for a library in a folder of <c>-P</c>, and in <c>LIB/v08</c> below that.</summary>
    private static readonly EnumerationOptions AsInLibV08 = new() { RecurseSubdirectories = true, MaxRecursionDepth = 2 };

    private readonly Tool ghdl = GhdlLibrary.FindGhdl();

    /// <summary>In the order in which they are tried.</summary>
    public static IReadOnlyList<string> Standards { get; } = ["--std=08", "--std=93c"];

    private GhdlLibrary Library => new(cosim, ghdl, processes);

    public bool CompilesAtEachRun => true;

    public IEnumerable<string> Recipe(Design design) =>
        [ghdl.Stamp, design.Top ?? "", .. Options(design), .. Generics(design), .. Files(design)];

    public BuildNotes Build(Design design, string folder, string program)
    {
        var sources = new VhdlSources(Files(design));
        var top = TopOf(design, sources);
        List<string> files = [.. PartsForWork(design, sources), .. Files(design)];

        // The work folder holds no library, so GHDL cannot pick up a stale unit from an earlier analysis in the current
        // folder.
        var (arguments, messages) = Elaborate([$"--workdir={folder}", .. Options(design), .. files], top, design);
        if (!messages.Contains(GlueIsLoaded, StringComparison.Ordinal))
        {
            (arguments, top) = ([.. arguments, WrapperOf(top, sources, arguments, design)], [Wrapper]);
        }

        var lines = messages.Split('\n');
        var unbound = lines.Where(line => line.Contains("[-Wbinding]", StringComparison.Ordinal));
        var hidden = lines.Where(line => line.Contains(" was also defined in file ", StringComparison.Ordinal));
        File.WriteAllText(program, string.Join('\0', [.. arguments, "-r", .. top, .. Generics(design)]));
        return new(
            [.. Files(design), .. UsersLibraries(design)], [.. unbound.Take(1), .. hidden, .. sources.HiddenBodies()],
            [.. Remarks(design, sources)]);
    }

    public IReadOnlySet<string> Settable(Design design)
    {
        var sources = new VhdlSources(Files(design));
        return sources.GenericsOf(TopOf(design, sources)[0]);
    }

    public ExitStatus Run(
        string program, WaveFile? waves, IEnumerable<string> plusArgs, IReadOnlyDictionary<string, string> variables)
    {
        var words = File.ReadAllText(program).Split('\0');
        RefuseRivals(plusArgs, words);
        string[] recording = waves is null ? [] : [$"--{(waves.IsFst ? "fst" : "vcd")}={waves.Path}"];
        return processes.Simulate(ghdl.Path, [.. words, .. recording, .. plusArgs], variables);
    }

    /// <summary>GHDL takes the last value of a generic, so a report would name one that did not run.</summary>
    private static void RefuseRivals(IEnumerable<string> plusArgs, string[] words)
    {
        static string? Generic(string word) => word is ['-', 'g', _, ..] ? word[2..].Split('=')[0] : null;
        var named = words.SkipWhile(word => word != "-r").Select(Generic).OfType<string>();
        if (plusArgs.FirstOrDefault(word => named.Contains(Generic(word), StringComparer.OrdinalIgnoreCase)) is { } rival)
        {
            throw new InputException($"run: {rival} sets a generic that -D or --vary sets too. Leave out one of the two.");
        }
    }

    /// <summary>The top as GHDL takes it: a unit, and then the architecture if the user wrote <c>tb(a)</c>.</summary>
    private static string[] TopOf(Design design, VhdlSources sources) =>
        design.Top?.Split(['(', ')'], StringSplitOptions.TrimEntries) is [not "" and var entity, not "" and var body, ""]
            ? [entity, body]
            : [design.Top ?? sources.Top()];

    /// <summary>The lists of units in the user's own libraries. They decide which components are filled.</summary>
    private static IEnumerable<string> UsersLibraries(Design design) =>
        design.CompilerArguments.Words.Where(word => word.StartsWith("-P", StringComparison.Ordinal))
            .Select(word => UserPath.Followed(word[2..].TrimStart('='))).Where(Directory.Exists)
            .SelectMany(folder => Directory.GetFiles(folder, "*.cf", AsInLibV08))
            .Concat(Directory.GetFiles(".", "*-obj*.cf", new EnumerationOptions()));

    private static bool IsCrash(string messages) => messages.Contains("GHDL Bug occurred", StringComparison.Ordinal);

    private static IEnumerable<string> Files(Design design) =>
        design.LibraryFiles.Concat(design.Sources).DistinctBy(Path.GetFullPath);

    /// <summary>A macro with no value is a flag.</summary>
    private static IEnumerable<string> Generics(Design design) =>
        design.Defines.Select(define => define.Split('=', 2))
            .GroupBy(define => define[0], StringComparer.OrdinalIgnoreCase)
            .Select(same => $"-g{same.Key}={same.Last().ElementAtOrDefault(1) ?? "true"}");

    /// <summary>The arguments with which the design compiles, and GHDL's warnings, which each run prints again.</summary>
    private (string[] Arguments, string Messages) Elaborate(string[] arguments, string[] top, Design design)
    {
        var chosen = design.CompilerArguments.Words.LastOrDefault(one => one.StartsWith("--std=", StringComparison.Ordinal));
        List<(string Standard, string Messages)> failures = [];
        foreach (var standard in chosen is null ? Standards : [chosen])
        {
            string[] compile = ["-c", standard, .. arguments];
            var (worked, messages) = processes.Ask(ghdl, [.. compile, "-e", .. top], (ProbeVariable, GlueIsLoaded));
            if (worked)
            {
                return (compile, messages);
            }

            failures.Add((standard, messages.Replace(GlueIsLoaded, "", StringComparison.Ordinal)));
        }

        // Show the errors of the standard that the design was most likely written for: one that got far enough to crash
        // GHDL, or else the one with fewer errors.
        var nearest = failures.MinBy(failure => IsCrash(failure.Messages) ? 0 : failure.Messages.AsSpan().Count('\n'));
        processes.Errors.Write(nearest.Messages);
        processes.Diagnostics.Append(nearest.Messages);
        var fault = IsCrash(nearest.Messages)
            ? "ghdl crashed on the design. GHDL 2.0 does so on an external name, and on the 'path_name of an instance."
            : "ghdl could not compile the design.";
        throw new InputException(failures.DistinctBy(failure => failure.Messages).Count() == 1
            ? fault
            : $"{fault} Those errors are with {nearest.Standard}. "
                + $"To see the other standard's, add --sim-arg={Standards.Single(other => other != nearest.Standard)}.");
    }

    /// <summary>
    /// Writes a unit around the top that makes GHDL load the glue, so that a design with no chip gets a verdict too. It is
    /// a configuration, which keeps the top's generics. GHDL 2.0 crashes on the configuration of an architecture with PSL,
    /// so there it is an entity.
    /// </summary>
    private string WrapperOf(string[] top, VhdlSources sources, string[] arguments, Design design)
    {
        List<string> units = [];
        if ((top.ElementAtOrDefault(1) ?? sources.ArchitecturesOf(top[0]).LastOrDefault()) is { } body)
        {
            units.Add($"configuration {Wrapper} of {top[0]} is for {body} end for; end;");
            if (!Generics(design).Any())
            {
                units.Add($"entity {Wrapper} is end; architecture a of {Wrapper} is begin "
                    + $"{top[0]} : entity work.{top[0]}({body}); end;");
            }
        }

        return units
            .Select(unit => BuildCache.Open().Keep($"{Wrapper}.vhd", $"library cosim; use cosim.cosim_bridge.all; {unit}\n"))
            .FirstOrDefault(file => processes.Ask(ghdl, [.. arguments, file, "-e", Wrapper]).Worked)
            ?? throw new InputException(
                $"{top[0]} holds no CoSim part, so CoSim cannot judge its run. "
                + "Add a part, or put `library cosim; use cosim.tasks.all;` before its entity.");
    }

    private string[] Options(Design design) =>
        [.. Leniency, Library.Argument(Entities(design).Values), .. design.CompilerArguments.Words];

    private SortedDictionary<string, string> Entities(Design design) =>
        Library.Entities(design.Fallbacks.OwnParts.Select(part => (part.Name, VhdlEntity.Of(part))));

    /// <summary>A component is bound in <c>work</c>, so a part goes there too, unless the user has its name.</summary>
    private IEnumerable<string> PartsForWork(Design design, VhdlSources sources) =>
        from entity in Entities(design)
        where sources.Uses(entity.Key) && sources.FileOf(entity.Key) is null
        select BuildCache.Open().Keep($"{entity.Key}.vhd", entity.Value);

    private IEnumerable<string> Remarks(Design design, VhdlSources sources)
    {
        var replaced =
            from part in Entities(design).Keys
            let file = sources.FileOf(part)
            where file is not null && sources.Uses(part) && !sources.UsesCoSims(part)
                && !VhdlEntity.IsIn(File.ReadAllText(file), part)
            select LogLines.Message(
                $"your own entity {part}, in {file}, took the place of CoSim's part. Nothing checked its pins.");
        return TopOf(design, sources) is [var top]
            && sources.ArchitecturesOf(top).Distinct().ToList() is [.., var other, var last]
            ? replaced.Append(LogLines.Message(
                $"{top} has several architectures, and GHDL took the last, {last}. Name one, as in --top '{top}({other})'."))
            : replaced;
    }
}
