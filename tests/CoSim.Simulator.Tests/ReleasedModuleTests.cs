namespace CoSim.Simulator.Tests;

/// <summary>Users keep what <c>cosim shim</c> printed. Benches/released holds its output in version 0.1.0.</summary>
[Category(Bench.EveryVersion)]
internal sealed class ReleasedModuleTests
{
    [TestCase(Sim.Icarus)]
    [TestCase(Sim.Verilator, Category = "Slow")]
    public void KeptModule_GivesTheSameResults(Sim sim)
    {
        var current = Benches.OneChip(sim);
        var kept = new Bench(sim, [.. current.Arguments, "-DFIRST_RELEASE", "released/parts/km428c258.v"])
            .With("COSIM_OPTIONS=markers=on");

        kept.Case("backdoor").IsClean();
        kept.Case("windows").IsClean();
        Assert.That(
            kept.Case("short_precharge").Exits(1).Report.Findings(),
            Is.EqualTo(current.Case("short_precharge").Report.Findings()));
    }
}
