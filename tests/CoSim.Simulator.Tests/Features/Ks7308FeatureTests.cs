namespace CoSim.Simulator.Tests.Features;

[TestFixture(Sim.Icarus, Via.InProcess)]
[TestFixture(Sim.Icarus, Via.Server)]
[TestFixture(Sim.Verilator, Via.InProcess)]
[TestFixture(Sim.Verilator, Via.Server)]
internal sealed class Ks7308FeatureTests(Sim sim, Via via)
{
    private readonly Bench bench = FeatureBench.Of("ks7308", sim, via);

    [TestCase("line_delay")]
    [TestCase("shift")]
    [TestCase("mirror")]
    public void Feature_GivesTheRightWordsAndNoFinding(string scenario) => bench.Case(scenario).IsClean();

    [Test]
    public void BadParity_SetsPeAndWarns() => Assert.That(
        bench.Case("bad_parity").Exits(0).Report.Devices[0].Warnings.Select(one => one.Rule),
        Is.EqualTo(new[] { "parity" }));

    [Test]
    public void LateData_CorruptsOnlyItsWord() => Assert.That(
        bench.Case("late_data").Breaks("tds").Report.Devices[0].Violations[0].MeasuredPs, Is.EqualTo(9_990));
}
