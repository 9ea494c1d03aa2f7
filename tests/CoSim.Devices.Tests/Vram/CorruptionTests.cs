using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Vram;

/// <summary>What each fault makes unknown in the KM428C258's masks, transfers and serial port.</summary>
internal sealed class CorruptionTests
{
    private const string Unknown = "unknown-input";

    private RamBench b;

    [SetUp]
    public void Start() => b = new RamBench(Km).Fill(1, 2, 3);

    [Test]
    public void UnknownData_OnAMaskedBit_IsIgnored() =>
        b.Mask(0x0F).Write(new(0x05, Unknown: 0xF0), row: 1).ExpectStored((Pattern(1, Column) & 0xF0) | 5, row: 1)
            .ExpectFindings();

    [Test]
    public void UnknownColumn_LosesOnlyTheBitsThatTheMaskLetsIn() =>
        b.Mask(0x0F).Ras(row: 1).Cas().Set(100, "a", new(Column, Unknown: 1)).We().Dq(0).Next()
            .ExpectStored(new((uint)Pattern(1, Column), 0x0F), row: 1).ExpectFindings(Unknown);

    [Test]
    public void UnknownEnable_InABlockWrite_LosesOnlyItsOwnColumnAndNibble() =>
        b.LoadColour(0xA5).Ras(row: 1).Cas().High("dsf", 150, 700).We().Dq(new(0xBF, Unknown: 0x40)).Next()
            .ExpectStored(0xA5, Column + 1, 1).ExpectStored(new(0xA5, 0xF0), Column + 2, 1).ExpectFindings(Unknown);

    [Test]
    public void UnknownMaskBit_InABlockWrite_LosesThatBit() =>
        b.LoadColour(0xA5).Mask(new(0xFF, Unknown: 1)).Ras(row: 1).Cas().High("dsf", 150, 700).We().Dq(0xFF).Next()
            .ExpectStored(new(0xA5, 1), row: 1).ExpectFindings(Unknown);

    [Test]
    public void UnknownMaskBit_InAWriteTransfer_LosesThatBitOfEachWord() =>
        b.Transfer(0, 1).Mask(new(0xFF, Unknown: 1)).Transfer(0, 2).ExpectStored(new((uint)Pattern(1, 7), 1), 7, 2)
            .ExpectFindings(Unknown);

    [Test]
    public void UnknownWe_AsRasFalls_LosesTheWordThatIsWritten_WhateverTheMaskRegisterHolds() =>
        b.LoadMask(0x0F).Set(-50, "we_n", Signal.X).Set(40, "we_n", 1).Write(5, row: 1).ExpectStored(Signal.X, row: 1)
            .ExpectFindings(Unknown);

    [Test]
    public void MaskThatIsNotHeld_LosesAWordThatIsAlreadyWritten() =>
        new RamBench(Km, options: "limit=tMH:300").We(0).Dq(0xFF, 0, 250).Ras().Cas().Next().ExpectStored(Signal.X)
            .ExpectFindings("tMH");

    [Test]
    public void UnknownDsf_InACbrRefresh_LosesNoRow() =>
        new RamBench(Km).Fill(0, 1).Set(-50, "a", 1).Set(-50, "dsf", Signal.X).Set(90, "dsf", 0).Cbr().Next()
            .ExpectStored(Pattern(0, Column), row: 0).ExpectStored(Pattern(1, Column), row: 1).ExpectFindings(Unknown);

    [Test]
    public void WeThatIsNotHeld_InAReadTransfer_LosesItsRow() =>
        b.We(1, 100).Transfer(0, 1).ExpectStored(Signal.X, row: 1).ExpectFindings("tRWH");

    [Test]
    public void ColourThatWasNeverLoaded_WithCorruptOff_WritesNothing() =>
        new RamBench(Km, options: "corrupt=off").Fill(1).Flash(0xFF, 1).ExpectStored(Pattern(1, Column), row: 1)
            .ExpectFindings("unset-register");

    [Test]
    public void RowThatOnlyAFlashWriteFilled_NeedsItsRefresh() =>
        new RamBench(Km).LoadColour(5).Flash(0xFF).Next(b.Max("tREF")).ExpectStored(Signal.X).ExpectFindings("tREF");

    [Test]
    public void UnknownRow_InAReadTransfer_LosesTheRegister() =>
        b.Transfer(0, 3).Dt().Ras().Set(0, "a", new(0x10, Unknown: 1)).Cas(column: 0).Next().ExpectSerial(Signal.X)
            .ExpectFindings(Unknown);

    [Test]
    public void UnknownCycle_LosesThePointerOnlyIfItMayBeATransfer([Values] bool isDtLow) =>
        (isDtLow ? b.Transfer(0, 1).Dt() : b.Transfer(0, 1)).Set(-50, "dsf", Signal.X).Set(90, "dsf", 0).Ras(row: 2).Next()
            .ExpectSerial(isDtLow ? Signal.X : Pattern(1, 0)).ExpectFindings(Unknown);

