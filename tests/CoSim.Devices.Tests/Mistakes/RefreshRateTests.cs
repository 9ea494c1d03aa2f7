using CoSim.Devices.Tests.Captures;
using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Mistakes;

/// <summary>512 rows in 8 ms are one in 15625 ns.</summary>
[TestFixture(Km)]
[TestFixture(Hm)]
internal sealed class RefreshRateTests(string part)
{
    private const double Needed = 15_625, Slow = 31_000;
    private const string Rule = "refresh-rate";

    /// <summary>A run may fall behind by an eighth of an interval, or by a whole one if it has fewer than 32.</summary>
    [TestCase(Needed, 500, false)]
    [TestCase(Needed + (Needed / 8 / 125), 126, false)]
    [TestCase(Needed + (Needed / 8 / 125) + Ps, 126, true)]
    [TestCase(Needed + (Needed / 10), 11, false)]
    [TestCase(Needed + (Needed / 10) + Ps, 11, true)]
    [TestCase(Slow, 8, false)]
    [TestCase(Slow, 9, true)]
    public void SteadyRefresh_IsJudgedByItsInterval(double interval, int count, bool warns)
    {
        Every(Design.Of(part).Store(1), interval, count, (b, _) => b.Cbr()).ExpectFindings(warns ? [Rule] : []);
        Every(Design.Of(part).Store(1), interval, count, (b, i) => b.Open(i)).ExpectFindings(warns ? [Rule] : []);
    }

    [TestCase(1.5 * Needed, false)]
    [TestCase((1.5 * Needed) + Ps, true)]
    public void OneLongGap_DoesNotExcuseAPaceThatIsAlwaysLate(double interval, bool warns)
    {
        var bench = Every(Design.Of(part).Store(1), interval, 20, (b, _) => b.Cbr()).Next(700_000);

        Every(bench, interval, 20, (b, _) => b.Cbr()).ExpectFindings(warns ? [Rule] : []);
    }

    [Test]
    public void TheMessage_HasBothIntervals_WhateverCameAtPowerUp() => Assert.That(
        SlowCbr(Every(Design.Of(part), 1500, 7, (b, _) => b.Cbr())).Said(),
        Has.One.Items.And.One.Match("^refresh-rate: .* every 31000 ns on average .* 512 rows .* one every 15625 ns"));

    [Test]
    public void TrafficThatRefreshesNothing_DoesNotHideIt([Values("few rows", "random rows")] string traffic)
    {
        var random = new Random(1);
        int Row(int turn) => traffic == "few rows" ? turn % 4 : random.Next(512);

        Every(Design.Of(part), Slow, 40, (b, i) => b.Cbr().Next().Store(1, Row(2 * i)).Store(2, Row((2 * i) + 1)))
            .ExpectFindings(Rule);
    }

    [TestCase(4, 4 * Needed, false)]
    [TestCase(64, 64 * Needed, false)]
    [TestCase(512, 512 * Needed, false)]
    [TestCase(4, 8 * Needed, true)]
    public void Bursts_AreJudgedByTheirMean_WhereverTheRunEnds(int size, double period, bool warns)
    {
        foreach (var last in new[] { 1, size / 2, size })
        {
            var bench = Every(Design.Of(part), 1500, 8, (b, _) => b.Cbr()).Next(period * 0.9);
            Every(bench, period, size > 64 ? 1 : 12, (b, _) => Every(b, 1500, size, (c, _) => c.Cbr()));
            Every(bench, 1500, last, (b, _) => b.Cbr()).ExpectFindings(warns ? [Rule] : []);
        }
    }

