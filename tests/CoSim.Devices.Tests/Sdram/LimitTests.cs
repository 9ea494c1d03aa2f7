namespace CoSim.Devices.Tests.Sdram;

/// <summary>Each limit of each grade, exactly met and then missed by 1 ps or by one clock.</summary>
[TestFixtureSource(typeof(SdramSheet), nameof(SdramSheet.All))]
internal sealed class LimitTests(SdramSheet sheet)
{
    private static readonly (string Span, string Before, string First, string Second)[] Pairs =
    [
        ("tRCD", ".", "ACT2", "RD2"),
        ("tRCD", ".", "ACT2", "WR2"),
        ("tRAS", ".", "ACT1", "PRE1"),
        ("tRAS", ".", "ACT1", "PREA"),
        ("tRP", "ACT3", "PRE3", "ACT3"),
        ("tRP", "ACT3", "PREA", "REF"),
        ("tRP", "ACT3", "PRE3", "LMR:30"),
        ("tRRD", ".", "ACT0", "ACT1"),
        ("tWR", "ACT1", "WR1", "PRE1"),
        ("tRFC", ".", "REF", "ACT0"),
        ("tRFC", ".", "REF", "REF"),
        ("tMRD", ".", "LMR:30", "ACT0"),
        ("tMRD", ".", "LMR:30", "REF"),
        ("tMRD", ".", "LMR:30", "BST"),
    ];

    /// <summary>The fastest is 1 ps slow, so that a span can be cut by that much.</summary>
    private double[] Periods => [sheet["tCK3"] + Chip.Ps, 8, 9.5];

    [Test]
    public void TheTable_HasEachRowOfTheDatasheetAndNoOther()
    {
        var part = Catalog.Find(sheet.Part, []);
        var timed = part.Rules.Where(rule => rule.Bound != Bound.None).Select(rule => rule.Name);

        Assert.That(timed.Union(part.Delays.Select(delay => delay.Symbol)), Is.EquivalentTo(sheet.Symbols));
        Assert.That(part.Words, Is.EqualTo(4 * 8192 * sheet["columns"]));
    }

    [Test]
    public void TwoCommands_KeepTheirDistance()
    {
        foreach (var (span, before, first, second) in Pairs)
        {
            AtEachPeriod(span, (bench, limit) => bench.ClockAt(bench.Play(before).Rest().Clock(first) + limit, second));
        }
    }

    [TestCase("PRE3", "PRE3")]
    [TestCase("PREA", "ACT0")]
    public void APrecharge_IsNotInterruptedWhereTheMakerSaysSo(string first, string second) => AtEachPeriod(
        "whole-precharge", (bench, limit) => bench.ClockAt(bench.Open(3).Clock(first) + limit, second));

    [TestCase("tRC", "ACT0")]
    [TestCase("active-to-refresh", "REF")]
    public void ARowCycle_TakesTrc(string span, string command) =>
        AtEachPeriod(span, options: "waive=tRP", draw: (bench, limit) =>
        {
            var active = bench.Clock("ACT0");
            bench.ClockAt(active + sheet["tRAS"], "PRE0");
            bench.ClockAt(active + limit, command);
        });

    [Test]
    public void AnOpenRow_MustCloseWithinTheMaximumOfTras() => AtAndPast(sheet.Symbol("tRAS.max"), miss =>
    {
        var bench = SdramBench.Ready(sheet, period: 400);
        bench.ClockAt(bench.Clock("ACT2") + sheet["tRAS.max"] + miss, "PRE2");
        return bench;
    });

    [Test]
    public void AReadsAutoPrecharge_BeginsAfterItsBurst([Values(1, 4)] int burst) => AtEachPeriod("tRP", burst: burst, draw:
        (bench, limit) => bench.ClockAt(bench.Open(1).Clock("RDA1") + (burst * bench.Period) + limit, "ACT1"));

