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
    }
}
