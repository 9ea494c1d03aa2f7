using CoSim.Devices.Tests.Captures;
using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Dram;

/// <summary>Which cycles a rule applies to, and from which edge it counts.</summary>
internal sealed class RuleScopeTests
{
    [Test]
    public void RasHoldFromOe_IsNotOwedByAWrite() =>
        new RamBench(Km).Ras().Cas(up: 900).We(150, 400).Dq(1, to: 400).Oe(799, 900).ExpectFindings();

    [Test]
    public void WriteHoldFromRas_IsNotOwedByALateWrite()
    {
        var report = new RamBench(Km).Ras().Cas().We(300).Dq(1).Chip.End();

        Assert.That(report.Rules.Single(rule => rule.Rule == "tWCR").Checked, Is.Zero);
    }

    [Test]
    public void ColumnAddress_IsValidFromItsOwnLastChange_WhateverASpareWireDoes()
    {
        var b = Variant(Gm, "columns = 256").Write(1, column: 3, row: 0);

        b.Ras(row: 0).Cas(column: 2).Set(190, "a", 3).Set(195, "a", 0x203).Oe().ExpectFrom(190 + b.T("tAA"), "dq", 1);
    }

    [TestCase(true, "tREZ")]
    [TestCase(false, "tCEZ")]
    public void ExtendedData_TurnsOffByTheStrobeThatRoseLast(bool isRasLast, string symbol)
    {
        var b = new RamBench(Md, options: $"limit={symbol}.max:40").Write(5);

        b.Ras(isRasLast ? 800 : 700).Cas(up: isRasLast ? 700 : 800).Oe(up: 1000).Chip
            .ExpectEdge(b.Origin + 840 - Ps, "dq", Signal.X, Signal.Z);
    }

    [Test]
    public void ColumnLeadTimeOfARead_IsNotOwedOnceItBecomesAWrite() => Assert.That(
        new RamBench(Gm).Ras().Cas().We(300).Dq(1).Chip.End().Rules.Single(rule => rule.Rule == "tRAL").Checked, Is.Zero);

    [Test]
    public void CasPulse_ThatEndsBeforeRasFalls_IsNoCbrRefresh() =>
        Variant(Tms, "cbr = false").Low("cas_n", -300, -100).Write(5).ExpectRead(5).ExpectFindings();

    [TestCase(0, ExpectedResult = new string[0])]
    [TestCase(1, ExpectedResult = new[] { "power-up" })]
    public string[] PowerUpCyclesOfSc_CountOnlyWithDtOeHigh(int withDtOeLow)
    {
        var b = Enumerable.Range(0, 8).Aggregate(
            new RamBench(Km, options: "power_up=check").Next(200_000), (bench, _) => bench.Cbr().Next());

        return [.. b.Oe(-50, (100 * withDtOeLow) - 40).Clock(8).Transfer().Chip.Broken];
    }

    [Test]
    public void ReadTransfer_IsARealTimeOne_HoweverOftenScRisesInIt([Range(1, 2)] int rises)
    {
        var b = new RamBench(Km).Fill(Row).Transfer().Dt(210).Ras().Cas().Sc(50);

        (rises == 2 ? b.Sc(150) : b).Next().ExpectFindings("tCTH");
    }

    [Test]
    public void InitialContents_ThatDecayWhileTheChecksAreOff_AreNotReported()
    {
        var b = new RamBench(Gm, options: "init=zero");
        b.Chip.SetChecks(b.Origin, on: false);
        b.Chip.SetChecks(b.Next(2 * b.Max("tREF")).Origin, on: true);

        b.Next().ExpectRead(0).ExpectFindings();
    }

    [TestCase(false, ExpectedResult = new[] { "power-up" })]
    [TestCase(true, ExpectedResult = new string[0])]
    public string[] WordOfAPowerUpCycle_MayBeReadOnceItHasBeenWrittenAgain(bool isRewritten)
    {
        var b = WokenByAWrite();

        return [.. (isRewritten ? b.Write(6) : b).Ras().Cas().Oe().Chip.Broken];
    }

    [Test]
    public void WordOfAPowerUpCycle_MayBeReadOnceItHasBeenPoked()
    {
        var b = WokenByAWrite();

        b.Chip.Poke(b.Origin - 200, (Row * b.Columns) + Column, 6);

        b.ExpectRead(6).ExpectFindings();
    }

    [Test]
    public void Poke_RefreshesItsRow()
    {
        var b = new RamBench(Gm).Write(1);
        b.Chip.Poke(b.Origin + 1e6, (Row * b.Columns) + 1, 2);

        b.Next(b.Max("tREF") + 0.5e6).ExpectRead(1).ExpectFindings();
    }

    [Test]
    public void RowThatFallsDueInACbr_IsReportedThoughTheRunEndsInThatCycle()
    {
        var b = new RamBench(Km).Write(1);

        b.Next(b.Max("tREF") - 1600).Set(-100, "cas_n", 0).Set(0, "ras_n", 0).Next(500).ExpectFindings("tREF");
    }

    [TestCase(Msm, false, ExpectedResult = 0)]
    [TestCase(Msm, true, ExpectedResult = 1)]
    [TestCase(Km, true, ExpectedResult = 0)]
    public int MidRunCaptureThatEndsWithRasLow_AllowsForAPageOrASelfRefresh(string part, bool isCbr)
    {
        var b = new RamBench(part).Ras(200).Next();
        var length = b.Max("tRAS") + 1000;

        (isCbr ? b.Cbr(length + 1000) : b.Ras(length + 1000)).Set(length, "a", 1);

        var capture = Probing.Of(b.Chip).From(500).Until(Time.Ns(b.Origin + length));
        return capture.Check().Findings.Count(one => one.Rule == "tRAS");
    }

    /// <summary>The power-up cycles are a write of 5, and then refreshes.</summary>
    private static RamBench WokenByAWrite() => Enumerable.Range(0, 8).Aggregate(
        new RamBench(Tms, options: "power_up=check").Next(200_000).Write(5), (b, _) => b.Ras().Next());
}
