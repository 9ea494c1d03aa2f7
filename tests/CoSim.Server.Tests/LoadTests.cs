using CoSim.Devices;
using V1 = CoSim.Protocol.V1;

namespace CoSim.Server.Tests;

/// <summary>Many simulations on one real server.</summary>
internal sealed class LoadTests
{
    /// <summary>The answers of a simulation that shares nothing, not even a process, with those on the server.</summary>
    public static List<V1.SimulateResponse> Alone(IEnumerable<V1.SimulateRequest> requests)
    {
        using var simulation = new HostedSimulation(Catalog.Parts);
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

    [Test]
    [Category("Slow")]
    public async Task TenThousandShortSimulations_AllFinishAndNoneStays()
    {
        using var server = new RealServer(["--max-simulations", "4"]);
        using var client = new Client(server.Address);
        V1.SimulateRequest[] work = [.. Traffic.Reads(seed: 1, cycles: 1, contents: "unknown")];

        await Parallel.ForAsync(0, 10_000, new ParallelOptions { MaxDegreeOfParallelism = 4 }, async (_, _) =>
            Assert.That((await client.Play(work))[^1].Report, Is.Not.Null));

        await client.Status(status => status.Simulations.Count == 0);
        server.Job.WaitFor("simulation 10000 freed");
    }
}
