using System.Text.Json.Nodes;
using CoSim.Cli;

namespace CoSim.Benchmarks;

/// <summary>One server under many simulators, which share its cores.</summary>
internal static class ServerLoad
{
    private const int Crowd = 256;
    private const int ShortSimulations = 10_000;

    /// <summary>Each simulator gets enough that its start is a small part of its run.</summary>
    private static readonly (int Simulators, int Writes)[] Askers = [(1, 8000), (8, 2000), (64, 800)];

    /// <summary>The server collects its garbage after two quiet seconds.</summary>
    private static readonly TimeSpan Rest = TimeSpan.FromSeconds(3);

    public static string Predicting()
    {
        var icarus = Builds.Icarus(Workloads.Bench);
        return TextTable.Render(
            [$"{Crowd} Icarus runs at once", "Seconds in process", "Through a server", "Ratio", "The server's peak MB"],
            new[] { 1000, Workloads.Microseconds }.Select(microseconds =>
            {
                using var server = new RunningServer();
                var crowd = AtOnce(Crowd, Workloads.Work(icarus, "random", microseconds));
                var (here, there) = (crowd.Run().Seconds, server.Predicted(crowd).Run().Seconds);
                return new[]
                {
                    $"{microseconds / 1000} ms each", $"{here:0.0}", $"{there:0.0}", $"{there / here:0.00}",
                    $"{server.PeakMegabytes:0}",
                };
            }));
    }

    public static string Asking()
    {
        using var server = new RunningServer();
        var icarus = server.EveryTimestep(Builds.Icarus("km428c258_writes.v"));
        double Rate(int simulators, int writes)
        {
            // A run's round trips are the same every time. This one also warms the server.
            var run = icarus.Then($"+count={writes}");
            run.With("COSIM_REPORT=report.json").Run();
            var trips = (double)JsonNode.Parse(File.ReadAllText(Path.Combine(Command.Folder, "report.json")))["round_trips"];
            return simulators * trips / AtOnce(simulators, run).Run().Seconds;
        }

        double[] rates = [.. Askers.Select(askers => Rate(askers.Simulators, askers.Writes))];
        return TextTable.Render(
            ["Icarus runs with `lookahead=off`", "Round trips a second", "Times one run's"],
            Askers.Zip(rates, (askers, rate) => new[] { $"{askers.Simulators}", $"{rate:0}", $"{rate / rates[0]:0.0}" }));
    }

    public static async Task<string> MemoryAsync()
    {
        using var server = new RunningServer();
        using var client = new Client(server.Address);
        async Task<double> MegabytesAfter(int simulations)
        {
            await Parallel.ForAsync(0, simulations, async (_, _) => await client.Play(
                Traffic.Reads(seed: 1, cycles: 1, contents: "unknown")));
            await Task.Delay(Rest);
            return server.Megabytes;
        }

        var (before, after) = (await MegabytesAfter(500), await MegabytesAfter(ShortSimulations));
        return TextTable.Render(
            ["The server at rest", "MB before", "MB after", "Ratio"],
            [[$"{ShortSimulations} short simulations", $"{before:0}", $"{after:0}", $"{after / before:0.00}"]]);
    }

    /// <summary>A process for each copy. It fails unless each of them passes.</summary>
    private static Command AtOnce(int copies, Command run) => run with
    {
        Words = ["sh", "-c", "seq $0 | xargs -P $0 -I COPY \"$@\"", $"{copies}", .. run.Words],
        Proof = null,
    };
}
