using CoSim.Core;

namespace CoSim.Files;

/// <summary>The violations or the warnings of one rule on one chip.</summary>
/// <param name="Listed">The first few. There is at least one, unless the report was edited.</param>
/// <param name="Rule">The rule's name.</param>
/// <param name="IsWarning">They do not fail the run.</param>
/// <param name="Count">How many there were in all.</param>
/// <param name="Worst">The bound that was broken furthest. Null if no span was measured.</param>
internal sealed record FindingKind(string Rule, bool IsWarning, long Count, IReadOnlyList<Finding> Listed, RuleReport? Worst)
{
    /// <summary>
    /// A chip's kinds of finding, violations first. They are gathered from both its findings and its counts, since a run
    /// that lost its server has no counts.
    /// </summary>
    public static IEnumerable<FindingKind> In(DeviceReport device) => [.. In(device, false), .. In(device, true)];

    private static IEnumerable<FindingKind> In(DeviceReport device, bool warnings)
    {
        long CountOf(RuleReport rule) => warnings ? rule.Warned + rule.Uncertain : rule.Violated;
        var listed = device.Findings.Where(finding => finding.IsWarning == warnings).ToLookup(finding => finding.Rule);
        var broken = device.Rules.Where(rule => CountOf(rule) > 0).ToLookup(rule => rule.Rule);
        return listed.Select(group => group.Key).Union(broken.Select(group => group.Key)).Select(name => new FindingKind(
            name, warnings, Math.Max(broken[name].Sum(CountOf), listed[name].Count()), [.. listed[name]],
            Slack.TightestFirst(broken[name]).FirstOrDefault()));
    }
}
