using Grpc.Core;
using Grpc.Health.V1;
using static CoSim.Server.Tests.Commands;
using static Grpc.Health.V1.HealthCheckResponse.Types;

namespace CoSim.Server.Tests;

/// <summary>A real server that is asked to stop while a simulation runs.</summary>
internal sealed class DrainTests
{
    [Test]
    public async Task Sigterm_FlipsHealthRefusesNewSimulationsAndLetsTheRunningOneFinish()
    {
        using var server = new RealServer(["--drain-timeout", "3600"]);
        using var client = new Client(server.Address);
        using var running = client.Call();
        using var watch = new Health.HealthClient(client.Channel).Watch(new(), client.Options);
        await running.Ask(Open(Vram));
        await watch.ResponseStream.MoveNext();
        Assert.That(watch.ResponseStream.Current.Status, Is.EqualTo(ServingStatus.Serving));
        Assert.That(await client.IsHealthy("cosim.v1.SimulationService"));

        server.Job.Send(Signal.Terminate);

        await watch.ResponseStream.MoveNext();
        Assert.That(watch.ResponseStream.Current.Status, Is.EqualTo(ServingStatus.NotServing));
        server.Job.WaitFor("up to 3600 s for the 1 running");
        using var newcomer = new Client(server.Address);
        using var late = newcomer.Call();
        await late.Ask(Open(Vram)).IsRefused(StatusCode.Unavailable, "shutting down");
        Assert.That(await newcomer.IsHealthy("cosim.v1.SimulationService"), Is.False);
        Assert.That((await newcomer.Status()).IsDraining);
        Assert.That((await running.Ask(End())).Report.Chips, Has.Count.EqualTo(1));
        Assert.That(server.Job.Wait().Exits(0).Output, Does.Contain("simulation 1 freed at 900 ns: finished"));
        Assert.That(server.AddressFile, Does.Not.Exist);
    }

    [TestCase("1", null)]
    [TestCase("3600", Signal.Terminate)]
    [TestCase("3600", Signal.Interrupt)]
    public async Task DeadlineOrSecondSignal_FailsWhatStillRuns(string seconds, Signal? second)
    {
        using var server = new RealServer(["--drain-timeout", seconds]);
        using var client = new Client(server.Address);
        using var running = client.Call();
        await running.Ask(Open(Vram));

        server.Job.Send(Signal.Terminate);
        server.Job.WaitFor("draining");
        if (second is { } signal)
        {
            server.Job.Send(signal);
        }

        await running.Read().IsRefused(StatusCode.Unavailable, "shutting down");
        Assert.That(server.Job.Wait().Exits(0).Output, Does.Contain("simulation 1 freed at 0 ns: the server is shutting"));
    }
}
