using CoSim.Core;

namespace CoSim.Files;

/// <summary>Why a report has its result, in the sentences that the terminal and every format share.</summary>
internal static class VerdictWords
{
    private const int NamedChips = 4;

    /// <summary>
    /// Whether any rule was checked on a chip. A warning, waived or not, does not count, since even a chip that is never
    /// used can get one.
    /// </summary>
    public static bool WasChecked(DeviceReport device) =>
        device.Rules.Any(rule => rule.Checked > rule.Warned + (rule.Bound == Bound.None ? rule.Waived : 0))
        || device.Findings.Any(finding => !finding.IsWarning);

    /// <summary>
    /// Whether a chip had checks but none of a cycle, as when only its clock runs beside a dead controller. That proves next
    /// to nothing.
    /// </summary>
    public static bool RanNoCycle(DeviceReport device) =>
        WasChecked(device) && device.Cycles.Count > 0
        && (device.CyclesAreUnchecked || CycleCount.OfWork(device.Cycles) == 0);

    /// <summary>Names the chips on which nothing was checked, and those that ran no cycle.</summary>
    public static IEnumerable<string> IdleChips(IReadOnlyList<DeviceReport> devices)
    {
        string Those(Func<DeviceReport, bool> are) => Some([.. devices.Where(are).Select(one => one.Instance).Distinct()]);
        if (!devices.All(WasChecked))
        {
            yield return $"nothing was checked on {Those(device => !WasChecked(device))}";
        }

        if (devices.Any(RanNoCycle))
        {
            yield return $"no cycle ran on {Those(RanNoCycle)}"
                + (devices.Any(one => one.CyclesAreUnchecked && RanNoCycle(one)) ? " with the checks on" : "");
        }
    }

    /// <summary>A notice that changes no verdict, or null if each chip that was read was also sampled.</summary>
    public static string? UncheckedReads(IReadOnlyList<DeviceReport> devices) =>
        devices.Where(one => one.ReadsAreUnchecked).Select(one => one.Instance).Distinct().ToList() is [_, ..] chips
            ? $"read timing was not checked on {Some(chips)}. Call `sampled` when the controller captures a word."
            : null;

    /// <summary>The option <c>delay=</c> that ends the reason why a rule was not checked, if one does.</summary>
    public static string? DelayThatShows(RuleReport rule) =>
        rule.NotChecked?.Split(' ')[^1] is { } last && last.StartsWith("delay=", StringComparison.Ordinal) ? last : null;

    /// <summary>A notice of the rules that no run could check, because the controller has no delays. Or null.</summary>
    public static string? UncheckedHolds(IReadOnlyList<DeviceReport> devices)
    {
        var rules = devices.SelectMany(chip => chip.Rules, (chip, rule) => (Key: (chip.Instance, rule.Rule), Rule: rule))
            .GroupBy(one => one.Key, one => one.Rule).Where(runs => runs.All(rule => rule.Checked == 0))
            .SelectMany(runs => runs).Where(rule => DelayThatShows(rule) is not null).DistinctBy(rule => rule.Rule).ToList();
        return rules.Count == 0 ? null
            : $"{string.Join(", ", rules.Select(rule => rule.Rule))} could not be checked, since pins change as the clock "
                + $"rises. Give them the board's delay, as in COSIM_OPTIONS='{DelayThatShows(rules[0])}'.";
    }

    /// <summary>A notice of the rules that a run was too short to prove, or null.</summary>
    public static string? Unproven(IReadOnlyList<DeviceReport> devices) =>
        devices.SelectMany(chip => chip.Rules).Where(rule => rule.NotProven is not null).Select(rule => rule.Rule)
            .Distinct().ToList() is [_, ..] rules
            ? $"{string.Join(", ", rules)} was not proven."
            : null;

