namespace CoSim.Core;

/// <summary>All that is known of one instance at the end of a simulation.</summary>
/// <param name="Instance">Its hierarchical name.</param>
/// <param name="Part">The part's name.</param>
/// <param name="Grade">Null for a part that has no grades.</param>
/// <param name="Findings">The first <see cref="Core.Findings.KeptPerRule"/> of each rule.</param>
/// <param name="Rules">One for each rule and bound, with the full counts.</param>
internal sealed record DeviceReport(
    string Instance, string Part, int? Grade, IReadOnlyList<Finding> Findings, IReadOnlyList<RuleReport> Rules)
{
    public long Violations => Rules.Sum(rule => rule.Violated);
}

/// <summary>How often one rule was checked and broken, and its worst measurement.</summary>
internal sealed record RuleReport(
    string Rule, Bound Bound, Time? Limit, Time? Worst, long Checked, long Violated, long Waived, long Warned,
    string? NotChecked);
