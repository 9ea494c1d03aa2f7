namespace CoSim.Core;

/// <summary>
/// A view of a running chip for the live page. It changes nothing, but must not be used while the session is in a call.
/// </summary>
internal readonly struct ChipView(Instance instance)
{
    public InstanceInfo Info => instance.Info;

    public IReadOnlyList<Finding> Findings => instance.Context.Findings.Kept;

    /// <summary>Null for a plugin that stores its words in a way of its own.</summary>
    public IInspectableMemory? Memory => instance.Device as IInspectableMemory ?? instance.Context.PluginMemory;

    /// <summary>The counts so far. What only the end can judge, such as a maximum that is still open, is left out.</summary>
    public DeviceReport Report(Time now)
    {
        var context = instance.Context;
        var uncounted = context.Timing.UncountedPasses();
        var rules = context.Findings.Checks.Select(check =>
        {
            var rule = check.Report();
            var isTooSoon = rule is { Bound: Bound.Max, NotChecked: null } && rule.Limit > now;
            return rule with
            {
                Checked = rule.Checked + uncounted[check].Sum(),
                NotProven = isTooSoon ? $"the run has not lasted {rule.Limit}" : rule.NotProven,
            };
        });
        return new(Info.Name, Info.Part, Info.Grade, [.. Findings], [.. rules])
        {
            Margin = context.Findings.Margin,
            Clock = context.Settings.Clock,
            Replaced = context.Findings.Replaced,
            BoardDelay = context.Settings.BoardDelays.Text,
            PartFile = context.Settings.Part.ReplacingFile,
            Cycles = context.Cycles.Report(),
        };
    }
}
