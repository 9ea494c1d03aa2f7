using CoSim.Core;
using CoSim.Devices.Dram;
using CoSim.Devices.Sdram;
using CoSim.Files;

namespace CoSim.Cli;

/// <summary>
/// What one run says of one grade of one part. Another part fails that run only by a violation that this grade
/// causes. With no <paramref name="Part"/>, it is about the whole design as it is.
/// </summary>
internal sealed record Trial(string? Part, Grade? Grade, SweepRun Run)
{
    private const int NamedRules = 6;
    private const string Stuck = "the run ran out of events without $finish";

    /// <summary>For an alternative, the part of the design that it is tried in place of.</summary>
    public string? Replaces { get; init; }

    /// <summary>The name of what is tried, without the grade: the part, and the one that it replaces.</summary>
    public string Subject => Part + InPlaceOf;

    /// <summary>The other parts had to be at their fastest grades.</summary>
    public bool NeedsFasterCompany { get; init; }

    /// <summary>
    /// The rules that another trial broke and this one could not check, as when a pin changes at a clock edge.
    /// </summary>
    public string[] Unjudged { get; private init; } = [];

    public bool Passes => Run.Report.Result == RunResult.Pass;

    public bool OnlyTheBenchFailed => !Passes && Report.Violations == 0 && Report.Ending == RunEnding.BenchFailed;

    public bool IsStuck => Run.Report.Ending == RunEnding.OutOfEvents || Run.Report.VhdlNoFinish;

    /// <summary>The bench ended the run itself, as with <c>$finish</c>.</summary>
    public bool HasFinished => Run.Report.Ending == RunEnding.Finished && !IsStuck;

    public string Name => Grade is null ? Subject : $"{Part} grade {Grade}{InPlaceOf}";

    /// <summary>The run's report without the other parts.</summary>
    public RunReport Report => Run.Report with { Devices = [.. Chips] };

    public string[] Row => [Subject, Grade is null ? "-" : $"{Grade}", ReportWords.Of(Run.Report.Result), Why()];

    /// <summary>
    /// Whether the trial is worth repeating with the other parts at their fastest grades. Their late data breaks no rule,
    /// but can fail the bench, hang it or end it early.
    /// </summary>
    public bool MayNeedFasterCompany =>
        !Run.LacksMode && (OnlyTheBenchFailed || IsIdle
            || ((IsStuck || Run.Report.Violations > 0) && Report.Violations == 0));

    /// <summary>The rules of other parts that were broken, waived or not.</summary>
    public IEnumerable<(string Part, string Rule)> OthersRules => OfOthers(rule => rule.Violated + rule.Waived > 0);

    public bool IsIdle => !Chips.Any(Worked) && Report.Violations == 0;

    private IEnumerable<DeviceReport> Chips => Run.Report.Devices.Where(device => Part is null || device.Part == Part);

    /// <summary>The limits whose slack changes with the values of <c>--vary</c>. Empty if that is not known.</summary>
    private HashSet<(string Chip, string Rule)> Varying { get; init; } = [];

    private string InPlaceOf => Replaces is null ? "" : $" for {Replaces}";

    /// <summary>Whether those trials of one part show that the bench does not use it.</summary>
    public static bool AreIdle(IEnumerable<Trial> trials) =>
        trials.All(trial => trial.IsIdle) && !trials.All(trial => trial.Run.LacksMode);

    /// <summary>
    /// A function that fails a trial if it did less than the others: it did not finish, left a chip idle, or could not
    /// check a rule that another trial broke.
    /// </summary>
    public static Converter<Trial, Trial> JudgeOf(IReadOnlyList<Trial> trials)
    {
        var canFinish = trials.Any(trial => trial.HasFinished);
        var used = trials.SelectMany(trial => trial.Chips).Where(Worked).Select(chip => chip.Instance).ToHashSet();
        var broken = trials.SelectMany(trial => trial.Rules(rule => rule.Violated > 0)).ToHashSet();
        var refresh = new RefreshComparison(trials.Select(trial => trial.Report));
        string[] Hidden(Trial trial) =>
        [
            .. trial.Rules(rule => rule.NotChecked is not null).Where(broken.Contains).Select(one => one.Rule).Distinct(),
            .. refresh.IsNoBetterThanAFailure(trial.Report) ? [Retention.Symbol] : Array.Empty<string>(),
        ];
        return trial => trial.Chips.Any(chip => !Worked(chip) && used.Contains(chip.Instance)) ? trial.Failed()
            : trial.Passes && Hidden(trial) is [_, ..] rules ? trial.Failed() with { Unjudged = rules }
            : trial.Judged(canFinish);
    }

