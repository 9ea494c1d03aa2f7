namespace CoSim.Simulator.Tests;

/// <summary>However a run ends, the report is written and the exit status says how.</summary>
[Category(Bench.EveryVersion)]
[TestFixture(Sim.Icarus, Via.InProcess)]
[TestFixture(Sim.Icarus, Via.Server)]
[TestFixture(Sim.Verilator, Via.InProcess)]
[TestFixture(Sim.Verilator, Via.Server)]
internal sealed class EndingTests(Sim sim, Via via)
{
    private readonly Bench chip = Benches.OneChip(sim, via);

    [TestCase("fatal", 1, "fail")]
    [TestCase("stop", 1, "fail")]
    [TestCase("error", 1, "fail")]
    [TestCase("says_error", 0, "pass")]
    [TestCase("no_events", 0, "pass")]
    public void Ending_GivesItsStatusAndAFullReport(string scenario, int status, string result)
    {
        var run = chip.Case(scenario).Exits(status);

        Assert.That(run.Report.Result, Is.EqualTo(result));
        Assert.That(run.Report.Devices.Single().Rule("tRAS").Checked, Is.EqualTo(2));
        Assert.That(run.Output, Does.Contain("cosim: tb.vram (KM428C258-6): clean"));
        Assert.That(run.Output.Contains("though no rule was broken"), Is.EqualTo(status == 1));
    }

    [Test]
    public void FinishWithALaterEventPending_EndsAtTheFinish() =>
        Assert.That(chip.Case("watchdog").IsClean().Report.EndTimePs, Is.EqualTo(460_000));

    [Test]
    public void OnlyViolationInTheLastTimestep_FailsTheRun() =>
        Assert.That(chip.Case("last_step").Exits(1).Violations, Is.EqualTo(new[] { "tRP" }));

    [Test]
    public void Interrupt_Exits130WithAnIncompleteReport(
        [Values("idle", "busy")] string scenario, [Values] bool toTheSimulator)
    {
        using var scratch = new Scratch();
        using var job = chip.Start(scratch["report.json"], $"+case={scenario}", $"+until={scratch["never"]}");
        job.WaitFor("running");

        Job.Send(toTheSimulator ? job.Child() : job.Id, Signal.Interrupt);

        job.Wait().Exits(130);
        var report = Report.Read(scratch["report.json"]);
        Assert.That(report.Result, Is.EqualTo("incomplete"));
        Assert.That(report.Devices.Single().Rule("tRAS").Checked, Is.GreaterThanOrEqualTo(2));
    }

    [Test]
    public void KilledSimulator_LeavesNoStalePass()
    {
        using var scratch = new Scratch();
        using var job = chip.Start(scratch.Write("report.json", """{"result": "pass"}"""), "+case=idle");
        job.WaitFor("running");

        Job.Send(job.Child(), Signal.Kill);

        job.Wait().IsRefused("killed by signal 9");
        Assert.That(Report.Read(scratch["report.json"]).Result, Is.EqualTo("incomplete"));
    }
}
