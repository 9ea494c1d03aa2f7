namespace CoSim.Simulator.Tests.Examples;

internal sealed class SdramControllerTests
{
    /// <summary>Enough for several refreshes, and for lines that cross from one bank to the next.</summary>
    private const int Lines = 12;

    // Each clock but the last divides some of its part's limits, so the design runs right at them.
    [TestCase("mt48lc16m16a2", "CLOCK_PS=11000", "CAS_LATENCY=2")]
    [TestCase("w9825g6kh", "CLOCK_PS=15000", "CAS_LATENCY=2")]
    [TestCase("as4c32m16sb", "CLOCK_PS=7000", "CKE_IN_PAUSE=0")]
    [TestCase("is42s16320d", "CLOCK_PS=50000", "CAS_LATENCY=3")]
    public void Timing_FollowsTheClock_WithNoWarningOnAnyPart(string part, string clock, string setting)
    {
        var (outcome, _) = new Example(Example.Sdram, $"PART={part}", clock, setting).Draw(Sim.Icarus, lines: Lines);

        Assert.That(outcome.IsClean().Report.Devices.Single().Part, Is.EqualTo(part));
        Assert.That(outcome.Output, Does.Contain("pixels are right").And.Not.Contain("warning"));
    }

    [TestCase(Sim.Icarus, Category = "Slow")]
    [TestCase(Sim.Verilator)]
    public void EveryGradeOfEveryPart_Passes(Sim sim)
    {
        var rows = SweepTests.Rows(Sweep(sim).Exits(0));

        Assert.That(rows, Has.Count.EqualTo(3 + 2 + 3 + 4).And.All.Contain(" pass least slack "));
        Assert.That(rows.Where(row => row.Contains("warning")), Has.Exactly(2).Items.And.All.StartWith("as4c32m16sb"));
    }

    [Test]
    public void MicronsPowerUp_SuitsNoOtherMaker()
    {
        var rows = SweepTests.Rows(Sweep(Sim.Icarus, "FAULT_MICRON_POWER_UP").Exits(1)).ToLookup(row => row.Split(' ')[0]);

        Assert.That(rows["mt48lc16m16a2"], Has.Exactly(3).Items.And.All.Contain(" pass ").And.None.Contain("warning"));
        Assert.That(rows["is42s16320d"], Has.Exactly(3).Items.And.All.Match(" pass .*1 warning"));
        Assert.That(rows["as4c32m16sb"].Concat(rows["w9825g6kh"]), Has.Exactly(6).Items.And.All.EndWith(" fail power-up"));
    }

    [Test]
    public void RowsStayOpen_AndAreRefreshedInTime()
    {
        var outcome = new Example(Example.Sdram).In(Sim.Verilator).With("COSIM_OPTIONS=log=cycles").Run("+lines=64");
        double[] Times(string command) =>
        [
            .. outcome.Output.Split('\n').Where(line => line.Contains($"  {command}", StringComparison.OrdinalIgnoreCase))
                .Select(line => double.Parse(line.Split(' ')[0], System.Globalization.CultureInfo.InvariantCulture)),
        ];

        var (refreshes, reads) = (Times("auto refresh")[^10..], Times("page read"));

        outcome.IsClean();
        Assert.That((refreshes[^1] - refreshes[0]) / 9, Is.InRange(7000, 64e6 / 8192));
        Assert.That(reads.Zip(reads[1..]).Count(pair => pair.Second - pair.First == 4 * 7.5), Is.GreaterThan(64 * 32 * 0.9));
    }

    private static Outcome Sweep(Sim sim, params string[] defines)
    {
        var bench = new Example(Example.Sdram, defines).In(sim);
        return (bench with { Arguments = ["--sweep", "--alternatives", .. bench.Arguments] }).Run("+lines=4");
    }
}