    /// <summary>
    /// A function that tells a trial which slacks differ among the trials of its grade. Failures are left out if two
    /// pass, since a violation can upset any measurement after it.
    /// </summary>
    public static Converter<Trial, Trial> ComparedWith(IReadOnlyList<Trial> trials)
    {
        var varying = trials.GroupBy(trial => trial.Name).ToDictionary(grade => grade.Key, grade => (
            from trial in grade.Count(one => one.Passes) > 1 ? grade.Where(one => one.Passes) : grade
            from one in trial.Measured()
            group one.Rule.Slack by KeyOf(one) into slacks
            where slacks.Distinct().Count() > 1
            select slacks.Key).ToHashSet());
        return trial => trial with { Varying = varying[trial.Name] };
    }

    /// <summary>A grade passes only if its part was checked, and if a bench that can reach <c>$finish</c> did.</summary>
    public Trial Judged(bool benchCanFinish) =>
        Run.LacksMode || (Passes && (IsIdle || (IsStuck && benchCanFinish))) ? Failed() : this;

    public ShmooRun InShmoo(string[] values)
    {
        var rule = (Passes ? Tightest() : Broken()).Select(one => one.Rule).FirstOrDefault();
        return new(
            values, Part is null ? null : Subject, Grade?.Name, Run.Report.Result,
            rule is null ? StrictWarning() : ReportWords.Limit(rule), rule?.Slack?.Ps, Why());
    }

    /// <summary>
    /// Whether a chip was really used. A clock that runs beside a dead controller is checked, but does not count.
    /// </summary>
    private static bool Worked(DeviceReport chip) => VerdictWords.WasChecked(chip) && !VerdictWords.RanNoCycle(chip);

    private static string InClocks(DeviceReport chip, RuleReport rule) =>
        rule.Slack is not null && ClockSlack.Text(chip, rule) is { } clocks ? $" = {clocks}" : "";

    private static (string Chip, string Rule) KeyOf((DeviceReport Chip, RuleReport Rule) one) =>
        (one.Chip.Instance, ReportWords.Limit(one.Rule));

    private Trial Failed() => this with { Run = Run with { Report = Run.Report with { Result = RunResult.Fail } } };

    private IEnumerable<(string Chip, string Part, Grade? Grade, string Rule)> Rules(Func<RuleReport, bool> are) =>
        from chip in Chips
        from rule in chip.Rules
        where are(rule)
        select (chip.Instance, chip.Part, chip.Grade, ReportWords.Limit(rule));

    private IEnumerable<(string Part, string Rule)> OfOthers(Func<RuleReport, bool> are) =>
        Run.Report.Devices.Except(Chips).SelectMany(chip => chip.Rules.Where(are), (chip, rule) => (chip.Part, rule.Rule));

    private IEnumerable<(DeviceReport Chip, RuleReport Rule)> LeastSlackFirst() =>
        Chips.SelectMany(chip => chip.Rules, (chip, rule) => (Chip: chip, Rule: rule))
            .OrderBy(one => one.Rule.Slack?.Ps ?? long.MaxValue);

    private IEnumerable<(DeviceReport Chip, RuleReport Rule)> Measured() =>
        LeastSlackFirst().Where(one => one.Rule is { Waived: 0, Slack: not null });

    /// <summary>A slack that is the same at every value does not say how far the value can go, so it comes last.</summary>
    private IEnumerable<(DeviceReport Chip, RuleReport Rule)> Tightest() =>
        Measured().OrderBy(one => !Varying.Contains(KeyOf(one)));

    /// <summary>An SDRAM with a bad mode breaks other rules at any clock, so that cause comes first.</summary>
    private IEnumerable<(DeviceReport Chip, RuleReport Rule)> Broken() =>
        LeastSlackFirst().Where(one => one.Rule.Violated > 0).OrderBy(one => one.Rule.Rule != SdramRules.ModeRegister.Name)
            .DistinctBy(one => NameOf(one.Chip, one.Rule));

