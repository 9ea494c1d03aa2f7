using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Activity;

internal sealed class SnippetTests
{
    [Test]
    public void Snippet_ShowsBothSidesOfThePinsAndTheCyclesBefore()
    {
        var bench = new RamBench(Km, 6).Write(0x5A).Ras().Cas().Oe().Next(830).Ras();

        var snippet = bench.Chip.End(5000).Snippets.Single();

        Assert.That((snippet.Rule, snippet.From, snippet.To), Is.EqualTo(("tRP", Time.Zero, Time.Ns(5000))));
        Assert.That(
            Trace(snippet, "ras_n", isChip: false), Is.EqualTo("0:1 1000:0 1800:1 2500:0 3300:1 3330:0 4130:1"));
        Assert.That(Trace(snippet, "dq", isChip: false), Is.EqualTo("0:zzzzzzzz 1150:01011010 1620:zzzzzzzz"));
        Assert.That(
            Trace(snippet, "dq", isChip: true),
            Is.EqualTo("0:zzzzzzzz 2703:xxxxxxxx 2715:01011010 3250:xxxxxxxx 3265:zzzzzzzz"));
        Assert.That(snippet.Cycles.Select(cycle => cycle.Text.Split(':')[0]), Is.EqualTo(new[] { "early write", "read" }));
    }

    [Test]
    public void InALongRun_EachRuleGetsOneSmallSnippetAroundItsFirstFinding([Values(3, 100, 333)] int words)
    {
        var bench = new RamBench(Km, 6, "init=random corrupt=off").Transfer().Clock(words);
        var pulse = bench.Origin;
        bench.Sc(0, high: 1).Next(100).Clock(words).Sc(0, high: 2).Next(100).Clock(words);

        var snippet = bench.Chip.End().Snippets.Single();

        Assert.That(Trace(snippet, "sc", isChip: false), Does.Contain($" {pulse}:1 {pulse + 1}:0 {pulse + 100}:1"));
        Assert.That(Trace(snippet, "sdq", isChip: true), Does.Contain($" {pulse + 5}:xxxxxxxx {pulse + 15}:"));
        Assert.That(snippet.Traces.Select(trace => trace.Changes[0].Time), Is.All.EqualTo(snippet.From));
        Assert.That(snippet.Traces.Select(trace => trace.Changes.Count), Is.All.LessThan(40));
    }

    [Test]
    public void ASpanOlderThanWhatIsKept_GetsTheStepsBeforeItsEnd()
    {
        var bench = new RamBench(Km, 6, "init=random").Transfer().Ras(up: 20_000).Clock(210);

        var report = bench.Chip.End();

        var (snippet, finding) = (report.Snippets.Single(), report.Findings.Single());
        Assert.That(finding.Rule, Is.EqualTo("tRAS"));
        Assert.That(finding.Time, Is.GreaterThan(snippet.From).And.LessThan(snippet.To));
        Assert.That(snippet.To - snippet.From, Is.LessThan(Time.Us(3)));
    }

    [Test]
    public void TheWorstCase_KeepsTheTimeWhenItFirstCame()
    {
        var bench = new RamBench(Km, 6).Ras().Next(900).Ras().Next(850).Ras().Next(850).Ras().Next(860).Ras();

        var rule = bench.Chip.End().Rules.Single(rule => rule.Rule == "tRP");

        Assert.That((rule.Worst, rule.Slack, rule.WorstTime), Is.EqualTo((Time.Ns(50), Time.Ns(10), Time.Ns(2750))));
    }

    private static string Trace(WaveformSnippet snippet, string pin, bool isChip) => string.Join(' ', snippet.Traces
        .Single(trace => trace.Pin == pin && trace.IsChip == isChip).Changes
        .Select(change => $"{change.Time.Nanoseconds:0.###}:{change.Bits}"));
}
