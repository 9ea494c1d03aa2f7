namespace CoSim.Simulator.Tests;

/// <summary>
/// board.v holds chips on slices of a bus, in a generate loop, on shared buses with pull-ups, with tied and open
/// pins, and with strobes that are unknown until a reset.
/// </summary>
[Category(Bench.EveryVersion)]
internal sealed class WiringTests
{
    [Test]
    public void Board_IsCleanAndEachChipHasItsOwnNameAndGrade([Values] Sim sim, [Values] Via via)
    {
        var run = Benches.Board(sim, via).Run().IsClean();

        Assert.That(run.Report.Devices.Select(device => (device.Instance, device.Grade)), Is.EqualTo(new[]
        {
            ("tb.bank0", 6), ("tb.bank1", 6), ("tb.lane[0].vram", 6), ("tb.lane[1].vram", 7), ("tb.waking", 8),
        }));
        Assert.That(run.Output.Split('\n'), Has.Exactly(5).Match(@"^cosim: tb\.\S+ \(KM428C258-\d\): clean; .*\d+ checks"));
    }

    [Test]
    public void InstancesNamedLikePorts_GetOptionsFromAnyExpression([Values] Sim sim) =>
        Assert.That(new Bench(sim, "names.v").Run().IsClean().Output, Does.Contain("words 00 00 00 00"));

    [Test]
    public void FaultOfOneChip_IsReportedForItAlone([Values] Sim sim)
    {
        var run = Benches.Board(sim).Case("fault").Exits(1);

        Assert.That(
            run.Report.Devices.SelectMany(
                device => device.Violations, (device, one) => (device.Instance, one.Rule, one.LimitPs)),
            Is.EqualTo(new[] { ("tb.lane[1].vram", "tRP", 50_000L) }));
    }

    [Test]
    public void InProcessAndServer_GiveTheSameReport([Values] Sim sim)
    {
        var local = Benches.Board(sim).Case("fault").Report;
        var remote = Benches.Board(sim, Via.Server).Case("fault").Report;

        Assert.That(remote.Findings(), Is.EqualTo(local.Findings()));
        Assert.That(local.RoundTrips, Is.Zero);
        Assert.That(remote.RoundTrips, Is.Positive);
    }

    [Test]
    public void VerilatorWithThreads_GivesTheSameReport()
    {
        var threaded = new Bench(Sim.Verilator, Benches.Cycles, "--sim-arg", "--threads", "--sim-arg", "2", "board.v");

        Assert.That(
            threaded.Case("fault").Exits(1).Report.Findings(),
            Is.EqualTo(Benches.Board(Sim.Verilator).Case("fault").Report.Findings()));
    }

    [Test]
    public void LongOrNarrowDelay_LastsAsLongAsItSays([Values] Sim sim)
    {
        var run = new Bench(sim, "long_delays.v").Run().Exits(1);

        Assert.That(
            run.Output.Split('\n').Where(line => line.StartsWith("waited", StringComparison.Ordinal)),
            Is.EqualTo(Enumerable.Repeat("waited 9000000", 6).Concat(["waited 200", "waited 64", "waited 200"])));
        Assert.That(run.Violations, Is.EqualTo(new[] { "tREF" }));
    }

    [Test]
    public void AnyTimescale_GivesRightTimesAndDelays([Values] Sim sim, [Values("NONE", "COARSE", "FEMTO")] string unit)
    {
        var run = new Bench(sim, $"-D{unit}", "time_units.v").Run().Exits(1);

        Assert.That(run.Output, Does.Contain("at 50 ns: none\nat 60 ns: data"));
        Assert.That(
            run.Report.Devices[0].Violations.Select(one => (one.Rule, one.TimePs, one.MeasuredPs)),
            Is.EqualTo(new[] { ("tRP", 210_000L, 30_000L) }));
        Assert.That(run.Report.EndTimePs, Is.EqualTo(400_000));
    }
}
