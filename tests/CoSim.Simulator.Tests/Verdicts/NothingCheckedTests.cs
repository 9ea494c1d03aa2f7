using System.Xml.Linq;

namespace CoSim.Simulator.Tests;

/// <summary>A run that checked nothing keeps its status, and no format lets it look like a pass.</summary>
internal sealed class NothingCheckedTests
{
    private static readonly string[] Idle = ["+what=nothing", "+when=after", "+idle"];

    private static readonly string IdleVram = """
        km428c258 vram (.ras_n(1'b1), .cas_n(1'b1), .dt_oe_n(1'b1), .wel_n(1'b1), .weu_n(1'b1), .dsf(1'b0), .a(9'd0),
                        .dq(), .sc(1'b0), .se_n(1'b1), .sdq());
        """;

    /// <summary>The bench reads it through <c>ras_n</c>, <c>cas_n</c> and <c>dq</c>.</summary>
    private static readonly string ReadableVram = IdleVram
        .Replace("(1'b1), .cas_n(1'b1), .dt_oe_n(1'b1)", "(ras_n), .cas_n(cas_n), .dt_oe_n(cas_n)")
        .Replace(".dq()", ".dq(dq)").Replace(" vram ", " #(.OPTIONS(\"power_up=skip init=zero\")) vram ");

    [Test]
    [Category(Bench.EveryVersion)]
    public void IdleChip_IsSaidInEveryFormat([Values] Sim sim, [Values] Via via)
    {
        using var scratch = new Scratch();
        var bench = Benches.Endings(sim) with { Via = via };
        string Write(string name)
        {
            using var job = bench.Start(scratch[name], Idle);
            job.Wait().Exits(0);
            return File.ReadAllText(scratch[name]);
        }

        var run = bench.Run(Idle).Ends(0, "pass", "finished");

        Assert.That(run.Output, Does.Contain("(KM428C258-6): nothing was checked").And.Not.Contain("clean"));
        Assert.That(run.Report.NothingChecked);
        Assert.That(Write("r.html"), Does.Contain("<h1>NOTHING CHECKED</h1>").And.Not.Contain("<header class=\"pass\""));
        var cases = XDocument.Parse(Write("r.xml")).Descendants("testcase");
        Assert.That(cases.Select(one => one.Element("skipped")), Has.None.Null);
        bench.With("COSIM_OPTIONS=km428c258:strict=on").Run(Idle).Ends(1, "fail", "finished");
    }

    [TestCase("", "", 0)]
    [TestCase("--strict", "", 1)]
    [TestCase("", "strict=on", 1)]
    public void DesignWithNoPart_FailsOnlyIfStrict(string flag, string options, int status)
    {
        using var scratch = new Scratch();
        var source = scratch.Write("tb.v", "module tb; initial $finish; endmodule");

        var run = new Bench(Sim.Icarus, [.. flag.Split(' ', StringSplitOptions.RemoveEmptyEntries), source])
            .With($"COSIM_OPTIONS={options}").Run().Exits(status);

        Assert.That(run.Output, Does.Contain("the design holds no CoSim part, so nothing was checked"));
        Assert.That(run.Report.NothingChecked);
    }

    [Test]
    public void ChipThatOnlyDrewAWarning_WasNotChecked([Values("km428c258", "hm538123", "ks7308")] string part)
    {
        using var scratch = new Scratch();
        var source = scratch.Write("tb.v", $"module tb; {part} chip (); initial #1000000 $finish; endmodule");

        Assert.That(new Bench(Sim.Icarus, source).Run().Exits(0).Report.NothingChecked);
    }

    [Test]
    public void ClockBesideADeadController_IsSaidAndFailsAStrictRun()
    {
        using var scratch = new Scratch();
        var vram = IdleVram.Replace(".sc(1'b0)", ".sc(sc)").Replace(" vram ", " #(.OPTIONS(\"power_up=skip\")) vram ");
        var source = scratch.Write(
            "tb.v", $"module tb; reg sc = 0; always #50 sc = !sc; {vram} initial #999 $finish; endmodule");

        Assert.That(new Bench(Sim.Icarus, source).Run().Exits(0).Output, Does.EndWith("cosim: no cycle ran on tb.vram.\n"));
        Assert.That(new Bench(Sim.Icarus, "--strict", source).Run().Exits(1).Output, Does.Contain("because no cycle ran"));
    }

    [TestCase("cke = 0", 1)]
    [TestCase("command = 3'b010", 1)]
    [TestCase("command = 3'b110", 1)]
    [TestCase("command = 3'b001", 0)]
    [Category("Slow")]
    public void SdramThatSawNoWordAndNoRefresh_FailsAStrictRun(string step, int status)
    {
        using var scratch = new Scratch();
        var source = scratch.Write("tb.v", $$"""
            `timescale 1ns/1ps
            module tb;
              reg clk = 0, cke = 1;
              reg [2:0] command = 7;
              always #5 clk = !clk;
              mt48lc16m16a2 #(.OPTIONS("power_up=skip")) ram (.clk, .cke, .cs_n(1'b0), .ras_n(command[2]),
                  .cas_n(command[1]), .we_n(command[0]), .ba(2'b0), .a(13'h400), .dqm(2'b11), .dq());
              initial begin #100 {{step}}; #10 command = 7; #1000 $finish; end
            endmodule
            """);

        var run = new Bench(Sim.Icarus, "--strict", source).Run().Exits(status);

        Assert.That(run.Output.Contains("because no cycle ran"), Is.EqualTo(status == 1));
    }