    [Test]
    public void ATimerAtTheLimit_WhoseRefreshesWaitTheirTurn_NeverWarns([Range(0, 2)] int kind)
    {
        for (var seed = 0; seed < 150; seed++)
        {
            var (bench, random) = (Design.Of(part), new Random(seed));
            var (most, slot) = (random.Next(17_000, 120_000), random.Next(100, 1950));
            for (var (turn, count) = (1, random.Next(8, 80)); turn <= count; turn++)
            {
                var due = turn * Needed;
                var at = kind switch
                {
                    0 => due + random.Next(most),
                    1 => Math.Ceiling(due / slot) * slot,
                    _ => Math.Ceiling(due / most) * most,
                };
                bench.Next(Math.Max(1500, at - bench.Origin)).Cbr();
            }

            Assert.That(bench.Said(), Is.Empty, $"seed {seed}");
        }
    }

    [Test]
    public void NoRefresh_OrABacklogThatIsMadeUp_IsNoWarning()
    {
        Design.Of(part).Store(1).Next(7e6).ExpectFindings();
        Every(SlowCbr(Design.Of(part)), 1500, 45, (b, _) => b.Cbr()).ExpectFindings();
    }

    [Test]
    public void CyclesThatScanEveryRowInTime_DoTheWork([Values] bool byTransfers) =>
        Every(Design.Of(part, "init=zero").Clock(1), Needed, 100, (b, i) =>
        {
            _ = byTransfers ? b.Load(i).Fetch(300) : b.Fetch(i);
            return i % 4 == 0 ? b.Cbr() : b;
        }).ExpectFindings();

    [Test]
    public void CyclesThatGoRoundTheRowsInUse_DoTheWork([Values] bool byRasAlone)
    {
        var bench = Every(Design.Of(part), 1500, 16, (b, row) => b.Store(1, row));

        Every(bench, Slow, 60, (b, i) => byRasAlone ? b.Open(i % 16) : b.Fetch(i % 16).Cbr()).ExpectFindings();
    }

    [Test]
    public void RasPulsesOfAnotherBanksAccesses_AreNoRefreshTimer() =>
        Every(Design.Of(part), Slow, 40, (b, i) => b.Open(i * 37 % 512)).ExpectFindings();

    [TestCase(true)]
    [TestCase(false)]
    public void LongRun_WarnsEvenIfItsOneRowIsKeptAlive(bool keepsData) =>
        Every(Design.Of(part).Store(1, 500), Slow, 300, (b, _) => keepsData ? b.Fetch(500).Cbr() : b.Cbr())
            .ExpectFindings(keepsData ? [Rule] : ["tREF", Rule]);

    [Test]
    public void PausedChecks_AndTheWaiver_SilenceIt()
    {
        var bench = SlowCbr(Design.Of(part));
        bench.Chip.SetChecks(100, on: false);
        bench.Chip.SetChecks(bench.Origin - 500, on: true);

        Every(bench, Needed, 10, (b, _) => b.Cbr()).ExpectFindings();
        SlowCbr(Design.Of(part, "waive=refresh-rate")).ExpectFindings();
    }

    [Test]
    public void Capture_ShowsItMidRun_ButNotWithoutTheAddress()
    {
        var capture = Probing.Of(SlowCbr(Design.Of(part)).Chip).From(50_000).SampledEvery(10);

        Assert.That(capture.Findings(), Has.One.Items.And.One.StartWith(Rule));
        Assert.That((capture with { Missing = capture.Pin("a").Mask }).Findings(), Is.Empty);
    }

    [Test]
    public void PausingTheChecks_FirstJudgesThePaceSoFar()
    {
        var bench = SlowCbr(Design.Of(part));
        bench.Chip.SetChecks(bench.Origin, on: false);

        bench.ExpectFindings(Rule);
    }

    private static RamBench SlowCbr(RamBench bench) => Every(bench, Slow, 40, (b, _) => b.Cbr());

    private static RamBench Every(RamBench bench, double interval, int count, Func<RamBench, int, RamBench> draw)
    {
        for (var (turn, start) = (0, bench.Origin); turn < count; turn++)
        {
            draw(bench, turn).Next(start + ((turn + 1) * interval) - bench.Origin);
        }

        return bench;
    }
}
