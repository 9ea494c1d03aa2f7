using static CoSim.Devices.Tests.Vram.VramBench;

namespace CoSim.Devices.Tests.Vram;

/// <summary>Both edges of every output window, with times from the parameter tables.</summary>
[TestFixture(Km, 6)]
[TestFixture(Km, 7)]
[TestFixture(Km, 8)]
[TestFixture(Hm, 10)]
[TestFixture(Hm, 12)]
[TestFixture(Hm, 15)]
internal sealed class OutputWindowTests(string part, int grade)
{
    private static readonly Signal First = Pattern(Row, Column);
    private static readonly Signal Second = Pattern(Row, Column + 1);

    private VramBench b;

    [SetUp]
    public void FillTheRow() => b = new VramBench(part, grade).Fill(Row);

    [TearDown]
    public void EveryDiagramIsLegal() => b.ExpectFindings();

    [Test]
    public void Read_WithAnEarlyCas_WaitsForRas() =>
        b.Ras().Cas(30, address: 25).Oe(25).ExpectFrom(b.Max("tRAC"), "dq", First);

    [Test]
    public void Read_WithALateCas_WaitsForCas() => b.Ras().Cas().Oe().ExpectFrom(200 + b.Max("tCAC"), "dq", First);

    [Test]
    public void Read_WithALateAddress_WaitsForIt() =>
        b.Ras().Cas(address: 200).Oe().ExpectFrom(200 + b.Max("tAA"), "dq", First);

    [Test]
    public void Read_WithALateOe_IsUnknownFromItsFallUntilItsAccessTime() =>
        b.Ras().Cas().Oe(300).Expect(300 - Ps, "dq", Signal.Z).Expect(300, "dq", Signal.X)
            .ExpectFrom(300 + b.Max(Of("tOEA", "tOAC")), "dq", First);

    [Test]
    public void Read_LeavesHighZNoSoonerThanItsLowZTime()
    {
        var lowZ = 200 + (b.IsKm ? b.Min("tCLZ") : 0);
        b.Ras().Cas().Oe().Expect(lowZ - Ps, "dq", Signal.Z).Expect(lowZ, "dq", Signal.X);
    }

    [Test]
    public void PageRead_WaitsForTheCasPrecharge() =>
        b.Ras().Cas(up: 400).Cas(400 + b.Min("tCP"), address: 300, column: Column + 1).Oe()
            .ExpectFrom(400 + b.Max(Of("tCPA", "tACP")), "dq", Second);

    [Test]
    public void PageRead_KeepsItsWordPastCasOnlyWithExtendedDataOut() =>
        b.Ras().Cas(up: 400).Cas(500, column: Column + 1, address: 300).Oe()
            .ExpectUntil(b.IsKm ? 500 + b.Min("tDOH") : 400, "dq", First);

    [Test]
    public void OeRise_TurnsTheOutputOff() => ExpectTurnOff(b.Ras().Cas().Oe(up: 400), 400, Of("tOEZ", "tOFF2"), "dq");

    [Test]
    public void CasRise_AfterRas_TurnsTheOutputOff() =>
        ExpectTurnOff(b.Ras().Cas(up: 900).Oe(up: 1000), 900, Of("tOFF", "tOFF1"), "dq");

    [Test]
    public void RasRise_AfterCas_TurnsExtendedDataOff() =>
        ExpectTurnOff(b.Ras().Cas().Oe(up: 1000), b.IsKm ? 800 : 700, Of("tOFF", "tOFF1"), "dq");

    [Test]
    public void WeFall_AfterCas_TurnsExtendedDataOffForGood()
    {
        b.Ras().Cas(up: 400).Oe().We(500, 550);
        var off = b.IsKm ? 500 + b.Max("tWEZ") : 400 + b.Max("tOFF1");
        b.ExpectUntil(b.IsKm ? 500 : 400, "dq", First).ExpectFrom(off, "dq", Signal.Z).Expect(700, "dq", Signal.Z);
    }

    [Test]
    public void OePulse_ShorterThanItsAccessTime_NeverShowsTheWord()
    {
        b.Ras().Cas().Oe(300, 305);
        Assert.That(Enumerable.Range(300, 100).Select(at => b.Chip.DriveAt(b.Origin + at, "dq").State),
            Has.None.EqualTo(DriveState.Data));
    }

    [Test]
    public void Oe_LoweredAgain_BringsTheWordBack() =>
        b.Ras().Cas().Oe(up: 300).Oe(400).Expect(399, "dq", Signal.Z)
            .ExpectFrom(400 + b.Max(Of("tOEA", "tOAC")), "dq", First);

    [Test]
    public void HiddenRefresh_KeepsTheWord() =>
        b.Ras().Cas(up: 2400).Oe(up: 2500).Next().Ras().Expect(400, "dq", First).ExpectUntil(900, "dq", First);

    [Test]
    public void SerialRead_HoldsEachWordIntoTheNextClock() =>
        b.Transfer().Sc(0).Sc(100).ExpectFrom(b.Max("tSCA"), "sdq", First)
            .ExpectUntil(100 + b.Min("tSOH"), "sdq", First).ExpectFrom(100 + b.Max("tSCA"), "sdq", Second);

    [Test]
    public void SerialRead_AtFullSpeed_GivesAFlopOnScThePreviousWord()
    {
        var period = b.Min("tSCC");
        b.Transfer().Sc(0, 10).Sc(period, 10).Sc(2 * period, 10).Expect(period, "sdq", First)
            .Expect(2 * period, "sdq", Second);
    }

    [Test]
    public void SeRise_TurnsTheSerialOutputOff() => ExpectTurnOff(b.Transfer().Clock(1).Set(0, "se_n", 1), 0, "tSEZ", "sdq");

    [Test]
    public void SeFall_ShowsTheWordThatScReachedMeanwhile() =>
        b.Transfer().High("se_n", -100, 300).Clock(2).Expect(100 - Ps, "sdq", Signal.Z).Expect(100, "sdq", Signal.X)
            .ExpectFrom(100 + b.Max("tSEA"), "sdq", Second);

    [Test]
    public void WriteTransfer_TurnsTheSerialOutputOff() =>
        ExpectTurnOff(b.Transfer().Clock(1).Mask(0).Dt().Ras().Cas(), 0, Of("tSDZ", "tSRZ"), "sdq");

    [Test]
    public void TurningToOutput_StartsAtTheFirstScOrAtTheLowZTime()
    {
        var lowZ = b.IsKm ? 1000 : b.Min("tRLZ");
        b.TurnIn().Dt().Ras().Cas().Sc(1000).Expect(lowZ - Ps, "sdq", Signal.Z).Expect(lowZ, "sdq", Signal.X)
            .ExpectFrom(1000 + b.Max("tSCA"), "sdq", First);
    }

    [Test]
    public void UnknownWindow_StandsInAsNeitherNeighbour()
    {
        b.Transfer().Clock(1).Sc(0);
        Assert.That(b.Chip.DriveAt(b.Origin + 10, "sdq").Word.Value, Is.Not.AnyOf(First.Value, Second.Value));
    }

    private string Of(string km, string hm) => b.IsKm ? km : hm;

    private static void ExpectTurnOff(VramBench bench, double edge, string symbol, string pin) =>
        bench.ExpectUntil(edge + bench.Min(symbol), pin, First).ExpectFrom(edge + bench.Max(symbol), pin, Signal.Z);
}
