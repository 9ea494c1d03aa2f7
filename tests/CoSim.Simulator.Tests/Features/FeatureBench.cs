namespace CoSim.Simulator.Tests.Features;

/// <summary>Each part has one bench of features, which checks its own data and fails on a wrong word.</summary>
internal static class FeatureBench
{
    public static Bench Of(string part, Sim sim, Via via) => new(sim, Benches.Cycles, $"{part}_features.v") { Via = via };

    /// <summary>Exit 1 for exactly these violations, and not for a wrong word.</summary>
    public static Outcome Breaks(this Outcome run, params string[] rules)
    {
        Assert.That(run.Exits(1).Violations, Is.EqualTo(rules), run.Output);
        Assert.That(run.Output, Does.Contain(", wrong 0"));
        return run;
    }
}
