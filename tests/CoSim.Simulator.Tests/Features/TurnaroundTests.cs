namespace CoSim.Simulator.Tests.Features;

/// <summary>The controller takes or releases a bus exactly at a limit, and then 10 ps on the wrong side of it.</summary>
[Category(Bench.EveryVersion)]
[TestFixture("km428c258", "tSDD", 30)]
[TestFixture("km428c258", "tSZS", 0)]
[TestFixture("hm538123", "tODD", 25)]
[TestFixture("hm538123", "tSID", 50)]
internal sealed class TurnaroundTests(string part, string rule, int limitNs)
{
    [Test]
    public void AtTheLimit_IsClean_AndCountsAsCheckedOnlyWhereItCanBeSeen([Values] Sim sim, [Values] Via via)
    {
        var counts = Run(sim, via, limitNs).IsClean().Report.Devices[0].Rule(rule);

        Assert.That(counts.WorstPs, Is.EqualTo(sim == Sim.Icarus ? limitNs * 1000 : null));
        Assert.That(counts.NotChecked, sim == Sim.Icarus ? Is.Null : Is.Not.Null);
    }

    [Test]
    public void PastTheLimit_IsOneViolationInIcarus([Values] Via via)
    {
        var found = Run(Sim.Icarus, via, limitNs - 0.01).Breaks(rule).Report.Devices[0].Violations[0];

        Assert.That((found.MeasuredPs, found.LimitPs), Is.EqualTo(((limitNs * 1000L) - 10, limitNs * 1000L)));
    }

    private Outcome Run(Sim sim, Via via, double ns) =>
        FeatureBench.Of(part, sim, via).Run($"+case={rule}", FormattableString.Invariant($"+delay={ns:F2}"));
}
