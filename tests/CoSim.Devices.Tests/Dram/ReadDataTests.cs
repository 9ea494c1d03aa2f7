using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Dram;

/// <summary>When a read's word is on the pins. A part has extended data out if its table has a tDOH.</summary>
[TestFixtureSource(typeof(RamBench), nameof(Parts))]
internal sealed class ReadDataTests(string part)
{
    private static readonly Signal First = Pattern(Row, Column);

    private RamBench b;

    private bool IsEdo => b.T("tDOH") > 0;

    [SetUp]
    public void FillTheRow() => b = new RamBench(part).Fill(Row);

    [TearDown]
    public void EveryDiagramIsLegal() => b.ExpectFindings();

    [Test]
    public void CasFall_TurnsTheOutputOnAtItsLowZTimeOrAtOnce() =>
        b.Ras().Cas().Oe().Expect(200 + b.T("tCLZ") - Ps, "dq", Signal.Z).Expect(200 + b.T("tCLZ"), "dq", Signal.X);

    [Test]
    public void CasRise_InsideAPage_EndsTheWordOnlyInFastPageMode() =>
        b.Ras().Cas(up: 400).Cas(500, column: Column + 1, address: 300).Oe()
            .ExpectUntil(IsEdo ? 500 + b.T("tDOH") : 400 + b.T("tOH"), "dq", First);

    [Test]
    public void RasRise_AfterCas_EndsExtendedData() =>
        b.Ras().Cas().Oe(up: 1000).Expect(800, "dq", IsEdo ? First : Signal.Z)
            .Expect(800 + b.T("tOFF tREZ"), "dq", Signal.Z);

    [Test]
    public void WePulse_AfterCas_EndsExtendedDataForGood() =>
        b.Ras().Cas(up: 400).Oe().We(500, 550).Expect(500, "dq", IsEdo ? First : Signal.Z).Expect(700, "dq", Signal.Z);

    [Test]
    public void OePulse_ShorterThanItsAccessTime_NeverShowsTheWord()
    {
        b.Ras().Cas().Oe(300, 305);
        Assert.That(Enumerable.Range(300, 100).Select(at => b.Chip.DriveAt(b.Origin + at, "dq").State),
            Has.None.EqualTo(DriveState.Data));
    }

    [Test]
    public void Oe_LoweredAgainWhileCasIsLow_BringsTheWordBack() =>
        b.Ras().Cas().Oe(up: 300).Oe(400).Expect(399, "dq", Signal.Z).ExpectFrom(400 + b.T("tOEA tOAC"), "dq", First);

    [Test]
    public void Oe_LoweredAgainAfterCasHasRisen_BringsItBackOnlyWhereOeIsAGate() =>
        b.Ras().Cas(up: 300).Oe(up: 400).Oe(500).Expect(600, "dq", b.IsKm ? First : Signal.Z);

    [Test]
    public void HiddenRefresh_KeepsTheWord() =>
        b.Ras().Cas(up: 2400).Oe(up: 2500).Next().Ras().Expect(400, "dq", First).ExpectUntil(900 + b.T("tOH"), "dq", First);

    [Test]
    public void WeFall_InAHiddenRefresh_WritesNothing() =>
        b.Ras().Cas(up: 2400).Oe(up: 2500).Next().Ras().We(100).Expect(400, "dq", b.IsKm ? Signal.Z : First).Next()
            .ExpectStored(First);

    [Test]
    public void EarlyWrite_NeverDrives() => b.Ras().Cas().We().Dq(5, to: 300).Oe(50).Expect(200, "dq", Signal.Z)
        .Expect(600, "dq", Signal.Z).Next().ExpectStored(5);

    [Test]
    public void ReadModifyWrite_GivesTheOldWordAndStoresTheNew() =>
        b.Ras().Cas().Oe(up: 400).Dq(5, 450).We(500).Expect(400, "dq", First).Next().ExpectRead(5);
}
