namespace CoSim.Simulator.Tests;

/// <summary>One side of the connection dies or stands still.</summary>
[Category(Bench.EveryVersion)]
[TestFixture(Sim.Icarus)]
[TestFixture(Sim.Verilator)]
internal sealed class ServerLossTests(Sim sim)
{
    [Test]
    public void AbsentServer_FailsTheRunAndNeverFallsBack()
    {
        using var server = new Server();
        server.Job.Send(Signal.Terminate);
        server.Job.Wait().Exits(0);

        var run = On(server).Case("clean").IsRefused(server.Address, "simulated time 0 ns");

        Assert.That(run.Output, Does.Not.Contain("checked"));
        Assert.That(run.Report.Result, Is.EqualTo("incomplete"));
        Assert.That(server.AddressFile, Does.Not.Exist);
    }

    [TestCase(Signal.Kill, "lost the server")]
    [TestCase(Signal.Interrupt, "the server is shutting down")]
    [TestCase(Signal.Stop, "no answer in 2 s")]
    public void ServerLostInTheRun_FailsItWithTheAddressAndTime(Signal signal, string cause)
    {
        using var server = new Server();
        On(server).Case("clean").IsClean();
        using var run = new BusyRun(On(server).With("COSIM_TIMEOUT=2"));

        server.Job.Send(signal);

        var lost = run.Wait().IsRefused(server.Address, cause);
        Assert.That(lost.Errors, Does.Match(@"simulated time [1-9][\d.]* ns"));
        Assert.That(lost.Report.Result, Is.EqualTo("incomplete"));
    }

    [Test]
    public void KilledSimulator_HasItsSessionFreed()
    {
        using var server = new Server();
        using var run = new BusyRun(On(server));

        Job.Send(run.Job.Child(), Signal.Kill);

        server.Job.WaitFor("simulation 1 freed");
        Assert.That(server.Job.Output, Does.Contain("the client went away"));
        On(server).Case("clean").IsClean();
    }

    /// <summary>Three minutes is past every idle limit that Kestrel and .NET's HTTP client have.</summary>
    [TestCase(4)]
    [TestCase(180, Category = "Slow")]
    public void SimulatorAtABreakpointForLongerThanItsTimeout_KeepsItsSession(int seconds)
    {
        On(Server.Shared).Case("clean").IsClean();
        using var run = new BusyRun(On(Server.Shared).With("COSIM_TIMEOUT=2"));

        run.Pause();
        Thread.Sleep(TimeSpan.FromSeconds(seconds));

        run.Finish().IsClean();
    }

    private Bench On(Server server) => Benches.OneChip(sim).With($"COSIM_SERVER={server.Address}");
}
