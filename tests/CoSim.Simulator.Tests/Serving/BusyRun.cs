namespace CoSim.Simulator.Tests;

/// <summary>A simulation that keeps reading and writing until it is told to finish.</summary>
internal sealed class BusyRun : IDisposable
{
    private readonly Scratch scratch = new();

    public BusyRun(Bench oneChip)
    {
        Job = oneChip.Start(scratch["report.json"], "+case=busy", $"+until={scratch["done"]}");
        Job.WaitFor("running");
    }

    public Job Job { get; }

    /// <summary>Stops the simulator, as a breakpoint does, until <see cref="Finish"/>.</summary>
    public void Pause() => Job.Send(Job.Child(), Signal.Stop);

    public Outcome Finish()
    {
        Job.Send(Job.Child(), Signal.Continue);
        scratch.Write("done", "");
        return Wait();
    }

    public Outcome Wait() => Job.Wait() with { Report = Report.Read(scratch["report.json"]) };

    public void Dispose()
    {
        Job.Dispose();
        scratch.Dispose();
    }
}
