using CoSim.Core;

namespace CoSim.Files;

/// <summary>A waveform snippet on the page, and the cycles that led up to it. Page/diagram.js draws it.</summary>
internal static class HtmlDiagram
{
    public static void Write(Markup page, WaveformSnippet snippet, Finding finding)
    {
        var end = snippet.Ended ?? finding.Time;
        Write(page, snippet, new Subject(
            end - new Time(Math.Abs(finding.Measured?.Ps ?? 0)), end, finding.Time, finding.Measured, finding.Limit,
            IsMax: finding.Measured > finding.Limit, finding.IsWarning ? "doubt" : "bad"));
    }

    /// <summary>The worst case of a rule, which must have a <see cref="RuleReport.WorstTime"/>.</summary>
    public static void Write(Markup page, WaveformSnippet snippet, RuleReport rule)
    {
        var (time, end) = (rule.WorstTime!.Value, snippet.Ended ?? rule.WorstTime.Value);
        Write(page, snippet, new Subject(
            Time.Min(snippet.Began ?? end, end), end, time, rule.Worst, rule.Limit, rule.Bound == Bound.Max,
            rule.Tightness < 0 ? "bad" : "met", rule.Clocks));
    }

    private static void Write(Markup page, WaveformSnippet snippet, Subject subject)
    {
        WriteFigure(page, snippet, subject);
        WriteCycles(page, snippet, subject);
    }

    /// <summary>Times count from the span's end, because a script's numbers cannot hold every instant exactly.</summary>
    private static void WriteFigure(Markup page, WaveformSnippet snippet, Subject subject)
    {
        long Since(Time time) => (time - subject.End).Ps;
        var (measured, limit) = subject.Clocks is { } clocks
            ? ($"{clocks.Worst} clk", $"{clocks.Limit} clk")
            : (subject.Measured?.ToString().Replace('-', '\u2212'), subject.Limit?.ToString().Replace('-', '\u2212'));

        // Where the second edge was due. That is not drawn if the edges came in the wrong order.
        long? due = subject.Measured >= Time.Zero && subject.Limit > Time.Zero
            ? Since(subject.Start) + subject.Limit.Value.Ps
            : null;
        page.Line($"""
            <figure class="{subject.Look}" data-rule="{snippet.Rule}" data-from="{Since(snippet.From)}"
              data-to="{Since(snippet.To)}" data-start="{Since(subject.Start)}" data-due="{due}" data-measured="{measured}"
              data-demand="{(limit is null ? "" : $"{(subject.IsMax ? "at most" : "needs")} {limit}")}">
            <div class="diagram"><ul class="pins">
            """);
        var note = snippet.Ended is null ? "" : "The end with no dot is the controller's sample, less any board delay.";
        foreach (var trace in snippet.Traces.Where(trace => trace.Changes.Count > 0))
        {
            var other = snippet.Traces.FirstOrDefault(one => one.Pin == trace.Pin && one.IsChip != trace.IsChip);
            var side = other is null ? "" : trace.IsChip ? "chip" : "controller";
            var shown =
                other is { IsChip: true } ? ControllersSide(snippet, subject, trace, other, ref note) : trace.Changes;
            var changes = shown.Select(change => $"{Since(change.Time)}:{change.Bits}");
            page.Line($"""
                <li data-changes="{string.Join(' ', changes)}" data-marks="{ReportWords.Of(trace.Marks)}"
                  class="{(trace.IsChip ? "chip" : "")}">{trace.Pin} <small>{side}</small></li>
                """);
        }

        page.Line($"""
            </ul><div class="waves" tabindex="0"><noscript>The diagram needs scripts to be allowed.</noscript></div></div>
            <figcaption>Times are in ns from {subject.Start}. Edges are evenly spaced, not to scale.
            Buses are in hexadecimal. A grey bar across the lanes stands for time that is left out. {note}
            </figcaption></figure>
            """);
    }

    private static IReadOnlyList<TraceChange> ControllersSide(
        WaveformSnippet snippet, Subject subject, Trace controller, Trace chip, ref string note)
    {
        if (BusFight.ControllersSide(controller, chip) is { } inferred)
        {
            note = "Where both drive a bus, the controller's word is inferred from the wires that clash.";
            return inferred;
        }

        if (snippet.Rule == Rule.Contention.Name && chip.Marks != SpanEnds.None
            && BusFight.Hidden(controller, chip, subject.End) is { } hidden)
        {
            note = "This simulator does not show the controller's word while the chip drives, so it is hatched.";
            return hidden;
        }

        return controller.Changes;
    }

    private static void WriteCycles(Markup page, WaveformSnippet snippet, Subject subject)
    {
        if (snippet.Cycles.Count == 0)
        {
            return;
        }

        page.Line($"""<h4>The cycles that led up to it</h4><table class="log">""");
        var lines = snippet.Cycles.Select(cycle => (Time: cycle.Start, cycle.Text, Look: ""))
            .Append((subject.Reported, snippet.Rule, subject.Look));
        foreach (var (time, text, look) in lines.OrderBy(line => line.Item1.Ps))
        {
            page.Line($"""<tr class="{look}"><td class="number">{time}</td><td>{text}</td></tr>""");
        }

        page.Line($"</table>");
    }

    /// <summary>The span that a diagram marks. For a rule that is no span, it starts where it ends.</summary>
    private sealed record Subject(
        Time Start, Time End, Time Reported, Time? Measured, Time? Limit, bool IsMax, string Look,
        ClockCounts? Clocks = null);
}
