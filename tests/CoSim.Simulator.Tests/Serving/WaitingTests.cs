using System.Diagnostics;

namespace CoSim.Simulator.Tests;

/// <summary>A simulator whose server stands still or stops, both while it predicts and while it asks.</summary>
[TestFixture("lookahead=on")]
[TestFixture("lookahead=off")]
internal sealed class WaitingTests(string option)
{
    [Test]
    public void FrozenServer_LeavesTheSimulatorAsleep_UntilItGoesOn()
    {
        using var server = new Server();
        using var run = Start(server);
        var simulator = run.Job.Child();

        server.Job.Send(Signal.Stop);
        Thread.Sleep(TimeSpan.FromSeconds(2));
        var before = ProcessorTime(simulator);
        Thread.Sleep(TimeSpan.FromSeconds(2));
        var used = ProcessorTime(simulator) - before;
        server.Job.Send(Signal.Continue);

        Assert.That(used, Is.LessThan(TimeSpan.FromMilliseconds(50)));
        run.Finish().IsClean();
    }

    [Test]
    public void DrainThatRunsOut_TellsTheSimulatorWhy([Values] bool isAtABreakpoint)
    {
        using var server = new Server(["--drain-timeout", "1"]);
        using var run = Start(server);
        if (isAtABreakpoint)
        {
            run.Pause();
        }

        server.Job.Send(Signal.Terminate);
        server.Job.Wait().Exits(0);

        (isAtABreakpoint ? run.Finish() : run.Wait()).IsRefused(server.Address, "the server is shutting down");
    }

    private static TimeSpan ProcessorTime(int id)
    {
        using var process = Process.GetProcessById(id);
        return process.TotalProcessorTime;
    }

    private BusyRun Start(Server server) => new(
        Benches.OneChip(Sim.Icarus).With($"COSIM_SERVER={server.Address}", $"COSIM_OPTIONS={option}", "COSIM_TIMEOUT=60"));
}
