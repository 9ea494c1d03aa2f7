using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Vram;

/// <summary>The transfers and stop points of the KM428C258. Rows 1 to 3 hold the pattern.</summary>
internal sealed class Km428c258SerialTests
{
    private RamBench b;

    [SetUp]
    public void Start() => b = new RamBench(Km).Fill(1, 2, 3);

    [Test]
    public void SerialRead_WithNoSplit_CountsStraightOnAndWraps() =>
        b.Transfer(254, 1).ExpectColumns(1, 254, 511).ExpectColumns(1, 0, 1).ExpectFindings();

    [Test]
    public void ReadTransfer_KeepsThePreviousWordUntilTheFirstSc() =>
        b.Transfer(0, 1).Clock(1).Transfer(9, 2).Expect(0, "sdq", Pattern(1, 0)).ExpectColumns(2, 9, 10).ExpectFindings();

    [TestCase(550)]
    [TestCase(950)]
    public void RealTimeTransfer_SwitchesAtDtOeRise_EvenAfterRas(double dtUp) =>
        b.Transfer(0, 1).Dt(dtUp).Ras(row: 2).Cas(column: 9).ExpectColumns(1, 0, (int)dtUp / 100).ExpectColumns(2, 9, 20)
            .ExpectFindings();

    [Test]
    public void OrdinaryTransfer_MayEndBeforeItsCas() =>
        b.Dt(20).Ras(row: 1).Cas(column: 9).Next().ExpectColumns(1, 9, 9).ExpectFindings();

    [Test]
    public void RealTimeTransfer_EndingBeforeItsCas_HasANegativeHold()
    {
        b.Transfer(0, 1).Sc(5).Dt(150).Ras(row: 2).Cas().Next().ExpectSerial(Signal.X).ExpectFindings("tCTH");
        Assert.That(b.Chip.Findings[0].Measured, Is.EqualTo(Time.Ns(-50)));
    }

    [Test]
    public void DtOe_HeldLowIntoTheNextCycle_BreaksTtrp() =>
        b.Dt(2100).Ras(row: 1).Cas().Next().Ras(row: 2).Cas().ExpectFindings("tTRP");

    [Test]
    public void Transfer_WithoutCas_WarnsAndReusesTheTap() =>
        b.Transfer(9, 1).Clock(3).Dt().Ras(row: 2).Next().ExpectColumns(2, 9, 9).ExpectFindings("transfer-without-cas");

    [Test]
    public void FirstTransfer_WithoutCas_HasNoPointer() =>
        b.Dt().Ras(row: 2).Next().ExpectSerial(Signal.X).ExpectFindings("transfer-without-cas", "unknown-read");

    [Test]
    public void SplitRead_FeedsTheOtherHalf_WhateverA8Is([Values(5, 261)] int tap) =>
        b.Transfer(250, 1).Dsf().Transfer(tap, 2).ExpectColumns(1, 250, 255).ExpectColumns(2, 261, 511)
            .ExpectColumns(1, 0, 1)
            .ExpectFindings();

    [Test]
    public void SecondSplit_ReplacesTheFirst() =>
        b.Transfer(255, 1).Dsf().Transfer(5, 2).Dsf().Transfer(7, 3).Clock(1).ExpectColumns(3, 263, 264).ExpectFindings();

    [Test]
    public void FullTransfer_CancelsAPendingSplit() =>
        b.Transfer(0, 1).Dsf().Transfer(5, 2).Transfer(255, 3).ExpectColumns(3, 255, 257).ExpectFindings();

    [Test]
    public void Boundary_InsideASplit_CorruptsTheRegister() =>
        b.Transfer(255, 1).Sc(400).Dsf().Transfer(0, 2).ExpectSerial(Signal.X).ExpectFindings("tSTH");

    [Test]
    public void Split_BeforeAnyFullTransfer_IsReported() =>
        b.Dsf().Mask(0x0F).Transfer(0, 1).ExpectStored(new((uint)Pattern(1, Column), 0x0F), row: 1)
            .ExpectFindings("split-without-pointer");

