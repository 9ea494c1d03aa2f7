using System.Diagnostics;
using CoSim.Cli;
using CoSim.Server.Tests;
using Google.Protobuf;

namespace CoSim.Benchmarks;

/// <summary>One server under many clients, which share its cores: its throughput, its latency and its memory.</summary>
internal static class ServerLoad
{
    private const int ShortSimulations = 10_000;

    private static readonly int[] Crowds = [1, 8, 64, 256];
    private static readonly TimeSpan Spell = TimeSpan.FromSeconds(3);

    /// <summary>The server collects its garbage after two quiet seconds.</summary>
    private static readonly TimeSpan Rest = TimeSpan.FromSeconds(3);

    public static async Task<string> RunAsync()
    {
        using var server = new Command(Repository.Cosim, "serve", "--listen", "127.0.0.1:0").Start();
        try
        {
            var address = (await server.StandardOutput.ReadLineAsync()).Split(' ')[^1];
            _ = server.StandardOutput.ReadToEndAsync();
            return $"{await ThroughputAsync(address)}\n{await MemoryAsync(server, address)}";
        }
        finally
        {
            server.Kill();
        }
    }

    private static async Task<string> ThroughputAsync(string address)
    {
        await CrowdAsync(address, 8);
        var rows = new List<string[]>();
        var alone = 0.0;
        foreach (var clients in Crowds)
        {
            var waits = await CrowdAsync(address, clients);
            var rate = waits.Length / Spell.TotalSeconds;
            alone = clients == 1 ? rate : alone;
            string Percentile(double share) => $"{waits[(int)(share * waits.Length)]:0}";
            rows.Add([$"{clients}", $"{rate:0}", $"{rate / alone:0.0}", Percentile(0.5), Percentile(0.9), Percentile(0.99)]);
        }

        return TextTable.Render(
            ["Clients", "Round trips a second", "Times one client's", "Median µs", "90% µs", "99% µs"], rows);
    }

    /// <summary>Each round trip's microseconds, in order of size. Every client has its own connection.</summary>
    private static async Task<double[]> CrowdAsync(string address, int count)
    {
        Client[] clients = [.. Enumerable.Range(0, count).Select(_ => new Client(address))];
        Call[] calls = [.. clients.Select(client => client.Call())];
        await Task.WhenAll(calls.Select((call, seed) => call.Play(Traffic.Reads(seed, cycles: 0).Take(1))));
        var clock = Stopwatch.StartNew();
        var waits = await Task.WhenAll(calls.Select(async (call, seed) =>
        {
            var own = new List<double>();
            foreach (var request in Traffic.Reads(seed, int.MaxValue).Skip(1).TakeWhile(_ => clock.Elapsed < Spell))
            {
                var (bytes, sent) = (request.ToByteArray(), clock.Elapsed);
                await call.Ask(bytes);
                own.Add((clock.Elapsed - sent).TotalMicroseconds);
            }

            return own;
        }));
        Array.ForEach(clients, client => client.Dispose());
        return [.. waits.SelectMany(own => own).Order()];
    }

    private static async Task<string> MemoryAsync(Process server, string address)
    {
        using var client = new Client(address);
        async Task<double> MegabytesAfter(int simulations)
        {
            await Parallel.ForAsync(0, simulations, async (_, _) => await client.Play(
                Traffic.Reads(seed: 1, cycles: 1, contents: "unknown")));
            await Task.Delay(Rest);
            server.Refresh();
            return server.WorkingSet64 / 1e6;
        }

        var (before, after) = (await MegabytesAfter(500), await MegabytesAfter(ShortSimulations));
        return TextTable.Render(
            ["The server at rest", "MB before", "MB after", "Ratio"],
            [[$"{ShortSimulations} short simulations", $"{before:0}", $"{after:0}", $"{after / before:0.00}"]]);
    }
}
