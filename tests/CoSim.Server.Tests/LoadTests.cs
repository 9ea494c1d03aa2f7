using System.Diagnostics;
using CoSim.Devices;
using V1 = CoSim.Protocol.V1;

namespace CoSim.Server.Tests;

/// <summary>Many simulations on one real server.</summary>
internal sealed class LoadTests
{
    /// <summary>What the JIT's code and the pools of buffers may add to a server that has just started.</summary>
    private const int RuntimeMegabytes = 60;

    /// <summary>The answers of a simulation that shares nothing, not even a process, with those on the server.</summary>
    public static List<V1.SimulateResponse> Alone(IEnumerable<V1.SimulateRequest> requests)
    {
        using var simulation = new CommandRunner(new(null, Catalog.Parts, null));
        return [.. requests.Select(simulation.Answer)];
    }

    [Test]
    public async Task AtOnce256Simulations_EachGetWhatTheyGetAlone()
    {
        static IEnumerable<V1.SimulateRequest> Work(int seed) => Traffic.Reads(seed, cycles: 20, faultEvery: 2 + seed % 30);
        using var observer = new Client(RealServer.Shared.Address);
        await observer.Status(status => status.Simulations.Count == 0);
        var allOpen = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var runs = Enumerable.Range(0, 256).Select(async seed =>
        {
            using var client = new Client(RealServer.Shared.Address);
            using var call = client.Call();
            var opened = await call.Play(Work(seed).Take(1));
            await allOpen.Task;
            return opened.Concat(await call.Play(Work(seed).Skip(1))).ToList();
        }).ToList();

        await observer.Status(status => status.Simulations.Count(one => one.RoundTrips == 1) == 256);
        allOpen.SetResult();

        foreach (var (seed, answers) in (await Task.WhenAll(runs)).Index())
        {
            Assert.That(answers.SequenceEqual(Alone(Work(seed))), $"Simulation {seed} differs.");
            Assert.That(answers[^1].Report.Chips[0].Rules.Sum(rule => rule.Violated), Is.EqualTo(20 / (2 + seed % 30)));
        }
    }

    /// <summary>One simulation stands at a breakpoint all the while, as on a server that a team shares.</summary>
    [Test]
    [Category("Slow")]
    public async Task TenThousandShortSimulationsAndARush_AllFinishAndTheMemoryComesBack()
    {
        using var server = new RealServer([]);
        using var client = new Client(server.Address);
        using Call paused = client.Call(), rush = client.Call();
        V1.SimulateRequest[] work = [.. Traffic.Reads(seed: 1, cycles: 1, contents: "unknown")];
        Task Run(int simulations) => Parallel.ForAsync(
            0, simulations, new ParallelOptions { MaxDegreeOfParallelism = 4 },
            async (_, _) => Assert.That((await client.Play(work))[^1].Report, Is.Not.Null));
        await paused.Play(work[..1]);
        var level = Megabytes(server) + RuntimeMegabytes;

        await Run(10_000);
        await rush.Ask([
            Commands.Open(Commands.Vram, 256),
            .. from chip in Enumerable.Range(0, 256)
               from row in Enumerable.Range(0, 512)
               select new V1.Command { Poke = new() { Instance = (uint)chip, Address = (uint)row * 512 } },
        ]);
        Assert.That(Megabytes(server), Is.GreaterThan(level + 100));
        await rush.Ask(Commands.End());

        await client.Status(status => status.Simulations.Count == 1);
        Assert.That(() => Megabytes(server), Is.LessThan(level).After(1).Minutes.PollEvery(200).MilliSeconds);
        Assert.That((await paused.Play(work[1..]))[^1], Is.EqualTo(Alone(work)[^1]));
    }

    private static long Megabytes(RealServer server)
    {
        using var process = Process.GetProcessById(server.Job.Id);
        return process.WorkingSet64 >> 20;
    }
}
