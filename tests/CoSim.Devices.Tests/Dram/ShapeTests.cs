using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Dram;

/// <summary>What the family offers to a part file, and no built-in part has.</summary>
internal sealed class ShapeTests
{
    private const string OneBit = "width = 1\ndata_pins = \"separate\"";
    private const string SelfRefresh = "[timing]\ntRASS = { min = \"100 us\" }\ntRPS = { min = 150 }";

    private static readonly string[] Shapes =
    [
        "width = 1\nlanes = 1", "width = 32\nlanes = 1", "width = 32\nlanes = 4", "width = 18\nrows = 256",
        "lane_strobe = \"we\"", "width = 8\ndata_pins = \"separate\"\noutput_enable = true", "columns = 256\nrows = 4096",
    ];

    [Test]
    public void LegalTraffic_GivesNoWrongWordAndNoFinding([ValueSource(nameof(Shapes))] string shape)
    {
        var slow = Variant(Msm, shape);
        var mix = new LegalMix(slow, seed: 1);
        for (var cycle = 0; cycle < 300; cycle++)
        {
            mix.Step();
        }

        mix.ExpectMemory();
        slow.ExpectFindings();
        var tight = Variant(Msm, shape);
        new TightMix(tight, seed: 1).Run(cycles: 300);
        tight.ExpectFindings();
    }

    [Test]
    public void ThirtyTwoBits_AreKeptToTheTopOne() =>
        Variant(Msm, "width = 32\nlanes = 4").Write(new(0x8000_0001u)).On(3).Write(new(0xFE00_0000u))
            .On(null).ExpectRead(new(0xFE00_0001u)).ExpectFindings();

    [Test]
    public void AWriteEnableForEachLane_WritesOnlyItsByte() =>
        Variant(Msm, "lane_strobe = \"we\"").Write(0x1234).Ras().Cas().Low("uwe_n", 150, 650).Dq(0xABCD).Next()
            .ExpectRead(0xAB34).ExpectFindings();

    [Test]
    public void WithNoOe_CasAloneDrivesTheBus()
    {
        var b = Variant(Tms, "output_enable = false").Write(5).Ras().Cas();
        Assert.That(b.Has("oe_n"), Is.False);
        b.Expect(200 - Ps, "dq", Signal.Z).ExpectFrom(200 + b.T("tCAC"), "dq", 5)
            .ExpectFrom(700 + b.T("tOFF"), "dq", Signal.Z).ExpectFindings();
    }

    [Test]
    public void WithNoOe_ALateWriteOnCommonPinsIsContention() => Assert.That(
        Variant(Tms, "output_enable = false").Write(5).Ras().Cas().We(300).Dq(6, 300).Next()
            .ExpectStored(Signal.X).Chip.Broken,
        Does.Contain("contention"));

    [Test]
    public void SeparatePins_FloatQInAnEarlyWrite() =>
        Variant(Tms, OneBit).Ras().Cas().We().Dq(1).Expect(600, "q", Signal.Z).Next().ExpectRead(1).ExpectFindings();

    [TestCase(0)]
    [TestCase(Ps)]
    public void SeparatePins_KeepTheOldBitOnQ_OnlyThroughAReadModifyWrite(double early)
    {
        var b = Variant(Tms, OneBit).Write(1);
        b.Ras().Cas().Dq(0, 0).We(200 + b.T("tCWD") - early).Expect(600, "q", early > 0 ? Signal.X : 1).Next()
            .ExpectRead(0).ExpectFindings();
    }

    [Test]
    public void WiresAboveTheColumn_AreNeitherSampledNorTimed() =>
        Variant(Tms, "columns = 256").Ras().Cas().Set(100, "a", new(Column, 0x700)).Set(201, "a", Column | 0x500).We().Dq(5)
            .Next().ExpectRead(5).ExpectFindings();

    [Test]
    public void WiresAboveTheRow_AreNeitherSampledNorTimed() =>
        Variant(Tms, "rows = 256").Write(5).Ras().Set(0, "a", new(Row, 0x700)).Set(1, "a", Row | 0x500).Cas().Oe()
            .Expect(600, "dq", 5).ExpectFindings();

    [TestCase("refresh_cycles = 1024", false, 6)]
    [TestCase("cbr_cycles = 1024", true, 6)]
    [TestCase("cbr_cycles = 1024", false, null)]
    public void FewerRefreshCyclesThanRows_ReachSeveralRowsAtOnce(string key, bool byCbr, int? kept)
    {
        var b = Variant(Tms, key).Write(5, row: 0).Write(6, row: 1024).Next(20e6);
        (byCbr ? b.Cbr() : b.Ras(row: 0)).Next(20e6).ExpectStored(5, row: 0).ExpectStored(kept ?? Signal.X, row: 1024)
            .ExpectFindings(kept is null ? ["tREF"] : []);
    }

    [Test]
    public void WithNoCounter_CasBeforeRasRefreshesTheAddressedRow() =>
        Variant(Tms, "cbr = false").Write(5, row: 0).Write(6).Next(20e6).Set(0, "a", Row).Cbr().Next(20e6)
            .ExpectStored(Signal.X, row: 0).ExpectStored(6).ExpectFindings("no-cbr", "tREF");

    [Test]
    public void ACounterTest_ReachesTheRowThatWasRefreshed() =>
        Variant(Tms, "counter_test = true", "refresh_counter=7").Cbr().Cas().We().Dq(5).Next().ExpectStored(5, row: 7)
            .ExpectFindings();

