using CoSim.Core;

namespace CoSim.Files;

/// <summary>The page's card for each kind of violation and warning, in the order of their first findings.</summary>
internal static class HtmlFindings
{
    public static void Write(Markup page, RunReport report)
    {
        var sections = report.Devices.SelectMany(device => FindingKind.In(device).Select(kind => Card.Of(device, kind)))
            .OrderBy(card => card.Kind.IsWarning).ThenBy(card => card.First?.Time ?? Time.Never)
            .GroupBy(card => card.Kind.IsWarning ? "Warnings" : "Violations");
        foreach (var section in sections)
        {
            page.Line($"""<section id="{section.Key.ToLowerInvariant()}"><h2>{section.Key}</h2>""");
            foreach (var (place, card) in section.Index())
            {
                Write(page, card, isOpen: place < HtmlReport.Unfolded);
            }

            page.Line($"</section>");
        }
    }

    private static void Write(Markup page, Card card, bool isOpen)
    {
        var (device, kind, first, snippet) = card;
        var when = first is null ? "" : $"at {first.Time}{(first.Run is { } run ? $" in {run}" : "")}";
        page.Line($"""
            <details class="{(kind.IsWarning ? "doubt" : "bad")}"{(isOpen ? " open" : "")}>
            <summary><h3>{kind.Rule} <time>{when}</time></h3>
            <span>{ReportWords.Count(kind)} in {ReportWords.Title(device)}</span></summary>
            """);
        if (card.Description is { } description)
        {
            page.Line($"""<p class="note description">{kind.Rule}: {description}.</p>""");
        }

        if (first is not null)
        {
            page.Line($"""<p class="message">At {ReportWords.Line(first)}</p>""");
        }

        if (kind is { Count: > 1, Worst: { } worst })
        {
            page.Line($"""<p class="note">Of them all: {Slack.Describe(worst)}.</p>""");
        }

        if (snippet is not null)
        {
            HtmlDiagram.Write(page, snippet, first!);
        }

        WriteList(page, kind);
        page.Line($"</details>");
    }

    private static void WriteList(Markup page, FindingKind kind)
    {
        if (kind.Listed.Count > 1)
        {
            var which = kind.Listed.Count == kind.Count ? "All" : "The first";
            page.Line($"""<details class="more"><summary>{which} {kind.Listed.Count}</summary><ol>""");
            foreach (var finding in kind.Listed.GroupBy(one => one.Run).SelectMany(run => run.OrderBy(one => one.Time)))
            {
                page.Line($"<li>{ReportWords.Line(finding)}</li>");
            }

            page.Line($"</ol></details>");
        }
    }

    /// <summary>If there is a snippet, it shows <paramref name="First"/>.</summary>
    private sealed record Card(DeviceReport Device, FindingKind Kind, Finding? First, WaveformSnippet? Snippet)
    {
        public string? Description =>
            (Kind.Worst ?? Device.Rules.FirstOrDefault(rule => rule.Rule == Kind.Rule))?.Description;

        /// <summary>
        /// A rule can have both violations and uncertain misses, which are warnings. Its snippet then shows the violation,
        /// so the warnings' card gets none.
        /// </summary>
        public static Card Of(DeviceReport device, FindingKind kind)
        {
            var isAnothers = kind.IsWarning && device.Findings.Any(one => one.Rule == kind.Rule && !one.IsWarning);
            var snippet = isAnothers ? null : device.Snippets.FirstOrDefault(one => one.Rule == kind.Rule);
            var pictured = kind.Listed.FirstOrDefault(finding => snippet is not null && finding.Run == snippet.Run);
            return new(device, kind, pictured ?? kind.Listed.ElementAtOrDefault(0), pictured is null ? null : snippet);
        }
    }
}
