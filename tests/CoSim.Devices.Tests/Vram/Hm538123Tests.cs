using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Vram;

/// <summary>The double buffer, QSF and other quirks of the HM538123. Rows 1 to 3 hold the pattern.</summary>
internal sealed class Hm538123Tests
{
    private RamBench b;

    [SetUp]
    public void Start() => b = new RamBench(Hm).Fill(1, 2, 3);

    [TestCase(10, "", 100, 30)]
    [TestCase(12, "", 120, 40)]
    [TestCase(15, "", 150, 50)]
    [TestCase(10, "trqh=70 tsqd=20", 70, 20)]
    public void Qsf_IsUnknownDuringEachOfItsDelays(int grade, string options, double rqh, double sqd)
    {
        b = new RamBench(Hm, grade, options);
        b.Expect(-1000, "qsf", Signal.X).Fill(Row).Dt().Ras().Cas(column: 255).ExpectFrom(rqh, "qsf", 1).Next()
            .Dsf().Dt().Ras().Cas().ExpectUntil(0, "qsf", 1).ExpectFrom(b.Max("tRQD"), "qsf", 0).Next()
            .Sc(0).ExpectUntil(0, "qsf", 0).ExpectFrom(sqd, "qsf", 1).Next()
            .Dt().Ras().Cas().Expect(1, "qsf", 1).ExpectFindings();
    }

    [Test]
    public void SpecialRead_RunsBesideScAndFollowsWord255() =>
        b.Transfer(240, 1).Dsf().Dt().Ras(row: 2).Cas(column: 9).ExpectColumns(1, 240, 255).ExpectColumns(2, 9, 255)
            .ExpectColumns(2, 0, 1).ExpectFindings();

    [Test]
    public void SpecialRead_AfterWord255_WaitsForTheNextPass() =>
        b.Transfer(255, 1).Clock(1).Dsf().Transfer(9, 2).ExpectColumns(1, 0, 255).ExpectColumns(2, 9, 9).ExpectFindings();

    [Test]
    public void SpecialRead_WithQsfLow_ChangesNothing() =>
        b.Transfer(255, 1).Dsf().Transfer(9, 2).Dsf().Transfer(20, 3).Clock(1).ExpectColumns(2, 9, 9)
            .ExpectFindings("ignored-transfer");

    [Test]
    public void SpecialRead_WithoutAnInitialization_IsIgnored() =>
        b.Dsf().Transfer(0, 1).ExpectSerial(Signal.Z).Transfer(0, 1).TurnIn().Dsf().Transfer(0, 1).Expect(0, "qsf", 1)
            .ExpectFindings("ignored-transfer", "ignored-transfer");

    [Test]
    public void SpecialRead_WhileQsfRises_WarnsAndIsAccepted() =>
        b.Transfer(255, 1).Dsf().Transfer(255, 2).Sc(-10).Dsf().Transfer(9, 3).ExpectColumns(2, 255, 255)
            .ExpectColumns(3, 9, 9)
            .ExpectFindings("qsf-rising");

    [Test]
    public void NewRegister_ReadBeforeItsRasRises_IsUnknownUntilThen() =>
        b.Transfer(255, 1).Dsf().Dt().Ras(row: 2).Cas(column: 9).Next(100).ExpectColumns(1, 255, 255)
            .ExpectSerial(Enumerable.Repeat(Signal.X, 7)).ExpectColumns(2, 16, 17).ExpectFindings("tSRD");

    [TestCase(0)]
    [TestCase(-Ps, "tSRD")]
    public void NewRegister_NeedsTsrd(double slack, params string[] rules) =>
        b.Transfer(255, 1).Sc(400).Sc(800 + b.Min("tSRD") + slack).Dsf().Transfer(9, 2).ExpectFindings(rules);

    [Test]
    public void SeHigh_StopsNeitherThePointerNorTheSwitch() =>
        b.Transfer(255, 1).Dsf().Transfer(9, 2).High("se_n", -100, 170).Clock(2).Expect(0, "qsf", 1)
            .ExpectColumns(2, 10, 10).ExpectFindings();

