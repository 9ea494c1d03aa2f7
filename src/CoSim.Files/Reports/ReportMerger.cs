using CoSim.Core;

namespace CoSim.Files;

/// <summary>
/// Folds the reports of a regression into one, keeping only the sum in memory. Chips are the same if their instance,
/// part, part file, grade, margin, clock, replaced limits and board delay are: slack under different ones cannot be
/// compared.
/// </summary>
internal sealed class ReportMerger
{
    private readonly OrderedDictionary<(string, string, string?, Grade?, Time, Time?, string?, string?), DeviceReport>
        chips = [];
    private readonly List<MergedRun> runs = [];
    private readonly HashSet<string> names = [];
    private RunReport sum = new(RunResult.Pass, Time.Zero, 0, []);

    public RunReport Merged => sum with
    {
        Runs = [.. runs],
        Devices =
        [
            .. chips.Values.OrderBy(chip => chip.Instance, StringComparer.Ordinal)
                .ThenBy(chip => chip.Part, StringComparer.Ordinal).ThenBy(chip => chip.Grade?.Number)
                .ThenBy(chip => chip.Grade?.Name, StringComparer.OrdinalIgnoreCase).ThenBy(chip => chip.Margin)
                .ThenBy(chip => chip.Clock).ThenBy(ReportWords.Replaced, StringComparer.Ordinal)
                .ThenBy(chip => chip.BoardDelay, StringComparer.Ordinal)
                .ThenBy(chip => chip.PartFile, StringComparer.Ordinal),
        ],
    };

    /// <summary>A merged report keeps the names of its runs, unless two shards of a regression used the same one.</summary>
    public void Add(string name, RunReport report)
    {
        var prefix = report.Runs.Any(run => names.Contains(run.Name)) ? $"{name}: " : "";
        string RunOf(string? earlier) => earlier is null ? name : prefix + earlier;
        MergedRun[] added = report.Runs.Count == 0
            ? [Alone(name, report)]
            : [.. report.Runs.Select(run => run with { Name = RunOf(run.Name) })];
        runs.AddRange(added);
        names.UnionWith(added.Select(run => run.Name));
        sum = new(
            report.Result > sum.Result ? report.Result : sum.Result, Time.Max(sum.EndTime, report.EndTime),
            checked(sum.RoundTrips + report.RoundTrips), [])
        {
            SimulatorErrors = [.. sum.SimulatorErrors.Union(report.SimulatorErrors).Take(Findings.KeptPerRule)],
        };
        foreach (var chip in report.TimedDevices().Select(device => Named(device, RunOf)))
        {
            var key = (chip.Instance, chip.Part, chip.PartFile, chip.Grade, chip.Margin, chip.Clock,
                ReportWords.Replaced(chip), chip.BoardDelay);
            chips[key] = chips.TryGetValue(key, out var earlier) ? Add(earlier, chip) : chip;
        }
    }

    private static MergedRun Alone(string name, RunReport run) =>
        new(name, run.Result, run.Violations, VerdictWords.Reason(run), run.NothingChecked)
        {
            Ending = run.Ending,
            Origin = run.Origin,
            Messages = run.Messages,
            FailingChips = [.. run.Devices.Select(Failing).Where(chip => chip.Rules.Length > 0)],
        };

    private static FailingChip Failing(DeviceReport chip) => new(
        chip.Instance,
        [.. FindingKind.In(chip).Where(kind => !kind.IsWarning).Select(kind => new BrokenRule(kind.Rule, kind.Count))]);

    private static DeviceReport Named(DeviceReport chip, Func<string?, string> runOf) => chip with
    {
        Findings = [.. chip.Findings.Select(finding => finding with { Run = runOf(finding.Run) })],
        Rules =
        [
            .. chip.Rules.Select(rule =>
                rule.Worst is null && rule.Clocks?.Worst is null ? rule : rule with { WorstRun = runOf(rule.WorstRun) }),
        ],
        WorstCases = [.. chip.WorstCases.Select(snippet => snippet with { Run = runOf(snippet.Run) })],
        Snippets = [.. chip.Snippets.Select(snippet => snippet with { Run = runOf(snippet.Run) })],
    };

