namespace CoSim.Simulator.Tests;

/// <summary>What a bench sees at the pins. The bench itself checks each sample, and fails on a wrong one.</summary>
[Category(Bench.EveryVersion)]
[TestFixture(Sim.Icarus, Via.InProcess)]
[TestFixture(Sim.Icarus, Via.Server)]
[TestFixture(Sim.Verilator, Via.InProcess)]
[TestFixture(Sim.Verilator, Via.Server)]
internal sealed class PinTimingTests(Sim sim, Via via)
{
    private readonly Bench chip = Benches.OneChip(sim, via);

    [TestCase("windows", TestName = "Flop_GetsDataAtBothEndsOfTheWindowAndNot10PsOutside")]
    [TestCase("glitch", TestName = "ZeroWidthGlitch_IsNoEdge")]
    [TestCase("serial_flop", TestName = "FlopClockedBySc_GetsThePreviousWord")]
    [TestCase("pending", TestName = "PendingOutputChanges_AllHappen")]
    [TestCase("short_enable", TestName = "EnableShorterThanItsAccessTime_NeverShowsData")]
    [TestCase("resample", TestName = "PinSampledAgainUnchanged_AdvancesNoPointer")]
    [TestCase("exact_turnaround", TestName = "ControllerDrivesExactlyAtTheTurnOffTime_IsLegal")]
    [TestCase("backdoor", TestName = "Tasks_WorkAtTimeZero")]
    [TestCase("paused", TestName = "PausedChecks_NeitherReportNorSpoil")]
    public void LegalScenario_IsClean(string scenario) => chip.Case(scenario).IsClean();

    [Test]
    public void AddressAndStrobeInOneTimestep_WriteTheSameWordInAnyOrder_AndEachIsARace()
    {
        var run = chip.Case("order").Exits(0);

        Assert.That(run.Output, Does.Contain("checked 4, wrong 0"));
        Assert.That(
            run.Report.Devices[0].Warnings.Select(one => one.Rule), Has.Exactly(8).Items.And.All.EqualTo("edge-race"));
    }

    [Test]
    public void ControllerDrivesAgainstValidData_BusIsUnknownAndContentionIsReportedOnce()
    {
        var run = chip.Case("contention").Exits(1);

        Assert.That(run.Output, Does.Contain("checked 2, wrong 0"));
        Assert.That(run.Report.Devices[0].Violations.Select(one => (one.Rule, one.TimePs, one.MeasuredPs)),
            Is.EqualTo(new[] { ("contention", 170_000L, (long?)null) }));
    }

    [Test]
    public void ControllerDrivesInsideTheTurnOffTime_BreaksTheTurnaroundRuleWhereItCanBeSeen()
    {
        var run = chip.Case("early_turnaround");

        var device = run.Report.Devices[0];
        if (sim == Sim.Icarus)
        {
            Assert.That(
                device.Violations.Select(one => (one.Rule, one.MeasuredPs, one.LimitPs)),
                Is.EqualTo(new[] { ("tOED", 14_990L, 15_000L) }));
            Assert.That(device.Rule("tOED").NotChecked, Is.Null);
        }
        else
        {
            Assert.That(device.Rule("tOED").NotChecked, Does.Contain("does not show"));
            Assert.That(device.Rule("tOED").Checked, Is.Zero);
        }
    }

    [Test]
    public void TimePast32BitsAndPastAnHour_DoesNotWrap()
    {
        var run = chip.Case("long_time").Exits(1);

        // Each write and read takes 180 ns, each refresh 180 ns, and the precharge ends 130 ns into a 290 ns pair of cycles.
        const long First = 100 + 5_000_000 + 360 + 130;
        const long Second = First + 160 + 3_600_000_000_000 + (512 * 180) + 360 + 130;
        Assert.That(run.Output, Does.Contain("checked 2, wrong 0"));
        Assert.That(run.Report.Devices[0].Violations.Select(one => (one.Rule, one.TimePs, one.MeasuredPs)),
            Is.EqualTo(new[] { ("tRP", First * 1000, 30_000L), ("tRP", Second * 1000, 30_000L) }));
    }
}
