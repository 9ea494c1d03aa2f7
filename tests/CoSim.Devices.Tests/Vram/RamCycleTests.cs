using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Vram;

/// <summary>The cycles of the random port that both parts have.</summary>
[TestFixture(Km)]
[TestFixture(Hm)]
internal sealed class RamCycleTests(string part)
{
    private RamBench b;

    [SetUp]
    public void Start() => b = new(part);

    [Test]
    public void EarlyWrite_StoresTheWordAndKeepsDqOff() =>
        b.Oe().Ras().Cas().We().Dq(0x5A).Expect(400, "dq", Signal.Z).Next().ExpectRead(0x5A).ExpectFindings();

    [Test]
    public void LateWrite_LatchesAtEachWeFall() =>
        b.Ras().Cas().We(300, 400).We(500).Dq(1, 250, 450).Dq(2, 450).Next().ExpectStored(2).ExpectFindings();

    [Test]
    public void ReadModifyWrite_GivesTheOldWordAndStoresTheNew() =>
        b.Write(1).Ras().Cas().Oe(up: 400).Dq(2, 450).We(500).Expect(400, "dq", 1).Next().ExpectStored(2).ExpectFindings();

    [Test]
    public void Page_MixesReadsAndWrites() =>
        b.Ras().Cas(up: 300).We(up: 300).Dq(7, to: 300).Cas(400).Oe(350).Expect(600, "dq", 7).ExpectFindings();

    [TestCase(0, true, true)]
    [TestCase(-Ps, true, false)]
    [TestCase(0, false, false)]
    public void LateWrite_TakesTheLongerCycleLimitOnlyIfItIsSlowAndOeWasLow(double slack, bool oeIsLow, bool isRmw)
    {
        var we = 200 + b.Min("tCWD") + slack;
        b.Write(1).Ras().Cas().We(we).Dq(2, we).Oe(200, oeIsLow ? 205 : 200).Next().Ras();
        Assert.That(b.Chip.End().Rules.Single(rule => rule.Rule == "tRWC").Checked, Is.EqualTo(isRmw ? 1 : 0));
    }

    [Test]
    public void MaskedWrite_KeepsThePlanesWithAZero_ForOneRasCycle() =>
        b.Write(0).Mask(0x3C).Write(0xFF).ExpectStored(0x3C).Write(0xFF).ExpectStored(0xFF).ExpectFindings();

    [Test]
    public void FlashWrite_PaintsTheMaskedPlanesOfTheWholeRow() =>
        b.Write(0, 0).Write(0xFF, b.Columns - 1).LoadColour(0xA5).Flash(0x0F)
            .ExpectStored(0x05, 0).ExpectStored(0xF5, b.Columns - 1).ExpectStored(Signal.X, 0, Row + 1).ExpectFindings();

    [Test]
    public void FlashWrite_WithNoColour_IsReportedAndWritesX() =>
        b.Write(0).Flash(0x0F).ExpectStored(new(0, 0x0F)).ExpectFindings("unset-register");

    [Test]
    public void Read_IgnoresWeAndDqAtRasFall() =>
        b.Write(9).We(0, 1).ExpectRead(9).Set(-50, "we_n", Signal.X).Set(50, "we_n", 1).ExpectRead(9).ExpectFindings();

    [Test]
    public void EveryPin_ChangingWithItsStrobe_CountsAsNew() =>
        b.Ras().Cas(address: 200).We(200).Dq(0x42, 200).Next().ExpectStored(0x42).ExpectFindings();

    [Test]
    public void SameRowAndColumn_LeavesNoEdgeForTrad() =>
        b.Write(3, column: Row).ExpectRead(3, column: Row).ExpectFindings();

    [Test]
    public void WeFall_WithCasHigh_WritesNothing() =>
        b.Write(1).Ras().Cas(up: 400).We(400).Dq(2, 300).Next().ExpectStored(1).ExpectFindings();

