namespace CoSim.Server.Tests;

[SetUpFixture]
internal sealed class SharedServerLifetime
{
    [OneTimeTearDown]
    public void Stop() => RealServer.StopShared();
}