    /// <summary>The first warning that fails a strict run, if nothing else fails it.</summary>
    private string? StrictWarning() => Chips
        .Where(chip => Report.FailsOnlyAsStrict && Report.StrictFailures.Contains(VerdictWords.StrictWarnings(chip)))
        .SelectMany(VerdictWords.Warnings).FirstOrDefault();

    private string NameOf(DeviceReport chip, RuleReport rule) =>
        ReportWords.Limit(rule) + (Chips.Any(other => other.Part != chip.Part) ? $" of {chip.Part}" : "");

    private string Why()
    {
        if (Passes)
        {
            return string.Join("; ", Remarks().OfType<string>());
        }

        if (Run.Report is { Devices: [], Ending: RunEnding.Unknown } && Run.Complaint is { } cause)
        {
            return cause;
        }

        if (Report.Violations == 0)
        {
            var caused = OfOthers(rule => rule.Violated > 0).Distinct().Select(one => $"{one.Rule} of {one.Part}").ToList();
            var why = caused.Count > 0 ? $"this grade breaks {string.Join(", ", caused)}"
                : OnlyTheBenchFailed ? $"the bench failed{(Run.Complaint is { } line ? $": {line}" : "")}"
                : Unjudged.Length > 0 ? $"{string.Join(", ", Unjudged)} could not be checked, and other runs broke that"
                : Part is not null && !Chips.Any(VerdictWords.WasChecked) ? "nothing was checked on it"
                : !Chips.Any() ? "the design holds no CoSim part"
                : Run.Report.Ending == RunEnding.OutOfEvents ? Stuck
                : IsStuck && !IsIdle && Report.StrictFailures.Count == 0 ? "the run ended without std.env.finish"
                : Report.StrictFailures.Count > 0 ? $"the run is strict: {string.Join("; ", Report.StrictFailures)}"
                : string.Join("; ", VerdictWords.IdleChips(Report.Devices));
            return $"no violation{(Part is null ? "" : " of this part")}, but {why}";
        }

        var broken = Broken().Select(one => $"{NameOf(one.Chip, one.Rule)} {one.Rule.Slack}".TrimEnd()).ToList();
        var more = broken.Count > NamedRules + 1 ? broken.Count - NamedRules : 0;
        return string.Join(", ", broken.SkipLast(more)) + (more > 0 ? $" and {more} more" : "");
    }

    private string?[] Remarks()
    {
        var rules = Chips.SelectMany(device => device.Rules).ToList();
        var hidden = rules.Where(rule => rule.NotChecked is not null).DistinctBy(ReportWords.Limit).Count();
        var waived = rules.Sum(rule => rule.Waived);
        var waivedElsewhere = Run.Report.Devices.SelectMany(device => device.Rules).Sum(rule => rule.Waived) - waived;
        var (least, named) = (Measured().FirstOrDefault(), Tightest().FirstOrDefault());
        return
        [
            named is ({ } chip, { } tightest)
                ? $"least slack {tightest.Slack}{InClocks(chip, tightest)} ({NameOf(chip, tightest)})"
                : "no limit was exercised",
            least.Rule?.Slack < named.Rule?.Slack ? $"{NameOf(least.Chip, least.Rule)} stays at {least.Rule.Slack}" : null,
            waived == 0 ? null : $"{ReportWords.Count(waived, "violation")} waived",
            waivedElsewhere == 0 ? null : $"{ReportWords.Count(waivedElsewhere, "violation")} of other parts waived",
            hidden == 0 ? null : $"{ReportWords.Count(hidden, "rule")} not checked",
            LogLines.Tally(Report.Devices, rule => rule.Warned, "warning", "warnings"),
            Run.Report.Ending == RunEnding.OutOfEvents ? Stuck : null,
            Chips.Any(one => one.ChecksOffFrom is not null) ? "checks were left off" : null,
            .. VerdictWords.IdleChips(Report.Devices),
            Report.SimulatorErrors is [var error, ..] ? $"the simulator reported \"{error}\"" : null,
            NeedsFasterCompany ? "the bench passes only with the other parts at faster grades" : null,
        ];
    }
}
