using System.CommandLine;
using CoSim.Core;
using CoSim.Files;
using CoSim.Protocol;

namespace CoSim.Cli;

internal static class RunCommand
{
    private static readonly Argument<string[]> Files =
        new("FILE") { Description = "The Verilog or VHDL sources.", Arity = ArgumentArity.ZeroOrMore };
    private static readonly Option<string> Sim =
        One("--sim", "icarus|verilator|ghdl", "The simulator. The default is icarus, or ghdl if every source is VHDL.");
    private static readonly Option<string> Server =
        One("--server", "ADDR", "Run the models on this server, not in the simulator's process.");
    private static readonly Option<string> Report = One("--report", "FILE", "Write a .json, .xml (JUnit) or .html report.");
    private static readonly Option<string> Top = One("--top", "NAME", "The top module, if more than one could be.");
    private static readonly Option<string[]> Include = Many("-I", "DIR", "Look here for included files.");
    private static readonly Option<string[]> Define =
        Many("-D", "NAME[=V]", "Define a macro, or in VHDL set a generic of the top.");
    private static readonly Option<string[]> List =
        Many("-f", "LIST", "Read sources, +incdir+ and +define+ from a file list.");
    private static readonly Option<string> Waves = One("--waves", "FILE", "Record every signal in a .vcd or .fst file.");
    private static readonly Option<string[]> SimArg =
        Many("--sim-arg", "ARG", "Pass an argument to iverilog, verilator or ghdl.");
    private static readonly Option<bool> SweepGrades =
        new("--sweep") { Description = "Run every grade of each part, and print which pass and what stops the others." };
    private static readonly Option<bool> Alternatives =
        new("--alternatives") { Description = "With --sweep, also try every other part that has the same ports." };
    private static readonly Option<bool> Strict = new("--strict")
    {
        Description = "Also fail on a warning, on a chip that nothing checked, and on a bench that never reaches $finish.",
    };

    public static Command Create(string[] plusArgs)
    {
        var command = new ExplainedCommand(
            "run",
            "Compiles a bench with the part modules, and runs it. Arguments after -- go to the simulation.",
            "cosim run --sim verilator --report out.json tb.v controller.v -- +seed=7")
        {
            Files, Sim, OwnParts.Files, OwnParts.Plugins, Server, Report, Top, Include, Define, List, Waves, SimArg,
            SweepGrades, Alternatives, Strict,
            VaryFlags.Vary, VaryFlags.JobsFlag, VaryFlags.KeepFlag, VaryFlags.TimeLimitFlag,
        };
        command.Variables = [Variable.Options, .. Variable.ForOwnParts, Variable.Report, .. Variable.ForAServer];
        command.Statuses = "0 for a clean run, 1 for a violation or a failed bench, 130 after an interrupt";
        command.SetAction(parsed => (int)Run(parsed, plusArgs));
        return command;
    }

    private static ExitStatus Run(ParseResult parsed, string[] plusArgs)
    {
        var waves = parsed.GetValue(Waves) is { } named ? new WaveFile(named) : null;
        var varied = VaryFlags.Read(parsed);
        if (parsed.GetValue(SweepGrades) && waves is not null)
        {
            throw new InputException(
                "run: --waves records one run, and --sweep makes many. To record a grade, set COSIM_OPTIONS=PART:grade=N.");
        }

        varied?.ClearEarlierRuns(waves);
        (varied is null && File.Exists(waves?.Path) ? waves : null)?.Clear();
        PlusArgs.Check(plusArgs, parsed.CommandResult.Command, Console.Error.WriteLine);
        PlusArgs.RefusePipes(varied is not null || parsed.GetValue(SweepGrades) ? plusArgs : []);
        var variables = ReadVariables(parsed);
        var design = ReadDesign(parsed, waves);
        if (parsed.GetValue(Alternatives) && !parsed.GetValue(SweepGrades))
        {
            throw new InputException("run: --alternatives adds other parts to a sweep, so it needs --sweep too.");
        }

        using var relay = new ReportRelay(variables.TryGetValue(ReportFile.Variable, out var path) ? new(path) : null);
        return relay.Around(report => BuildAndRun(parsed, design, varied, plusArgs, variables, report));
    }

