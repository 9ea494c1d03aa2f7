using CoSim.Core;

namespace CoSim.Files;

/// <summary>The page's card for each kind of violation and warning. Page/diagram.js draws its snippet.</summary>
internal static class HtmlFindings
{
    public static void Write(Markup page, RunReport report)
    {
        var cards = report.Devices
            .SelectMany(device => FindingKind.In(device).Select(kind => (Device: device, Kind: kind)))
            .OrderBy(card => card.Kind.IsWarning)
            .GroupBy(card => card.Kind.IsWarning ? "Warnings" : "Violations");
        foreach (var section in cards)
        {
            page.Line($"""<section id="{section.Key.ToLowerInvariant()}"><h2>{section.Key}</h2>""");
            foreach (var (place, (device, kind)) in section.Index())
            {
                page.Line($"""
                    <details class="{(kind.IsWarning ? "doubt" : "bad")}"{HtmlReport.Open(place)}>
                    <summary><h3>{kind.Rule}</h3> <span>{ReportWords.Count(kind)} in {ReportWords.Title(device)}</span>
                    </summary>
                    """);
                WriteCard(page, device, kind);
                page.Line($"</details>");
            }

            page.Line($"</section>");
        }
    }

    private static void WriteCard(Markup page, DeviceReport device, FindingKind kind)
    {
        var snippet = device.Snippets.FirstOrDefault(one => one.Rule == kind.Rule);
        var pictured = kind.Listed.FirstOrDefault(finding => snippet is not null && finding.Run == snippet.Run);
        if ((pictured ?? kind.Listed.ElementAtOrDefault(0)) is { } first)
        {
            page.Line($"""<p class="message">At {ReportWords.Line(first)}</p>""");
        }

        if (kind is { Count: > 1, Worst: { } worst })
        {
            page.Line($"""<p class="note">Of them all: {Slack.Describe(worst)}.</p>""");
        }

        if (pictured is not null)
        {
            WriteDiagram(page, snippet!, pictured);
            WriteCycles(page, snippet!, pictured);
        }

        if (kind.Listed.Count > 1)
        {
            var which = kind.Listed.Count == kind.Count ? "All" : "The first";
            page.Line($"""<details class="more"><summary>{which} {kind.Listed.Count}</summary><ol>""");
            foreach (var finding in kind.Listed)
            {
                page.Line($"<li>{ReportWords.Line(finding)}</li>");
            }

            page.Line($"</ol></details>");
        }
    }

    /// <summary>Times count from the finding, because a script's numbers cannot hold every instant exactly.</summary>
    private static void WriteDiagram(Markup page, WaveformSnippet snippet, Finding finding)
    {
        long Since(Time time) => (time - finding.Time).Ps;
        var origin = finding.Time - new Time(Math.Abs(finding.Measured?.Ps ?? 0));
        page.Line($"""
            <figure data-from="{Since(snippet.From)}" data-to="{Since(snippet.To)}" data-rule="{finding.Rule}"
              data-measured="{finding.Measured?.Ps}" data-limit="{finding.Limit?.Ps}">
            <div class="diagram"><ul class="pins">
            """);
        foreach (var trace in snippet.Traces.Where(trace => trace.Changes.Count > 0))
        {
            var side = snippet.Traces.Count(other => other.Pin == trace.Pin) == 1 ? ""
                : trace.IsChip ? "chip" : "controller";
            var changes = string.Join(' ', trace.Changes.Select(change => $"{Since(change.Time)}:{change.Bits}"));
            page.Line($"""
                <li data-changes="{changes}" class="{(trace.IsChip ? "chip" : "")}">{trace.Pin} <small>{side}</small></li>
                """);
        }

        page.Line($"""
            </ul><div class="waves" tabindex="0"><noscript>The diagram needs scripts to be allowed.</noscript></div></div>
            <figcaption>Times are in ns from {origin}. Edges are evenly spaced, not to scale. Buses are in hexadecimal.
            A grey bar across the lanes stands for time that is left out.
            </figcaption></figure>
            """);
    }

    private static void WriteCycles(Markup page, WaveformSnippet snippet, Finding finding)
    {
        if (snippet.Cycles.Count == 0)
        {
            return;
        }

        page.Line($"""<h4>The cycles that led up to it</h4><div class="scroll" tabindex="0"><table class="log">""");
        var lines = snippet.Cycles.Select(cycle => (Time: cycle.Start, cycle.Text, Class: ""))
            .Append((finding.Time, finding.Rule, finding.IsWarning ? "doubt" : "bad"));
        foreach (var (time, text, kind) in lines.OrderBy(line => line.Item1.Ps))
        {
            page.Line($"""<tr class="{kind}"><td class="number">{time}</td><td>{text}</td></tr>""");
        }

        page.Line($"</table></div>");
    }
}