    [Test]
    public void RowFault_CorruptsTheRowAndWhatTheCycleWrites_AndSaysSo()
    {
        b.Fill(Row, Row + 1).Ras().Next(800 + 30).Write(0x11).ExpectStored(Signal.X).ExpectStored(Signal.X, 0)
            .ExpectStored(Pattern(Row + 1, 0), 0, Row + 1).ExpectRead(Signal.X, 0).ExpectFindings("tRP", "unknown-read");

        Assert.That(b.Chip.Peek(b.Origin, (Row * b.Columns) + Column).Value, Is.Not.EqualTo(0x11));
        Assert.That(b.Chip.Findings.Select(finding => finding.Message), Is.EqualTo(new[]
        {
            $"RAS was high for 30 ns (from 1800 ns), needs {b.Min("tRP")} ns. Row 0x012 is now unknown.",
            "row 0x012, column 0x000 was read as unknown: the tRP violation at 1830 ns corrupted it.",
        }));
    }

    [Test]
    public void DataFault_CorruptsOnlyThePlanesWritten() =>
        b.Write(0).Write(0, Column + 1).Mask(0x0F).Ras().Cas().We().Dq(0xFF, to: 201).Next()
            .ExpectStored(new(0, 0x0F)).ExpectStored(0, Column + 1).ExpectFindings("tDH");

    [Test]
    public void ColumnFault_InARead_GivesX() => b.Write(1).Set(201, "a", 0).ExpectRead(Signal.X).ExpectFindings("tCAH");

    [Test]
    public void MaskFault_CorruptsTheWordsWritten() =>
        b.Fill(Row).Mask(0x01, until: 1).Write(0).ExpectStored(Signal.X).ExpectStored(Pattern(Row, 0), 0)
            .ExpectFindings("tMH");

    [Test]
    public void TurnaroundFault_CorruptsNothing() =>
        b.Write(1).Ras().Cas().Oe(up: 400).Dq(2, 401).We(500).Next().ExpectStored(2)
            .ExpectFindings(b.IsKm ? "tOED" : "tODD");

    [Test]
    public void DataTooSoonAfterOe_IsTheFirstMessage_EvenIfWeFallsWithIt() =>
        b.Write(1).Ras().Cas().Oe(up: 400).Dq(2, 410).We(410).ExpectFindings(b.IsKm ? "tOED" : "tODD", "contention");

    [Test]
    public void FlashWrite_DoesNotTimeItsCasPulses() =>
        b.LoadColour(7).Low("cas_n", 200, 201).Low("cas_n", 202, 203).Flash(0xFF).ExpectStored(7).ExpectFindings();

    [Test]
    public void LateWrite_WhileTheChipDrives_IsContentionAndStoresX() =>
        b.Write(1).Ras().Cas().Oe().Dq(2, 500).We(500).Next().ExpectStored(Signal.X).ExpectFindings("contention");

    [Test]
    public void Controller_DrivingDuringARead_IsContention() =>
        b.Write(1).Ras().Cas().Oe().Dq(2, 400).Next().ExpectStored(1).ExpectFindings("contention");

    [Test]
    public void PulledUpBus_CountsAsReleased() =>
        b.Write(1).Set(-100, "dq", Signal.Pulled(0xFF)).ExpectRead(1).ExpectFindings();

    [Test]
    public void UnknownDataBit_CorruptsOnlyItsPlane() =>
        b.Write(new(0xF0, 0x01)).ExpectStored(new(0xF0, 0x01)).ExpectFindings("unknown-input");

    [Test]
    public void UnknownMaskBit_CorruptsOnlyItsPlane() =>
        b.Write(0).Mask(new(0xF0, 0x01)).Write(0xFF).ExpectStored(new(0xF0, 0x01)).ExpectFindings("unknown-input");

    [Test]
    public void UnknownColumnBit_CorruptsBothCandidates() =>
        b.Fill(Row).Ras().Cas().Set(100, "a", new(4, 1)).We().Dq(1).Next()
            .ExpectStored(Signal.X, 4).ExpectStored(Signal.X, 5).ExpectStored(Pattern(Row, 6), 6)
            .ExpectFindings("unknown-input");

