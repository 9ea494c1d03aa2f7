using System.CommandLine;
using CoSim.Core;
using CoSim.Devices;
using CoSim.Files;

namespace CoSim.Cli;

internal static class CheckCommand
{
    private const string StandardInput = "-";

    private static readonly Argument<string> Capture =
        new("FILE") { Description = "A VCD, FST, CSV or sigrok .sr file, plain or gzipped, or - for the standard input." };
    private static readonly Option<string> PartName =
        new("--part") { HelpName = "PART", Description = "The chip. `cosim parts` lists them.", Required = true };
    private static readonly Option<string> Grade =
        new("--grade") { HelpName = "NAME", Description = "Its speed grade, such as 6 or 7E. The default is the slowest." };
    private static readonly Option<string> Scope =
        new("--scope") { HelpName = "PATH", Description = "Where its pins are, if several scopes have them." };
    private static readonly Option<string[]> Map = new("--map")
    {
        HelpName = "PIN=SIGNAL",
        Description = "Connect a pin to a signal, to a level (0 or 1), or to none. Can be repeated.",
        Arity = ArgumentArity.OneOrMore,
    };
    private static readonly Option<string> Period = new("--sample-period")
    {
        HelpName = "TIME",
        Description = "The analyser's period or rate, such as 10ns or 100MHz, in place of what the file says.",
    };
    private static readonly Option<string> EdgeKind = new("--edges")
    {
        HelpName = "exact|sampled",
        Description = "Whether the samples are on the design's own clock. The default is exact for an on-chip analyser.",
    };
    private static readonly Option<string> Options =
        new("--options") { HelpName = "TEXT", Description = "The chip's options, such as \"waive=tREF margin=2\"." };
    private static readonly Option<bool> FromPowerUp =
        new("--from-power-up") { Description = "The capture starts as the chip is switched on, as a simulation does." };
    private static readonly Option<string> Report =
        new("--report") { HelpName = "FILE", Description = "Write a .json, .xml (JUnit) or .html report." };
    private static readonly Option<bool> Strict =
        new("--strict") { Description = "Also fail on a warning, such as a miss that the sample period leaves uncertain." };

    public static Command Create()
    {
        var command = new ExplainedCommand(
            "check",
            "Checks a recorded waveform from a simulator or a logic analyser.",
            "cosim check board.csv --part hm538123 --grade 10 --map ras_n=D0 --map dsf=0 --sample-period 10ns")
        {
            Capture, PartName, OwnParts.Files, OwnParts.Plugins, Grade, Scope, Map, Period, EdgeKind, Options,
            FromPowerUp, Report, Strict,
        };
        command.Variables = [Variable.Options, .. Variable.ForOwnParts, Variable.Report];
        command.Statuses = "0 for a clean capture, 1 for a violation, 130 after an interrupt";
        command.SetAction(parsed => (int)Run(parsed));
        return command;
    }

    /// <summary>Release 0.2.0 read a number here, so "06" and "+6" are grade 6 unless a grade has that very name.</summary>
    private static Grade? GradeOf(ParseResult parsed, Part part) => parsed.GetValue(Grade) switch
    {
        null => null,
        var name when !part.GradeNames.Contains(name) && int.TryParse(name, out var number) => number,
        var name => new Grade(name),
    };

    private static ExitStatus Run(ParseResult parsed)
    {
        var path = UserPath.Followed(parsed.GetRequiredValue(Capture));
        var part = CaptureRun.Recorded(FindPart(parsed.GetRequiredValue(PartName), OwnParts.Read(parsed)));
        var request = new CheckRequest(
            Path.GetFileName(NameOf(path)), part, GradeOf(parsed, part), parsed.GetValue(Options) ?? "")
        {
            Source = NameOf(path),
            Scope = parsed.GetValue(Scope),
            Maps = parsed.GetValue(Map) ?? [],
            IsFromPowerUp = parsed.GetValue(FromPowerUp),
            IsStrict = parsed.GetValue(Strict),
            HasExactEdges = parsed.GetValue(EdgeKind) switch
            {
                null => null,
                "exact" => true,
                "sampled" => false,
                var other =>
                    throw new InputException($"{EdgeKind.Name}: '{other}' is unknown. Valid values: exact, sampled."),
            },
        };
        var period = parsed.GetValue(Period) is not { } text ? null : SamplePeriod.Parse(text, Period.Name)
            ?? throw new InputException($"{Period.Name}: '{text}' is no period up to 1 s. Valid forms: 10ns, 2.5us, 24MHz.");
        using var relay = new ReportRelay(NamedReports.OrUsual(parsed.GetValue(Report)) is { } file ? new(file) : null);
        return relay.Around(report => Check(path, request, period, report));
    }

    private static ExitStatus Check(string path, CheckRequest request, SamplePeriod? period, ReportFile? report)
    {
        var name = NameOf(path);
        using var stream = Open(path);
        using var interruption = new Interruption();
        using var source = new CaptureSource(name, stream, interruption.Token);
        using var progress = new ProgressBar(() => source.Position, source.Length);
        var reader = CaptureReader.Open(source, period);
        var verdict = new RunVerdict(progress.Print) { IsStrict = request.IsStrict, NeedsACheck = true };
        var check = new CaptureCheck(reader, request, verdict, progress.Print);
        foreach (var assumption in check.Assumptions())
        {
            progress.Print(LogLines.Message(assumption));
        }

        try
        {
            check.Run();
        }
        catch (Exception failure) when (report is not null)
        {
            var isInterrupt = failure is OperationCanceledException;
            verdict.Ended(isInterrupt ? RunEnding.Interrupted : RunEnding.Error, isInterrupt ? null : failure.Message);
            verdict.Take(check.End, check.Report is { } soFar ? [soFar] : []);
            report.Write(verdict.Report(roundTrips: 0));
            throw;
        }

        var chip = check.Report ?? throw check.NeverStarted();
        foreach (var rules in new Coverage([chip]).NotChecked)
        {
            progress.Print(LogLines.Message($"not checked, as {rules.Key}: {string.Join(", ", rules)}."));
        }

        (string Rule, string? Message)[] flaws =
        [
            (CommonOptions.ChannelOrder, reader.Instrument.Doubt),
            (CommonOptions.CutOff, reader.CutOffAt is { } line
                ? $"{name} is cut off in line {line}, and was checked as far as it goes."
                : null),
        ];
        foreach (var (rule, message) in flaws)
        {
            if (message is not null && !request.Session(check.Chip.Name).Waives(rule))
            {
                var warning = new Finding(rule, IsWarning: true, check.End, null, null, message);
                verdict.Found(0, warning);
                chip = chip with { Findings = [.. chip.Findings, warning] };
            }
        }

        verdict.Ended(RunEnding.Finished);
        verdict.Take(check.End, [chip]);
        verdict.Summarise();
        var outcome = verdict.Conclude(roundTrips: 0);
        report?.Write(outcome);
        return outcome.NothingChecked
            ? throw new InputException($"no rule was exercised by {name}. Are the pins on the right channels?")
            : outcome.Status;
    }

    private static string NameOf(string path) => path == StandardInput ? "stdin" : path;

    private static Part FindPart(string name, IReadOnlyList<Part> own) =>
        Catalog.Search(name, own) ?? throw new InputException($"unknown part '{name}'. {OwnParts.Choices(own)}");

    private static Stream Open(string path)
    {
        try
        {
            return path == StandardInput
                ? Console.OpenStandardInput()
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception failure) when (FileFailure.Is(failure))
        {
            throw new InputException($"cannot read '{path}': {FileFailure.Reading(path, failure)}.");
        }
    }
}
