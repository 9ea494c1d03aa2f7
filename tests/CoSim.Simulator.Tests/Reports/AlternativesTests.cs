namespace CoSim.Simulator.Tests;

/// <summary>The limits that these expect are at the top of alternatives.v.</summary>
internal sealed class AlternativesTests
{
    private static readonly Bench Sweep = With();

    [TestCase(Sim.Icarus, Via.InProcess)]
    [TestCase(Sim.Icarus, Via.Server)]
    [TestCase(Sim.Verilator, Via.InProcess, Category = "Slow")]
    public void EachGradeOfAnAlternative_IsJudgedByItsOwnLimitsAndDelays(Sim sim, Via via)
    {
        var bench = Sweep with { Sim = sim, Via = via };

        var run = bench.Run("+pulse=15", "+sample=19").Exits(0);

        var rows = DramRows(run);
        Assert.That(rows[2], Does.StartWith("msm5118160 70 fail no violation").And.Contain("wrong data"));
        Assert.That(rows[3..], Is.EqualTo(new[]
        {
            "gm71c18160 for msm5118160 5 pass least slack 2 ns (tCAS)",
            "gm71c18160 for msm5118160 6 pass least slack 0 ns (tCAS)",
            "gm71c18160 for msm5118160 7 fail tCAS -3 ns",
        }));
        Assert.That(run.Output, Does.Contain("gm71c18160 for msm5118160: the slowest grade that passes is 6."));
        Assert.That(run.Output, Does.Contain("hm53461: no other part has its ports").And.Not.Contain("160: no other"));
        Assert.That(Chips(run), Is.EqualTo("tb.dram gm71c18160 6, tb.dram msm5118160 60, tb.vram hm53461 15"));
        Assert.That((run.Report.Result, run.Report.RoundTrips > 0), Is.EqualTo(("pass", via == Via.Server)));
    }

    [Test]
    public void UsersPartWithNoPassingGrade_FailsTheSweep_AndOneWithOtherPortsIsNotTried([Values] Via via)
    {
        using var scratch = new Scratch();
        var slow = scratch.Write("slow.toml", """
            name = "slow"
            base = "gm71c18160"
            grades = ["7"]
            timing.tCAS = { min = 100.001 }
            """);
        var bigger = scratch.Write("bigger.toml", "name = 'bigger'\nbase = 'msm5118160'\nrows = 2048");

        var run = (With("--parts", slow, "--parts", bigger) with { Via = via }).Run().Exits(1);

        Assert.That(DramRows(run)[6..], Is.EqualTo(new[] { "slow for msm5118160 7 fail tCAS -0.001 ns" }));
        Assert.That(run.Output, Does.Contain("slow for msm5118160: no grade passes."));
        Assert.That(run.Report.Result, Is.EqualTo("fail"));
        Assert.That(run.Violations, Is.EqualTo(new[] { "tCAS" }));
    }

    [Test]
    public void OptionsOfThePart_HoldForItsAlternative_ExceptThoseThatNameWhatItLacks()
    {
        var run = Sweep.With("COSIM_OPTIONS=grade=50 waive=tROH MSM5118160:limit=tCAS:10").Run("+pulse=10").Exits(0);

        Assert.That(DramRows(run), Has.Count.EqualTo(6).And.All.Contain("pass least slack 0 ns (tCAS)"));
    }

    [Test]
    public void DesignThatHoldsBothParts_HasEachTriedForTheOther()
    {
        var run = With("-D", "BOTH").Run("+pulse=18").Exits(0);

        Assert.That(run.Output.Split('\n').Where(line => line.Contains("slowest grade")), Is.EqualTo(new[]
        {
            "cosim: gm71c18160: the slowest grade that passes is 7.",
            "cosim: msm5118160 for gm71c18160: the slowest grade that passes is 60.",
            "cosim: msm5118160: the slowest grade that passes is 60.",
            "cosim: gm71c18160 for msm5118160: the slowest grade that passes is 7.",
        }));
    }

    [Test]
    public void SweepAlone_TriesNoOtherPart() => Assert.That(
        new Bench(Sim.Icarus, "--sweep", "alternatives.v").Run().Exits(0).Output,
        Does.Contain("msm5118160: the slowest").And.Not.Contain("gm71c18160").And.Not.Contain("no other part"));

    [Test]
    public void AlternativesWithoutASweep_AreRefused() =>
        new Bench(Sim.Icarus, "--alternatives", "alternatives.v").Run().IsRefused("needs --sweep");

    private static Bench With(params string[] flags) =>
        new(Sim.Icarus, ["--sweep", "--alternatives", "alternatives.v", .. flags]);

    private static List<string> DramRows(Outcome run) =>
        [.. SweepTests.Rows(run).Where(row => row.Contains("msm5118160")).Select(row => row.Split(';')[0])];

    private static string Chips(Outcome run) =>
        string.Join(", ", run.Report.Devices.Select(chip => $"{chip.Instance} {chip.Part} {chip.Grade}"));
}