    [Test]
    public void Split_AgainstThePort_WarnsAndMovesTheData() =>
        b.Transfer(0, 1).Dsf().Mask(0xFF).Transfer(0, 2).ExpectColumns(1, 0, 0).Next()
            .ExpectStored(Pattern(1, 256), 256, 2).ExpectStored(Pattern(2, 255), 255, 2).ExpectFindings("split-direction");

    [Test]
    public void StopExample_JumpsAt383AndThenCarriesOn() =>
        b.SetStops(0x70).Transfer(351, 1).Dsf().Transfer(70, 2).ExpectColumns(1, 351, 383).ExpectColumns(2, 70, 130)
            .ExpectFindings();

    [TestCase(0x0F0, 255)]
    [TestCase(0x17F, 127)]
    [TestCase(0x030, 63)]
    [TestCase(0x010, 31)]
    [TestCase(0x000, 15)]
    public void StopCode_SetsTheFirstStop(int code, int stop) =>
        b.SetStops(code).Transfer(0, 1).Dsf().Transfer(3, 2).ExpectColumns(1, 0, stop).ExpectColumns(2, 259, 259)
            .ExpectFindings();

    [Test]
    public void NewStops_WaitForTheNextSplit() =>
        b.Transfer(0, 1).Dsf().Transfer(3, 2).SetStops(0).ExpectColumns(1, 0, 20).Dsf().Transfer(3, 2)
            .ExpectColumns(1, 21, 31).ExpectColumns(2, 259, 259).ExpectFindings();

    [Test]
    public void Cbrr_RestoresTheStopsAtOnce() =>
        b.SetStops(0).Transfer(0, 1).Dsf().Transfer(3, 2).Cbr().Next().ExpectColumns(1, 0, 255).ExpectColumns(2, 259, 259)
            .ExpectFindings();

    [Test]
    public void ProhibitedStopCode_IsReportedAndChangesNothing() =>
        b.SetStops(0x10).SetStops(0x20).Transfer(0, 1).Dsf().Transfer(3, 2).ExpectColumns(1, 0, 31)
            .ExpectColumns(2, 259, 259)
            .ExpectFindings("stop-code");

    [Test]
    public void SerialWrite_SkipsWordsWithSeHigh_AndIsStoredThroughTheMask() =>
        b.Transfer(0, 1).TurnIn(8).High("se_n", 80, 180).ShiftIn(0xFF, 0xFF, 0x00).Set(-10, "se_n", 1).Mask(0x0F)
            .Transfer(0, 2)
            .ExpectStored(Pattern(2, 8) | 0x0F, 8, 2).ExpectStored((Pattern(2, 9) & 0xF0) | (Pattern(1, 9) & 0x0F), 9, 2)
            .ExpectStored(Pattern(2, 10) & 0xF0, 10, 2).ExpectFindings();

    [Test]
    public void SplitWrite_StoresTheIdleHalf_AndThenJumps() =>
        b.TurnIn(255).ShiftIn(1, 2).Dsf().Mask(0xFF).Transfer(7, 2).ExpectStored(1, 255, 2)
            .ExpectStored(Pattern(2, 256), 256, 2)
            .ShiftIn([.. Enumerable.Repeat((Signal)0, 255), 3]).Mask(0xFF).Transfer(0, 3).ExpectStored(3, 7, 3)
            .ExpectFindings();

    [Test]
    public void Sc_InsideAWriteTransfer_LosesThePointerButNotTheData() =>
        b.Transfer(0, 1).Sc(300).Sc(400).Mask(0xFF).Transfer(0, 2).ExpectStored(Pattern(1, 5), 5, 2)
            .ShiftIn(1).Mask(0xFF).Transfer(0, 3).ExpectStored(Signal.X, 5, 3).ExpectFindings("tSRS");

