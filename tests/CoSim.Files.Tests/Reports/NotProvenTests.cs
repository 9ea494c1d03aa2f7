using System.Text;

namespace CoSim.Files.Tests;

internal sealed class NotProvenTests
{
    private static readonly RuleReport Met = Samples.Rule("tREF", 50), Short = Met with { NotProven = "too short" };

    [Test]
    public void EveryFormat_SaysSo_AndItStillCountsAsExercised()
    {
        var run = Samples.Run(Samples.Chip(Short));
        var read = JsonReportReader.Parse(Encoding.UTF8.GetString(JsonReport.Render(run)));

        Assert.That(read.Devices[0].Rules, Is.EqualTo(new[] { Short }));
        Assert.That(LogLines.Summary(run.Devices[0]), Does.EndWith("; tREF not proven."));
        Assert.That(Encoding.UTF8.GetString(JUnitReport.Render(run)), Does.Contain("message=\"not proven: too short\""));
        Assert.That(Encoding.UTF8.GetString(HtmlReport.Render(run)), Does.Contain(">not proven<").And.Not.Contain(">met<"));
        Assert.That(Coverage.Of(run), Is.EqualTo(new Share(1, 1)));
    }

    [TestCase(7_999_999_999, "not proven")]
    [TestCase(8_000_000_000, "met")]
    public void AnOlderReport_IsJudgedByItsLength(long endPs, string outcome)
    {
        var report = JsonReportReader.Parse($$"""
            {"format": 1, "result": "pass", "end_time_ps": {{endPs}}, "devices": [{
              "instance": "tb.vram", "part": "km428c258", "grade": 6, "violations": [], "rules": [
                {"rule": "tREF", "bound": "max", "limit_ps": 8000000000, "worst_ps": 9, "checked": 1, "violated": 0}]}]}
            """);

        Assert.That(Slack.Outcome(report.Devices[0].Rules[0]), Is.EqualTo(outcome));
    }

    [Test]
    public void Merged_ItIsMetOnlyIfOneRunMetIt()
    {
        static DeviceReport Chip(RuleReport rule) => Samples.Chip(rule) with { Elapsed = Time.Us(1) };
        static string Outcome(RuleReport a, RuleReport b) => Slack.Outcome(ReportMerger.Add(Chip(a), Chip(b)).Rules[0]);
        var idle = Samples.Rule("tREF", null);

        Assert.That(
            new[] { Outcome(Short, Short), Outcome(Short, idle), Outcome(idle, Short) }, Is.All.EqualTo("not proven"));
        Assert.That(new[] { Outcome(Short, Met), Outcome(Met, Short) }, Is.All.EqualTo("met"));
    }
}
