namespace CoSim.Simulator.Tests;

/// <summary>A real server with a live page, and one run of watched.v on it that moves on when it is told to.</summary>
internal sealed class WatchedRun : IDisposable
{
    public const string ChipName = "</title></script><img/src=x/onerror=alert(1)>\"'&lt;{0}<!--";

    private readonly Scratch scratch = new();
    private readonly string[] variables;
    private Job? job;

    public WatchedRun(string[]? flags = null, params string[] variables)
    {
        this.variables = variables;
        Server = new(["--web", "127.0.0.1:0", .. flags ?? []], variables);
        Server.Job.WaitFor("/\n");
        Page = Server.Job.Output.Split("the live page at ")[1].Trim();
    }

    public Server Server { get; }

    public string Page { get; }

    public void Start(Sim sim, string[] options, params string[] plusArgs) =>
        job = new Bench(sim, [.. options, Benches.Cycles, "watched.v"])
            .With([$"COSIM_SERVER={Server.Address}", "COSIM_TIMEOUT=300", .. variables])
            .Start(scratch["report.json"], [$"+folder={scratch.Folder}", .. plusArgs]);

    public void Allow(params int[] steps) => Array.ForEach(steps, step => scratch.Write($"{step}", ""));

    public void SignalSimulator(Signal signal) => Job.Send(job.Child(), signal);

    public Outcome Wait() => job.Wait() with { Report = Report.Read(scratch["report.json"]) };

    public void Dispose()
    {
        job?.Dispose();
        Server.Dispose();
        scratch.Dispose();
    }
}