    public static DeviceReport Add(DeviceReport a, DeviceReport b)
    {
        var findings = a.Findings.Concat(b.Findings)
            .GroupBy(finding => (finding.Rule, finding.IsWarning))
            .SelectMany(kind => kind.Take(Findings.KeptPerRule))
            .ToList();

        // A snippet is of the first finding of its rule and run, and is of no use without it.
        var shown = findings.Select(finding => (finding.Rule, finding.Run))
            .Except(a.Findings.Select(finding => (finding.Rule, finding.Run))).ToHashSet();
        var rules =
            a.Rules.Concat(b.Rules).GroupBy(rule => (rule.Rule, rule.Bound), (_, same) => same.Aggregate(Add)).ToList();
        var cases = a.WorstCases.Concat(b.WorstCases).ToLookup(one => (one.Rule, one.Bound, one.Run));
        return a with
        {
            Findings = findings,
            ReadsAreUnchecked = a.ReadsAreUnchecked || b.ReadsAreUnchecked,
            CyclesAreUnchecked = (a.CyclesAreUnchecked || b.CyclesAreUnchecked)
                && new[] { a, b }.All(run => run.CyclesAreUnchecked || CycleCount.OfWork(run.Cycles) == 0),
            ChecksOffFrom = a.ChecksOffFrom ?? b.ChecksOffFrom,
            Snippets =
                [.. a.Snippets.UnionBy(b.Snippets.Where(one => shown.Contains((one.Rule, one.Run))), one => one.Rule)],
            Rules = rules,
            WorstCases = [.. rules.SelectMany(rule => cases[(rule.Rule, rule.Bound, rule.WorstRun)].Take(1))],
            Cycles = [.. a.Cycles.Concat(b.Cycles).GroupBy(cycle => cycle.Name, (_, same) => same.Aggregate(Add))],

            // Leave out the time of a run that counted no cycles, or it would lower the shares of time, such as the time
            // in refresh.
            Elapsed = (a.Cycles.Count, b.Cycles.Count) switch
            {
                (0, > 0) => b.Elapsed,
                ( > 0, 0) => a.Elapsed,
                _ => Add(a.Elapsed!.Value, b.Elapsed!.Value),
            },
        };
    }

    private static RuleReport Add(RuleReport a, RuleReport b) => Tighter(a, b) with
    {
        Description = a.Description ?? b.Description,
        Checked = checked(a.Checked + b.Checked),
        Violated = checked(a.Violated + b.Violated),
        Waived = checked(a.Waived + b.Waived),
        Warned = checked(a.Warned + b.Warned),
        Uncertain = checked(a.Uncertain + b.Uncertain),
        Clocks = a.Clocks?.Worst is null || b.Clocks?.Worst < a.Clocks.Worst ? b.Clocks ?? a.Clocks : a.Clocks,
        NotChecked = WhyUnchecked(a, b),
        NotProven = Settles(a) || Settles(b) ? null : a.NotProven ?? b.NotProven,
    };

    /// <summary>
    /// A rule that one run could have checked is no longer hidden. But if another did exercise it, and lacked only a board
    /// delay, then that is what the user has to mend.
    /// </summary>
    private static string? WhyUnchecked(RuleReport a, RuleReport b) =>
        new[] { a, b }.FirstOrDefault(rule => VerdictWords.DelayThatShows(rule) is not null) is { } hold
        && a.Checked + b.Checked == 0
            ? hold.NotChecked
            : b.NotChecked is null ? null : a.NotChecked;

    private static RuleReport Tighter(RuleReport a, RuleReport b) =>
        a.Tightness is null || b.Tightness < a.Tightness ? b : a;

    /// <summary>
    /// Whether a run met or broke the rule. One such run is enough, but several that were too short never add up to a
    /// proof.
    /// </summary>
    private static bool Settles(RuleReport rule) => rule is { NotProven: null, Checked: > 0 };

    private static CycleCount Add(CycleCount a, CycleCount b) =>
        a with { Count = checked(a.Count + b.Count), Duration = Add(a.Duration, b.Duration) };

    private static Time Add(Time a, Time b) => new(checked(a.Ps + b.Ps));
}
