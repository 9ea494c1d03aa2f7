using System.Text;

namespace CoSim.Files.Tests;

internal sealed class SlackTests
{
    [TestCase(3, "1 clk", "3 clk")]
    [TestCase(1, "-1 clk", "1 clk")]
    public void ALimitInClocks_IsShownInClocks(int fewest, object slack, object worst)
    {
        var rule = new RuleReport("tMRD", Bound.Min, null, null, 1, 0, 0, 0, null) { Clocks = new(2, fewest) };

        Assert.That(Slack.Figures(rule), Is.EqualTo((slack, worst, (object)"2 clk")));
    }

    [Test]
    public void AColumnThatHoldsClocks_HasItsUnitsInTheCells()
    {
        var counted = new RuleReport("tMRD", Bound.Min, null, null, 1, 0, 0, 0, null) { Clocks = new(2, 2) };
        static string Page(params RuleReport[] rules) => Encoding.UTF8.GetString(
            HtmlReport.Render(new(RunResult.Pass, Time.Us(1), 0, [new("tb.u", "ram", null, [], rules)])));

        Assert.That(Page(Samples.Rule("tRP", 45)), Does.Contain(">Slack (ns)<").And.Contain(">5<"));
        Assert.That(
            Page(Samples.Rule("tRP", 45), counted),
            Does.Contain(">Slack<").And.Contain(">5 ns<").And.Contain(">0 clk<").And.Not.Contain("lack (ns)"));
    }
}
