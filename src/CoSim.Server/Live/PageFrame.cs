using CoSim.Core;
using CoSim.Files;

namespace CoSim.Server.Live;

/// <summary>What every view has around it. Links are relative, so a proxy can serve the page under any path.</summary>
internal static class PageFrame
{
    public static Markup Start(string title)
    {
        var page = new Markup();
        page.Line($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <link rel="stylesheet" href="report.css">
            <link rel="stylesheet" href="live.css">
            <title>{title}</title>
            </head>
            <body>
            <nav><a href="./"><b>CoSim</b> simulations</a><span>{Product.Version}</span></nav>
            <p id="lost" role="alert" hidden>The server does not answer. What follows may be out of date.</p>
            """);
        return page;
    }

    public static byte[] Finish(Markup page, params IEnumerable<string> scripts)
    {
        foreach (var script in scripts)
        {
            page.Line($"""<script src="{script}"></script>""");
        }

        page.Line($"</body>\n</html>");
        return page.ToUtf8();
    }

    public static byte[] Notice(string heading, string text)
    {
        var page = Start($"{heading}: CoSim");
        page.Line($"""<main class="notice"><h2>{heading}</h2><p>{text}</p></main>""");
        return Finish(page);
    }
}
