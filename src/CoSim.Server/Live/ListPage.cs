using CoSim.Files;

namespace CoSim.Server.Live;

/// <summary>The running simulations, and the recent ones. It never waits for a model.</summary>
internal static class ListPage
{
    public static byte[] Render(LiveRuns runs, bool isDraining)
    {
        var byIsPast = runs.All.ToLookup(run => run.Report is not null);
        var page = PageFrame.Start($"{byIsPast[false].Count()} running: CoSim");
        page.Line($"""<div id="view" data-live><main>""");
        Write(page, "Running", [.. byIsPast[false]], isDraining
            ? "The server is draining, and takes no new simulation."
            : "To see a simulation here, give it the server's --listen address with --server or COSIM_SERVER.");
        Write(
            page, "Recent", [.. byIsPast[true].OrderByDescending(run => run.Closed!.Tick)],
            $"The server keeps the last {ReportWords.Count(runs.History, "run")}, until it stops.");
        page.Line($"</main></div>");
        return PageFrame.Finish(page, "live.js");
    }

    private static void Write(Markup page, string heading, LiveRun[] runs, string note)
    {
        page.Line($"""<section id="{heading.ToLowerInvariant()}"><h2>{heading} <small>{runs.Length}</small></h2>""");
        page.Line($"""
            <table class="simulations"{(runs.Length == 0 ? " hidden" : "")}><thead><tr><th>Verdict</th><th>Simulation</th>
            <th class="number">Simulated</th><th class="number">Violations</th><th>State</th><th>Ran for</th><th>Client</th>
            </tr></thead><tbody>
            """);
        foreach (var run in runs)
        {
            var (status, verdict) = (run.Status, run.Verdict);
            page.Line($"""
                <tr><td><span class="verdict {verdict.Look}">{verdict.Heading}</span></td>
                <td class="name"><a href="{status.Number}"><b>{status.Number}</b> <bdi>{Figures.Chips(status)}</bdi></a></td>
                <td class="number" data-label="Simulated">{Figures.Simulated(status.TimePs)}</td>
                <td class="number{(status.Violations > 0 ? " bad" : "")}" data-label="Violations">{status.Violations}</td>
                <td>{Figures.State(run, status)}</td>
                <td data-label="Ran for">{Figures.Duration(status.AgeMs)}</td>
                <td class="faint">{status.Client}</td></tr>
                """);
        }

        page.Line($"""</tbody></table><p class="note">{note}</p></section>""");
    }
}
