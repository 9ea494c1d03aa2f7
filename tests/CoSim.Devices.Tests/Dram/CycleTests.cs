using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Dram;

/// <summary>The cycles of a DRAM that has no serial port.</summary>
[TestFixture(Msm)]
[TestFixture(Gm)]
[TestFixture(Tms)]
[TestFixture(Md)]
internal sealed class CycleTests(string part)
{
    private RamBench b;

    [SetUp]
    public void Start() => b = new(part);

    [Test]
    public void OeTiedLow_SelectsNothing() =>
        b.Set(-500, "oe_n", 0).Write(5).Cbr().Next().Ras().Cas().Expect(600, "dq", 5).ExpectFindings();

    [Test]
    public void WeLowLongBeforeRas_IsAPlainWrite() =>
        b.Ras().Cas().We(-500).Dq(5, -500).Next().ExpectRead(5).ExpectFindings();

    [Test]
    public void WeAndOe_MayBeUnknownAsRasFalls() =>
        b.Set(-100, "we_n", Signal.X).Set(-100, "oe_n", Signal.X).Set(50, "oe_n", 1).Write(5).ExpectRead(5).ExpectFindings();

    [Test]
    public void CasWithRasHigh_IsForAnotherChip() =>
        b.Write(5).Cas().We().Dq(6).Next().Cas().Oe().Expect(600, "dq", Signal.Z).Next().ExpectRead(5).ExpectFindings();

    [Test]
    public void APage_MixesWritesAndReads() =>
        b.Ras(1000).Cas(200, 300, 100, column: 1).We(up: 300).Dq(5, to: 300)
            .Cas(400, 500, 350, column: 2).We(450, 500).Dq(6, 450, 500)
            .Cas(600, 700, 550, column: 1).Cas(800, 900, 750, column: 2).Oe(550, 950)
            .Expect(700, "dq", 5).Expect(900, "dq", 6).ExpectFindings();

    [Test]
    public void LateWrite_TakesTheDataAsWeFalls() =>
        b.Ras().Cas().Dq(5, to: 250).Dq(6, 250).We(300).Next().ExpectRead(6).ExpectFindings();

    [Test]
    public void LateWrite_WithOeLow_FightsTheChipAndStoresX()
    {
        b.Write(5).Ras().Cas().Oe().Dq(6, 300).We(300).Next().ExpectStored(Signal.X);
        Assert.That(b.Chip.Broken, Does.Contain("contention"));
    }

    [Test]
    public void OeFall_AfterALateWrite_LeavesTheBusToTheController() =>
        b.Ras().Cas().We(300).Dq(5).Oe(300 + b.T("tOEH")).Expect(500, "dq", Signal.Z).Next().ExpectRead(5).ExpectFindings();

    [Test]
    public void OeFall_AfterALateWrite_MakesNoReadModifyWriteOfIt()
    {
        var report = b.Ras().Cas().We(400).Dq(5, 400).Oe(650).Next().Ras().Chip.End();
        Assert.That(report.Rules.Single(rule => rule.Rule == "tRWC").Checked, Is.Zero);
    }

    [Test]
    public void OeFall_ThatLetsNoWordOut_IsNotTimedToRas() =>
        b.Write(5).Ras().Cas(up: 400).Oe(up: 350).Oe(799, 900).Next()
            .Ras().Cas(up: 900).Oe(up: 350).Dq(6, 450).We(500).Oe(799, 900).Next().ExpectRead(6).ExpectFindings();

    /// <summary>One pulse is as short as it may be, and so is the precharge after it or before it.</summary>
    [TestCase("tPC/rises")]
    [TestCase("tPC")]
    public void PageCycleTime_RunsBetweenTheEdgesThatTheDatasheetDraws(string drawnAs)
    {
        var (low, high) = (b.T("tCAS"), b.T("tCP"));
        _ = drawnAs == "tPC"
            ? b.Ras().Cas(up: 200 + low).Cas(200 + low + high)
            : b.Ras().Cas(up: 400).Cas(400 + high, 400 + high + low);

        // A datasheet with no diagram is read as from fall to fall.
        var applies = b.T(drawnAs == "tPC" ? "tPC tPC/both" : drawnAs) > 0;
        b.ExpectFindings(applies ? [part == Md ? "tHPC" : "tPC"] : []);
    }

    [Test]
    public void ShortPrecharge_CorruptsTheRowThatIsOpened() =>
        b.Write(5).Write(6, row: 0).Ras(row: 0).Next(801).Ras().Next().ExpectStored(Signal.X).ExpectStored(6, row: 0)
            .ExpectFindings("tRP");

    [Test]
    public void Cas_OnlyGetsAWarningOnceACbrHasBegun() =>
        b.Write(5, row: 0).Cbr().Cas(101, 102, 50).Cas().We().Dq(6).Next().ExpectStored(5, row: 0)
            .ExpectFindings("cas-in-cbr", "cas-in-cbr");

    [Test]
    public void WeLowInACbr_MattersOnlyWhereTheDatasheetSaysSo() =>
        b.We(-200).Cbr().ExpectFindings(part switch { Tms => ["test-mode"], Md => ["tWRP"], _ => [] });

    [Test]
    public void WeLeftLow_IntoTheHiddenRefreshAfterAWrite_IsJudgedLikewise() =>
        b.Ras().Cas(up: 1700).We(up: 1700).Dq(5).Next().Ras()
            .ExpectFindings(part switch { Tms => ["test-mode"], Md => ["tWRP"], _ => [] });
}
