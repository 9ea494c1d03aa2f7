namespace CoSim.Simulator.Tests.Features;

[TestFixture(Sim.Icarus, Via.InProcess)]
[TestFixture(Sim.Icarus, Via.Server)]
[TestFixture(Sim.Verilator, Via.InProcess)]
[TestFixture(Sim.Verilator, Via.Server)]
internal sealed class Hm538123FeatureTests(Sim sim, Via via)
{
    private readonly Bench bench = FeatureBench.Of("hm538123", sim, via);

    [TestCase("delayed_write")]
    [TestCase("fastest_page")]
    [TestCase("mask_write")]
    [TestCase("flash_write")]
    [TestCase("ras_only_refresh")]
    [TestCase("cbr_refresh")]
    [TestCase("hidden_refresh")]
    [TestCase("double_buffer")]
    [TestCase("serial_write")]
    public void Feature_GivesTheRightWordsAndNoFinding(string scenario) => bench.Case(scenario).IsClean();

    [Test]
    public void PowerUp_IsNeededAndCorruptsNothing()
    {
        var cold = bench.With("COSIM_OPTIONS=power_up=check");

        cold.Case("power_up").IsClean();
        cold.Case("early_use").Breaks("power-up");
    }

    [Test]
    public void MissedRefresh_LosesOnlyThatRow() => Assert.That(
        bench.Case("data_loss").Breaks("tREF").Report.Devices[0].Violations[0].Message, Does.Contain("Row 0x003"));
}