    [TestCase(100_000, 150)]
    [TestCase(100_000 - Ps, 150, "tRAS")]
    [TestCase(100_000, 150 - Ps, "tRPS")]
    public void SelfRefresh_HasItsOwnLimits(double low, double high, params string[] broken) =>
        Variant(Tms, SelfRefresh).Cbr(low).Next(low + high).Ras().ExpectFindings(broken);

    [Test]
    public void SelfRefresh_IsNotOverdueWhenTheChecksPause()
    {
        var b = Variant(Tms, SelfRefresh).Cbr(1e6);
        b.Chip.SetChecks(b.Origin + 500_000, on: false);

        b.ExpectFindings();
    }

    [Test]
    public void SelfRefresh_KeepsEveryRow() =>
        Variant(Tms, SelfRefresh).Write(5).Low("cas_n", -100, 1e8).Ras(1e8).Next(1.1e8).ExpectRead(5).ExpectFindings();

    [Test]
    public void SelfRefresh_DoesNotProveTheControllersRefresh()
    {
        var report = Variant(Tms, SelfRefresh).Write(5).Low("cas_n", -100, 1e8).Ras(1e8).Next(1.1e8).Ras().Chip.End();

        Assert.That(report.Rules.Single(rule => rule.Rule == "tREF").NotProven, Does.StartWith("no data was held"));
    }

    [TestCase(700, 800, 710)]
    [TestCase(700, 800, 710 - Ps, "tRCH")]
    [TestCase(800, 800, 810)]
    [TestCase(800, 800, 810 - Ps, "tRRH")]
    [TestCase(800, 780, 800)]
    public void ReadHoldAboveZero_NeedsTrchOrTrrh(double cas, double ras, double we, params string[] broken) =>
        Variant(Tms, "[timing]\ntRCH = { min = 10 }\ntRRH = { min = 20 }", "waive=unknown-read")
            .Ras(ras).Cas(up: cas).We(we, 1000).ExpectFindings(broken);

    [TestCase("tOED", 400 + 6, 600)]
    [TestCase("tDZC", 100, 200 + 1)]
    public void TurnaroundRowThatIsNotChecked_LeavesTheClashToContention(string row, double from, double to) =>
        Variant(Tms, $"[timing]\n{row} = {{ not_checked = \"no figure\" }}", "waive=unknown-read")
            .Ras().Cas().Oe(up: 400).Dq(1, from, to).ExpectFindings("contention");

    [Test]
    public void BusTakenInTimeAfterARead_MustBeReleasedForTheNext([Values(Tms, Msm)] string part, [Values] bool isLate)
    {
        var b = new RamBench(part).Write(5).Ras().Cas().Oe().Dq(1, 900, 1500 + 200 + (isLate ? Ps : 0)).Next();

        b.Ras().Cas().Oe().ExpectFindings([.. Enumerable.Repeat("contention", !isLate ? 0 : part == Msm ? 2 : 1)]);
    }

    [Test]
    public void ContentionThatBeganWithTheChecksOff_IsReportedOnceTheyAreOn([Values] bool writes)
    {
        var b = new RamBench(Tms).Write(5);
        var start = b.Origin;
        (writes ? b.We(400) : b).Dq(1, 100, 3000).Ras().Cas().Oe().Next().Ras().Cas().Oe();

        b.Chip.SetChecks(start - 100, on: false);
        b.Chip.SetChecks(start + 1000, on: true);

        b.ExpectFindings("contention");
    }

    [TestCase(40)]
    [TestCase(40 - Ps, "contention")]
    [TestCase(18, "contention")]
    [TestCase(18 - Ps, "tOED")]
    public void TurnOffThatOutlastsToed_IsStillJudged(double wait, params string[] broken) =>
        new RamBench(Tms, options: "limit=tOEZ.max:40").Write(5).Ras().Cas().Oe(up: 400).Dq(1, 400 + wait)
            .ExpectFindings(broken);

    [Test]
    public void OeThatFallsWithinTdh_LeavesTheControllerOnlyUntilThen([Values] bool isLate)
    {
        var b = new RamBench(Hm).Write(5).Ras().Cas().We(300);

        b.Oe(300 + b.Min("tOEH"), 360).Dq(1, 250, 300 + b.Min("tDH") + (isLate ? Ps : 0));

        b.ExpectFindings(isLate ? ["contention"] : []);
    }

    [Test]
    public void RowOfAnEdoChip_NeedsAPageMode()
    {
        const string Table = "[timing]\ntOEP = { min = 10 }";

        Assert.That(() => Variant(Tms, Table), Throws.TypeOf<InputException>().With.Message.Contains("Add page_mode"));
        Variant(Tms, $"page_mode = \"fast\"\n{Table}").Write(1).ExpectFindings();
    }

    [Test]
    public void OeAfterALateWrite_CanDriveAgain() =>
        Variant(Tms, "oe_after_write = \"drives\"").Write(5).Ras().Cas().Oe(up: 300).We(400).Dq(6, 400, 450).Oe(500)
            .Expect(600, "dq", 5).Next().ExpectRead(6).ExpectFindings();

    [Test]
    public void TestMode_IsAViolationThatSaysItIsNotModelled() => Assert.That(
        new RamBench(Tms).We(-200).Cbr().Chip.Findings.Single(),
        Has.Property(nameof(Finding.IsWarning)).False.And.Property(nameof(Finding.Message)).Contains("not modelled"));
}
