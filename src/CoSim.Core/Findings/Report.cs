namespace CoSim.Core;

/// <summary>All that is known of one instance at the end of a simulation.</summary>
/// <param name="Instance">Its hierarchical name.</param>
/// <param name="Part">The part's name.</param>
/// <param name="Grade">Null for a part that has no grades.</param>
/// <param name="Findings">The first <see cref="Core.Findings.KeptPerRule"/> of each rule.</param>
/// <param name="Rules">One for each rule and bound, with the full counts.</param>
internal sealed record DeviceReport(
    string Instance, string Part, Grade? Grade, IReadOnlyList<Finding> Findings, IReadOnlyList<RuleReport> Rules)
{
    /// <summary>How much the limits in <see cref="Rules"/> were tightened.</summary>
    public Time Margin { get; init; }

    /// <summary>The controller's clock period, if the option <c>clock=</c> gave one.</summary>
    public Time? Clock { get; init; }

    /// <summary>What the option <c>limit=</c> replaced, in the order of the part's tables.</summary>
    public IReadOnlyList<ReplacedLimit> Replaced { get; init; } = [];

    /// <summary>One for each kind of cycle that the part has, seen or not.</summary>
    public IReadOnlyList<CycleCount> Cycles { get; init; } = [];

    /// <summary>One for the first finding of each rule.</summary>
    public IReadOnlyList<WaveformSnippet> Snippets { get; init; } = [];

    /// <summary>
    /// A snippet of the worst measurement of each of the tightest limits. Few runs need them, so they can be built lazily.
    /// </summary>
    public IEnumerable<WaveformSnippet> WorstCases { get; init; } = [];

    /// <summary>For how long it was simulated, in all of its runs. Null means until its report's end time.</summary>
    public Time? Elapsed { get; init; }

    /// <summary>When <c>set_checks</c> turned its checks off, if they never came on again.</summary>
    public Time? ChecksOffFrom { get; init; }

    /// <summary>What the option <c>delay=</c> gave, as in "a:3,dq:2". Null if no pin has a delay.</summary>
    public string? BoardDelay { get; init; }

    /// <summary>The user's part file that took the place of the built-in part of this name, if one did.</summary>
    public string? PartFile { get; init; }

    /// <summary>The chip was read, but the bench never called <c>sampled</c>, so read timing was not checked.</summary>
    public bool ReadsAreUnchecked { get; init; }

    /// <summary>Cycles ran, but all of them while <c>set_checks</c> had the checks off.</summary>
    public bool CyclesAreUnchecked { get; init; }

    public long Violations => Rules.Sum(rule => rule.Violated);

    /// <summary>Verilator turns X into 0 or 1, so a check that found none has shown nothing.</summary>
    public DeviceReport WithoutChecksForX() => this with
    {
        Rules =
        [
            .. Rules.Select(rule =>
                rule.Rule == Rule.UnknownInput.Name ? rule with { Checked = rule.Violated + rule.Waived } : rule),
        ],
    };
}

/// <summary>A limit or delay that one instance has in place of its part's own. Neither figure holds the margin.</summary>
/// <param name="Symbol">As the part spells it.</param>
/// <param name="Bound">Which of the symbol's figures it is.</param>
/// <param name="Figure">What the option gave.</param>
/// <param name="Original">Null if the part gives none.</param>
internal sealed record ReplacedLimit(string Symbol, Bound Bound, Time Figure, Time? Original);

/// <summary>How often one kind of cycle ran, and for how long in all.</summary>
internal sealed record CycleCount(string Name, CycleRole Role, long Count, Time Duration)
{
    /// <summary>A part with bursts also counts each command, such as a precharge, and those are no cycles.</summary>
    public static long OfWork(IReadOnlyList<CycleCount> cycles)
    {
        var countsCommands = cycles.Any(cycle => cycle.Role == CycleRole.Burst);
        return cycles.Where(cycle => !countsCommands || cycle.Role != CycleRole.Other).Sum(cycle => cycle.Count);
    }
}

/// <summary>A least number of clock edges, and the fewest that were counted, if any were.</summary>
internal sealed record ClockCounts(long Limit, long? Worst)
{
    /// <summary>
    /// Makes a slack in clocks comparable with slacks in picoseconds. One whole clock counts for more than any of those.
    /// </summary>
    public static long Tightness(long clocks) => clocks + (Math.Sign(clocks) * (long.MaxValue / 4 * 3));
}

/// <summary>How often one rule was checked and broken, and its worst measurement.</summary>
internal sealed record RuleReport(
    string Rule, Bound Bound, Time? Limit, Time? Worst, long Checked, long Violated, long Waived, long Warned,
    string? NotChecked)
{
    /// <summary>What the rule is about, as in "RAS precharge". Null in a report of an earlier release.</summary>
    public string? Description { get; init; }

    /// <summary>When the worst measurement first ended.</summary>
    public Time? WorstTime { get; init; }

    /// <summary>The access time that set the worst measurement of a read's set-up, such as "tRAC".</summary>
    public string? WorstCause { get; init; }

    /// <summary>In a merged report, the run that the worst measurement came from.</summary>
    public string? WorstRun { get; init; }

    /// <summary>Set for a limit in clocks, which has no <see cref="Limit"/> or <see cref="Worst"/> in time.</summary>
    public ClockCounts? Clocks { get; init; }

    /// <summary>The misses in a capture that its sample period leaves open.</summary>
    public long Uncertain { get; init; }

    /// <summary>Why the rule is not shown to be met, though nothing broke it. It still counts as exercised.</summary>
    public string? NotProven { get; init; }

    /// <summary>The room that the worst measurement left. It is negative if that broke the limit.</summary>
    public Time? Slack => Bound == Bound.Max ? Limit - Worst : Worst - Limit;

    /// <summary>Orders the rules that have measured a span, the tightest first.</summary>
    public long? Tightness => Slack?.Ps ?? (Clocks is (var limit, { } worst) ? ClockCounts.Tightness(worst - limit) : null);
}
