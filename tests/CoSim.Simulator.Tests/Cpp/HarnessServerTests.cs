namespace CoSim.Simulator.Tests;

internal sealed class HarnessServerTests
{
    [Test]
    public void RandomPins_ChangeOutputsExactlyWhenForetold_InProcessAndWithOrWithoutLookahead()
    {
        string[] random = [Programs.Scenarios, "random"];

        var local = Programs.Run(random).Exits(1);
        var ahead = Programs.Run(random, Programs.Variables(Via.Server)).Exits(1);
        var asking = Programs.Run(random, [.. Programs.Variables(Via.Server), "COSIM_OPTIONS=lookahead=off"]).Exits(1);

        Assert.That(local.Output.Split('\n'), Has.Length.GreaterThan(500));
        Assert.That(ahead.Report.RoundTrips, Is.InRange(1, asking.Report.RoundTrips / 100));
        foreach (var remote in new[] { ahead, asking })
        {
            Assert.That(remote.Output, Is.EqualTo(local.Output));
            Assert.That(remote.Report.Findings(), Is.EqualTo(local.Report.Findings()));
        }
    }

    [Test]
    public void OutputThatNobodyReads_EndsAHarnessAsItWouldAnyProgram([Values] Via via)
    {
        using var scratch = new Scratch();
        const string Script = "timeout 400 env --default-signal=PIPE \"$0\" busy | head -1; exit ${PIPESTATUS[0]}";
        string[] variables = ["COSIM_OPTIONS=log=cycles", .. Programs.Variables(via)];

        using var job = Programs.Start(scratch, ["bash", "-c", Script, Programs.Scenarios], variables);

        Assert.That(Programs.Wait(scratch, job).Exits(141).Report.Result, Is.EqualTo("incomplete"));
    }

    [Test]
    public void AbsentServer_IsItsOwnStatusAndNeverFallsBack()
    {
        using var scratch = new Scratch();

        var run = Programs.Run([Programs.Calls, "idle"], $"COSIM_SERVER=unix:{scratch["absent"]}");

        Assert.That(run.IsRefused("no such socket").Output, Is.EqualTo("status 3\n"));
    }

    [Test]
    public void Token_ComesFromTheEnvironment()
    {
        using var server = new Server("127.0.0.1:0", "COSIM_TOKEN=made-up");
        string[] read = [Programs.Scenarios, "windows"];

        Programs.Run(read, $"COSIM_SERVER={server.Address}").IsRefused("COSIM_TOKEN");
        Programs.Run(read, $"COSIM_SERVER={server.Address}", "COSIM_TOKEN=made-up").IsClean();
    }

    [TestCase(Signal.Kill, "lost the server")]
    [TestCase(Signal.Stop, "no answer in 4 s")]
    public void ServerLostInTheRun_ThrowsWithTheAddressAndTime(Signal signal, string cause)
    {
        using var server = new Server();
        using var scratch = new Scratch();
        var address = $"COSIM_SERVER={server.Address}";
        Programs.Run([Programs.Scenarios, "windows"], address).IsClean();
        using var job = Programs.Start(scratch, [Programs.Scenarios, "busy"], address, "COSIM_TIMEOUT=4");
        job.WaitFor("running");

        server.Job.Send(signal);

        var run = Programs.Wait(scratch, job).IsRefused(server.Address, cause);
        Assert.That(run.Errors, Does.Match(@"simulated time [1-9][\d.]* ns"));
        Assert.That(run.Report.Result, Is.EqualTo("incomplete"));
    }

    [Test]
    public void HarnessAtABreakpointForLongerThanItsTimeout_KeepsItsSession()
    {
        using var scratch = new Scratch();
        Programs.Run([Programs.Scenarios, "windows"], Programs.Variables(Via.Server)).IsClean();
        using var job = Programs.Start(
            scratch, [Programs.Scenarios, "busy"], [.. Programs.Variables(Via.Server), "COSIM_TIMEOUT=3"]);
        job.WaitFor("running");

        job.Send(Signal.Stop);
        Thread.Sleep(TimeSpan.FromSeconds(4));
        scratch.Write("done", "");
        job.Send(Signal.Continue);

        Programs.Wait(scratch, job).IsClean();
    }

    [Test]
    public void KilledHarness_LeavesNoStalePassAndNoSession()
    {
        using var server = new Server();
        using var scratch = new Scratch();
        scratch.Write("report.json", """{"result": "pass"}""");
        using var job = Programs.Start(scratch, [Programs.Scenarios, "busy"], $"COSIM_SERVER={server.Address}");
        job.WaitFor("running");

        job.Send(Signal.Kill);

        Assert.That(Programs.Wait(scratch, job).Report.Result, Is.EqualTo("incomplete"));
        server.Job.WaitFor("the client went away");
    }
}
