using System.Text.RegularExpressions;

namespace CoSim.Simulator.Tests;

/// <summary>Round trips are counted, not timed, so their budgets can be tests.</summary>
internal sealed class RoundTripTests
{
    [TestCase("workload.v", "+work=random +us=1000", 1.2)]
    [TestCase("workload.v", "+work=scanout +us=1000", 0.006)]
    [TestCase("km428c258_writes.v", "+count=10000", 0.01)]
    [TestCase("hm538123_traffic.v", "+work=random", 1.2)]
    [TestCase("hm538123_traffic.v", "+work=scanout", 0.02)]
    [TestCase("ks7308_video.v", "", 0.02)]
    public void EachWord_CostsNoMoreThanItsBudget(string file, string plusArgs, double budget)
    {
        var run = Remote(file).Run(plusArgs.Split(' ', StringSplitOptions.RemoveEmptyEntries)).IsClean();

        var words = double.Parse(Regex.Match(run.Output, @"(?:checked|wrote) (\d+)").Groups[1].Value);
        Assert.That(run.Report.RoundTrips / words, Is.LessThanOrEqualTo(budget));
    }

    [Test]
    public void LookaheadOff_AsksAboutEveryTimestepAndFindsTheSame()
    {
        var on = Remote("km428c258_writes.v").With("COSIM_OPTIONS=grade=8").Run("+count=200").Exits(1).Report;
        var off = Remote("km428c258_writes.v").With("COSIM_OPTIONS=grade=8 lookahead=off").Run("+count=200").Exits(1).Report;

        Assert.That(off.Findings(), Is.EqualTo(on.Findings()));
        Assert.That(off.RoundTrips, Is.GreaterThan(4 * 200));
        Assert.That(on.RoundTrips, Is.LessThan(10));
    }

    private static Bench Remote(string file) =>
        new(Sim.Icarus, Repository.File($"tests/data/bench/{file}")) { Via = Via.Server };
}
