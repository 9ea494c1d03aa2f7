namespace CoSim.Core;

/// <summary>Works out which rules a capture can judge, and keeps those in doubt that its samples leave open.</summary>
internal sealed class RuleSight
{
    private const string MidRun = "the capture starts mid-run (see --from-power-up)";
    private const string NoDrivers = "a capture does not show who drives a bus";

    private readonly Pinout pinout;
    private readonly Capture capture;
    private readonly List<(Check Check, RequiredPins Requires)> judged = [];

    /// <summary>The rules that can be found broken, but never passed, each with the reason.</summary>
    private readonly Dictionary<(string, Bound), string> partial = [];
    private ulong inCycle;
    private ulong ever;

    public RuleSight(Settings settings, CaptureProfile profile, Findings findings)
    {
        (pinout, capture) = (settings.Part.Pins, settings.Capture);
        foreach (var rows in settings.Part.Rules.GroupBy(findings.For).Where(rows => !rows.Key.LacksFigure))
        {
            var needs = rows.Key.Rule == DataComparer.Mismatch
                ? profile.Returns.Select(one => one.Requires)
                : rows.Select(row => profile.Of(row).In(capture));
            Judge(rows.Key, [.. needs]);
        }
    }

    public bool JudgesARule => judged.Count > 0;

    /// <summary>Comes before a step in which these wires are blurred.</summary>
    public void Blur(ulong wires)
    {
        if ((wires & ~inCycle) != 0)
        {
            Doubt(inCycle | wires);
        }
    }

    /// <summary>Comes after the step that starts a cycle, in which these wires were blurred.</summary>
    public void StartCycle(ulong wires)
    {
        if (wires != inCycle)
        {
            Doubt(wires);
        }
    }

    public RuleReport Qualify(RuleReport rule) =>
        partial.TryGetValue((rule.Rule, rule.Bound), out var reason)
        && rule.Violated + rule.Waived + rule.Warned + rule.Uncertain == 0
            ? rule with { NotChecked = reason, NotProven = null, Checked = 0, Worst = null, WorstTime = null }
            : rule;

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
        else if (!lacking.Contains(0))
        {
            check.Overlook($"the capture lacks {pinout.Names(rule == DataComparer.Mismatch ? lacking[0] : unseen)}");
        }
        else
        {
            judged.Add((check, all));
            if (rule.Name == Rule.Contention.Name)
            {
                partial[(rule.Name, rule.Bound)] = NoDrivers;
            }
            else if (unseen != 0 && rule != DataComparer.Mismatch)
            {
                partial[(rule.Name, rule.Bound)] =
                    $"the capture lacks {pinout.Names(unseen)}; the other wires broke nothing";
            }
        }
    }
}
