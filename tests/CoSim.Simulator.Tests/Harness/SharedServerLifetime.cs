namespace CoSim.Simulator.Tests;

[SetUpFixture]
internal sealed class SharedServerLifetime
{
    [OneTimeTearDown]
    public void Stop() => Server.StopShared();
}