    [Test]
    public void AWritesAutoPrecharge_BeginsAfterItsRecovery() =>
        AtEachPeriod(sheet.Has("tDAL") ? "tDAL" : "tRP", (bench, limit) => bench.ClockAt(
            bench.Open(1).Clock("WRA1") + limit + (sheet.Has("tDAL") ? 0 : sheet.WriteRecovery(bench.Period)), "ACT1"));

    [Test]
    public void AfterSelfRefresh_TxsrCountsFromTheRiseOfCke() => AtEachPeriod("tXSR", (bench, limit) =>
    {
        bench.ClockAt(bench.Clock("REF", cke: 0) + (20 * bench.Period), ".", cke: 0, ckeMeanwhile: 0);
        bench.Offset = 2;
        bench.ClockAt(bench.Now + 2 + limit, "ACT0");
    });

    [Test]
    public void AfterSelfRefresh_ASlowClockMustStillGiveItsNops() => AtEachPeriod("exit-clocks", periods: [200], draw:
        (bench, limit) => bench.ClockAt(bench.Play("REF . .", cke: "0 0 1").Now + limit, "ACT0"));

    [Test]
    public void ASelfRefresh_LastsForTras() => AtEachPeriod("self-refresh", (bench, limit) =>
    {
        // Alliance ends it at a clock, and the others as CKE rises.
        var end = bench.Clock("REF", cke: 0) + limit;
        if (sheet.Part == SdramSheet.Alliance)
        {
            bench.ClockAt(end, ".", ckeMeanwhile: 0);
            return;
        }

        bench.ClockAt(end - 2, ".", cke: 0, ckeMeanwhile: 0);
        bench.Chip.At(end, ("cke", 1));
        bench.Clock();
    });

    [Test]
    public void AWrite_LeavesAClockAfterARead() => AtEachPeriod("read-to-write", periods: [14, 20], draw:
        (bench, limit) => bench.ClockAt(bench.Open(0).Play("RD0 . . .").Now + limit, "WR0"));

    [Test]
    public void TheClockPeriod_SuitsTheCasLatency([Values("", ".max")] string bound)
    {
        foreach (var latency in sheet.Latencies.Where(latency => sheet.Has($"tCK{latency}{bound}")))
        {
            AtAndPast($"tCK{latency}", miss =>
            {
                var bench = SdramBench.Ready(sheet, latency: latency);
                bench.Period = sheet[$"tCK{latency}{bound}"] + (bound == "" ? -miss : miss);
                return bench.Play(". . . .");
            });
        }
    }

    [TestCase("tCH")]
    [TestCase("tCL")]
    public void EachHalfOfTheClock_IsLongEnough(string span) => AtAndPast(span, miss =>
    {
        var bench = SdramBench.Ready(sheet);
        bench.Chip.At(bench.Now + (span == "tCH" ? sheet[span] - miss : 10 - sheet[span] + miss), ("clk", 0));
        bench.Chip.At(bench.Now + 10, ("clk", 1));
        return bench;
    });

    [TestCase("tCM", "cs_n")]
    [TestCase("tCM", "ras_n")]
    [TestCase("tCM", "cas_n")]
    [TestCase("tCM", "we_n")]
    [TestCase("tDQM", "dqm")]
    [TestCase("tA", "a")]
    [TestCase("tA", "ba")]
    [TestCase("tCK", "cke")]
    [TestCase("tD", "dq")]
    public void EachInput_IsSetUpAndHeld(string stem, string pin)
    {
        var level = pin switch { "ras_n" or "cke" => 1, _ => 0 };
        SdramBench Write(Action<Chip, double> disturb)
        {
            var bench = SdramBench.Ready(sheet).Open(0);
            disturb(bench.Chip, bench.Clock("WR0", ">0000"));
            return bench;
        }

        AtAndPast(sheet.Symbol($"{stem}S"), miss => Write((chip, rise) =>
        {
            chip.At(rise - 4, (pin, level ^ 1));
            chip.At(rise - sheet[$"{stem}S"] + miss, (pin, level));
        }));
        AtAndPast(
            sheet.Symbol($"{stem}H"), miss =>
                Write((chip, rise) => chip.At(rise + sheet[$"{stem}H"] - miss, (pin, level ^ 1))));
    }

