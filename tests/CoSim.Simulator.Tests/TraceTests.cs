namespace CoSim.Simulator.Tests;

internal sealed class TraceTests
{
    [Test]
    [Category(Bench.EveryVersion)]
    public void MegaDriveVideoProcessor_ReadsEveryWordAndBreaksNoRule([Values] Sim sim, [Values] Via via)
    {
        var replay = new Bench(sim, Benches.Cycles, Repository.File("tests/data/traces/replay.v")) { Via = via };

        var run = replay.Run("+trace=../../data/traces/megadrive_h40.trace", "+k=37").IsClean();

        Assert.That(run.Output, Does.Contain("checked 4199, wrong 0"));
    }

    [Test]
    public void Gr8ram_ReadsEveryWordAndBreaksNoRule([Values] Sim sim, [Values] Via via, [Values(50, 60, 70)] int grade)
    {
        var run = OnADram("gr8ram", sim, via, $"grade={grade}").IsClean();

        Assert.That(run.Output, Does.Contain("checked 200, wrong 0").And.Contain($"(MSM5118160-{grade})"));
    }

    [Test]
    public void Mackerel10_BreaksOnlyTRas_InEachRefresh([Values] Sim sim, [Values] Via via, [Values(50, 60)] int grade)
    {
        var rasAndCas = File.ReadAllLines(Repository.File("tests/data/traces/mackerel10.trace"))
            .Select(line => line.Split(' ')[1][..2]);
        var refreshes = rasAndCas.Zip(rasAndCas.Skip(1)).Count(step => step is ("10", "00"));

        var run = OnADram("mackerel10", sim, via, $"grade={grade} corrupt=off").Exits(1);

        var chip = run.Report.Devices.Single();
        Assert.That(run.Output, Does.Contain("checked 267, wrong 0"));
        Assert.That(
            chip.Rules.Where(one => one.Violated > 0).Select(one => (one.Rule, one.WorstPs, one.LimitPs, one.Violated)),
            Is.EqualTo(new[] { ("tRAS", 40_000, grade * 1000, refreshes) }));
        Assert.That(chip.Warnings.Select(warning => warning.Rule), Has.All.EqualTo("refresh-rate"));
    }

    [Test]
    public void Feipenghhq_BreaksNoRuleOfMicrons_ButRefreshesTooSlowly([Values] Sim sim, [Values] Via via)
    {
        var run = OnAnSdram("feipenghhq", 7520, sim, via, "grade=7E").Exits(0);

        Assert.That(run.Output, Does.Contain("checked 267, wrong 0"));
        Assert.That(run.Report.Devices.Single().Warnings.Select(warning => warning.Rule), Is.EqualTo(["refresh-rate"]));
    }

    [TestCase("stffrdhrn", 10_000, "grade=75", 216, "power-up", 1)]
    [TestCase("angelojacobo", 6062, "grade=6A corrupt=off", 2580, "tWR", 5)]
    public void TwoMoreSdramControllers_BreakOneRuleEach(
        string trace, int periodPs, string options, int reads, string rule, int times)
    {
        foreach (var (sim, via) in Enum.GetValues<Sim>().SelectMany(_ => Enum.GetValues<Via>(), (sim, via) => (sim, via)))
        {
            var run = OnAnSdram(trace, periodPs, sim, via, options).Exits(1);

            Assert.That(run.Output, Does.Contain($"checked {reads}, wrong 0"), $"{sim} {via}");
            Assert.That(
                run.Report.Devices.Single().Rules.Where(one => one.Violated > 0).Select(one => (one.Rule, one.Violated)),
                Is.EqualTo(new[] { (rule, times) }), $"{sim} {via}");
        }
    }

    private static Outcome OnAnSdram(string trace, int periodPs, Sim sim, Via via, string options) =>
        new Bench(sim, "-DPART=mt48lc16m16a2", Repository.File("tests/data/traces/sdram_replay.v")) { Via = via }
            .With($"COSIM_OPTIONS={options}").Run($"+trace=../../data/traces/sdram_{trace}.trace", $"+period={periodPs}");

    private static Outcome OnADram(string trace, Sim sim, Via via, string options)
    {
        var replay = new Bench(sim, Repository.File("tests/data/traces/replay_dram.v")) { Via = via };
        var run = replay.With($"COSIM_OPTIONS={options}").Run($"+trace=../../data/traces/{trace}.trace");
        Assert.That(run.Report.RoundTrips > 0, Is.EqualTo(via == Via.Server), run.Errors);
        return run;
    }
}
