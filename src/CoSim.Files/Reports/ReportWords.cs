using CoSim.Core;

namespace CoSim.Files;

/// <summary>The names and sentences that every format of a report shares.</summary>
internal static class ReportWords
{
    public static string Of(RunResult result) =>
        result switch { RunResult.Pass => "pass", RunResult.Fail => "fail", _ => "incomplete" };

    public static string? Of(Bound bound) => bound switch { Bound.Min => "min", Bound.Max => "max", _ => null };

    public static string? Of(SpanEnds ends) =>
        ends switch { SpanEnds.Start => "start", SpanEnds.End => "end", SpanEnds.Both => "both", _ => null };

    public static string Of(CycleRole role) => role switch
    {
        CycleRole.Access => "access",
        CycleRole.PageHit => "page_hit",
        CycleRole.Refresh => "refresh",
        CycleRole.Burst => "burst",
        _ => "other",
    };

    /// <summary>A rule can have both bounds. Most have only a minimum, which goes without saying.</summary>
    public static string Limit(RuleReport rule) => rule.Bound == Bound.Max ? $"{rule.Rule} max" : rule.Rule;

    public static string Title(DeviceReport device) =>
        LogLines.Title(device.Instance, device.Part, device.Grade)
        + (device.Margin == Time.Zero ? "" : $" with a margin of {device.Margin}")
        + (device.Clock is { } period ? $" at a clock of {period}" : "")
        + (PartFile(device) is { } file ? $", {file}" : "")
        + (Replaced(device) is { } limits ? $", {limits}" : "")
        + (device.BoardDelay is { } delay ? $", delay={delay}" : "");

    public static string? PartFile(DeviceReport device) =>
        device.PartFile is { } file ? $"from {file}, not the built-in part" : null;

    /// <summary>"replaced limits: tRP min 45 ns (was 40 ns)", or null if there are none.</summary>
    public static string? Replaced(DeviceReport device) => device.Replaced.Count == 0 ? null
        : "replaced limits: " + string.Join(", ", device.Replaced.Select(one =>
            $"{one.Symbol} {Of(one.Bound)} {one.Figure} "
            + $"({(one.Original is { } was ? $"was {was}" : "had no figure in ns")})"));

    public static string Line(Finding finding) =>
        $"{finding.Time}{(finding.Run is { } run ? $" in {run}" : "")}: {finding.Message}";

    /// <summary>"3 violations" or "1 warning".</summary>
    public static string Count(FindingKind kind) => Count(kind.Count, kind.IsWarning ? "warning" : "violation");

    public static string Count(long count, string noun) => LogLines.Count(count, noun, $"{noun}s");
}
