using CoSim.Devices.Tests.Vram;

namespace CoSim.Devices.Tests;

[TestFixture(VramBench.Km)]
[TestFixture(VramBench.Hm)]
internal sealed class ReadCostTests(string part)
{
    /// <summary>CAS falls at 200 ns and rises at 700.</summary>
    [Test]
    public void RandomRead_TakesOneRoundTrip_InAnyOrderOfItsEdges(
        [Values(150, 200, 250)] int oeFalls, [Values(650, 700, 750)] int oeRises, [Values(600, 700, 800)] int rasRises)
    {
        const int Reads = 20;
        var bench = new VramBench(part, options: "init=zero");
        for (var read = 0; read < Reads; read++)
        {
            bench.Ras(rasRises, row: read).Cas().Oe(oeFalls, oeRises).Next();
        }

        bench.ExpectFindings();
        using var client = new Client(bench.Chip.Part, "power_up=skip init=zero");

        bench.Chip.Steps.ForEach(step => client.Step(step.Time, step.Pins));

        Assert.That(client.RoundTrips, Is.InRange(Reads, 1.2 * Reads));
    }
}