    [Test]
    public void Sc_AtTheInstantOfRasFall_CountsFirst()
    {
        b.Transfer(0, 1).Sc(0).TurnIn().ExpectFindings("tSRS");
        Assert.That(b.Chip.Findings[0].Measured, Is.EqualTo(Time.Zero));
    }

    [Test]
    public void ClockFault_LosesThePointerUntilTheNextFullTransfer() =>
        b.Transfer(0, 1).Sc(-100, 1).ExpectSerial(Signal.X, Signal.X).Transfer(0, 1).ExpectColumns(1, 0, 1)
            .ExpectFindings("tSC");

    [Test]
    public void Sc_GoingUnknown_LosesThePointer() =>
        b.Transfer(0, 1).Set(-100, "sc", Signal.X).Set(-50, "sc", 0).ExpectSerial(Signal.X).ExpectFindings("unknown-input");

    [Test]
    public void RowFault_AfterTheCopy_CorruptsTheRegisterToo() =>
        b.Dt(20).Ras(70, 1).Cas(25, address: 20).Next().ExpectSerial(Signal.X).ExpectFindings("tRAS", "unknown-read");

    [Test]
    public void RunningPastTheWrittenWords_IsNoWarning() => b.Write(1).Transfer().ExpectSerial(1, Signal.X).ExpectFindings();

    [Test]
    public void Transfer_LatchesOnlyItsFirstCas_AndKeepsDqOff() =>
        b.Dt(750).Ras(row: 1).Cas(up: 300, column: 9).Cas(400, address: 350, column: 20).Expect(600, "dq", Signal.Z).Next()
            .ExpectColumns(1, 9, 9).ExpectFindings();

    [Test]
    public void Split_OverwritesTheLowEightBitsOfTheTapLatch() =>
        b.Transfer(300, 1).Dsf().Transfer(5, 2).Dt().Ras(row: 3).Next().ExpectColumns(3, 261, 261)
            .ExpectFindings("transfer-without-cas");

    [TestCase(false)]
    [TestCase(true, "tSTS")]
    public void StopPoint_IsABoundaryOnlyIfThePointerJumps(bool isPending, params string[] rules)
    {
        b.SetStops(0).Transfer(0, 1).Dsf().Transfer(0, 2).Transfer(15, 1);
        (isPending ? b.Dsf().Transfer(0, 2) : b).Sc(-1).Dsf().Transfer(0, 3).ExpectFindings(rules);
    }

    [Test]
    public void SeFault_InAWriteTransfer_CorruptsNothing() =>
        b.Transfer(0, 1).Set(1, "se_n", 1).Mask(0xFF).Transfer(0, 2).ExpectStored(Pattern(1, 5), 5, 2)
            .ExpectFindings("tREH");

    [Test]
    public void WriteTransfer_NeedsOnlyOneWe_AndWritesWithSeHigh([Values("wel_n", "weu_n")] string we) =>
        b.Transfer(0, 1).Set(-100, "se_n", 1).Low(we, 0, 40).Dq(0xFF, 0, 40).Transfer(0, 2)
            .ExpectStored(Pattern(1, 5), 5, 2).ExpectFindings();

    [Test]
    public void Cbrs_NeedsOnlyOneWe([Values("wel_n", "weu_n")] string we) =>
        b.Set(0, "a", 0).Low(we, 0, 40).Dsf().Cbr().Next().Transfer(0, 1).Dsf().Transfer(3, 2)
            .ExpectColumns(1, 0, 15).ExpectColumns(2, 259, 259).ExpectFindings();

    [Test]
    public void Sc_BeforeTheFirstTransfer_SamplesNothing() => b.Clock(20).Expect(0, "sdq", Signal.Z).ExpectFindings();

    [Test]
    public void UnknownSerialData_CorruptsOnlyItsBits() =>
        b.TurnIn(0).ShiftIn(new Signal(0xF0, 0x01)).Mask(0xFF).Transfer(0, 2).ExpectStored(new(0xF0, 0x01), 0, 2)
            .ExpectFindings("unknown-input");
}
