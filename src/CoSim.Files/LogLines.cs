using System.Globalization;
using CoSim.Core;

namespace CoSim.Files;

/// <summary>The lines that CoSim prints. Each is one line, whatever a user's names hold.</summary>
internal static class LogLines
{
    public static string Finding(InstanceInfo chip, Finding finding) =>
        Timed(finding.Time, chip, $"{(finding.IsWarning ? "warning " : "")}{finding.Rule}: {finding.Message}");

    public static string Cycle(InstanceInfo chip, LoggedCycle cycle) => Timed(cycle.Start, chip, cycle.Text);

    public static string Repeats(InstanceInfo chip, string rule) =>
        Message($"{chip.Name} has reported {rule} {Findings.KeptPerRule} times. Any more are counted, not printed.");

    public static string Summary(DeviceReport device)
    {
        var checks = device.Rules.Sum(rule => rule.Checked);
        var exercised = device.Rules.Count(rule => rule.Checked > 0);
        var unfigured = device.Rules.Count(rule => rule.NotChecked == Findings.NoFigure);
        var delays = device.Rules.Select(VerdictWords.DelayThatShows).OfType<string>().ToList();
        var unseen = device.Rules.Count(rule => rule.NotChecked is not null) - unfigured - delays.Count;
        var wasChecked = VerdictWords.WasChecked(device);
        var isClean = device is { Findings: [], ChecksOffFrom: null };
        var noViolation = !wasChecked ? "nothing was checked" : isClean ? "clean" : "no violation";
        string?[] parts =
        [
            Tally([device], rule => rule.Violated, "violation", "violations") ?? noViolation,
            Tally([device], rule => rule.Uncertain, "uncertain", "uncertain"),
            Tally([device], rule => rule.Waived, "waived", "waived"),
            Tally([device], rule => rule.Warned, "warning", "warnings"),
            !wasChecked ? null : $"{Count(checks, "check", "checks")} of {Count(exercised, "rule", "rules")}",
            device.ChecksOffFrom is { } off ? $"checks were left off from {off}" : null,
            unseen == 0 ? null : $"{Count(unseen, "rule", "rules")} cannot be seen here",
            delays.Count == 0 ? null : $"{Count(delays.Count, "rule", "rules")} not checked (try {delays[0]})",
            unfigured == 0 ? null : $"{Count(unfigured, "rule", "rules")} not checked (no figure)",
            .. device.Rules.Where(rule => rule.NotProven is not null).Select(rule => $"{rule.Rule} not proven"),
            ReportWords.PartFile(device),
            ReportWords.Replaced(device),
            ClockSlack.Summary(device),
            device.BoardDelay is { } delay ? $"delay={delay}" : null,
        ];
        return Message($"{Title(device.Instance, device.Part, device.Grade)}: {string.Join("; ", parts.OfType<string>())}.");
    }

    /// <summary>An error or a remark of CoSim's own.</summary>
    public static string Message(string text) => OneLine($"cosim: {text}");

    private static string Timed(Time time, InstanceInfo chip, string text) => OneLine(string.Create(
        CultureInfo.InvariantCulture, $"{time.Nanoseconds:0.000} ns  {Title(chip.Name, chip.Part, chip.Grade)}  {text}"));

    public static string Title(string instance, string part, Grade? grade) =>
        $"{instance} ({part.ToUpperInvariant()}{(grade is null ? "" : $"-{grade}")})";

    /// <summary>"3 violations (tRC x1, tRP x2)", or null if there are none.</summary>
    public static string? Tally(IReadOnlyList<DeviceReport> devices, Func<RuleReport, long> count, string one, string many)
    {
        var rules = devices.SelectMany(device => device.Rules).Where(rule => count(rule) > 0).ToList();
        var byRule = rules.GroupBy(rule => rule.Rule, (name, bounds) => $"{name} x{bounds.Sum(count)}");
        var total = rules.Sum(count);
        return total == 0 ? null : $"{Count(total, one, many)} ({string.Join(", ", byRule)})";
    }

    public static string Count(long count, string one, string many) => $"{count} {(count == 1 ? one : many)}";

    public static string OneLine(string text) => text.Any(char.IsControl) ? string.Concat(text.Select(Escape)) : text;

    private static string Escape(char letter) => char.IsControl(letter) ? $"\\x{(int)letter:x2}" : $"{letter}";
}
