using CoSim.Core;

namespace CoSim.Files;

/// <summary>
/// Judges one run, whether a simulator, a harness, a C# test or a capture drives it. It is told each finding and how
/// the run ended. It alone decides what is printed, when the run must stop, and the report, from which the exit status
/// and every format follow.
/// </summary>
internal sealed class RunVerdict(Action<string> print)
{
    private const int MaxErrorLength = 1000;

    private readonly List<(int Chip, Finding Finding)> printed = [];
    private readonly Dictionary<(int Chip, string Rule, bool IsUncertain), int> repeats = [];
    private readonly List<string> simulatorErrors = [];
    private string[] messages = [];
    private IReadOnlyList<DeviceReport>? devices;
    private RunEnding ending;
    private string? cause;
    private Time endTime = Time.LongAgo;

    public IReadOnlyList<InstanceInfo> Chips { get; set; } = [];

    /// <summary>The whole run is strict, whatever its chips' own options say.</summary>
    public bool IsStrict { get; set; }

    public RunOrigin? Origin { get; set; }

    /// <summary>See <see cref="RunReport.VhdlNoFinish"/>.</summary>
    public bool VhdlNoFinish { get; set; }

    public bool WaivesSimulatorErrors { get; set; }

    public Func<int, bool> WaivesImageWarnings { get; set; } = _ => false;

    /// <summary>
    /// Whether a run with no check is an error. It is for a capture, whose pins were then probably not found.
    /// </summary>
    public bool NeedsACheck { get; init; }

    /// <summary>The violation at which the run must stop, if one has come.</summary>
    public Finding? Stop { get; private set; }

    public bool HasSimulatorErrors => simulatorErrors.Count > 0;

    /// <summary>If the chips never gave their reports, these hold the findings without the counts.</summary>
    public IReadOnlyList<DeviceReport> Devices => devices ??
    [
        .. Chips.Select((chip, index) => new DeviceReport(
            chip.Name, chip.Part, chip.Grade, [.. printed.Where(one => one.Chip == index).Select(one => one.Finding)], [])),
    ];

    /// <summary>A slow analyser leaves much uncertain, so only the first such finding of a rule is printed.</summary>
    public void Found(int chip, Finding finding)
    {
        var key = (chip, finding.Rule, finding.IsUncertain);
        var count = repeats[key] = repeats.GetValueOrDefault(key) + 1;
        if (count <= (finding.IsUncertain ? 1 : Findings.KeptPerRule))
        {
            printed.Add((chip, finding));
            print(LogLines.Finding(Chips[chip], finding));
        }

        if (count == Findings.KeptPerRule && !finding.IsUncertain)
        {
            print(LogLines.Repeats(Chips[chip], finding.Rule));
        }

        if (!finding.IsWarning && Chips[chip].StopsOnViolation)
        {
            Stop ??= finding;
        }
    }

    /// <summary>
    /// Warns that a file which <c>load</c> read may be in another format. The chip cannot warn of that itself, since it
    /// gets only words.
    /// </summary>
    public void WarnOfImage(int chip, Time time, string message)
    {
        if (!WaivesImageWarnings(chip))
        {
            Found(chip, new(CommonOptions.BinaryText, IsWarning: true, time, null, null, message));
        }
    }

    public void Logged(int chip, LoggedCycle cycle) => print(LogLines.Cycle(Chips[chip], cycle));

    /// <summary>Withdraws the <see cref="Stop"/>, for a C# test that catches it and goes on.</summary>
    public void GoOn() => Stop = null;

    /// <summary>The simulator reported an error of its own and went on, as it does for a missing memory file.</summary>
    public void SimulatorError(string text)
    {
        var line = text.Length <= MaxErrorLength ? text : $"{text[..MaxErrorLength]}...";
        if (simulatorErrors.Count < Findings.KeptPerRule && !simulatorErrors.Contains(line))
        {
            simulatorErrors.Add(line);
        }
    }

