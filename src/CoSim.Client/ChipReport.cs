using CoSim.Core;
using CoSim.Files;

namespace CoSim.Client;

/// <summary>All that is known of a chip at its end.</summary>
public sealed class ChipReport
{
    private readonly RunReport run;

    internal ChipReport(InstanceInfo chip, RunReport run)
    {
        this.run = run;
        var device = run.Devices[0];
        var findings = device.Findings.ToLookup(finding => finding.IsWarning, finding => new ChipFinding(chip, finding));
        (Violations, Warnings) = ([.. findings[false]], [.. findings[true]]);
        Rules = [.. device.Rules.Select(rule => new RuleResult(rule))];
    }

    /// <summary>There was no violation. With <c>strict=on</c> there was also a check, and no warning.</summary>
    public bool Passed => run.Result == RunResult.Pass;

    /// <summary>The first ten of each rule.</summary>
    public IReadOnlyList<ChipFinding> Violations { get; }

    /// <summary>The first ten of each rule.</summary>
    public IReadOnlyList<ChipFinding> Warnings { get; }

    /// <summary>One for each rule and bound, with the full counts.</summary>
    public IReadOnlyList<RuleResult> Rules { get; }

    /// <summary>Writes the report that <c>cosim run --report</c> would. The extension picks the format.</summary>
    public void Save(string path) => Connection.Guard(() => new ReportFile(path).Write(run));

    /// <summary>The summary that a simulator would print.</summary>
    public override string ToString() => LogLines.Summary(run.Devices[0]);
}
