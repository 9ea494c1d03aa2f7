using System.Text.RegularExpressions;
using CoSim.Cli;

namespace CoSim.Benchmarks;

/// <summary>
/// What the live page costs. Runs take turns on a server without it and on one where it is watched: each second, a client
/// asks for what two browser tabs would, the list and the run with its picture.
/// </summary>
internal static class Watching
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    public static string Table(int rounds)
    {
        using Served plain = new(isWatched: false), watched = new(isWatched: true);
        (string Name, Command Bench)[] runs =
        [
            ("Icarus", Workloads.Work(Builds.Icarus("workload.v"), "random", 30_000)),
            ("Verilator", Workloads.Work(Builds.Verilator("workload.v"), "random", 150_000)),
        ];
        return TextTable.Render(
            ["A watched run", "Time over no live page", "Added to the server, in % of a core", "Pictures a second"],
            runs.Select(run =>
            {
                // The first round lets the JIT settle.
                var pairs = Enumerable.Range(0, rounds + 1)
                    .Select(_ => (Off: plain.Run(run.Bench), On: watched.Run(run.Bench))).ToList()[1..];
                return new[]
                {
                    run.Name,
                    Race.Spread(pairs.Select(pair => pair.On.Seconds / pair.Off.Seconds)),
                    Race.Spread(pairs.Select(pair =>
                        100 * (pair.On.Processor - pair.Off.Processor).TotalSeconds / pair.On.Seconds), "0.0"),
                    $"{pairs.Sum(pair => pair.On.Pictures) / pairs.Sum(pair => pair.On.Seconds):0.0}",
                };
            }));
    }

    private sealed class Served : IDisposable
    {
        private readonly RunningServer server;
        private readonly HttpClient? browser;
        private int simulations;

        public Served(bool isWatched)
        {
            server = new(hasLivePage: isWatched);
            browser = isWatched ? new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = server.LivePage } : null;
        }

        public (double Seconds, TimeSpan Processor, int Pictures) Run(Command bench)
        {
            using var timer = new PeriodicTimer(Pause);
            var (before, watching) = (server.ProcessorTime, WatchAsync(++simulations, timer));
            var seconds = server.Predicted(bench).Run().Seconds;
            timer.Dispose();
            var pictures = watching.Result;
            return (seconds, server.ProcessorTime - before, pictures);
        }

        public void Dispose()
        {
            browser?.Dispose();
            server.Dispose();
        }

        private async Task<int> WatchAsync(int simulation, PeriodicTimer timer)
        {
            var pictures = 0;
            while (browser is not null && await timer.WaitForNextTickAsync())
            {
                await browser.GetStringAsync("");
                var view = await browser.GetStringAsync($"{simulation}");
                foreach (Match picture in Regex.Matches(view, "data-source=\"([^\"]*)\""))
                {
                    pictures += (await browser.GetAsync(picture.Groups[1].Value)).IsSuccessStatusCode ? 1 : 0;
                }
            }

            return pictures;
        }
    }
}
