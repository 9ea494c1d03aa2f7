namespace CoSim.Simulator.Tests;

/// <summary>Mistakes that break no limit get a warning, and the mended bench gets none.</summary>
[Category(Bench.EveryVersion)]
[TestFixture(Sim.Icarus, Via.InProcess)]
[TestFixture(Sim.Icarus, Via.Server)]
[TestFixture(Sim.Verilator, Via.InProcess)]
internal sealed class SilentMistakeTests(Sim sim, Via via)
{
    private readonly Bench bench = new(sim, "silent_mistakes.v") { Via = via };

    [TestCase("slow_refresh", "refresh-rate", "every 31200 ns on average .* needs one every 15625 ns")]
    [TestCase("same_edge", "edge-race", "the row address changed at the very instant when RAS fell")]
    [TestCase("no_oe", "read-without-oe", "DT/OE stayed high in 8 reads from 340 ns on")]
    [TestCase("accidental_mask", "unknown-read accidental-mask", "bits 0xA5: the masked write at 100 ns left")]
    [TestCase("accidental_transfer", "edge-race accidental-transfer", "nothing used the transfer at 340 ns")]
    public void Mistake_IsWarnedOf_AndItsCureIsClean(string mistake, string warnings, string message)
    {
        var run = bench.Case(mistake).Exits(0);

        Assert.That(run.Report.Devices[0].Warnings.Select(one => one.Rule), Is.EqualTo(warnings.Split(' ')));
        Assert.That(run.Output, Does.Match(message).And.Contain("tREF not proven"));
        bench.Run($"+case={mistake}", "+mended").IsClean();
    }

    [Test]
    public void ReadWithoutOe_LogsNoData() => Assert.That(
        bench.With("COSIM_OPTIONS=log=cycles").Case("no_oe").Output.Split('\n').Where(line => line.Contains(" read: ")),
        Has.Exactly(8).Items.And.All.EndWith("column 0x002, output not enabled"));
}
