namespace CoSim.Simulator.Tests;

internal enum Sim
{
    Icarus,
    Verilator,
}

internal enum Via
{
    InProcess,
    Server,
}

/// <summary>
/// A design for <c>cosim run</c>, given as its arguments from the Benches folder. Tests that use the same arguments
/// share one build, and pick their scenario with a plusarg. The simulators are those on the PATH.
/// </summary>
internal sealed record Bench(Sim Sim, params string[] Arguments)
{
    /// <summary>The category of the tests that CI repeats on newer simulators.</summary>
    public const string EveryVersion = "EveryVersion";

    public Via Via { get; init; }

    /// <summary>Each is NAME=VALUE.</summary>
    public string[] Variables { get; init; } = [];

    public Bench With(params string[] variables) => this with { Variables = [.. Variables, .. variables] };

    public Outcome Run(params string[] plusArgs)
    {
        using var scratch = new Scratch();
        using var job = Start(scratch["report.json"], plusArgs);
        return job.Wait() with { Report = Report.Read(scratch["report.json"]) };
    }

    public Job Start(string report, params string[] plusArgs) => new(Command(report, plusArgs), null, Variables);

    public string[] Command(string report, params string[] plusArgs) =>
    [
        Repository.Cosim, "run", "--sim", Sim.ToString().ToLowerInvariant(), "--report", report,
        .. Via == Via.Server ? ["--server", Server.Shared.Address] : Array.Empty<string>(),
        .. Arguments, "--", .. plusArgs,
    ];
}
