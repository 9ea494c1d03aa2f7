namespace CoSim.Core;

/// <summary>What a report counts as one rule.</summary>
internal readonly record struct RuleKey(string Name, Bound Bound);

/// <summary>Works out which rules a capture can judge, and marks those that its sample period makes uncertain.</summary>
internal sealed class RuleSight
{
    private const string MidRun = "the capture starts mid-run (see --from-power-up)";
    private const string NoDrivers = "a capture does not show who drives a bus";
    private const string OneSampleAClock = "one sample for each clock does not show times within a clock";

    private readonly Pinout pinout;
    private readonly Capture capture;
    private readonly List<(Check Check, RequiredPins Requires)> judged = [];

    /// <summary>The rules that the capture can show to be broken but never to be met, each with the reason.</summary>
    private readonly Dictionary<RuleKey, string> partial = [];

    /// <summary>The rules that were dropped when a wire was lost, each with its counts at that time.</summary>
    private readonly Dictionary<RuleKey, (Check Check, RuleReport Report)> givenUp = [];
    private ulong inCycle;
    private ulong ever;

    public RuleSight(Settings settings, CaptureProfile profile, Findings findings)
    {
        (pinout, capture) = (settings.Part.Pins, settings.Capture);
        foreach (var rows in settings.Part.Rules.GroupBy(findings.For).Where(rows => !rows.Key.LacksFigure))
        {
            var needs = rows.Key.Rule == DataComparer.Mismatch
                ? profile.Returns.Select(one => one.Requires)
                : rows.Select(row => profile.Of(row).Without(capture.Missing));
            Judge(rows.Key, [.. needs]);
        }
    }

    public IEnumerable<RuleKey> Judged => judged.Select(one => KeyOf(one.Check));

    /// <summary>
    /// Whether these rules are enough to check a capture for. <c>unknown-input</c> alone is not, since any single pin
    /// allows it.
    /// </summary>
    public static bool AreWorthARun(IEnumerable<RuleKey> rules) => rules.Any(rule => rule.Name != Rule.UnknownInput.Name);

    /// <summary>The rules that could still be judged if these wires were lost.</summary>
    public IEnumerable<RuleKey> Without(ulong lost) =>
        judged.Where(one => !Needs(one.Check, one.Requires, lost)).Select(one => KeyOf(one.Check));

    /// <summary>
    /// Judges only these rules, and lists the others as lacking the <paramref name="awaited"/> wires. Call it before the
    /// first step.
    /// </summary>
    public void Keep(HashSet<RuleKey> rules, ulong awaited)
    {
        foreach (var (check, _) in judged.Where(one => !rules.Contains(KeyOf(one.Check))))
        {
            check.Overlook(Lack(awaited));
            partial.Remove(KeyOf(check));
        }

        judged.RemoveAll(one => !rules.Contains(KeyOf(one.Check)));
    }

    /// <summary>
    /// Drops the rules that need these wires. <paramref name="uncounted"/> has the passes that the timing checker has not
    /// yet added to their counts.
    /// </summary>
    public void Lose(ulong wires, ILookup<Check, long> uncounted)
    {
        foreach (var (check, _) in judged.Where(one => Needs(one.Check, one.Requires, wires)))
        {
            var report = check.Report();
            givenUp[KeyOf(check)] = (check, report with { Checked = report.Checked + uncounted[check].Sum() });
            check.Overlook(Lack(wires));
        }

        judged.RemoveAll(one => givenUp.ContainsKey(KeyOf(one.Check)));
    }

    /// <summary>
    /// Makes uncertain the rules that depend on these wires. Call it before a step in which their timing is not known.
    /// </summary>
    public void Blur(ulong wires)
    {
        if ((wires & ~inCycle) != 0)
        {
            Doubt(inCycle | wires);
        }
    }

    /// <summary>
    /// Forgets what was uncertain only in the last cycle. Call it after the step that starts a cycle, with that step's
    /// uncertain wires.
    /// </summary>
    public void StartCycle(ulong wires)
    {
        if (wires != inCycle)
        {
            Doubt(wires);
        }
    }

    public RuleReport Qualify(RuleReport rule)
    {
        var key = new RuleKey(rule.Rule, rule.Bound);
        var isUnbroken = rule.Violated + rule.Waived + rule.Warned + rule.Uncertain == 0;
        if (givenUp.TryGetValue(key, out var early) && early.Report.Checked > 0)
        {
            rule = early.Report with { NotProven = isUnbroken ? early.Check.NotProven : null };
        }

        return partial.TryGetValue(key, out var reason) && isUnbroken
            ? rule with { NotChecked = reason, NotProven = null, Checked = 0, Worst = null, WorstTime = null }
            : rule;
    }

    private static RuleKey KeyOf(Check check) => new(check.Rule.Name, check.Rule.Bound);

    private string Lack(ulong wires) => $"the capture lacks {pinout.Names(wires)}";

    /// <summary>
    /// Whether a rule needs any of the lost wires. <c>data-mismatch</c> needs all, since any wire can change what is
    /// stored.
    /// </summary>
    private bool Needs(Check check, RequiredPins all, ulong lost)
    {
        var missing = capture.Missing | lost;
        var more = all.Without(missing).Wires & ~all.Wires;
        return lost != 0
            && (check.Rule == DataComparer.Mismatch || ((all.Wires | all.Bus) & lost) != 0 || (more & missing) != 0);
    }

    private void Doubt(ulong wires)
    {
        (inCycle, ever) = (wires, ever | wires);
        foreach (var (check, needs) in judged)
        {
            check.IsInDoubt = (needs.Blurs & (needs.IsLasting ? ever : inCycle)) != 0;
        }
    }

    private void Judge(Check check, RequiredPins[] rows)
    {
        var (rule, all) = (check.Rule, rows.Aggregate((a, b) => a | b));
        var lacking = rows.Select(row => row.Lacking(capture)).ToList();
        var unseen = (all.Wires | all.Bus) & capture.Missing;
        if (all.Order && capture.SamplePeriod > Time.Zero)
        {
            check.Overlook("a sample does not show the order of its edges");
        }

        if (rule.IsTurnaround || (all.Past && !capture.IsFromPowerUp))
        {
            check.Overlook(rule.IsTurnaround ? NoDrivers : MidRun);
        }
        else if (all.WithinAClock && capture.ClockPeriod > Time.Zero)
        {
            check.Overlook(OneSampleAClock);
        }
        else if (!lacking.Contains(0))
        {
            check.Overlook(Lack(rule == DataComparer.Mismatch ? lacking[0] : unseen));
        }
        else
        {
            judged.Add((check, all));
            if (rule.Name == Rule.Contention.Name)
            {
                partial[KeyOf(check)] = NoDrivers;
            }
            else if (unseen != 0 && rule != DataComparer.Mismatch)
            {
                partial[KeyOf(check)] = $"{Lack(unseen)}; the other wires broke nothing";
            }
        }
    }
}