    [Test]
    public void Sweep_FailsAGradeAtWhichTheBenchHangs()
    {
        using var scratch = new Scratch();

        // tRAC is 60 ns at grade 6, and 70 ns at grade 7.
        var source = scratch.Write("tb.v", $$"""
            module tb;
              reg ras_n = 1, cas_n = 1;
              wire [7:0] dq;
              {{ReadableVram}}
              initial begin #100 ras_n = 0; #30 cas_n = 0; #35 if (dq === 0) #100 $finish; end
            endmodule
            """);

        var run = new Bench(Sim.Icarus, "--sweep", source).Run().Exits(0);

        Assert.That(run.Output, Does.Match(@"\| 7 +\| fail +\| .* ran out of events").And.Contain("grade that passes is 6"));
    }

    [Test]
    public void SweepOfAnIdleChip_Exits2AndNamesNoGrade()
    {
        var bench = Benches.Endings(Sim.Icarus);

        var run = (bench with { Arguments = ["--sweep", .. bench.Arguments] }).Run(Idle).Exits(2);

        Assert.That(run.Output, Does.Contain("nothing was checked").And.Not.Contain("slowest grade"));
        Assert.That((run.Report.Result, run.Report.NothingChecked), Is.EqualTo(("incomplete", true)));
    }

    [Test]
    public void SweepWithOneIdlePart_GradesOnlyTheOther()
    {
        using var scratch = new Scratch();
        var source = scratch.Write("tb.v", $$"""
            module tb;
              {{IdleVram}}
              reg ras_n = 1;
              hm538123 #(.OPTIONS("power_up=skip")) busy (.ras_n(ras_n), .cas_n(1'b1), .dt_oe_n(1'b1), .we_n(1'b1),
                  .dsf(1'b0), .a(9'd0), .dq(), .sc(1'b0), .se_n(1'b1), .sdq(), .qsf());
              initial begin #500 ras_n = 0; #500 ras_n = 1; #500 $finish; end
            endmodule
            """);

        var run = new Bench(Sim.Icarus, "--sweep", source).Run().Exits(0);

        Assert.That(run.Output, Does.Contain("hm538123: the slowest grade that passes is 15"));
        Assert.That(run.Output, Does.Contain("km428c258: nothing was checked, so it gets no grade"));
        Assert.That(run.Report.Reason, Does.Contain("Nothing was checked on tb.vram"));
        new Bench(Sim.Icarus, "--sweep", "--strict", source).Run().Exits(1);
    }

    [Test]
    public void PartThatIsIdleOnlyBecauseTheBenchDiesEarly_IsStillSwept([Values("$fatal", "$finish")] string ending)
    {
        using var scratch = new Scratch();
        var source = scratch.Write("tb.v", $$"""
            module tb;
              reg ras_n = 1, cas_n = 1, late_ras_n = 1;
              wire [7:0] dq;
              {{ReadableVram}}
              hm538123 #(.OPTIONS("power_up=skip")) late (.ras_n(late_ras_n), .cas_n(1'b1), .dt_oe_n(1'b1), .we_n(1'b1),
                  .dsf(1'b0), .a(9'd0), .dq(), .sc(1'b0), .se_n(1'b1), .sdq(), .qsf());
              initial begin
                #100 ras_n = 0; #30 cas_n = 0; #35 if (dq !== 0) {{ending}};
                #100 late_ras_n = 0; #500 late_ras_n = 1; #5 late_ras_n = 0; #500 $finish;
              end
            endmodule
            """);

        var run = new Bench(Sim.Icarus, "--sweep", source).Run().Exits(1);

        Assert.That(run.Output, Does.Contain("hm538123: no grade passes").And.Match(@"\| 15 +\| fail .* tRP"));
    }

    [Test]
    public void CutOffCapture_FailsAStrictCheckUnlessItIsWaived()
    {
        using var scratch = new Scratch();
        scratch.Write("cut.csv", "Time [ns],RAS,CAS\n0,1,1\n100,0,1\n900,1,1\n950,1");
        string[] check = [Repository.Cosim, "check", "cut.csv", "--part", "km428c258"];

        Job.Run(check, scratch.Folder).Exits(0);
        Job.Run([.. check, "--strict"], scratch.Folder).Exits(1);
        Job.Run([.. check, "--strict", "--options", "waive=cut-off"], scratch.Folder).Exits(0);
    }

    [Test]
    public void CaptureWithTheWrongChannel_Exits2()
    {
        using var scratch = new Scratch();
        scratch.Write("board.csv", "Time [s],D0,D1,D2\n0,1,1,1\n0.000001,0,1,1\n0.000002,1,1,1\n0.000003,1,1,1\n");
        Outcome Check(string channel) => Job.Run(
            [
                Repository.Cosim, "check", "board.csv", "--part", "km428c258", "--map", $"ras_n={channel}",
                "--map", "cas_n=D1", "--report", "r.json",
            ],
            scratch.Folder) with
        { Report = Report.Read(scratch["r.json"]) };

        Check("D0").Ends(0, "pass", "finished");
        var wrong = Check("D2").Ends(2, "incomplete", "finished").IsRefused("no rule was exercised");

        Assert.That(wrong.Report.NothingChecked);
    }

    [Test]
    public void WaivedViolation_IsShownInTheVerdictAndOnThePage()
    {
        using var scratch = new Scratch();
        var bench = Benches.Endings(Sim.Icarus).With("COSIM_OPTIONS=waive=tRP strict=on");
        using var job = bench.Start(scratch["r.json"], "+what=nothing", "+when=after", "+violation");

        var run = job.Wait().Exits(0);
        var summary = Job.Run([Repository.Cosim, "report", "r.json", "-o", "r.html"], scratch.Folder).Exits(0);

        Assert.That(run.Output, Does.Contain("1 waived (tRP x1)"));
        Assert.That(
            new[] { summary.Output, File.ReadAllText(scratch["r.html"]) },
            Has.All.Contain("No violation. 1 was waived (tRP x1)."));
    }
}
