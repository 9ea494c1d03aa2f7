namespace CoSim.Simulator.Tests;

/// <summary>Each way to end a bench, before, with and after <c>$finish</c>. The status and the report agree.</summary>
[Category(Bench.EveryVersion)]
[TestFixture(Sim.Icarus)]
[TestFixture(Sim.Verilator)]
internal sealed class EndingMatrixTests(Sim sim)
{
    private static readonly string[] Failures = ["fatal", "error", "stop", "assertion", "display_then_fatal", "function"];
    private static readonly string[] UpToTheFinish =
        ["before", "with_first", "with_last", "with_later_region", "with_a_waiter", "instead"];

    private readonly Bench bench = Benches.Endings(sim);

    [Test]
    public void Failure_UpToTheTimestepOfFinish_FailsTheRun(
        [ValueSource(nameof(Failures))] string what, [ValueSource(nameof(UpToTheFinish))] string when)
    {
        var run = Run(what, when).Ends(1, "fail", "bench_failed");

        Assert.That(run.Output, Does.Contain("cosim: the bench failed, though no rule was broken.\n"));
        Assert.That(run.Output, Does.Not.Contain("when it samples"));
        Assert.That(run.Report.Devices.Single().Rule("tRAS").Checked, Is.Positive);
    }

    [Test]
    public void WhatWouldComeAfterFinish_NeverHappens([Values("fatal", "error", "stop", "assertion", "give_up")] string what)
    {
        var run = Run(what, "after", "--strict").Ends(0, "pass", "finished");

        Assert.That(run.Report.Reason, Is.EqualTo("No violation."));
        Assert.That(run.Report.EndTimePs, Is.EqualTo(300_000));
    }

    [Test]
    public void FailureInAFinalBlock_FailsTheRun(
        [Values("final_error", "final_fatal", "final_stop", "inner_final")] string what,
        [Values("after", "instead", "twice")] string how) =>
        bench.Run($"+what={what}", $"+when={how}", $"+{how}").Ends(1, "fail", "bench_failed");

    [Test]
    public void AnotherFinish_Passes(
        [Values("finish", "finish_in_function", "says_error")] string what, [Values("before", "with_last")] string when) =>
        Run(what, when, "--strict").Ends(0, "pass", "finished");

    [Test]
    public void SimulatorThatGivesUp_ProvesNothing([ValueSource(nameof(UpToTheFinish))] string when)
    {
        var run = Run("give_up", when).Ends(2, "incomplete", "error");

        Assert.That(run.Errors, Does.Contain("cosim: the simulator gave up"));
        Assert.That(run.Report.Reason, Does.StartWith("The run did not finish").And.Contain("gave up"));
    }

    [Test]
    public void SimulatorErrorThatGoesOn_IsAWarning([ValueSource(nameof(UpToTheFinish))] string when)
    {
        var run = Run("missing_file", when).Exits(0);

        Assert.That(run.Output, Does.Match("cosim: warning simulator-error: .*no/such/folder"));
        Assert.That(run.Report.Warnings.Single().Message, Does.Contain("no/such/folder"));
        Assert.That(Run("missing_file", when, "--strict").Exits(1).Report.Result, Is.EqualTo("fail"));
    }

    [Test]
    public void SimulatorErrorThatIsWaived_PassesAStrictRun() =>
        bench.With("COSIM_OPTIONS=strict=on waive=simulator-error").Run("+what=missing_file", "+when=before").IsClean();

    [Test]
    public void NoMoreEvents_IsSaidAndFailsOnlyAStrictRun()
    {
        const string Remark = "ran out of events without $finish";

        var plain = Run("nothing", "instead").Ends(0, "pass", "out_of_events");
        var strict = Run("nothing", "instead", "--strict").Ends(1, "fail", "out_of_events");

        Assert.That(new[] { plain.Output, plain.Report.Reason, strict.Output }, Has.All.Contain(Remark));
        Assert.That(strict.Output, Does.Contain("a strict run fails because the bench never reached $finish"));
        Run("final_finish", "instead", "--strict").Ends(1, "fail", "out_of_events");
        bench.With("COSIM_OPTIONS=strict=on").Run("+what=nothing", "+when=instead").Exits(1);
    }

    [TestCase("signal", "before")]
    [TestCase("signal", "with_last")]
    [TestCase("final_signal", "after")]
    public void Signal_ProvesNothing(string what, string when)
    {
        using var scratch = new Scratch();
        using var job = bench.Start(scratch["report.json"], $"+what={what}", $"+when={when}");
        job.WaitFor("running");

        job.Send(Signal.Terminate);

        (job.Wait() with { Report = Report.Read(scratch["report.json"]) }).Ends(130, "incomplete", "interrupted");
    }

    [Test]
    public void CtrlCInATerminal_ReachesBothProcessesAndKeepsTheReport([Range(1, 4)] int attempt)
    {
        using var scratch = new Scratch();
        using var job = Benches.OneChip(sim).Start(scratch[$"{attempt}.json"], "+case=idle");
        job.WaitFor("running");

        Job.Run(["bash", "-c", $"kill -INT {job.Id} {job.Child()}"]).Exits(0);

        var run = job.Wait() with { Report = Report.Read(scratch[$"{attempt}.json"]) };
        Assert.That(run.Ends(130, "incomplete", "interrupted").Output, Does.EndWith("so it proves nothing.\n"));
    }

    [Test]
    public void SimulatorsOwnWayOut_GivesTheRightVerdict()
    {
        if (sim == Sim.Icarus)
        {
            Run("return_0", "instead", "--strict").Ends(0, "pass", "finished");
            Assert.That(Run("unnamed_file", "before").Exits(0).Report.Warnings, Has.Length.EqualTo(1));
            Assert.That(Run("long_file", "before").Exits(0).Report.Warnings.Single().Message, Does.Contain("Too many"));
            Run("no_vectors", "before", "--strict").Ends(1, "fail", "finished");
            Run("return_2", "with_first").Ends(1, "fail", "bench_failed");
            Run("return_256", "with_last").Ends(1, "fail", "bench_failed");
            Run("return_x", "with_last").Ends(1, "fail", "bench_failed");
        }
        else
        {
            Run("exit", "before").Ends(2, "incomplete", "error");
            Run("vanish", "before").Ends(2, "incomplete", "unknown").IsRefused("before CoSim could give a verdict");
        }
    }

    [Test]
    public void OutputThatNobodyReads_EndsTheRun([Values] Via via)
    {
        using var scratch = new Scratch();
        var command = (bench with { Via = via }).Command(scratch["report.json"], "+what=nothing", "+when=after", "+chatty");

        var run = Job.Run(["bash", "-c", "set -o pipefail; timeout 400 \"$@\" | head -1", "bash", .. command]).Exits(2);

        Assert.That(run.Output, Is.EqualTo("still here\n"));
        Assert.That(run.Errors, Does.Contain("nothing reads its output"));
        Assert.That(Report.Read(scratch["report.json"]).Result, Is.EqualTo("incomplete"));
    }

    private Outcome Run(string what, string when, params string[] flags) =>
        (bench with { Arguments = [.. flags, .. bench.Arguments] }).Run($"+what={what}", $"+when={when}");
}
