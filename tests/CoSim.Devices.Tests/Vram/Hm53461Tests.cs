using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Vram;

internal sealed class Hm53461Tests
{
    private RamBench b;

    [SetUp]
    public void FillTwoRows() => b = new RamBench(Hm53461).Fill(1, 2);

    [Test]
    public void WeLowAsRasFalls_WritesOnlyThePlanesWhoseDqIsHigh() =>
        b.Write(0b0011).Mask(0b0110).Write(0b1100).ExpectRead(0b0101).ExpectFindings();

    [Test]
    public void AMask_LastsForItsPageAndNoLonger() =>
        b.Write(0, 1).Write(0, 2).Mask(0b0001).Ras().Cas(up: 300, column: 1).Cas(400, address: 350, column: 2)
            .We().Dq(0xF).Next().Write(0xF, 3).ExpectStored(1, 1).ExpectStored(1, 2).ExpectStored(0xF, 3).ExpectFindings();

    [Test]
    public void APage_HasNoLongerRasLimit() => b.Ras(10_000 + Ps).Cas().Cas(900, 1000, 800).ExpectFindings("tRAS");

    [Test]
    public void OeFall_AfterADelayedWrite_LeavesTheBusToTheController() =>
        b.Ras().Cas().We(300).Dq(5).Oe(300 + b.T("tOEH")).Expect(500, "dq", Signal.Z).Next().ExpectRead(5).ExpectFindings();

    [Test]
    public void BeforeAnyTransfer_TheSerialPortFloats() => b.Clock(2).Expect(0, "sdq", Signal.Z).ExpectFindings();

    [Test]
    public void ReadTransfer_StartsAtTheTapAndWraps() =>
        b.Transfer(254, 1).ExpectColumns(1, 254, 255).ExpectColumns(1, 0, 1).ExpectFindings();

    [Test]
    public void ReadTransfer_LeavesDqAlone() => b.Dt().Ras(row: 1).Cas().Expect(500, "dq", Signal.Z).ExpectFindings();

    [Test]
    public void ReadTransfer_WhileScRuns_ChangesRowAsDtRises() =>
        b.Transfer(0, 1).Dt(650).Ras(row: 2).Cas(column: 9).ExpectColumns(1, 0, 6).ExpectColumns(2, 9, 11).ExpectFindings();

    [Test]
    public void TheRegister_IsACopyOfTheRow() =>
        b.Transfer(0, 1).Write(~Pattern(1, 0), 0, 1).ExpectColumns(1, 0, 1).ExpectFindings();

    [Test]
    public void ATransferWithoutCas_UsesTheLastTap() =>
        b.Transfer(7, 1).Clock(3).Dt().Ras(row: 2).Next().ExpectColumns(2, 7, 8).ExpectFindings();

    [Test]
    public void SeHigh_HidesWordsThatScStillPasses() =>
        b.Transfer(0, 1).High("se_n", -100, 190).ExpectSerial(Signal.Z, Signal.Z).ExpectColumns(1, 2, 3).ExpectFindings();

    [Test]
    public void PseudoTransfer_TurnsThePortInAndWritesNothing() =>
        b.Transfer(0, 1).Clock(1).High("se_n", -50, 900).We(0, 40).Transfer(0, 2).Expect(0, "sdq", Signal.Z)
            .ExpectStored(Pattern(2, 5), 5, 2).ExpectFindings();

    [Test]
    public void WriteTransfer_StoresTheWholeRegister_WhateverIsOnDq() =>
        b.Transfer(0, 1).TurnIn(255).ShiftIn(0xA, 0xB).Mask(0).Transfer(0, 2)
            .ExpectStored(0xA, 255, 2).ExpectStored(0xB, 0, 2).ExpectStored(Pattern(1, 5), 5, 2).ExpectFindings();

    [Test]
    public void WriteTransfer_SetsTheNextTap() =>
        b.Transfer(0, 1).Mask(0).Transfer(9, 2).ShiftIn(0xC).Mask(0).Transfer(0, 2).ExpectStored(0xC, 9, 2).ExpectFindings();

    [Test]
    public void SeHigh_SkipsAWordOfASerialWrite() =>
        b.Transfer(0, 1).TurnIn(0).High("se_n", 90, 190).ShiftIn(0xA, ~Pattern(1, 1), 0xB).Mask(0).Transfer(0, 2)
            .ExpectStored(0xA, 0, 2).ExpectStored(Pattern(1, 1), 1, 2).ExpectStored(0xB, 2, 2).ExpectFindings();

    [Test]
    public void ScRise_InsideAPseudoTransfer_IsAViolation() => b.Transfer(0, 1).Sc(300).TurnIn().ExpectFindings("tSRS");

    [Test]
    public void ScRise_BeforeDtTurnsThePortOut_IsAViolation() =>
        b.TurnIn().Sc(300).Transfer(0, 1).ExpectFindings("tSRS");

    [Test]
    public void DtRise_AfterRas_IsAViolation() => b.Dt(900).Ras(row: 1).Cas().Next().Clock(1).ExpectFindings("tDTR");

    [Test]
    public void Cbr_IgnoresWeAndDt() =>
        b.Transfer(0, 1).Next().We(-100).Oe(-100).Cbr().Next().ExpectColumns(1, 0, 1).Next()
            .ExpectStored(Pattern(2, 0), 0, 2).ExpectFindings();

    [Test]
    public void AnyTransfer_RefreshesItsRow() =>
        b.Next(3e6).Transfer(0, 1).High("se_n", -50, 900).We(0, 40).Transfer(0, 2).Next(3e6)
            .ExpectStored(Pattern(1, 0), 0, 1).ExpectStored(Pattern(2, 0), 0, 2).ExpectFindings();
}
