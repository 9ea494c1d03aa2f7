namespace CoSim.Simulator.Tests;

[Category(Bench.EveryVersion)]
internal sealed class TraceTests
{
    [Test]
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

    private static Outcome OnADram(string trace, Sim sim, Via via, string options)
    {
        var replay = new Bench(sim, Repository.File("tests/data/traces/replay_dram.v")) { Via = via };
        var run = replay.With($"COSIM_OPTIONS={options}").Run($"+trace=../../data/traces/{trace}.trace");
        Assert.That(run.Report.RoundTrips > 0, Is.EqualTo(via == Via.Server), run.Errors);
        return run;
    }
}
