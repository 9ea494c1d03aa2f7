using System.Collections.Concurrent;
using CoSim.Protocol;
using Google.Protobuf;
using Grpc.Core;
using static CoSim.Server.Tests.Commands;
using V1 = CoSim.Protocol.V1;

namespace CoSim.Server.Tests;

/// <summary>Models that hang and clients that stand still, beside a bystander on the same connection.</summary>
internal sealed class IsolationTests
{
    private readonly ConcurrentQueue<WeakReference> devices = new();
    private TaskCompletionSource release;
    private int hanging;
    private ModelServer server;
    private Client client;

    [TearDown]
    public async Task Stop()
    {
        release.TrySetResult();
        client.Dispose();
        await server.DisposeAsync();
    }

    /// <summary>Left to itself, the pool adds two threads a second, and the calls would pass their deadlines.</summary>
    [Test]
    public async Task ManyHungModels_HoldUpNoOtherSimulationHealthOrStatus()
    {
        const int Hung = 800;
        await Start(new() { RequestSeconds = 0 });
        var asked = Enumerable.Range(0, Hung).Select(async _ =>
        {
            using var call = client.Call();
            return await call.Ask(Open("hung"), End());
        }).ToList();

        await client.Status(_ => hanging == Hung);

        using var stranger = new Client(server.Address);
        await Serves(client);
        await Serves(stranger);
        var listed = (await stranger.Status()).Simulations;
        Assert.That(listed.Count(one => one.Activity == V1.Activity.Working), Is.EqualTo(Hung));
        release.SetResult();
        Assert.That((await Task.WhenAll(asked)).Select(response => response.Report), Has.None.Null);
    }

    [Test]
    public async Task HungModel_EndsItsSimulationAndKeepsItsPlaceUntilItReturns()
    {
        await Start(new() { RequestSeconds = 2, Simulations = 1 });
        using var call = client.Call();

        await call.Ask(Open("hung")).IsRefused(StatusCode.DeadlineExceeded, "a model worked on one request for 2 s");

        Assert.That((await client.Status()).Simulations.Single().Activity, Is.EqualTo(V1.Activity.Stuck));
        await Serves(client).IsRefused(StatusCode.ResourceExhausted, "--max-simulations");
        release.SetResult();
        await client.Status(status => status.Simulations.Count == 0);
        await Serves(client);
    }

    [Test]
    public async Task HungModel_DoesNotKeepTheServerFromStopping()
    {
        await Start(new() { RequestSeconds = 0 });
        using var call = client.Call();
        var asked = call.Ask(Open("hung"));
        await client.Status(_ => hanging == 1);

        await server.DisposeAsync().AsTask().WaitAsync(TimeSpan.FromMinutes(1));

        await asked.IsRefused(StatusCode.Unavailable, "shutting down");
        client.Dispose();
        release.SetResult();
        await Start(new());
    }

    [Test]
    public async Task ClientThatStopsReading_IsHeldUpAndLosesNothing()
    {
        await Start(new());
        using Call one = client.Call(), another = client.Call();
        Task[] floods = [await Flood(one), await Flood(another)];

        var held = await client.Status(status => status.Simulations.All(IsHeldUp));

        await Serves(client);
        Assert.That(floods.Select(flood => flood.IsCompleted), Has.All.False);
        Assert.That(held.Simulations.Select(simulation => simulation.RoundTrips), Has.All.LessThan(50));
        for (var answer = 0; answer < 100; answer++)
        {
            Assert.That((await one.Read()).Words, Has.Count.EqualTo(5000));
        }
    }

    [Test]
    public async Task ClientThatStopsReading_IsToldSoAfterTheIdleTimeout()
    {
        await Start(new() { IdleSeconds = 3 });
        using var call = client.Call();
        _ = await Flood(call);

        await client.Status(status => status.Simulations.Count == 0);

        async Task ReadAll()
        {
            while (await call.Read() is not null)
            {
            }
        }

        await ReadAll().IsRefused(StatusCode.DeadlineExceeded, "the client stopped reading for 3 s");
        await Serves(client);
    }

    [Test]
    public async Task ClientThatSendsNothing_IsToldSoAfterTheIdleTimeout()
    {
        await Start(new() { IdleSeconds = 1 });
        using var call = client.Call();

        await call.Read().IsRefused(StatusCode.DeadlineExceeded, "the client sent nothing for 1 s (--idle-timeout)");
    }

    [Test]
    public async Task Simulations_LeaveNoChipAliveHoweverTheyEnd()
    {
        await Start(new());
        devices.Clear();
        V1.Command[][] endings = [[End()], [Open()], []];
        for (var run = 0; run < 300; run++)
        {
            using var call = client.Call();
            await call.Ask(Open());
            await ((Task)call.Ask(endings[run % 3])).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await client.Status(status => status.Simulations.Count == 0);

        GC.Collect();
        Assert.That(devices, Has.Count.EqualTo(300));
        Assert.That(devices.Count(device => device.IsAlive), Is.Zero);
    }

    private static bool IsHeldUp(V1.SimulationStatus one) => one is { Activity: V1.Activity.Sending, ActivityMs: > 500 };

    private static async Task Serves(Client client)
    {
        using var call = client.Call();
        Assert.That((await call.Ask(Open(), Step(0, 0), End())).Report.Chips, Has.Count.EqualTo(1));
        Assert.That(await client.IsHealthy());
    }

    /// <summary>Opens a simulation, then starts to send 20 MB of requests and reads none of the answers.</summary>
    private static async Task<Task> Flood(Call call)
    {
        await call.Ask(Open());
        var request = new V1.SimulateRequest { Commands = { Enumerable.Repeat(Peek(), 5000) } }.ToByteArray();
        return Task.Run(async () =>
        {
            for (var sent = 0; sent < 1000; sent++)
            {
                await call.Send(request);
            }
        });
    }

    private async Task Start(ServerLimits limits)
    {
        (release, hanging) = (new(), 0);
        Part[] parts = [Latch.Named("latch", Watched), Latch.Named("hung", Hang)];
        server = await ModelServer.StartAsync(
            new(ServerAddress.ToListen("127.0.0.1:0", "test"), parts, _ => { }) { Limits = limits });
        client = new(server.Address);
    }

    private Latch Watched(DeviceContext context)
    {
        var latch = new Latch(context);
        devices.Enqueue(new(latch));
        return latch;
    }

    /// <summary>The pool makes up for a thread that waits on a task, so this waits in a way that it cannot see.</summary>
    private Latch Hang(DeviceContext context)
    {
        var released = ((IAsyncResult)release.Task).AsyncWaitHandle;
        Interlocked.Increment(ref hanging);
        released.WaitOne();
        return new(context);
    }
}