    /// <summary><paramref name="said"/> is what the bench printed as it failed. It can be empty.</summary>
    public void BenchFailed(string said)
    {
        Ended(RunEnding.BenchFailed);
        if (messages.Length < FailureMessages.MaxLines)
        {
            messages = FailureMessages.Kept([.. messages, .. said.Split('\n')]);
        }
    }

    /// <summary><paramref name="why"/> is the message of an error. The first one is kept.</summary>
    public void Ended(RunEnding how, string? why = null) => (ending, cause) = (how > ending ? how : ending, cause ?? why);

    /// <summary>Takes what is known of the chips at the end. <paramref name="reports"/> is null if they gave none.</summary>
    public void Take(Time end, IReadOnlyList<DeviceReport>? reports)
    {
        endTime = Time.Max(endTime, end);
        devices = reports?.Select(WithImageWarnings).ToList() ?? devices;
        Ended(Stop is null ? RunEnding.Unknown : RunEnding.StoppedAtViolation);
    }

    /// <summary>Prints a line for each chip.</summary>
    public void Summarise()
    {
        if (VerdictWords.UncheckedReads(Devices) is { } notice)
        {
            print(LogLines.Message(notice));
        }

        foreach (var device in Devices)
        {
            print(LogLines.Summary(device));
        }
    }

    /// <summary>The verdict as it stands.</summary>
    public RunReport Report(long roundTrips)
    {
        var facts = new RunReport(RunResult.Pass, endTime == Time.LongAgo ? Time.Zero : endTime, roundTrips, Devices)
        {
            Ending = ending,
            VhdlNoFinish = VhdlNoFinish,
            Cause = cause,
            Origin = Origin,
            Messages = messages,
            SimulatorErrors = WaivesSimulatorErrors ? [] : [.. simulatorErrors],
        };
        if (ending >= RunEnding.Interrupted || devices is null || (NeedsACheck && facts.NothingChecked))
        {
            return facts with { Result = RunResult.Incomplete };
        }

        facts = facts with { StrictFailures = [.. StrictFailures(facts)] };
        var fails = ending == RunEnding.BenchFailed || facts.Violations > 0 || facts.StrictFailures.Count > 0;
        return fails ? facts with { Result = RunResult.Fail } : facts;
    }

    /// <summary>Gives the last verdict, and prints what the chips' own lines leave out of it.</summary>
    public RunReport Conclude(long roundTrips)
    {
        var report = Report(roundTrips);
        foreach (var line in VerdictWords.ClosingLines(report))
        {
            print(LogLines.Message(line));
        }

        return report;
    }

    private DeviceReport WithImageWarnings(DeviceReport device, int chip)
    {
        const string Rule = CommonOptions.BinaryText;
        var listed = printed.Where(one => one.Chip == chip && one.Finding.Rule == Rule).Select(one => one.Finding);
        return !repeats.TryGetValue((chip, Rule, false), out var count) || device.Rules.Any(rule => rule.Rule == Rule)
            ? device
            : device with
            {
                Findings = [.. listed, .. device.Findings],
                Rules = [.. device.Rules, new(Rule, Bound.None, null, null, 0, 0, 0, Warned: count, null)],
            };
    }

    /// <summary>
    /// Why a strict run fails. A chip with the option <c>strict</c> makes its own shortcomings and the run's count, but
    /// not those of other chips.
    /// </summary>
    private IEnumerable<string> StrictFailures(RunReport run)
    {
        var strict = run.Devices.Where((_, chip) => IsStrict || Chips[chip].IsStrict).ToList();
        if (!IsStrict && strict.Count == 0)
        {
            yield break;
        }

        var warnings = strict.Select(VerdictWords.StrictWarnings).OfType<string>();
        foreach (var why in warnings.Concat(VerdictWords.IdleChips(strict)))
        {
            yield return why;
        }

        if (run.Devices.Count == 0)
        {
            yield return "the design has no chip";
        }

        if (ending is RunEnding.NoFinish or RunEnding.OutOfEvents)
        {
            yield return "the bench never reached $finish";
        }

        if (run.SimulatorErrors.Count > 0)
        {
            yield return "the simulator reported an error";
        }
    }
}