    /// <summary>A notice of the datasheet figures that <c>limit=</c> replaced, or null.</summary>
    public static string? Replacements(IReadOnlyList<DeviceReport> devices) =>
        devices.SelectMany(chip => chip.Replaced).Select(one => one.Symbol).Distinct().ToList() is [_, ..] symbols
            ? $"limit= replaced {string.Join(", ", symbols)}."
            : null;

    /// <summary>A notice of the user's files that took the place of built-in parts, or null.</summary>
    public static string? ReplacedParts(IReadOnlyList<DeviceReport> devices) =>
        devices.Where(chip => chip.PartFile is not null).Select(chip => $"{chip.Part} is {ReportWords.PartFile(chip)}")
            .Distinct().ToList() is [_, ..] parts
            ? $"{Some(parts)}."
            : null;

    /// <summary>The rules that a chip warned of.</summary>
    public static List<string> Warnings(DeviceReport device) =>
        [.. FindingKind.In(device).Where(kind => kind.IsWarning).Select(kind => kind.Rule)];

    /// <summary>How a chip's warnings fail a strict run. Null if it has none.</summary>
    public static string? StrictWarnings(DeviceReport device) => Warnings(device) is [_, ..] rules
        ? $"{device.Instance} warned of {string.Join(", ", rules)} (waive= exempts a warning)"
        : null;

    public static string Of(RunEnding ending) => ending switch
    {
        RunEnding.Finished => "finished",
        RunEnding.NoFinish => "no_finish",
        RunEnding.OutOfEvents => "out_of_events",
        RunEnding.StoppedAtViolation => "stopped_at_violation",
        RunEnding.BenchFailed => "bench_failed",
        RunEnding.Interrupted => "interrupted",
        RunEnding.Error => "error",
        _ => "unknown",
    };

    /// <summary>An ending that a later release adds is unknown here.</summary>
    public static RunEnding Ending(string? word) => Array.Find(Enum.GetValues<RunEnding>(), one => Of(one) == word);

    /// <summary>"PASS", "FAIL", "INCOMPLETE" or "NOTHING CHECKED".</summary>
    public static string Heading(RunReport report) =>
        report is { Verdict: RunResult.Pass, NothingChecked: true }
            ? "NOTHING CHECKED"
            : ReportWords.Of(report.Verdict).ToUpperInvariant();

    public static string Reason(RunReport report) =>
        string.Join(' ', Sentences(report).Select(one => $"{char.ToUpperInvariant(one.Text[0])}{one.Text[1..]}"));

    /// <summary>For a run of which only this much is known, as in a merged report of an earlier release.</summary>
    public static string Reason(RunResult result, long violations) => Reason(
        new(result, Time.Zero, 0, [new("", "", null, [], [new("", Bound.Min, null, null, 1, violations, 0, 0, null)])]));

    /// <summary>The sentences that end a run's output. The others have been said by then.</summary>
    public static IEnumerable<string> ClosingLines(RunReport report) =>
        Sentences(report).Where(one => one.IsNews).Select(one => one.Text);

