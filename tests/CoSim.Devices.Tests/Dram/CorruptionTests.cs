using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Dram;

/// <summary>Which bits each fault makes unknown, and that the others stay as they were.</summary>
internal sealed class CorruptionTests
{
    private const string Unknown = "unknown-input";
    private const int Old = 0x1234, New = 0xABCD;

    [Test]
    public void AColumnThatIsNotHeld_LosesItsWord_EvenTheFirstOfTheChip() =>
        new RamBench(Gm).Write(Old, 0, 0).Write(Old, 1, 0).Ras(row: 0).Cas(column: 0).Set(201, "a", 1).Next()
            .ExpectStored(Signal.X, 0, 0).ExpectStored(Old, 1, 0).ExpectFindings("tCAH");

    [Test]
    public void AFaultBeforeALateWrite_LosesWhatItWrites() =>
        new RamBench(Gm).Ras().Cas().Set(201, "a", 0).We(300).Dq(New).Next().ExpectStored(Signal.X).ExpectFindings("tCAH");

    [Test]
    public void AFaultOfRasDuringARead_LosesTheWordOnItsWayOut() =>
        new RamBench(Gm).Write(Old).Ras().Cas().Set(400, "ras_n", Signal.X).Oe(500).Expect(600, "dq", Signal.X)
            .ExpectFindings(Unknown);

    [Test]
    public void AStrobeThatIsUnknownBetweenCycles_LosesNothing([Values("ras_n", "cas_n")] string pin) =>
        new RamBench(Tms).Write(5).Set(0, pin, Signal.X).Set(100, pin, 1).Next().ExpectStored(5).ExpectFindings(Unknown);

    [Test]
    public void AnUnknownColumnInARead_IsReported_AndLosesNothingStored() =>
        new RamBench(Gm).Write(Old).Ras().Cas().Set(100, "a", new(Column, Unknown: 1)).Oe().Expect(600, "dq", Signal.X)
            .Next().ExpectStored(Old).ExpectFindings(Unknown);

    [Test]
    public void AnUnknownColumnInAWriteOfOneLane_LosesOnlyThatLane()
    {
        var b = new RamBench(Gm).Write(Old).Write(Old, Column + 1).On(0);

        b.Ras().Cas().Set(100, "a", new(Column, Unknown: 1)).We().Dq(New).Next();

        b.ExpectStored(new(Old, 0xFF)).ExpectStored(new(Old, 0xFF), Column + 1).ExpectFindings(Unknown);
    }

    [Test]
    public void UnknownBitsOfTheUpperLane_AreReadInTheirOwnPlaces() =>
        new RamBench(Gm, options: "waive=unknown-read").Write(new(Old, Unknown: 0x0300)).ExpectRead(new(Old, 0x0300))
            .ExpectFindings(Unknown);

    [Test]
    public void AFaultInALaterLanesPulse_LosesItsBitsToo()
    {
        var b = new RamBench(Gm).On(0).Ras().Cas().We().Dq(New);

        b.On(1).Low("cas_n", 300, 301).Next().ExpectStored(Signal.X);

        Assert.That(b.Chip.Broken, Does.Contain("tCAS"));
    }

    [Test]
    public void DataThatWasTakenAtTheFirstCas_OwesItsHoldInTheLaterLaneToo()
    {
        var b = new RamBench(Msm).On(0).Ras().Cas().We().Dq(New).Set(201, "dq", New ^ 0x100).Set(250, "dq", New);

        b.On(1).Low("cas_n", 300, 700).Next().ExpectStored(new(New, 0xFF00)).ExpectFindings("tDH");
    }
}
