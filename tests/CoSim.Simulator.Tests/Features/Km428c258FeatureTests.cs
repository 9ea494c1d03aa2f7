namespace CoSim.Simulator.Tests.Features;

[TestFixture(Sim.Icarus, Via.InProcess)]
[TestFixture(Sim.Icarus, Via.Server)]
[TestFixture(Sim.Verilator, Via.InProcess)]
[TestFixture(Sim.Verilator, Via.Server)]
internal sealed class Km428c258FeatureTests(Sim sim, Via via)
{
    private readonly Bench bench = FeatureBench.Of("km428c258", sim, via);

    [TestCase("write_per_bit")]
    [TestCase("registers")]
    [TestCase("block_write")]
    [TestCase("flash_write")]
    [TestCase("fastest_page")]
    [TestCase("real_time_read")]
    [TestCase("split_read")]
    [TestCase("serial_write")]
    [TestCase("split_write")]
    [TestCase("stop_widths")]
    [TestCase("stop_reset")]
    [TestCase("self_refresh")]
    [TestCase("counter_test")]
    public void Feature_GivesTheRightWordsAndNoFinding(string scenario) => bench.Case(scenario).IsClean();

    [Test]
    public void PowerUp_IsNeededAndCorruptsNothing()
    {
        var cold = bench.With("COSIM_OPTIONS=power_up=check");

        cold.Case("power_up").IsClean();
        cold.Case("early_use").Breaks("power-up");
    }

    [Test]
    public void Workload_IsClean([Values("random", "scanout", "mixed")] string work) =>
        new Bench(sim, Benches.Cycles, Repository.File("tests/data/bench/workload.v")) { Via = via }
            .Run($"+work={work}", "+us=60").IsClean();
}