    private static IEnumerable<(string Text, bool IsNews)> Sentences(RunReport report)
    {
        var (isMerged, violations) = (report.Runs.Count > 0, report.Violations);
        var unfinished = report is { Result: RunResult.Incomplete, NothingChecked: false, Ending: not RunEnding.Finished };
        var waived = LogLines.Tally(report.Devices, rule => rule.Waived, "was waived", "were waived");
        var warned = LogLines.Tally(report.Devices, rule => rule.Warned, "warning", "warnings");
        var benchFailed = !isMerged && report.Result == RunResult.Fail
            && (report.Ending == RunEnding.BenchFailed || violations + report.StrictFailures.Count == 0);
        var leftOff = report.Devices.Where(one => one.ChecksOffFrom is not null).Select(one => one.Instance).ToList();
        var isSpotless = waived is null && !report.NothingChecked
            && report.Devices.All(one => one is { Findings: [], ChecksOffFrom: null });
        (string? Text, bool IsNews)[] sentences =
        [
            report.Shmoo is { } shmoo ? ($"{shmoo.Summary()}{Shown(report)}", false)
            : isMerged ? (OfRuns(report), false)
            : unfinished ? (Unfinished(report), report.Cause is null || report.Devices.Any(WasChecked))
            : violations > 0 ? ($"{ReportWords.Count(violations, "violation")}.", false)
            : (benchFailed || report.NothingChecked ? null : "no violation.", false),
            (!benchFailed ? null
                : violations > 0 ? "the bench failed too."
                : isSpotless ? "the bench failed, though no rule was broken."
                : "the bench failed, with no violation.", true),
            (report.Cause is { } cause ? $"the cause: {cause}" : null, false),
            (!report.NothingChecked ? null
                : report.Devices.Count == 0 ? "the design holds no CoSim part, so nothing was checked."
                : "nothing was checked, so this proves nothing.", true),
            .. IdleChips(unfinished || report.NothingChecked ? [] : report.Devices)
                .Select(chips => ((string?)$"{chips}.", report.Result == RunResult.Pass)),
            (leftOff.Count == 0 ? null : $"checks were left off on {Some(leftOff)}.", false),
            (warned is null ? null : $"{warned}.", false),
            (waived is null ? null : $"{waived}.", false),
            (report.Ending switch
            {
                RunEnding.OutOfEvents => "the run ran out of events without $finish, so the bench may be stuck.",
                RunEnding.NoFinish => "the run ended without $finish: it ran out of events, or the simulator gave up.",
                _ => null,
            }, true),
            (report is { Result: RunResult.Pass, Ending: RunEnding.Unknown, Runs: [], Shmoo: null }
                ? "how the bench ended is not known, so go by its own result too." : null, false),
            .. report.SimulatorErrors.Select(error =>
                ((string?)$"warning {CommonOptions.SimulatorError}: the simulator reported \"{error}\"", true)),
            (report.Devices.Any(device => device.Findings.Any(one => one.Rule == CommonOptions.CutOff))
                ? "the capture is cut off." : null, false),
            (report.FailsOnlyAsStrict ? $"a strict run fails because {Some(report.StrictFailures)}." : null, true),
            (report.LacksCoverage ? $"the coverage is below the {report.LeastCoverage}% that is required." : null, false),
        ];
        return sentences.Where(one => one.Text is not null).Select(one => (one.Text!, one.IsNews));
    }

    private static string Unfinished(RunReport report) =>
        $"the run did not finish{(report.Ending == RunEnding.Interrupted ? " (it was interrupted)" : "")}, "
        + (report.Violations == 0
            ? "so it proves nothing."
            : $"and had {ReportWords.Count(report.Violations, "violation")} by then.");

    private static string Shown(RunReport report) => report.Result == RunResult.Pass
        ? $" The chips' figures are of {Some([.. report.Runs.Select(run => run.Name)])}."
        : "";

    private static string OfRuns(RunReport report)
    {
        int Runs(RunResult result) => report.Runs.Count(run => run.Result == result);
        var idle = report.Runs.Count(run => run is { Result: RunResult.Pass, NothingChecked: true });
        var stuck = report.Runs.Count(run => run.Ending is RunEnding.OutOfEvents or RunEnding.NoFinish);
        return $"of {ReportWords.Count(report.Runs.Count, "run")}, {Runs(RunResult.Pass) - idle} passed, "
            + (idle == 0 ? "" : $"{idle} checked nothing, ")
            + $"{Runs(RunResult.Fail)} failed and {Runs(RunResult.Incomplete)} did not finish. "
            + (stuck == 0 ? "" : $"{stuck} never reached $finish. ")
            + $"{ReportWords.Count(report.Violations, "violation")}.";
    }

    private static string Some(IReadOnlyList<string> items) =>
        string.Join("; ", items.Take(NamedChips))
        + (items.Count > NamedChips ? $"; and {items.Count - NamedChips} more" : "");
}
