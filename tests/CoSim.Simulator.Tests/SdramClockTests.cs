namespace CoSim.Simulator.Tests;

[Category(Bench.EveryVersion)]
internal sealed class SdramClockTests
{
    [Test]
    public void RtlWithNoDelays_GetsNoFalseAlarm_OnTheSameAShiftedOrTheInvertedClock(
        [Values] Sim sim, [Values(0, 3, 5)] int shift)
    {
        var run = new Bench(sim, "sdram_zero_delay.v").Run($"+shift={shift}").IsClean();

        Assert.That(run.Output, Does.Contain("read 1234"));
        Assert.That(run.Report.Devices[0].Rule("tAH").NotChecked, shift == 0 ? Does.Contain("delay") : Is.Null);
        Assert.That(run.Output.Contains("not checked (try delay=clk:0,*:3)"), Is.EqualTo(shift == 0));
    }

    [Test]
    [Category("Slow")]
    public void TheDelayThatASweepSuggests_ShowsTheHoldTimes()
    {
        var bench = new Bench(Sim.Icarus, "--sweep", "sdram_zero_delay.v");

        Assert.That(bench.Run("+shift=0").Output, Does.Contain("tAH").And.Contain("COSIM_OPTIONS='delay=clk:0,*:3'"));
        Assert.That(
            bench.With("COSIM_OPTIONS=delay=clk:0,*:3").Run("+shift=0").Exits(0).Output,
            Does.Not.Contain("not be checked").And.Not.Contain("rules not checked"));
    }
}
