namespace CoSim.Server.Tests;

/// <summary>The harness's own fixture covers only the tests of its namespace.</summary>
[SetUpFixture]
internal sealed class SharedServerLifetime
{
    [OneTimeTearDown]
    public void Stop() => new RealServer.Lifetime().StopSharedServer();
}
