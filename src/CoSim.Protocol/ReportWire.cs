using CoSim.Core;
using static CoSim.Protocol.Wire;

namespace CoSim.Protocol;

/// <summary>
/// Maps a chip's report to the protocol and back, without its findings, which were sent as they were made.
/// </summary>
internal static class ReportWire
{
    /// <summary>
    /// Waveform snippets are sent only to a client that asks, since they can exceed gRPC's default message size.
    /// </summary>
    public const string SnippetsFeature = "scenes";

    /// <summary>A client must also ask for the snippets of worst cases, and for the rules' descriptions.</summary>
    public const string WorstCasesFeature = "worst-cases";

    public static V1.ChipReport ToWire(this DeviceReport report, int instance, IList<string> features) => new V1.ChipReport
    {
        Rules = { report.Rules.Select(rule => ToWire(rule, isDescribed: features.Contains(WorstCasesFeature))) },
        MarginPs = report.Margin.Ps,
        BoardDelay = report.BoardDelay ?? "",
        PartFile = report.PartFile ?? "",
        ReadsAreUnchecked = report.ReadsAreUnchecked,
        CyclesAreUnchecked = report.CyclesAreUnchecked,
        ReplacedLimits = { report.Replaced.Select(ToWire) },
        Cycles = { report.Cycles.Select(ToWire) },
        Scenes = { ToWire(features.Contains(SnippetsFeature) ? report.Snippets : [], instance) },
        WorstCases = { ToWire(features.Contains(WorstCasesFeature) ? report.WorstCases : [], instance) },
    }.WithOptional(report.ChecksOffFrom, (to, time) => to.ChecksOffFromPs = time.Ps)
        .WithOptional(report.Clock, (to, period) => to.ClockPs = period.Ps);

    public static DeviceReport ToCore(this V1.ChipReport report, InstanceInfo chip, IReadOnlyList<Finding> findings) =>
        new(chip.Name, chip.Part, chip.Grade, findings, [.. report.Rules.Select(ToCore)])
        {
            Margin = new(report.MarginPs),
            Clock = Optional(report.ClockPs > 0, report.ClockPs),
            BoardDelay = report.BoardDelay.Length > 0 ? report.BoardDelay : null,
            PartFile = report.PartFile.Length > 0 ? report.PartFile : null,
            ReadsAreUnchecked = report.ReadsAreUnchecked,
            CyclesAreUnchecked = report.CyclesAreUnchecked,
            ChecksOffFrom = Optional(report.HasChecksOffFromPs, report.ChecksOffFromPs),
            Replaced = [.. report.ReplacedLimits.Select(ToCore)],
            Cycles = [.. report.Cycles.Select(ToCore)],
            Snippets = [.. report.Scenes.Select(ToCore)],
            WorstCases = [.. report.WorstCases.Select(ToCore)],
        };

    private static V1.RuleReport ToWire(RuleReport rule, bool isDescribed)
    {
        var wire = new V1.RuleReport
        {
            Rule = rule.Rule,
            Bound = (V1.Bound)rule.Bound,
            Checked = rule.Checked,
            Violated = rule.Violated,
            Waived = rule.Waived,
            Warned = rule.Warned,
            WorstCause = rule.WorstCause ?? "",
        };
        if (rule.NotChecked is not null)
        {
            wire.NotChecked = rule.NotChecked;
        }

        if (rule.NotProven is not null)
        {
            wire.NotProven = rule.NotProven;
        }

        if (isDescribed && rule.Description is not null)
        {
            wire.Description = rule.Description;
        }

        return wire
            .WithOptional(rule.Limit, (to, time) => to.LimitPs = time.Ps)
            .WithOptional(rule.Worst, (to, time) => to.WorstPs = time.Ps)
            .WithOptional(rule.Clocks?.Limit, (to, edges) => to.LimitClocks = edges)
            .WithOptional(rule.Clocks?.Worst, (to, edges) => to.WorstClocks = edges)
            .WithOptional(rule.WorstTime, (to, time) => to.WorstTimePs = time.Ps);
    }