    private static ExitStatus BuildAndRun(
        ParseResult parsed, Design design, VaryFlags? varied, string[] plusArgs, Dictionary<string, string> variables,
        ReportFile? report)
    {
        if (report is not null)
        {
            variables[ReportFile.Variable] = report.Path;
        }

        using var processes = new ChildProcesses();
        var choice = new SimulatorChoice(parsed.GetValue(Sim), design);
        var simulator = choice.For(processes);
        (varied is null ? design.Waves : null)?.Clear();
        var own = OwnParts.Read(parsed);
        PartSource.CheckPlugins(own, Link(variables));
        Array.ForEach(own, design.Fallbacks.Add);
        variables[PartTextFile.Variable] = OwnParts.FilesForASimulator(own);
        variables[PluginLoader.Variable] = OwnParts.PluginsForASimulator(parsed);
        design.Fallbacks.AddLaterParts(Installation.Find());
        var origin = RunOrigin.Of(choice.Name, design.Sources, design.Defines);
        variables[RunOrigin.Variable] = origin.Encoded;
        var candidates = parsed.GetValue(Alternatives) ? PartSource.Parts(own, Link(variables)) : null;
        Sweep NewSweep(Sweep.Bench bench) =>
            new(bench, name => PartSource.Find(name, own, () => Link(variables)), candidates);
        if (varied is not null)
        {
            var points = new VariedDesign(design, varied.Axes, QuietBench.Options(variables), choice.For, processes);
            var runner = new PointRunner(varied, points, choice.For, plusArgs, variables)
            {
                Origin = origin,
                NewSweep = parsed.GetValue(SweepGrades) ? NewSweep : null,
            };
            return new Variation(varied, runner, processes).Run(report);
        }

        using var program =
            FailedBuild.Reported(() => BuildCache.Open().Get(simulator, design, processes), processes, origin, report);
        try
        {
            if (!parsed.GetValue(SweepGrades))
            {
                return RunOnce(() => program.Run(design.Waves, plusArgs, variables), design.Waves, report);
            }

            var bench = new QuietBench(processes, changed => program.Run(null, plusArgs, changed));
            return NewSweep((trial, options) =>
            {
                Sweep.Progress(trial ?? "the bench as it is");
                using var folder = new RunFolder();
                return bench.Run(folder, variables, options);
            }).Run(report);
        }
        finally
        {
            program.Notes.Remarks.ToList().ForEach(Console.WriteLine);
        }
    }

    /// <summary>A run whose waves were lost is an error, so the verdict that it has written does not stand.</summary>
    private static ExitStatus RunOnce(Func<ExitStatus> simulate, WaveFile? waves, ReportFile? report)
    {
        try
        {
            var status = simulate();
            if (status != ExitStatus.Interrupted)
            {
                waves?.Verify(mayHaveAborted: status != ExitStatus.Clean);
            }

            return status;
        }
        catch (InputException)
        {
            report?.Clear();
            throw;
        }
    }

    /// <summary>
    /// The flags that reach the models as variables. Both are checked here, so that a mistake costs no build.
    /// </summary>
    private static Dictionary<string, string> ReadVariables(ParseResult parsed)
    {
        var variables = new Dictionary<string, string>
        {
            [RunCommandLink.Variable] = parsed.GetValue(Strict) ? RunCommandLink.Strict : RunCommandLink.Plain,
        };
        if (parsed.GetValue(Server) is { } server)
        {
            variables[ServerLink.ServerVariable] = ServerAddress.ToConnect(server, Server.Name).Text;
        }

        if (NamedReports.OrUsual(parsed.GetValue(Report)) is { } report)
        {
            variables[ReportFile.Variable] = new ReportFile(report).Path;
        }

        // Made only to refuse a bad address, token or timeout in the environment before the build.
        _ = Link(variables);
        if (parsed.GetValue(Waves) is not null)
        {
            // The user's entries come later, and so win.
            variables[SessionRequest.OverridesVariable] =
                $"{CommonOptions.Markers.Name}=on {Environment.GetEnvironmentVariable(SessionRequest.OverridesVariable)}";
        }

        return variables;
    }

    private static ServerLink? Link(Dictionary<string, string> variables) =>
        ServerLink.From(name => variables.GetValueOrDefault(name) ?? Environment.GetEnvironmentVariable(name));

    private static Design ReadDesign(ParseResult parsed, WaveFile? waves)
    {
        var design = new Design
        {
            Top = parsed.GetValue(Top),
            Waves = waves,
            CompilerArguments = new(parsed.GetValue(SimArg) ?? []),
        };
        Array.ForEach(parsed.GetValue(Include) ?? [], design.AddIncludeFolder);
        Array.ForEach(parsed.GetValue(List) ?? [], list => FileList.Read(list, design));
        Array.ForEach(parsed.GetValue(Define) ?? [], design.AddDefine);
        Array.ForEach(parsed.GetValue(Files) ?? [], design.AddSource);
        return design.Sources.Count > 0
            ? design
            : throw new InputException("run: no source file was given. Name at least one, or a list with -f.");
    }

    private static Option<string> One(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    private static Option<string[]> Many(string name, string value, string description) =>
        new(name) { HelpName = value, Description = $"{description} Can be repeated.", Arity = ArgumentArity.OneOrMore };
}