    [Test]
    public void UnknownTap_LosesThePointer() =>
        b.Dt().Ras(row: 1).Cas().Set(100, "a", new(Column, Unknown: 1)).Next().ExpectSerial(Signal.X)
            .ExpectFindings(Unknown, "unknown-read");

    [Test]
    public void TapThatIsNotHeld_LosesThePointer_EvenOnceTheTransferHasEnded([Values(20, 600)] double dtUp)
    {
        b.Dt(dtUp).Ras(row: 1).Cas().Set(201, "a", 0).Next().ExpectStored(Pattern(1, Column), row: 1).ExpectSerial(Signal.X);

        Assert.That(b.Chip.Broken[0], Is.EqualTo("tCAH"));
    }

    [Test]
    public void ScThatRisesJustBeforeAWriteTransfer_LosesTheTapThatComesLater() =>
        b.Transfer(0, 1).Sc(-1).TurnIn(5).ShiftIn(1).Mask(0xFF).Transfer(0, 2).ExpectStored(Signal.X, 9, 2)
            .ExpectFindings("tSRS");

    [Test]
    public void ShortSc_LosesTheWordAndThePointer_ButNotTheRegister() =>
        b.Transfer(0, 1).Sc(0, high: 1).Expect(60, "sdq", Signal.X).Next(100).ExpectSerial(Signal.X)
            .Mask(0xFF).Transfer(0, 2).ExpectStored(Pattern(1, 7), 7, 2).ExpectFindings("tSC");

    [Test]
    public void UnknownSc_LosesTheWordAtOnce() =>
        b.Transfer(0, 1).Set(0, "sc", 1).Set(10, "sc", Signal.X).Expect(60, "sdq", Signal.X).Next().ExpectFindings(Unknown);

    [Test]
    public void LostPointer_StaysLostThroughAJump() =>
        b.Transfer(254, 1).Dsf().Transfer(5, 2).Sc(0, high: 1).Next(100).ExpectSerial(Signal.X, Signal.X, Signal.X)
            .ExpectFindings("tSC");

    [Test]
    public void SerialInputThatIsNotHeld_LosesOnlyItsWord() =>
        b.TurnIn(0).ShiftIn(1).Drive("sdq", -20, 1, 2).Clock(1).ShiftIn(3).Mask(0xFF).Transfer(0, 2)
            .ExpectStored(1, 0, 2).ExpectStored(Signal.X, 1, 2).ExpectStored(3, 2, 2).ExpectFindings("tSDH");

    [Test]
    public void ShortSe_InSerialOutput_LosesNothingInTheRegister() =>
        b.Transfer(0, 1).Clock(1).High("se_n", 0, 1).Next().Mask(0xFF).Transfer(0, 2).ExpectStored(Pattern(1, 0), 0, 2)
            .ExpectFindings("tSEP");

    [Test]
    public void UnknownSe_InSerialOutput_MakesThePinsUnknown() =>
        b.Transfer(0, 1).Clock(1).Set(0, "se_n", Signal.X).Expect(200, "sdq", Signal.X).ExpectFindings(Unknown);

    [Test]
    public void SplitRead_TooSoonAfterABoundary_LosesBothHalves() =>
        b.Transfer(255, 1).Sc(-1).Dsf().Transfer(0, 2).ExpectSerial(Enumerable.Repeat(Signal.X, 258))
            .ExpectFindings("tSTS", "unknown-read");

    [Test]
    public void SplitWrite_TooSoonAfterABoundary_LosesItsRow_ButNotTheRegister() =>
        b.Transfer(0, 1).TurnIn(255).Drive("sdq", -100, 60, 1).Sc(-1).Dsf().Mask(0xFF).Transfer(0, 2)
            .ExpectStored(Signal.X, 7, 2).ExpectStored(Signal.X, 300, 2)
            .Mask(0xFF).Transfer(0, 3).ExpectStored(Pattern(1, 7), 7, 3).ExpectFindings("tSTS");

    [Test]
    public void SplitWrite_WithALostPointer_LosesBothHalvesOfItsRow() =>
        b.Transfer(0, 1).TurnIn(0).Drive("sdq", -50, 60, 1).Sc(0, high: 1).Next().Dsf().Mask(0xFF).Transfer(0, 2)
            .ExpectStored(Signal.X, 7, 2).ExpectStored(Signal.X, 300, 2).ExpectFindings("tSC");

    [Test]
    public void Sc_BeforeTheTapOfAnEndedTransfer_LosesThePointer()
    {
        b.Transfer(0, 1).Dt(150).Ras(row: 2).Cas(400).Sc(300).Next().ExpectSerial(Signal.X);

        Assert.That(b.Chip.Findings.Single(one => one.Rule == "tCSD").Measured, Is.EqualTo(Time.Ns(-100)));
    }
}