    [TestCase("a", 0)]
    [TestCase("dsf", 0)]
    [TestCase("dt_oe_n", 0)]
    [TestCase("we_n", 200)]
    [TestCase("ras_n", 400)]
    [TestCase("cas_n", 400)]
    public void UnknownPin_InAWrite_IsReportedAndCorruptsTheWord(string pin, double at) =>
        b.Write(1).Ras().Cas().We().Dq(2).Set(at, pin, Signal.X).Next().ExpectStored(Signal.X)
            .ExpectFindings("unknown-input");

    [Test]
    public void UnknownOe_InARead_IsReportedWheneverItBegan([Values(150, 300)] double from) =>
        b.Write(1).Ras().Cas().Set(from, "dt_oe_n", Signal.X).Expect(600, "dq", Signal.X).Next().ExpectStored(1)
            .ExpectFindings("unknown-input");

    [Test]
    public void UnknownOe_InAnEarlyWrite_IsIgnored() =>
        b.Set(100, "dt_oe_n", Signal.X).Write(1).ExpectStored(1).ExpectFindings();

    [Test]
    public void Cbr_IgnoresAddressDataAndOe() =>
        b.Set(-200, "a", Signal.X).Set(-200, "dt_oe_n", Signal.X).Set(-200, "we_n", Signal.X).Cbr().ExpectFindings();

    [Test]
    public void UnwrittenWord_IsExplainedOnlyIfOeLetsItOut()
    {
        b.Ras().Cas().Next().ExpectRead(Signal.X).ExpectFindings("unknown-read");
        Assert.That(
            b.Chip.Findings[0], Has.Property("IsWarning").True.And.Property("Message").EndsWith("it was never written."));
    }

    [TestCase("", "in bits 0x01: the unknown-input violation at")]
    [TestCase("corrupt=off", "in bits 0x01: it was written with unknown data")]
    public void FreshWordWrittenWithAnUnknownBit_IsNotCalledUnwritten(string option, string reason)
    {
        var bench = new RamBench(part, options: option);
        bench.Write(new(0xF0, 0x01)).ExpectRead(new(0xF0, 0x01)).ExpectFindings("unknown-input", "unknown-read");
        Assert.That(bench.Chip.Findings[1].Message, Does.Contain(reason));
    }

    [TestCase("waive=tRP")]
    [TestCase("corrupt=off")]
    public void RowFault_WithItsOption_KeepsTheData(string option) =>
        new RamBench(part, options: option).Write(1).Ras().Next(830).ExpectRead(1)
            .ExpectFindings(option == "corrupt=off" ? ["tRP"] : []);

    [Test]
    public void TwoStateSimulator_LeavesTurnaroundRulesUnchecked()
    {
        var report = new RamBench(part, seesTurnaround: false).Write(1).ExpectRead(1).Chip.End();
        Assert.That(report.Rules.Single(rule => rule.Rule == "tDZC"),
            Has.Property("NotChecked").Not.Null.And.Property("Checked").Zero);
    }

    [Test]
    public void BusThatIsNeverReleased_IsReportedAtTheEnd() =>
        b.Write(1).Ras().Cas().Oe(300, 305).Set(0, "dq", 2).Next().ExpectFindings("tDZO");

    [Test]
    public void ManyViolations_AreCounted_AndALaterReadStillGetsAReason()
    {
        for (var i = 0; i < 5000; i++)
        {
            b.Ras(row: 0).Next(830);
        }

        var report = b.Write(1).ExpectRead(Signal.X).Chip.End();
        Assert.That(report.Rules.Single(rule => rule.Rule == "tRP").Violated, Is.EqualTo(5000));
        Assert.That(report.Findings, Has.Count.EqualTo(11));
        Assert.That(report.Findings[^1].Message, Does.EndWith("an earlier violation corrupted it."));
    }
}
