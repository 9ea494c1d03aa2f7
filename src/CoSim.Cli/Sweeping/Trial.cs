using CoSim.Core;
using CoSim.Files;

namespace CoSim.Cli;

/// <summary>What one run says of one grade of one part. No other part can have failed that run by a violation.</summary>
internal sealed record Trial(string Part, Grade? Grade, SweepRun Run)
{
    private const int NamedRules = 6;
    private const string Stuck = "the run ran out of events without $finish";

    /// <summary>For an alternative, the part of the design that it is tried in place of.</summary>
    public string? Replaces { get; init; }

    /// <summary>What all its grades have in common.</summary>
    public string Subject => Part + InPlaceOf;

    /// <summary>The other parts had to be at their fastest grades.</summary>
    public bool NeedsFasterCompany { get; init; }

    public bool Passes => Run.Report.Result == RunResult.Pass;

    public bool OnlyTheBenchFailed => !Passes && Report.Violations == 0 && Report.Ending == RunEnding.BenchFailed;

    public bool IsStuck => Run.Report.Ending == RunEnding.OutOfEvents;

    public string Name => Grade is null ? Subject : $"{Part} grade {Grade}{InPlaceOf}";

    /// <summary>The run's report without the other parts.</summary>
    public RunReport Report => Run.Report with { Devices = [.. Run.Report.Devices.Where(device => device.Part == Part)] };

    public string[] Row => [Subject, Grade is null ? "-" : $"{Grade}", Passes ? "pass" : "fail", Why()];

    /// <summary>Another part's late data breaks no rule, and can fail the bench, hang it or end it early.</summary>
    public bool MayNeedFasterCompany => OnlyTheBenchFailed || IsIdle || (IsStuck && Report.Violations == 0);

    public bool IsIdle => !Report.Devices.Any(VerdictWords.WasChecked);

    private string InPlaceOf => Replaces is null ? "" : $" for {Replaces}";

    /// <summary>A grade passes only if its part was checked, and if a bench that can reach <c>$finish</c> did.</summary>
    public Trial Judged(bool benchCanFinish) => IsIdle || (IsStuck && benchCanFinish)
        ? this with { Run = Run with { Report = Run.Report with { Result = RunResult.Fail } } }
        : this;

    private string Why()
    {
        var rules = Report.Devices.SelectMany(device => device.Rules).ToList();
        if (Passes)
        {
            var hidden = rules.Where(rule => rule.NotChecked is not null).DistinctBy(ReportWords.Limit).Count();
            var waived = rules.Sum(rule => rule.Waived);
            string?[] remarks =
            [
                Slack.TightestFirst(rules.Where(rule => rule.Waived == 0)).FirstOrDefault() is { } tightest
                    ? $"least slack {tightest.Slack} ({ReportWords.Limit(tightest)})"
                    : "no limit was exercised",
                waived == 0 ? null : $"{ReportWords.Count(waived, "violation")} waived",
                hidden == 0 ? null : $"{ReportWords.Count(hidden, "rule")} not checked",
                LogLines.Tally(Report.Devices, rule => rule.Warned, "warning", "warnings"),
                IsStuck ? Stuck : null,
                Report.Devices.Any(chip => chip.ChecksOffFrom is not null) ? "checks were left off" : null,
                .. VerdictWords.IdleChips(Report.Devices),
                Report.SimulatorErrors is [var error, ..] ? $"the simulator reported \"{error}\"" : null,
                NeedsFasterCompany ? "the bench passes only with the other parts at faster grades" : null,
            ];
            return string.Join("; ", remarks.OfType<string>());
        }

        if (OnlyTheBenchFailed)
        {
            return $"no violation of this part, but the bench failed{(Run.Complaint is { } line ? $": {line}" : "")}";
        }

        if (Report.Violations == 0)
        {
            var why = IsIdle ? "nothing was checked on it"
                : IsStuck ? Stuck
                : $"the run is strict: {string.Join("; ", Report.StrictFailures)}";
            return $"no violation of this part, but {why}";
        }

        var broken = rules.Where(rule => rule.Violated > 0).OrderBy(rule => rule.Slack?.Ps ?? long.MaxValue)
            .DistinctBy(ReportWords.Limit).Select(Describe).ToList();
        var more = broken.Count > NamedRules + 1 ? broken.Count - NamedRules : 0;
        return string.Join(", ", broken.SkipLast(more)) + (more > 0 ? $" and {more} more" : "");
    }

    private static string Describe(RuleReport rule) => $"{ReportWords.Limit(rule)} {rule.Slack}".TrimEnd();
}
