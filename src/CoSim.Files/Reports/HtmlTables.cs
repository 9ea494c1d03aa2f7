using System.Globalization;
using CoSim.Core;

namespace CoSim.Files;

/// <summary>The page's sections of figures.</summary>
internal static class HtmlTables
{
    private const string InNanoseconds = " (ns)";

    public static void WriteCoverage(Markup page, RunReport report)
    {
        if (Coverage.Of(report) is not { Total: > 0 } whole)
        {
            return;
        }

        page.Line($"""
            <section id="coverage"><h2>Coverage: {whole}</h2>
            <p class="note">The share of each part's limits and cycle types that at least one of its chips exercised.</p>
            """);
        foreach (var part in Coverage.ByPart(report))
        {
            page.Line($"""
                <article><h3>{part.Part.ToUpperInvariant()}: {part}</h3>
                <progress max="100" value="{part.Whole.Percent ?? 0}" aria-label="Coverage"></progress>
                """);
            var described = report.Devices.Where(chip => chip.Part == part.Part).SelectMany(chip => chip.Rules)
                .ToLookup(ReportWords.Limit, rule => rule.Description);
            foreach (var (heading, names) in part.Holes)
            {
                page.Line($"""<h4>{heading}</h4><ul class="names">""");
                foreach (var name in names)
                {
                    page.Line($"<li>{name} <small>{described[name].OfType<string>().FirstOrDefault()}</small></li>");
                }

                page.Line($"</ul>");
            }

            page.Line($"</article>");
        }

        page.Line($"</section>");
    }

    public static void WriteCycles(Markup page, RunReport report)
    {
        if (report.Devices.Where(device => device.Cycles.Any(cycle => cycle.Count > 0)).ToList() is [_, ..] chips)
        {
            page.Line($"""<section id="cycles"><h2>Cycles</h2>""");
            WriteForEachChip(page, chips, HtmlReport.Unfolded, chip => WriteCycles(page, report, chip));
            page.Line($"</section>");
        }
    }

    /// <summary>
    /// A sortable table. A cell is a string, an array of lines that can wrap, or a number. A column whose heading is null
    /// is left out. If a column of nanoseconds also holds a text, such as "2 clk", the unit moves to each of its times.
    /// </summary>
    public static void Write<T>(Markup page, string kind, string?[] header, IEnumerable<T> items, Func<T, Row> describe)
    {
        var rows = items.Select(describe).ToList();
        var columns = header.Index().Where(column => column.Item is not null).ToList();
        var kinds = columns.ToDictionary(column => column.Index, column =>
            rows.TrueForAll(row => row.Cells[column.Index] is string) ? "text"
            : rows[0].Cells[column.Index] is string[] ? "lines"
            : "number");
        var isMixed = columns.ToDictionary(column => column.Index, column =>
            column.Item!.EndsWith(InNanoseconds, StringComparison.Ordinal)
            && rows.Exists(row => row.Cells[column.Index] is string));
        page.Line($"""<div class="scroll" tabindex="0"><table class="sortable {kind}"><thead><tr>""");
        foreach (var (column, name) in columns)
        {
            var heading = isMixed[column] ? name![..^InNanoseconds.Length] : name;
            page.Line($"""<th scope="col" class="{kinds[column]}">{heading}</th>""");
        }

        page.Line($"</tr></thead><tbody>");
        foreach (var row in rows)
        {
            page.Line($"""<tr class="{row.Class}" data-opens="{row.Opens}">""");
            columns.ForEach(column => WriteCell(page, kinds[column.Index], row.Cells[column.Index], isMixed[column.Index]));
            page.Line($"</tr>");
        }

        page.Line($"</tbody></table></div>");
    }

    /// <summary>A folding card for each chip. The first <paramref name="unfolded"/> start open.</summary>
    public static void WriteForEachChip(
        Markup page, IEnumerable<DeviceReport> chips, int unfolded, Action<DeviceReport> write)
    {
        foreach (var (place, chip) in chips.Index())
        {
            page.Line($"<details{(place < unfolded ? " open" : "")}><summary><h3>{ReportWords.Title(chip)}</h3></summary>");
            write(chip);
            page.Line($"</details>");
        }
    }

    private static void WriteCycles(Markup page, RunReport report, DeviceReport device)
    {
        page.Line($"""<dl class="figures">""");
        foreach (var (name, share) in CycleShares.Figures(report, device))
        {
            page.Line($"<div><dt>{name}</dt><dd>{share}</dd></div>");
        }

        page.Line($"<div><dt>Simulated</dt><dd>{report.Elapsed(device)}</dd></div></dl>");
        Write(
            page, "cycles", ["Cycle", "Count", "Time (ns)", "Share of the time"], device.Cycles.Where(one => one.Count > 0),
            cycle => new("", cycle.Name, cycle.Count, cycle.Duration, CycleShares.OfTime(report, device, cycle)));
    }

    private static void WriteCell(Markup page, string kind, object? cell, bool namesUnit)
    {
        if (cell is not string[] lines)
        {
            var shown = cell is Time time ? time.Nanoseconds.ToString("0.###", CultureInfo.InvariantCulture) : cell;
            page.Line($"""<td class="{kind}">{shown}{(namesUnit && cell is Time ? " ns" : "")}</td>""");
            return;
        }

        page.Line($"""<td class="{kind}">""");
        foreach (var (place, line) in lines.Index())
        {
            if (place == HtmlReport.Unfolded)
            {
                page.Line($"<details><summary>{lines.Length - place} more</summary>");
            }

            page.Line($"<div>{line}</div>");
        }

        page.Verbatim(lines.Length > HtmlReport.Unfolded ? "</details></td>\n" : "</td>\n");
    }

    internal sealed record Row(string Class, params object?[] Cells)
    {
        /// <summary>The id of the template that a click on the row shows, if any.</summary>
        public string? Opens { get; init; }
    }
}
