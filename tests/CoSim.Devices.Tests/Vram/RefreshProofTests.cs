using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Vram;

/// <summary>tREF is met only by a run that held data for the whole 8 ms.</summary>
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

        var rule = Tref(bench.Write(1).Next(4 * Ms).Ras(), written + (8 * Ms) + extra);

        Assert.That((rule.NotProven is null, rule.Checked, rule.Violated), Is.EqualTo((isProven, 1, 0)));
    }

    [TestCase(0, false)]
    [TestCase(511, false)]
    [TestCase(512, true)]
    public void RowThatTheBenchKeepsReading_ProvesItOnlyIfEveryOtherRowWasRefreshed(int refreshed, bool isProven)
    {
        var bench = new RamBench(part).Write(1).Next(6 * Ms).ExpectRead(1).Next();
        for (var row = 0; row < refreshed; row++)
        {
            bench.Cbr().Next();
        }

        Assert.That(Tref(bench, 9 * Ms).NotProven, isProven ? Is.Null : Does.StartWith("accesses kept the rows in use"));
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
        var bench = new RamBench(part, options: "init=zero").Next(4 * Ms);
        for (var row = 0; row < rows; row++)
        {
            bench.Cbr().Next();
        }

        Assert.That(Tref(bench, 9 * Ms).NotProven is null, Is.EqualTo(isProven));
    }

    [TestCase(1, 5, false)]
    [TestCase(7, null, false)]
    [TestCase(9, null, true)]
    public void TimeWithTheChecksOff_DoesNotCount(int offMs, int? onMs, bool isProven)
    {
        var bench = new RamBench(part).Write(1).Next(6 * Ms).Ras().Next(5 * Ms).Ras();
        bench.Chip.SetChecks(offMs * Ms, on: false);
        if (onMs is { } on)
        {
            bench.Chip.SetChecks(on * Ms, on: true);
        }

        Assert.That(Tref(bench, 12 * Ms).NotProven is null, Is.EqualTo(isProven));
    }

    private static RuleReport Tref(RamBench bench, double end) =>
        bench.Chip.End(end).Rules.Single(rule => rule.Rule == "tREF");
}
