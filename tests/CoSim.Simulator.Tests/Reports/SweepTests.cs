namespace CoSim.Simulator.Tests;

/// <summary>The limits that these expect are at the top of grades.v.</summary>
internal sealed class SweepTests
{
    private static readonly Bench Sweep = new(Sim.Icarus, "--sweep", "grades.v");

    [TestCase(Sim.Icarus, Via.InProcess)]
    [TestCase(Sim.Icarus, Via.Server)]
    [TestCase(Sim.Verilator, Via.InProcess, Category = "Slow")]
    public void EachGrade_IsJudgedByItsOwnPartAlone(Sim sim, Via via)
    {
        // As the bench sets it, the HM538123 breaks tRP in every run that is about another part.
        var bench = (Sweep with { Sim = sim, Via = via }).With("COSIM_OPTIONS=on_violation=stop");

        var run = bench.Run("+km_precharge=50", "+hm_precharge=89.999").Exits(0);

        Assert.That(Rows(run).Select(row => row.Split(';')[0]), Is.EqualTo(new[]
        {
            "hm538123 10 pass least slack 9.999 ns (tRP)",
            "hm538123 12 fail tRP -0.001 ns",
            "hm538123 15 fail tRP -10.001 ns",
            "km428c258 6 pass least slack 10 ns (tRP)",
            "km428c258 7 pass least slack 0 ns (tRP)",
            "km428c258 8 fail tRP -10 ns",
            "ks7308 - - nothing was checked",
        }));
        Assert.That(run.Output, Does.Contain("km428c258: the slowest grade that passes is 7."));
        Assert.That(run.Report.Result, Is.EqualTo("pass"));
        Assert.That(
            run.Report.Devices.Select(device => $"{device.Instance} {device.Grade}"),
            Is.EqualTo(new[] { "tb.fcm ", "tb.hm 10", "tb.km 7" }));
        Assert.That(run.Report.RoundTrips > 0, Is.EqualTo(via == Via.Server));
    }

    [Test]
    public void PartWithNoPassingGrade_FailsTheSweep()
    {
        var run = Sweep.Run("+km_precharge=39.999").Exits(1);

        Assert.That(run.Output, Does.Contain("km428c258: no grade passes."));
        Assert.That(run.Output, Does.Contain("hm538123: the slowest grade that passes is 15."));
        Assert.That(run.Report.Result, Is.EqualTo("fail"));
        Assert.That(run.Violations, Is.EqualTo(new[] { "tRP", "tRP", "tRP" }));
    }

    [Test]
    public void LateData_FailsOnlyTheGradesThatAreLate()
    {
        var rows = Rows(Sweep.Run("+km_sample=70", "+hm_sample=120").Exits(0));

        Assert.That(rows.Select(row => row.Split(' ')[2]), Is.EqualTo("pass pass fail pass pass fail -".Split(' ')));
        Assert.That(rows[2], Does.Contain("the bench failed").And.Contain("wrong data from chip 1"));
        Assert.That(rows[4], Does.Contain("only with the other parts at faster grades"));
        Assert.That(rows[5], Does.Contain("wrong data from chip 0"));
    }

    [Test]
    public void BenchThatFailsByItself_PassesNoGrade() => Assert.That(
        Rows(Sweep.Run("+fail").Exits(1))[..^1],
        Has.Count.EqualTo(6).And.All.Matches("fail no violation.*broken by itself"));

    [Test]
    public void UsersOptions_HoldExceptForTheSweptGrade()
    {
        var run = Sweep.With("COSIM_OPTIONS=km428c258:grade=8 hm538123:waive=tRP")
            .Run("+km_precharge=40", "+hm_precharge=70");

        Assert.That(run.Exits(0).Output, Does.Contain("km428c258: the slowest grade that passes is 6."));
        Assert.That(Rows(run)[2], Does.StartWith("hm538123 15 pass").And.Contain("1 violation waived"));
        Assert.That(Rows(run)[3], Does.StartWith("km428c258 6 pass").And.Contain("1 violation of other parts waived"));
    }

    [Test]
    public void BadOption_StopsTheSweepWithItsCause()
    {
        var run = Sweep.With("COSIM_OPTIONS=colour=red").Run().Exits(2);

        Assert.That(run.Errors, Does.Contain("no option 'colour'"));
        Assert.That(run.Report.Result, Is.EqualTo("incomplete"));
    }

    /// <summary>The mode has CAS latency 2, which Micron's 6A lacks.</summary>
    [Test]
    public void GradeThatLacksTheMode_Fails([Values("6A", "75")] string own)
    {
        var bench = new Bench(Sim.Icarus, "--sweep", "sdram_zero_delay.v").With($"COSIM_OPTIONS=mode=0x020 grade={own}");

        var rows = Rows(bench.Run("+shift=0").Exits(0));

        Assert.That(rows.Select(row => row.Split(' ')[2]), Is.EqualTo("fail pass pass".Split(' ')));
        Assert.That(rows[0], Does.Contain("CAS latency 2, which grade 6A does not have"));
    }

    [TestCase("km428c258", ".ras_n(1'b1), .cas_n(1'b1), .dt_oe_n(1'b1), .wel_n(1'b1), .weu_n(1'b1), .dsf(1'b0), .a(9'd0), "
        + ".dq(), .sc(clk), .se_n(1'b1), .sdq()")]
    [TestCase("mt48lc16m16a2", ".clk(clk), .cke(1'b1), .cs_n(1'b1), .ras_n(1'b1), .cas_n(1'b1), .we_n(1'b1), .ba(2'd0), "
        + ".a(13'd0), .dqm(2'd3), .dq()")]
    public void PartOnWhichOnlyAClockMoved_GetsNoGrade(string part, string ports)
    {
        using var place = new Workplace();
        place.Files.Write("tb.v", $"""
            module tb;
              reg clk = 0;
              {part} #(.OPTIONS("power_up=skip")) chip ({ports});
              initial begin repeat (20) #50 clk = !clk; $finish; end
            endmodule
            """);

        var run = place.Run("cosim run --sweep --report r.json tb.v").Exits(2);

        Assert.That(Rows(run), Is.EqualTo(new[] { $"{part} - - no cycle ran" }));
        Assert.That(run.Report.Reason, Does.Contain("No cycle ran on tb.chip").And.Not.Contain("did not finish"));
        Assert.That(run.Report.Result, Is.EqualTo("incomplete"));
    }

    [Test]
    public void Waves_AreRefused() =>
        new Bench(Sim.Icarus, "--sweep", "--waves", "w.vcd", "grades.v").Run().IsRefused("--waves");

    [Test]
    public void Interrupt_ShowsWhatIsKnownAndLeavesAnIncompleteReport()
    {
        using var scratch = new Scratch();
        string[] command =
            [Repository.Cosim, "run", "--sweep", "--report", scratch["r.json"], "grades.v", "--", "+endless_at_grade_7"];
        using var job = new Job(["sh", "-c", "exec \"$@\" 2>&1", "sh", .. command]);
        job.WaitFor("running km428c258 grade 7");

        job.Send(Signal.Interrupt);

        Assert.That(Rows(job.Wait().Exits(130)), Has.Count.EqualTo(4));
        Assert.That(Report.Read(scratch["r.json"]).Result, Is.EqualTo("incomplete"));
    }

    internal static List<string> Rows(Outcome run) =>
    [
        .. run.Output.Split('\n').Where(line => line.StartsWith('|')).Skip(2)
            .Select(line => string.Join(' ', line.Split([' ', '|'], StringSplitOptions.RemoveEmptyEntries))),
    ];
}
