using System.Text.Json;
using System.Text.Json.Serialization;
using CoSim.Core;

namespace CoSim.Files;

/// <summary>
/// The JSON report. Each parameter of these records is a key, in snake case. Keys may be added to format 1 if they are
/// nullable, since an earlier release did not write them. Any other change needs a new format number.
/// </summary>
internal sealed record JsonReport(
    long Format, RunResult Result, string? Reason, string? Ending, string? Cause, bool? NothingChecked,
    JsonMessage[]? Warnings, JsonMessage[]? StrictFailures, Time EndTimePs, long? RoundTrips, decimal? CoveragePercent,
    string? WrittenBy, JsonOrigin? Origin, string[]? Messages, JsonRun[]? Runs, JsonDevice[] Devices)
{
    public const int CurrentFormat = 1;

    private const string MergeWriter = "cosim report";

    public Shmoo? Shmoo { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public bool? VhdlNoFinish { get; init; }

    public static ReadOnlySpan<byte> Render(RunReport report) =>
        (byte[])[.. JsonSerializer.SerializeToUtf8Bytes(Of(report), JsonDialect.Report), (byte)'\n'];

    /// <summary>Figures that follow from others are ignored.</summary>
    public RunReport ToReport() => new(Result, EndTimePs, RoundTrips ?? 0, [.. Devices.Select(one => one.ToDevice())])
    {
        Ending = VerdictWords.Ending(Ending),
        Cause = Cause,
        Origin = Origin?.ToOrigin(),
        Messages = Messages ?? [],
        SimulatorErrors = [.. (Warnings ?? []).Select(warning => warning.Message)],
        StrictFailures = [.. (StrictFailures ?? []).Select(failure => failure.Message)],
        Runs = [.. (Runs ?? []).Select(run => run.ToRun())],
        IsMerge = WrittenBy == MergeWriter,
        Shmoo = Shmoo,
        VhdlNoFinish = VhdlNoFinish ?? false,
    };

    private static JsonReport Of(RunReport report) => new(
        CurrentFormat, report.Result, VerdictWords.Reason(report with { LeastCoverage = 0 }), VerdictWords.Of(report.Ending),
        report.Cause, report.NothingChecked,
        [.. report.SimulatorErrors.Select(error => new JsonMessage(CommonOptions.SimulatorError, error))],
        [.. report.StrictFailures.Select(why => new JsonMessage(null, why))],
        report.EndTime, report.RoundTrips, Coverage.Of(report).Percent, report.IsMerge ? MergeWriter : null,
        JsonOrigin.Of(report.Origin), report.Messages.Count == 0 ? null : [.. report.Messages],
        report.Runs.Count == 0 ? null : [.. report.Runs.Select(JsonRun.Of)],
        [.. report.Devices.Select(device => JsonDevice.Of(report, device))])
    {
        Shmoo = report.Shmoo,
        VhdlNoFinish = report.VhdlNoFinish ? true : null,
    };
}

internal sealed record JsonMessage(string? Rule, string Message);

internal sealed record JsonOrigin(string Simulator, string[] Sources, string[] Defines, CaptureShare? Capture)
{
    public static JsonOrigin? Of(RunOrigin? one) =>
        one is null ? null : new(one.Simulator, [.. one.Sources], [.. one.Defines], one.Capture);

    public RunOrigin ToOrigin() => new(Simulator, Sources, Defines) { Capture = Capture };
}

internal sealed record JsonRun(
    string Run, RunResult Result, long Violated, string? Reason, string? Ending, bool? NothingChecked, JsonOrigin? Origin,
    string[]? Messages, FailingChip[]? FailingChips)
{
    public static JsonRun Of(MergedRun run) => new(
        run.Name, run.Result, run.Violations, run.Reason, VerdictWords.Of(run.Ending), run.NothingChecked,
        JsonOrigin.Of(run.Origin), run.Messages.Count == 0 ? null : [.. run.Messages],
        run.FailingChips.Count == 0 ? null : [.. run.FailingChips]);

    public MergedRun ToRun() =>
        new(Run, Result, Violated, Reason ?? VerdictWords.Reason(Result, Violated), NothingChecked ?? false)
        {
            Ending = VerdictWords.Ending(Ending),
            Origin = Origin?.ToOrigin(),
            Messages = Messages ?? [],
            FailingChips = FailingChips ?? [],
        };
}

internal sealed record JsonDevice(
    string Instance, string Part, int? Grade, string? GradeName, Time? MarginPs, JsonReplacedLimit[]? ReplacedLimits,
    long? ElapsedPs, decimal? CoveragePercent, decimal? PageHitPercent, decimal? RefreshPercent,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] decimal? BusUsePercent,
    JsonFinding[] Violations, JsonFinding[]? Warnings, JsonRule[] Rules, JsonCycle[]? Cycles, JsonSnippet[]? Scenes,
    JsonSnippet[]? WorstCases,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] Time? ChecksOffFromPs)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Time? ClockPs { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? BoardDelay { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? PartFile { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public bool? ReadsUnchecked { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public bool? CyclesUnchecked { get; init; }

    public static JsonDevice Of(RunReport report, DeviceReport device) => new(
        device.Instance, device.Part, device.Grade?.Number, device.Grade?.Name, device.Margin,
        device.Replaced.Count == 0 ? null : [.. device.Replaced.Select(JsonReplacedLimit.Of)], report.Elapsed(device).Ps,
        new Coverage([device]).Whole.Percent, CycleShares.PageHits(device).Percent,
        CycleShares.Refresh(report, device).Percent, CycleShares.BusUse(report, device).Percent,
        [.. device.Findings.Where(finding => !finding.IsWarning).Select(JsonFinding.Of)],
        [.. device.Findings.Where(finding => finding.IsWarning).Select(JsonFinding.Of)],
        [.. device.Rules.Select(rule => JsonRule.Of(rule) with { SlackClocks = ClockSlack.Of(device, rule) })],
        [.. device.Cycles.Select(JsonCycle.Of)], [.. device.Snippets.Select(JsonSnippet.Of)],
        device.WorstCases.Select(JsonSnippet.Of).ToArray() is [_, ..] cases ? cases : null, device.ChecksOffFrom)
    {
        ClockPs = device.Clock,
        BoardDelay = device.BoardDelay,
        PartFile = device.PartFile,
        ReadsUnchecked = device.ReadsAreUnchecked ? true : null,
        CyclesUnchecked = device.CyclesAreUnchecked ? true : null,
    };

    public DeviceReport ToDevice() => new(
        Instance, Part, Core.Grade.Of(GradeName, Grade),
        [
            .. Violations.Select(finding => finding.ToFinding(isWarning: false)),
            .. (Warnings ?? []).Select(finding => finding.ToFinding(isWarning: true)),
        ],
        [.. Rules.Select(rule => rule.ToRule())])
    {
        Margin = MarginPs ?? Time.Zero,
        Clock = ClockPs > Time.Zero ? ClockPs : null,
        ChecksOffFrom = ChecksOffFromPs,
        BoardDelay = BoardDelay,
        PartFile = PartFile,
        ReadsAreUnchecked = ReadsUnchecked ?? false,
        CyclesAreUnchecked = CyclesUnchecked ?? false,
        Replaced = [.. (ReplacedLimits ?? []).Select(limit => limit.ToLimit())],
        Elapsed = ElapsedPs is { } elapsed ? new(elapsed) : null,
        Cycles = [.. (Cycles ?? []).Select(cycle => cycle.ToCycle())],
        Snippets = [.. (Scenes ?? []).Select(snippet => snippet.ToSnippet())],
        WorstCases = [.. (WorstCases ?? []).Select(snippet => snippet.ToSnippet())],
    };
}

internal sealed record JsonReplacedLimit(string Symbol, Bound Bound, Time LimitPs, Time? OriginalPs)
{
    public static JsonReplacedLimit Of(ReplacedLimit one) => new(one.Symbol, one.Bound, one.Figure, one.Original);

    public ReplacedLimit ToLimit() => new(Symbol, Bound, LimitPs, OriginalPs);
}

internal sealed record JsonFinding(string Rule, Time TimePs, Time? MeasuredPs, Time? LimitPs, string Message, string? Run)
{
    public static JsonFinding Of(Finding one) => new(one.Rule, one.Time, one.Measured, one.Limit, one.Message, one.Run);

    public Finding ToFinding(bool isWarning) => new(Rule, isWarning, TimePs, MeasuredPs, LimitPs, Message) { Run = Run };
}

internal sealed record JsonRule(
    string Rule, Bound? Bound, Time? LimitPs, Time? WorstPs, decimal? SlackPs, Time? WorstTimePs, string? WorstRun,
    long Checked, long Violated, long? Waived, long? Warned, long? Uncertain, string? NotChecked, string? NotProven,
    string? Description, ClockCounts? Clocks)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public decimal? SlackClocks { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? WorstCause { get; init; }

    public static JsonRule Of(RuleReport rule) => new(
        rule.Rule, rule.Bound == Core.Bound.None ? null : rule.Bound, rule.Limit, rule.Worst, rule.Slack?.Ps, rule.WorstTime,
        rule.WorstRun, rule.Checked, rule.Violated, rule.Waived, rule.Warned, rule.Uncertain, rule.NotChecked,
        rule.NotProven, rule.Description, rule.Clocks)
    {
        WorstCause = rule.WorstCause,
    };

    public RuleReport ToRule() =>
        new(Rule, Bound ?? Core.Bound.None, LimitPs, WorstPs, Checked, Violated, Waived ?? 0, Warned ?? 0, NotChecked)
        {
            WorstTime = WorstTimePs,
            WorstRun = WorstRun,
            WorstCause = WorstCause,
            Uncertain = Uncertain ?? 0,
            NotProven = NotProven,
            Description = Description,
            Clocks = Clocks,
        };
}

internal sealed record JsonCycle(string Cycle, string Role, long Count, long DurationPs)
{
    public static JsonCycle Of(CycleCount one) => new(one.Name, ReportWords.Of(one.Role), one.Count, one.Duration.Ps);

    /// <summary>A role that a later release adds counts towards nothing here.</summary>
    public CycleCount ToCycle() =>
        new(Cycle, Array.Find(Enum.GetValues<CycleRole>(), role => ReportWords.Of(role) == Role), Count, new(DurationPs));
}

internal sealed record JsonSnippet(
    string Rule, string? Run,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] Bound? Bound,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] Time? BeganPs,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] Time? EndedPs,
    Time FromPs, Time ToPs, JsonTrace[] Traces, JsonLoggedCycle[] Cycles)
{
    public static JsonSnippet Of(WaveformSnippet snippet) => new(
        snippet.Rule, snippet.Run, snippet.Bound == Core.Bound.None ? null : snippet.Bound, snippet.Began, snippet.Ended,
        snippet.From, snippet.To, [.. snippet.Traces.Select(JsonTrace.Of)],
        [.. snippet.Cycles.Select(cycle => new JsonLoggedCycle(cycle.Start, cycle.Text))]);

    public WaveformSnippet ToSnippet() => new(
        Rule, FromPs, ToPs, [.. Traces.Select(trace => trace.ToTrace())],
        [.. Cycles.Select(cycle => new LoggedCycle(cycle.TimePs, cycle.Text))])
    {
        Run = Run,
        Bound = Bound ?? Core.Bound.None,
        Began = BeganPs,
        Ended = EndedPs,
    };
}