    [Test]
    public void ReadData_FollowsItsWindow()
    {
        foreach (var latency in sheet.Latencies)
        {
            var bench = SdramBench.Ready(sheet, burst: 2, latency).Open(0).Play(latency == 2 ? "RD0 . . ." : "RD0 . . . .");
            var (first, second, last) = (bench.Now - 20, bench.Now - 10, bench.Now);
            var (valid, hold) = (sheet[$"tAC{latency}"], sheet[$"tOH{latency}"]);
            (double Time, string Until, string Then)[] edges =
            [
                (first + sheet["tLZ"] - Chip.Ps, "zzzz", "xxxx"),
                (first + valid - Chip.Ps, "xxxx", "A000"),
                (second + hold, "A000", "xxxx"),
                (second + valid - Chip.Ps, "xxxx", "A001"),
                (last + hold, "A001", "xxxx"),
                (last + sheet[$"tHZ{latency}"] - Chip.Ps, "xxxx", "zzzz"),
            ];
            foreach (var (time, until, then) in edges)
            {
                Assert.That((bench.Dq(time), bench.Dq(time + Chip.Ps)), Is.EqualTo((until, then)), $"at {time} ns");
            }

            bench.ExpectFindings();
        }
    }

    [Test]
    public void ARow_LastsForTrefInPowerDownToo() => AtAndPast("tREF", miss =>
    {
        var bench = new SdramBench(sheet).Play("LMR:30").Rest();
        var active = bench.Clock("ACT1");
        bench.Rest().Play("WR1", dq: ">1234").Rest().Play("PRE1").Rest().Play(". .", cke: "0 0");
        bench.Clock(at: active + sheet["tREF"] + miss - 10);
        bench.Clock("ACT1");
        return bench.ExpectStored(1, 0, miss == 0 ? "1234" : "xxxx");
    });

    [Test]
    public void ThePowerUpPause_IsLongEnough() => AtAndPast("power-up", miss =>
    {
        var bench =
            new SdramBench(sheet, 500, sheet.Part == SdramSheet.Micron ? "" : "waive=power-up-levels", skipsPowerUp: false);
        bench.ClockAt(sheet["pause"] - miss, "PREA");
        return bench.Play($"LMR:30 . {string.Join(' ', Enumerable.Repeat("REF", (int)sheet["refreshes"]))} ACT0");
    });

    private static void AtAndPast(string rule, Func<double, SdramBench> draw, double step = Chip.Ps)
    {
        var met = draw(0);
        met.ExpectFindings();
        Assert.That(met.Chip.End().Rules.Any(one => one.Rule == rule && one.Checked > 0), $"{rule} was never judged");
        draw(step).ExpectFindings(rule);
    }

    /// <summary>Where the maker has no such limit, the shortest span must break nothing.</summary>
    private void AtEachPeriod(
        string span, Action<SdramBench, double> draw, int burst = 1, string options = "", double[]? periods = null)
    {
        if (!sheet.Has(span))
        {
            var (bench, period) =
                (SdramBench.Ready(sheet, burst, period: periods?[0] ?? 10, options: options), periods?[0] ?? 10);
            draw(bench, span == "active-to-refresh" ? sheet["tRAS"] + 8 : period);
            bench.ExpectFindings();
            return;
        }

        foreach (var period in periods ?? Periods)
        {
            AtAndPast(sheet.Symbol(span), step: sheet.IsInClocks(span) ? period : Chip.Ps, draw: miss =>
            {
                var bench = SdramBench.Ready(sheet, burst, period: period, options: options);
                draw(bench, sheet.Ns(span, period) - miss);
                return bench;
            });
        }
    }
}
