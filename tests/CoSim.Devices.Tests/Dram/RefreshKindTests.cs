using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Dram;

/// <summary>Each test waits twice for <see cref="Most"/> of the refresh period, with a refresh or none in between.</summary>
[TestFixtureSource(typeof(RamBench), nameof(Parts))]
internal sealed class RefreshKindTests(string part)
{
    private RamBench b;

    private double Most => b.Max("tREF") * 0.6;

    private int Rows => b.Chip.Part.Words / b.Columns;

    [SetUp]
    public void WriteTwoRows()
    {
        b = new RamBench(part).Write(5, row: 0).Write(6, row: 1);
        b.Next(Most);
    }

    [Test]
    public void AnyKind_KeepsItsRowAndNoOther([Values("RAS-only", "read", "write", "CBR", "hidden")] string kind)
    {
        _ = kind switch
        {
            "RAS-only" => b.Ras(row: 0),
            "read" => b.ExpectRead(5, row: 0),
            "write" => b.Write(7, column: 0, row: 0),
            "CBR" => b.Set(-200, "a", 1).On(b.Lanes[^1]).Cbr(),
            _ => b.Ras().Cas(up: 1600).Next().Ras(row: 1),
        };
        b.Next(Most).ExpectStored(5, row: 0).ExpectStored(Signal.X, row: 1).ExpectFindings("tREF");
    }

    [Test]
    public void CasHeldLow_GivesACbrAtEachRasFall() =>
        b.Low("cas_n", -100, 1600).Ras(row: 9).Next().Ras(row: 9).Next(Most)
            .ExpectStored(5, row: 0).ExpectStored(6, row: 1).ExpectFindings();

    [Test]
    public void TheCounter_WrapsAfterTheLastRow() =>
        new RamBench(part, options: $"refresh_counter={Rows - 1}").Write(5, row: Rows - 1).Write(6, row: 0).Next(Most)
            .Cbr().Next().Cbr().Next(Most).ExpectStored(5, row: Rows - 1).ExpectStored(6, row: 0).ExpectFindings();
}