internal sealed record JsonLoggedCycle(Time TimePs, string Text);

internal sealed record JsonTrace(string Pin, int Width, string Side, string? Marks, TraceChange[] Changes)
    : IJsonOnDeserialized
{
    private const int MaxWidth = 64;
    private const string Chip = "chip", Controller = "controller";

    public static JsonTrace Of(Trace one) =>
        new(one.Pin, one.Width, one.IsChip ? Chip : Controller, ReportWords.Of(one.Marks), [.. one.Changes]);

    public Trace ToTrace() => new(Pin, Width, Side.ToLowerInvariant() is Chip, Changes)
    {
        Marks = Array.Find(Enum.GetValues<SpanEnds>(), ends => ReportWords.Of(ends) == Marks),
    };

    public void OnDeserialized()
    {
        JsonMistake.Unless(Width is >= 1 and <= MaxWidth, $"must have a width from 1 to {MaxWidth}");
        JsonMistake.Unless(Side.ToLowerInvariant() is Chip or Controller, $"must have the side {Controller} or {Chip}");
        JsonMistake.Unless(
            Changes.All(change => change.Bits.Length == Width && !change.Bits.AsSpan().ContainsAnyExcept("01xz")),
            $"must have {Width} of 0, 1, x and z in each change");
    }
}
