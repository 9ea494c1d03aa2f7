namespace CoSim.Simulator.Tests;

/// <summary>A real server with a live page, and one run of watched.v on it that moves on when it is told to.</summary>
internal sealed class WatchedRun : IDisposable
{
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

    public void Start(Sim sim) => job = new Bench(sim, Benches.Cycles, "watched.v")
        .With([$"COSIM_SERVER={Server.Address}", "COSIM_TIMEOUT=300", .. variables])
        .Start(scratch["report.json"], $"+folder={scratch.Folder}");

    /// <summary>Asks until the address is there.</summary>
    public async Task<string> Fetch(string path)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var end = DateTime.UtcNow.AddMinutes(2);
        while (!(await http.GetAsync(Page + path)).IsSuccessStatusCode && DateTime.UtcNow < end)
        {
            await Task.Delay(50);
        }

        return await http.GetStringAsync(Page + path);
    }

    public void Allow(int step) => scratch.Write($"{step}", "");

    public void SignalSimulator(Signal signal) => Job.Send(job.Child(), signal);

    public Outcome Wait() => job.Wait() with { Report = Report.Read(scratch["report.json"]) };

    public void Dispose()
    {
        job?.Dispose();
        Server.Dispose();
        scratch.Dispose();
    }
}
