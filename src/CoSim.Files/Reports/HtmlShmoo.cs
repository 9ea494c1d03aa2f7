namespace CoSim.Files;

/// <summary>Draws a <see cref="Shmoo"/> as coloured cells, each a link to the run's row in a table.</summary>
internal static class HtmlShmoo
{
    public static void Write(Markup page, RunReport report)
    {
        if (report.Shmoo is not { } shmoo)
        {
            return;
        }

        var places = shmoo.Runs.Index().DistinctBy(one => one.Item).ToDictionary(one => one.Item, one => one.Index);
        page.Line($"""
            <section id="shmoo"><h2>What passes</h2>
            <p class="note">A pass shows the least of the slacks that vary, and a failure the rule that stops it.</p>
            """);
        foreach (var grid in shmoo.Grids())
        {
            page.Line($"""<div class="shmoo" tabindex="0"><table class="plot"><thead><tr><td></td>""");
            Array.ForEach(grid.Columns, column => page.Line($"""<th scope="col">{column.Replace("=", " = ")}</th>"""));
            page.Line($"</tr></thead><tbody>");
            foreach (var (name, cells) in grid.Rows)
            {
                page.Line($"""<tr><th scope="row">{name.Replace("=", " = ")}</th>""");
                Array.ForEach(cells, run => WriteCell(page, run, run is null ? 0 : places[run]));
                page.Line($"</tr>");
            }

            page.Line($"</tbody></table></div>");
        }

        page.Line($"""<div class="shmoo" tabindex="0"><table class="reasons"><thead><tr>""");
        Array.ForEach(shmoo.Header(), name => page.Line($"""<th scope="col">{name}</th>"""));
        page.Line($"</tr></thead><tbody>");
        foreach (var (place, run) in shmoo.Runs.Index())
        {
            page.Line($"""<tr id="shmoo-{place}" class="{(run.Result == RunResult.Pass ? "" : "bad")}">""");
            Array.ForEach(shmoo.Row(run), cell => page.Line($"<td>{cell}</td>"));
            page.Line($"</tr>");
        }

        page.Line($"</tbody></table></div></section>");
    }

    private static void WriteCell(Markup page, ShmooRun? run, int place)
    {
        if (run is null)
        {
            page.Line($"<td></td>");
            return;
        }

        var tightest = run is { Result: RunResult.Pass, Rule: { } rule } ? $" ({rule})" : "";
        page.Line($"""
            <td class="{ReportWords.Of(run.Result)}"><a href="#shmoo-{place}" title="{run.Why}">
            <b>{run.Word()}</b> {run.Slack()}{tightest}</a></td>
            """);
    }
}
