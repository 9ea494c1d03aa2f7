using CoSim.Core;
using CoSim.Devices.Dram;
using CoSim.Files;

namespace CoSim.Cli;

/// <summary>
/// A refresh timer can be so slow that a run has too few refreshes to be judged by itself. Such a run must not pass beside
/// one that failed with a faster timer.
/// </summary>
internal sealed class RefreshComparison(IEnumerable<RunReport> runs)
{
    private readonly ILookup<(string, string, Grade?), double> failingRates =
        runs.SelectMany(run => run.Devices.Where(chip => Fails(chip, run)), (run, chip) => (run, chip))
            .ToLookup(one => KeyOf(one.chip), one => Rate(one.chip, one.run));

    public bool IsNoBetterThanAFailure(RunReport run) => run.Devices.Any(chip =>
        chip.Rules.Any(rule => rule is { Rule: Retention.Symbol, NotProven: not null })
        && failingRates[KeyOf(chip)].Any(rate => Rate(chip, run) <= rate));

    private static bool Fails(DeviceReport chip, RunReport run) => chip.Rules.Any(rule =>
        rule is { Rule: Retention.Symbol, Violated: > 0 }
        || (rule.Rule == DramRules.RefreshRate.Name && rule.Warned > 0 && run.StrictFailures.Count > 0));

    private static (string, string, Grade?) KeyOf(DeviceReport chip) => (chip.Instance, chip.Part, chip.Grade);

    private static double Rate(DeviceReport chip, RunReport run) =>
        chip.Cycles.Where(cycle => cycle.Role == CycleRole.Refresh).Sum(cycle => cycle.Count) / (double)run.EndTime.Ps;
}
