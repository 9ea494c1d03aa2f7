using CoSim.Core;

namespace CoSim.Files;

/// <summary>The page's slack tables. Page/diagram.js lets a row open the diagram of its worst case.</summary>
internal static class HtmlSlack
{
    /// <summary>The most rows in the table of a whole board.</summary>
    private const int Tightest = 20;

    public static void Write(Markup page, RunReport report)
    {
        var chips = report.Devices.Where(device => Slack.Rows(device).Any()).ToList();
        if (chips.Count == 0)
        {
            return;
        }

        var isMerged = report.Runs.Count > 1;
        page.Line($"""<section id="slack"><h2>Slack</h2>""");
        var lines = chips.Index().SelectMany(chip => WriteWorstCases(page, chip.Item, $"worst-{chip.Index}")).ToList();
        var opens = lines.Exists(line => line.Opens is not null) ? "Click a row with an arrow to see it." : "";
        page.Line($"""
            <p class="note">How far each rule's worst case stayed inside its limit. <span class="hint">{opens}</span></p>
            """);
        if (VerdictWords.UncheckedReads(report.Devices) is { } notice)
        {
            page.Line($"""<p class="note">Note: {notice}</p>""");
        }

        if (chips.Count == 1)
        {
            WriteTable(page, "slack", lines, namesChips: false, isMerged);
        }
        else
        {
            WriteBoard(page, lines, isMerged);
            var byChip = lines.ToLookup(line => (object)line.Chip, ReferenceEqualityComparer.Instance);
            HtmlTables.WriteForEachChip(
                page, chips, unfolded: 0, chip => WriteTable(page, "slack", [.. byChip[chip]], namesChips: false, isMerged));
        }

        page.Line($"</section>");
    }

    /// <summary>The table of a chip that is still running. It must have one of <see cref="Slack.Rows"/>.</summary>
    public static void WriteLive(Markup page, DeviceReport chip) => WriteTable(
        page, "slack", [.. Slack.Rows(chip).Select(rule => new Line(chip, rule, null))], namesChips: false, isMerged: false);

    /// <summary>
    /// Writes the table of the whole board. Chips that share their pins have the same slack, so a rule is listed once for
    /// each part.
    /// </summary>
    private static void WriteBoard(Markup page, List<Line> lines, bool isMerged)
    {
        var tightest = lines.Where(line => line.Rule.Tightness is not null).OrderBy(line => line.Rule.Tightness)
            .DistinctBy(line => (line.Chip.Part, line.Rule.Rule, line.Rule.Bound)).Take(Tightest).ToList();
        if (tightest.Count > 0)
        {
            page.Line($"<h4>The tightest rules of the board, each on the chip where it is tightest</h4>");
            WriteTable(page, "board", tightest, namesChips: true, isMerged);
            page.Line($"<h4>Every rule of each chip</h4>");
        }
    }

    private static void WriteTable(Markup page, string kind, List<Line> lines, bool namesChips, bool isMerged)
    {
        string?[] header =
        [
            "Rule", "Slack (ns)", lines.Exists(line => line.Chip.Clock is not null) ? "Slack (clocks)" : null,
            "Worst (ns)", "Limit (ns)", "Bound", "At (ns)", "Checks", "Outcome",
            namesChips ? "Chip" : null, isMerged ? "In run" : null,
            lines.Exists(line => line.Rule.Description is not null) ? "Description" : null,
        ];
        HtmlTables.Write(page, kind, header, lines, line =>
        {
            var (rule, (slack, worst, limit)) = (line.Rule, Slack.Figures(line.Rule));
            string[] chip = [ReportWords.Title(line.Chip)], run = [rule.WorstRun ?? ""];
            string[] text = [$"{rule.Description}{(rule.WorstCause is { } cause ? $" (set by {cause})" : "")}"];
            return new(
                rule.Violated > 0 ? "bad" : rule.Tightness < 0 || rule.Warned + rule.Waived > 0 ? "doubt" : "",
                rule.Rule, slack, ClockSlack.Of(line.Chip, rule), worst, limit, ReportWords.Of(rule.Bound) ?? "",
                rule.WorstTime, rule.Checked, Slack.Outcome(rule), chip, run, text)
            {
                Opens = line.Opens,
            };
        });
    }

    /// <summary>Writes a template for each worst case of a chip, and gives all of the chip's rows.</summary>
    private static List<Line> WriteWorstCases(Markup page, DeviceReport chip, string prefix)
    {
        var cases = chip.WorstCases.ToLookup(snippet => (snippet.Rule, snippet.Bound));
        var lines = new List<Line>();
        foreach (var rule in Slack.Rows(chip))
        {
            var snippet = rule.WorstTime is null ? null : cases[(rule.Rule, rule.Bound)].FirstOrDefault();
            lines.Add(new(chip, rule, snippet is null ? null : $"{prefix}-{lines.Count}"));
            if (snippet is not null)
            {
                page.Line($"""<template id="{lines[^1].Opens}">""");
                HtmlDiagram.Write(page, snippet, rule);
                page.Line($"</template>");
            }
        }

        return lines;
    }

    private sealed record Line(DeviceReport Chip, RuleReport Rule, string? Opens);
}