    private static RuleReport ToCore(V1.RuleReport rule) => new(
        rule.Rule, (Bound)rule.Bound, Optional(rule.HasLimitPs, rule.LimitPs), Optional(rule.HasWorstPs, rule.WorstPs),
        rule.Checked, rule.Violated, rule.Waived, rule.Warned, rule.HasNotChecked ? rule.NotChecked : null)
    {
        WorstTime = Optional(rule.HasWorstTimePs, rule.WorstTimePs),
        Clocks = rule.HasLimitClocks ? new(rule.LimitClocks, rule.HasWorstClocks ? rule.WorstClocks : null) : null,
        WorstCause = rule.WorstCause.Length > 0 ? rule.WorstCause : null,
        NotProven = rule.HasNotProven ? rule.NotProven : null,
        Description = rule.HasDescription ? rule.Description : null,
    };

    private static V1.ReplacedLimit ToWire(ReplacedLimit limit) =>
        new V1.ReplacedLimit { Symbol = limit.Symbol, Bound = (V1.Bound)limit.Bound, LimitPs = limit.Figure.Ps }
            .WithOptional(limit.Original, (to, time) => to.OriginalPs = time.Ps);

    private static ReplacedLimit ToCore(V1.ReplacedLimit limit) =>
        new(limit.Symbol, (Bound)limit.Bound, new(limit.LimitPs), Optional(limit.HasOriginalPs, limit.OriginalPs));

    private static V1.CycleCount ToWire(CycleCount cycles) => new()
    {
        Name = cycles.Name,
        Role = (V1.CycleRole)cycles.Role,
        Count = cycles.Count,
        DurationPs = cycles.Duration.Ps,
    };

    private static CycleCount ToCore(V1.CycleCount cycles) =>
        new(cycles.Name, (CycleRole)cycles.Role, cycles.Count, new(cycles.DurationPs));

    private static IEnumerable<V1.Scene> ToWire(IEnumerable<WaveformSnippet> snippets, int instance) =>
        snippets.Select(snippet => ToWire(snippet, instance));

    private static V1.Scene ToWire(WaveformSnippet snippet, int instance) => new V1.Scene
    {
        Bound = (V1.Bound)snippet.Bound,
        Rule = snippet.Rule,
        FromPs = snippet.From.Ps,
        ToPs = snippet.To.Ps,
        Traces = { snippet.Traces.Select(ToWire) },
        Cycles = { snippet.Cycles.Select(cycle => cycle.ToWire(instance)) },
    }.WithOptional(snippet.Began, (to, time) => to.BeganPs = time.Ps)
        .WithOptional(snippet.Ended, (to, time) => to.EndedPs = time.Ps);

    private static WaveformSnippet ToCore(V1.Scene snippet) => new(
        snippet.Rule, new(snippet.FromPs), new(snippet.ToPs),
        [.. snippet.Traces.Select(ToCore)], [.. snippet.Cycles.Select(Wire.ToCore)])
    {
        Bound = (Bound)snippet.Bound,
        Began = Optional(snippet.HasBeganPs, snippet.BeganPs),
        Ended = Optional(snippet.HasEndedPs, snippet.EndedPs),
    };

    private static V1.Trace ToWire(Trace trace) => new()
    {
        Pin = trace.Pin,
        Width = (uint)trace.Width,
        IsChip = trace.IsChip,
        StartsSpan = trace.Marks.HasFlag(SpanEnds.Start),
        EndsSpan = trace.Marks.HasFlag(SpanEnds.End),
        TimePs = { trace.Changes.Select(change => change.Time.Ps) },
        Bits = { trace.Changes.Select(change => change.Bits) },
    };

    private static Trace ToCore(V1.Trace trace) => new(
        trace.Pin, (int)trace.Width, trace.IsChip,
        [.. trace.TimePs.Zip(trace.Bits, (ps, bits) => new TraceChange(new(ps), bits))])
    {
        Marks = (trace.StartsSpan ? SpanEnds.Start : SpanEnds.None) | (trace.EndsSpan ? SpanEnds.End : SpanEnds.None),
    };
}
