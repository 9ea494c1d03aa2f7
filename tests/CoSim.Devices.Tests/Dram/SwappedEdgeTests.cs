using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Dram;

/// <summary>An edge that misses its limit by so much that it changes the cycle must not escape that limit.</summary>
internal sealed class SwappedEdgeTests
{
    [Test]
    public void OeThatFirstFallsOnceRasHasRisen_BreaksTroh([Values(Msm, Tms, Md, Km)] string part, [Values(0, 10)] int late)
    {
        var b = new RamBench(part).Write(5).Ras(500).Cas().Oe(500 + late);

        b.ExpectFindings("tROH");
        Assert.That(b.Chip.Findings[0].Measured, Is.EqualTo(Core.Time.Ns(-late)));
    }

    [Test]
    public void OeThatFallsAgainOnceRasHasRisen_IsLegal([Values(Msm, Tms, Md, Km)] string part) =>
        new RamBench(part).Write(5).Ras(500).Cas().Oe(up: 400).Oe(510).ExpectFindings();

    [Test]
    public void OeThatFirstFallsInAHiddenRefresh_BreaksTord() =>
        new RamBench(Hm53461).Write(5).Ras(400).Low("ras_n", 600, 900).Cas(up: 950).Oe(650, 950).ExpectFindings("tORD");

    [Test]
    public void DtOeThatFallsAgainWithinAReadTransfer_BreaksTdth() =>
        new RamBench(Hm53461).Fill(Row).Oe(795, 900).Transfer().ExpectFindings("tDTH");

    [Test]
    public void WeTooSoonForAReadModifyWrite_TakesBackTheWord(
        [Values(Msm, Gm, Tms, Md, Km, Hm, Hm53461)] string part, [Values] bool wasValid, [Values(0, Ps)] double early)
    {
        var b = new RamBench(part).Write(5);
        var (valid, we) = (200 + b.T("tCAC"), 200 + b.T("tCWD") - early);

        b.Ras().Cas().Oe(100, wasValid ? valid : valid - 5).We(we).Dq(6, we).Next();

        Assert.That(b.Chip.Broken.Contains("fast-rmw"), Is.EqualTo(wasValid && early > 0));
    }

    [Test]
    public void AReadModifyWrite_MustKeepTheMargin([Values(0, Ps)] double early)
    {
        var b = new RamBench(Tms, options: "margin=2").Write(5);

        b.Ras().Cas().Oe(100, 202 + b.T("tCAC")).We(202 + b.T("tCWD") - early).Dq(6, 200 + b.T("tCWD") - 1).Next();

        Assert.That(b.Chip.Broken.Contains("fast-rmw"), Is.EqualTo(early > 0));
    }

    [Test]
    public void CasThatRisesAfterTheNextRasHasFallen_IsNoSilentCounterTest([Values] bool isTransfer)
    {
        var b = new RamBench(Km, options: "init=random");

        (isTransfer ? b.Dt() : b).Ras().Cas(up: 1520).Next().Write(5).ExpectFindings("cas-in-cbr");
    }

    [TestCase("tOH", 600, 600)]
    [TestCase("tOH", 601, 600)]
    [TestCase("tOHO", 600, 600)]
    [TestCase("tOHO", 600, 601)]
    public void TheShorterHold_EndsTheWord_WhicheverStrobeRoseFirst(string symbol, int cas, int oe) =>
        new RamBench(Tms, options: $"limit={symbol}:1").Write(5).Ras().Cas(up: cas).Oe(up: oe)
            .ExpectUntil(Math.Max(cas, oe) + 1, "dq", 5).ExpectFindings();

    [Test]
    public void ALateWriteWhileTheOutputTurnsOn_IsContention() =>
        new RamBench(Km).Write(5).Ras().Cas().Oe().We(202).Dq(6, 201).ExpectFindings("contention");
}
