using System.Diagnostics;

namespace CoSim.Benchmarks;

/// <summary>A <c>cosim serve</c> on a free loopback port.</summary>
internal sealed class RunningServer : IDisposable
{
    private readonly Process process;

    public RunningServer(bool hasLivePage = false)
    {
        string[] flags = hasLivePage ? ["--web", "127.0.0.1:0"] : [];
        process = new Command([Repository.Cosim, "serve", "--listen", "127.0.0.1:0", .. flags]).Start();
        string Announced() => process.StandardOutput.ReadLine().Split(' ')[^1];
        Address = Announced();
        LivePage = hasLivePage ? new(Announced()) : null;
        _ = process.StandardOutput.ReadToEndAsync();
    }

    public string Address { get; }

    public Uri? LivePage { get; }

    public TimeSpan ProcessorTime => Refreshed().TotalProcessorTime;

    public double Megabytes => Refreshed().WorkingSet64 / 1e6;

    public double PeakMegabytes => Refreshed().PeakWorkingSet64 / 1e6;

    public Command Predicted(Command run) => run.With($"COSIM_SERVER={Address}");

    public Command EveryTimestep(Command run) => Predicted(run).With("COSIM_OPTIONS=lookahead=off");

    public void Dispose()
    {
        process.Kill();
        process.Dispose();
    }

    private Process Refreshed()
    {
        process.Refresh();
        return process;
    }
}
