namespace CoSim.Files;

/// <summary>The verdict at the top of a page.</summary>
/// <param name="Look">The class that gives it its colour.</param>
/// <param name="Heading">The verdict, in capitals.</param>
/// <param name="Reason">Sentences that say why.</param>
internal sealed record Banner(string Look, string Heading, string Reason)
{
    public static Banner Of(RunReport report) => new(
        report is { Verdict: RunResult.Pass, NothingChecked: true } ? "unchecked" : ReportWords.Of(report.Verdict),
        VerdictWords.Heading(report),
        VerdictWords.Reason(report));

    public void Write(Markup page) => page.Line($"""
        <header class="{Look}">
        <h1>{Heading}</h1>
        <p>{Reason}</p>
        </header>
        """);
}
