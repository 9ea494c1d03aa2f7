namespace CoSim.Simulator.Tests;

/// <summary>What a violation looks like, and what the options make of it.</summary>
[TestFixture(Sim.Icarus, Via.InProcess)]
[TestFixture(Sim.Icarus, Via.Server)]
[TestFixture(Sim.Verilator, Via.InProcess)]
[TestFixture(Sim.Verilator, Via.Server)]
internal sealed class ReportingTests(Sim sim, Via via)
{
    private const string Message = "RAS was high for 30 ns (from 200405 ns), needs 40 ns. Row 0x012 is now unknown.";

    private readonly Bench chip = Benches.OneChip(sim, via);

    [Test]
    public void Violation_IsOneLineAndOneEntryAndTheRunGoesOn()
    {
        var run = chip.Case("short_precharge").Exits(1);

        var device = run.Report.Devices.Single();
        Assert.That(run.Output, Does.Contain($"200435.000 ns  tb.vram (KM428C258-6)  tRP: {Message}\n"));
        Assert.That(run.Output, Does.Contain("word lost, count 1\nchecked 1, wrong 0"));
        Assert.That(run.Output, Does.Contain("cosim: tb.vram (KM428C258-6): 1 violation (tRP x1);"));
        Assert.That((run.Report.Format, run.Report.Result, run.Report.EndTimePs), Is.EqualTo((1, "fail", 201_095_000L)));
        Assert.That((device.Instance, device.Part, device.Grade), Is.EqualTo(("tb.vram", "km428c258", 6)));
        Assert.That(
            device.Violations, Is.EqualTo(new[] { new ReportedFinding("tRP", 200_435_000, 30_000, 40_000, Message) }));
        Assert.That(device.Rule("tRP"), Is.EqualTo(new RuleCounts("tRP", "min", 40_000, 30_000, 3, 1, 0, null)));
    }

    [Test]
    public void Repeats_AreCountedAndOnlyTenArePrinted()
    {
        var run = chip.Case("repeats").Exits(1);

        Assert.That(run.Output.Split('\n'), Has.Exactly(10).Contains("  tRP: "));
        Assert.That(run.Violations.Count(), Is.EqualTo(10));
        Assert.That(run.Report.Devices[0].Rule("tRP").Violated, Is.EqualTo(50));
    }

    [Test]
    public void WaivedRule_IsCountedAndNeitherFailsNorCorrupts()
    {
        var run = chip.With("COSIM_OPTIONS=waive=tREF,tRP").Case("short_precharge").IsClean();

        Assert.That(run.Output, Does.Contain("word kept, count 0"));
        Assert.That(run.Report.Devices[0].Rule("tRP").Waived, Is.EqualTo(1));
    }

    [Test]
    public void CorruptOff_FailsTheRunAndKeepsTheData() =>
        Assert.That(
            chip.With("COSIM_OPTIONS=tb.*:corrupt=off").Case("short_precharge").Exits(1).Output,
            Does.Contain("word kept, count 1"));

    [Test]
    public void StopOnViolation_EndsTheRunAtThatTime()
    {
        var run = chip.With("COSIM_OPTIONS=km428c258:on_violation=stop").Case("short_precharge").Exits(1);

        Assert.That(run.Output, Does.Not.Contain("word "));
        Assert.That((run.Report.Result, run.Report.EndTimePs), Is.EqualTo(("fail", 200_435_000L)));
    }

    [Test]
    public void GradeOverride_ChangesTheLimits() =>
        Assert.That(
            chip.With("COSIM_OPTIONS=grade=8").Case("short_precharge").Report.Devices[0].Rule("tRP").LimitPs,
            Is.EqualTo(60_000));

    [TestCase("grade=9", "6, 7, 8")]
    [TestCase("init=ones", "unknown, zero, random")]
    [TestCase("colour=red", "power_up, init, seed")]
    [TestCase("waive=tXYZ", "tRP")]
    [TestCase("tb.other:init=zero", "tb.vram")]
    public void BadOption_StopsAtTimeZeroWithTheValidChoices(string option, string choices)
    {
        var run = chip.With($"COSIM_OPTIONS={option}").Case("clean").IsRefused("COSIM_OPTIONS", choices);

        Assert.That(run.Output, Does.Not.Contain("checked"));
        Assert.That(run.Report.Result, Is.EqualTo("incomplete"));
    }

    [TestCase("bad_poke", "tb.vram", "262144", "0 to 262143")]
    [TestCase("bad_peek", "tb.vram", "262144", "0 to 262143")]
    [TestCase("bad_load", "absent.hex")]
    public void BadTaskCall_IsRefused_AndWhatWasFoundBeforeItIsKept(string scenario, params string[] cause) =>
        Assert.That(chip.Case(scenario).IsRefused(cause).Violations, Is.EqualTo(new[] { "tRP" }));
}
