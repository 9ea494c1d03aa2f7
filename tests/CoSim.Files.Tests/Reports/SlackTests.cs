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
}
