namespace CoSim.Simulator.Tests;

/// <summary>The manual's nginx configuration, in front of two servers.</summary>
internal sealed class BalancerTests
{
    private readonly Bench chip = Benches.OneChip(Sim.Icarus);

    [Test]
    public void KilledServer_FailsOnlyItsSimulationsAndNewOnesGoToTheOther()
    {
        using var balancer = new Balancer();
        var remote = chip.With(balancer.Variables);
        using BusyRun first = new(remote), second = new(remote);
        second.Pause();

        balancer.Servers[0].Job.Send(Signal.Kill);

        Assert.That(first.Wait().IsRefused("lost the server").Report.Result, Is.EqualTo("incomplete"));
        remote.Run().IsClean();
        remote.Run().IsClean();
        second.Finish().IsClean();
        balancer.Servers[1].Job.WaitFor("simulation 3 freed");
    }

    [Test]
    public void DrainingServer_FinishesItsSimulationAndNewOnesGoToTheOther()
    {
        using var balancer = new Balancer();
        var remote = chip.With(balancer.Variables);
        using var first = new BusyRun(remote);
        first.Pause();

        balancer.Servers[0].Job.Send(Signal.Terminate);
        balancer.Servers[0].Job.WaitFor("for the 1 running");

        remote.Run().IsClean();
        remote.Run().IsClean();
        remote.With("COSIM_OPTIONS=grade=5").Run().IsRefused("Valid values: 6, 7, 8");
        first.Finish().IsClean();
        Assert.That(balancer.Servers[0].Job.Wait().Exits(0).Output, Does.Not.Contain("simulation 2"));
    }

    /// <summary>nginx's timeouts are a minute. The quick case shrinks them, and its limit on a request's size.</summary>
    [TestCase(3, "client_body_timeout 1; send_timeout 1; grpc_read_timeout 1; grpc_send_timeout 1; client_max_body_size 9;")]
    [TestCase(80, "", Category = "Slow")]
    public void SimulationIdleForLongerThanTheDefaultTimeouts_Survives(int seconds, string defaults)
    {
        using var balancer = new Balancer(defaults);
        using var run = new BusyRun(chip.With(balancer.Variables));

        run.Pause();
        Thread.Sleep(TimeSpan.FromSeconds(seconds));

        run.Finish().IsClean();
    }
}
