using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Vram;

/// <summary>tREF is met only by a run that held data for the whole 8 ms, and reached every row in that time.</summary>
[TestFixture(Km)]
[TestFixture(Hm)]
internal sealed class RefreshProofTests(string part)
{
    private const double Ms = 1e6;

    [TestCase(0, true)]
    [TestCase(-Ps, false)]
    public void WrittenData_ProvesItAfterOnePeriod(double extra, bool isProven)
    {
        var bench = new RamBench(part).Next(3 * Ms);
        var written = bench.Origin;

        var rule = Tref(Refresh(bench.Write(1).Next(4 * Ms), 512), written + (8 * Ms) + extra);

        Assert.That((rule.NotProven is null, rule.Checked, rule.Violated), Is.EqualTo((isProven, 1, 0)));
    }

    [Test]
    public void KeptRow_ProvesItOnlyIfEveryOtherRowWasRefreshed([Values(511, 512)] int refreshed, [Values] bool isRead)
    {
        var bench = new RamBench(part).Write(1).Next(6 * Ms);

        var rule = Tref(Refresh(isRead ? bench.ExpectRead(1).Next() : bench, refreshed), 9 * Ms);

        Assert.That(rule.NotProven, refreshed == 512 ? Is.Null : Does.Contain("but 1 of 512 rows had no refresh"));
    }

    [TestCase(7, true)]
    [TestCase(9, false)]
    public void RefreshThatCameBackAfterAWholePeriod_ProvesNothing(int starvedFor, bool isProven)
    {
        var bench = new RamBench(part).Write(1).Next(4 * Ms).ExpectRead(1).Next((starvedFor - 4) * Ms);

        var rule = Tref(Refresh(Refresh(bench, 512).Next(3 * Ms), 512), 15 * Ms);

        Assert.That(rule.NotProven, isProven ? Is.Null : Does.Contain("the data was kept, but row 0x000 had no refresh"));
    }

    [Test]
    public void RowsThatWerePoked_DoNotCountAsRefreshed()
    {
        var bench = new RamBench(part).Write(1);
        for (var row = 0; row < 512; row++)
        {
            bench.Chip.Poke(6 * Ms, row * bench.Chip.Part.Columns, 1);
        }

        Assert.That(Tref(bench, 9 * Ms).NotProven, Does.Contain("512 of 512 rows"));
    }

    [Test]
    public void RowsWhoseUnknownWordsExpired_DoNotCountAsRefreshed()
    {
        var bench = new RamBench(part);
        for (var row = 0; row < 512; row++)
        {
            bench.Chip.Poke(0, row * bench.Chip.Part.Columns, Signal.X);
        }

        bench.Write(1).Next(6 * Ms).ExpectRead(1);

        Assert.That(Tref(bench, 9 * Ms).NotProven, Does.Contain("511 of 512 rows"));
    }

    [Test]
    public void TimerThatIsTooSlow_KeepsItsWarning_ThoughTheWrittenRowSurvives([Values] bool isRead)
    {
        var bench = new RamBench(part, isDesign: true).Write(1).Next();
        for (var cycle = 0; cycle < 55; cycle++)
        {
            (isRead ? bench.ExpectRead(1).Next() : bench).Cbr().Next(0.156 * Ms);
        }

        var report = bench.Chip.End(bench.Origin);

        Assert.That(report.Findings.Select(finding => finding.Rule), Does.Contain("refresh-rate").And.Not.Contain("tREF"));
        Assert.That(report.Rules.Single(rule => rule.Rule == "tREF").NotProven, Does.StartWith("the data was kept"));
    }

    [Test]
    public void LongRunWithNoData_ProvesNothing() =>
        Assert.That(Tref(new RamBench(part).Ras(), 20 * Ms).NotProven, Does.Contain("8000000 ns"));

    [Test]
    public void BrokenRule_IsNotCalledUnproven([Values("", "waive=tREF")] string options) =>
        Assert.That(Tref(new RamBench(part, options: options).Write(1), 9 * Ms).NotProven, Is.Null);

    [TestCase(512, true)]
    [TestCase(511, false)]
    public void InitialContents_ProveItOnlyIfEveryRowSurvives(int rows, bool isProven)
    {
        var bench = Refresh(new RamBench(part, options: "init=zero").Next(4 * Ms), rows);

        Assert.That(Tref(bench, 9 * Ms).NotProven is null, Is.EqualTo(isProven));
    }

    [TestCase(1, 5, false)]
    [TestCase(7, null, false)]
    [TestCase(9, null, true)]
    public void TimeWithTheChecksOff_DoesNotCount(int offMs, int? onMs, bool isProven)
    {
        var bench = Refresh(Refresh(new RamBench(part).Write(1).Next(6 * Ms), 512).Next(5 * Ms), 512);
        bench.Chip.SetChecks(offMs * Ms, on: false);
        if (onMs is { } on)
        {
            bench.Chip.SetChecks(on * Ms, on: true);
        }

        Assert.That(Tref(bench, 12 * Ms).NotProven is null, Is.EqualTo(isProven));
    }

    [TestCase(17, false)]
    [TestCase(18, true)]
    public void ProofBeforeAPause_SaysNothingOfTheTimerAfterIt(int endMs, bool isProven)
    {
        var bench = Refresh(Refresh(new RamBench(part).Write(1).Next(6 * Ms), 512).Next(5 * Ms), 512);
        bench.Chip.SetChecks(9 * Ms, on: false);
        bench.Chip.SetChecks(10 * Ms, on: true);

        Assert.That(Tref(bench, endMs * Ms).NotProven, isProven ? Is.Null : Does.Contain("after the last self refresh"));
    }

    private static RamBench Refresh(RamBench bench, int rows) =>
        Enumerable.Range(0, rows).Aggregate(bench, (_, _) => bench.Cbr().Next());

    private static RuleReport Tref(RamBench bench, double end) =>
        bench.Chip.End(end).Rules.Single(rule => rule.Rule == "tREF");
}