    [Test]
    public void Initialization_BlursTheOutputAndDiscardsAWaitingRow() =>
        b.Transfer(0, 1).Clock(1).Dsf().Transfer(9, 2).Dt().Ras(row: 3).Cas(column: 255)
            .ExpectUntil(0, "sdq", Pattern(1, 0)).Next()
            .Expect(-1, "sdq", Signal.X).ExpectColumns(3, 255, 255).ExpectColumns(3, 0, 0).ExpectFindings();

    [Test]
    public void Initialization_WithSdqStillDriven_Warns() =>
        b.TurnIn().Drive("sdq", -100, 1, 1).Transfer().ExpectFindings("late-serial-input");

    [Test]
    public void Transfer_WithoutCas_ReloadsTheLastStartAddress() =>
        b.Transfer(9, 1).Clock(3).Dt().Ras(row: 2).Next().ExpectColumns(2, 9, 9).ExpectFindings();

    [Test]
    public void Sc_InsideAnInitialization_LosesThePointerAndThenALowQsf() =>
        b.Sc(400).Transfer(0, 1).Dsf().Transfer(0, 2).Expect(-1, "qsf", 0).ExpectSerial(Signal.X).Expect(0, "qsf", Signal.X)
            .ExpectFindings("tSRS", "unknown-read");

    [Test]
    public void PseudoTransfer_KeepsTheRowTheRegisterAndALowQsf() =>
        b.Transfer(0, 1).Dsf().Transfer(0, 2).We(0, 40).High("se_n", -50, 900).Transfer(255, 2)
            .ExpectStored(Pattern(2, 5), 5, 2)
            .ShiftIn(0x11, 0x22).Expect(0, "qsf", 0).Dsf().Mask(0).Transfer(0, 3)
            .ExpectStored(0x11, 255, 3).ExpectStored(0x22, 0, 3).ExpectStored(Pattern(1, 5), 5, 3).ExpectFindings();

    [Test]
    public void SerialWrite_WithNoPointer_CorruptsTheWholeRegister() =>
        b.Transfer(0, 1).Sc(400).TurnIn().ShiftIn(1).Mask(0).Transfer(0, 3).ExpectStored(Signal.X, 200, 3)
            .ExpectFindings("tSRS");

    [Test]
    public void ColumnA8_IsIgnoredAndUntimed() =>
        b.Set(201, "a", new(Column, 0x100)).Write(7, column: 0x100 | Column).ExpectStored(7).ExpectFindings();

    [Test]
    public void ColourSet_IgnoresTheAddress_AndReadsAsX() =>
        b.Dsf().Ras().Cas().Set(0, "a", Signal.X).We(300).Dq(7).Next().Dsf().ExpectRead(Signal.X).Flash(0xFF)
            .ExpectStored(7).ExpectFindings();

    [TestCase(0, true)]
    [TestCase(-Ps, false)]
    public void DelayedWrite_ShowsTheOldWordOnlyIfItIsSlow(double slack, bool isShown)
    {
        var we = 200 + b.Min("tCWD") + slack;
        b.Write(1).Ras().Cas().We(we).Dq(2, we, 400).Oe(450).Expect(600, "dq", isShown ? 1 : Signal.X).ExpectFindings();
    }

    [Test]
    public void SecondCas_InACbr_WarnsAndAccessesNothing() =>
        b.Write(1, row: 0).Cbr().Cas().We().Dq(2).Next().ExpectStored(1, row: 0).ExpectFindings("cas-in-cbr");

    [Test]
    public void LongCbr_IsNoSelfRefresh() => b.Cbr(200_000).ExpectFindings("tRAS");

    [Test]
    public void FirstTransfer_WithoutCas_HasNoPointer() =>
        b.Dt().Ras(row: 2).Next().ExpectSerial(Signal.X).ExpectFindings("unknown-read");

    [Test]
    public void WeFall_SoonAfterRas_IsLegalIfCasHasRisen() => b.Ras().Cas().We(801, 900).ExpectFindings();
}
