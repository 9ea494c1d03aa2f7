namespace CoSim.Simulator.Tests;

/// <summary>What a simulator leaves out of a bench, or a user's file puts in a part's place, is never silent.</summary>
[Category("Slow")]
internal sealed class LeftOutTests
{
    private const string Unwarned = "reg late; final $display(late); // verilator lint_off INITIALDLY\n";

    [TestCase(Sim.Icarus, "reg low; initial force low = !ras_n && $time > 0;", "evaluated once")]
    [TestCase(Sim.Icarus, "endmodule\nconfig c; design work.tb; endconfig\nmodule m;", "config declarations")]
    [TestCase(Sim.Icarus, "\n`else\n", "- ignored.")]
    [TestCase(Sim.Verilator, "wire late; assign #(1, 45) late = ras_n;", "Using the first delay")]
    [TestCase(Sim.Verilator, "reg late; initial late <= #10 1;", "this <= waits for its delay")]
    [TestCase(Sim.Verilator, $"{Unwarned}initial late <=\n#10 1;", "this <= waits for its delay")]
    [TestCase(Sim.Verilator, $"{Unwarned}`define TCO #10\ninitial late <= `TCO 1;", "this <= waits for its delay")]
    [TestCase(
        Sim.Verilator,
        "wire o; pad p (ras_n, 8'd45, o); final $display(o); endmodule\n"
        + "module pad (input i, input [7:0] ns, output o); assign #(ns) o = i;",
        "cut this delay short")]
    [TestCase(Sim.Verilator, "initial for (int ms = 10; ms < 20; ms += 5) #(ms * 1000000);", "cut this delay short")]
    public void CodeThatTheCompilerSimplifies_FailsAStrictRun(Sim sim, string code, string said)
    {
        using var place = new Workplace();
        place.Files.Write("tb.v", Workplace.Bench.Replace("endmodule", $"{code}\nendmodule"));

        Assert.That(place.Run($"cosim run --sim {sim} --strict tb.v").Exits(1).Output, Does.Contain(said));
    }

    [TestCase("(CELL (CELLTYPE \"p\") (INSTANCE pad) (DELAY (ABSOLUTE (IOPATH a y (4)))))", "+n=1", null)]
    [TestCase("(CELL (CELLTYPE \"p\") (INSTANCE other) (DELAY (ABSOLUTE (IOPATH a y (4)))))", "+n=1", "Unable to find")]
    [TestCase("(CELL (CELLTYPE \"p\") (INSTANCE pad) (DELAY (ABSOLUTE (IOPATH b y (4)))))", "+n=1", "Unable to match")]
    [TestCase("(CELL (CELLTYPE", "+n=1", "SDF ERROR")]
    [TestCase("", "+n=1k", "Invalid decimal value")]
    public void AnnotationOrPlusargThatIcarusSkips_FailsAStrictRun(string cell, string plusarg, string? said)
    {
        using var place = new Workplace();
        place.Files.Write("d.sdf", $"(DELAYFILE (SDFVERSION \"3.0\") (TIMESCALE 1ns) {cell})");
        place.Files.Write("tb.v", Workplace.Bench.Replace("endmodule", """
            p pad (ras_n, );
            integer n;
            initial if ($value$plusargs("n=%d", n)) $sdf_annotate("d.sdf");
            endmodule
            module p (input a, output y); buf (y, a); specify (a => y) = 1; endspecify endmodule
            """));

        var run = place.Run($"cosim run --strict --sim-arg=-gspecify tb.v -- {plusarg}").Exits(said is null ? 0 : 1);

        Assert.That(run.Output, said is null ? Does.Contain("clean") : Does.Match($"simulator-error: .*{said}"));
    }

    [TestCase("sim/a.v rtl/b.v", "30", 1)]
    [TestCase("sim/a.v rtl/b.v", "90", 0)]
    [TestCase("-I sim sim/a.v rtl/b.v", "30", 0)]
    [TestCase("rtl/b.v sim/a.v", "30", 0)]
    public void IncludeFromAnotherSourcesFolder_FailsAStrictRun_IfItHidesADifferentOne(string files, string own, int status)
    {
        using var place = WithTwoTimingFiles("", "`include \"timing.vh\"", own);

        var run = place.Run($"cosim run --strict tb.v {files}").Exits(status);

        Assert.That(run.Output.Contains("rtl/b.v got sim/timing.vh, and not rtl/timing.vh"), Is.EqualTo(status == 1));
    }

    [TestCase("rtl/b.v", "`include \"more.vh\"", "more.vh")]
    [TestCase("-f lib.f", "`include \"timing.vh\"", "b.v")]
    public void IncludeFromAnotherFolder_IsFoundInAHeaderOrALibraryToo(string files, string line, string includer)
    {
        using var place = WithTwoTimingFiles("b b ();", line, "30");
        place.Files.Write("lib.f", "-y rtl");
        place.Files.Write("rtl/more.vh", "`include \"timing.vh\"\n");

        var run = place.Run($"cosim run --strict tb.v sim/a.v {files}").Exits(1);

        Assert.That(run.Output, Does.Contain($"rtl/{includer} got sim/timing.vh, and not rtl/timing.vh"));
    }

    [Test]
    public void Sweep_NamesAPartFileThatReplacesABuiltInPart()
    {
        using var place = new Workplace();

        var run = place.Run(
            "cosim parts tms417400 --toml >own.toml && cosim new tms417400 b && cosim run --sweep --parts own.toml b/tb.v");

        Assert.That(run.Exits(0).Output, Does.Contain("tms417400 is from own.toml, not the built-in part."));
    }

    [Test]
    public void StubOfAReleasedPart_IsNamedInTheSummary()
    {
        using var place = new Workplace();
        place.Files.Write("stub.v", "module ks7308; endmodule");

        Assert.That(place.Run("cosim run tb.v stub.v").Exits(0).Output, Does.Contain("ks7308, in stub.v, took the place"));
    }

    [TestCase("30", 0)]
    [TestCase("120", 1)]
    public void MacroThatSimArgGivesAgain_FailsAStrictRun_IfItDiffers(string value, int status)
    {
        using var place = new Workplace();

        var run = place.Run($"cosim run --strict -D P=30 --sim-arg=-DP={value} tb.v").Exits(status);

        Assert.That(run.Output.Contains("-D P=30 is given again"), Is.EqualTo(status == 1));
    }

    [TestCase("#(parameter realtime T = 4.5ns) ();", true)]
    [TestCase("#(parameter T = 45 /* 45ns */) (); localparam realtime U = 45ns;", false)]
    public void TimeInAModulesHeader_GetsARemarkInIcarus(string header, bool isMisread)
    {
        using var place = new Workplace();
        place.Files.Write("pad.sv", $"module pad {header} endmodule");

        var run = place.Run("cosim run --strict tb.v pad.sv").Exits(0);

        Assert.That(run.Output.Contains("pad.sv has a time such as 45ns"), Is.EqualTo(isMisread));
    }

    [Test]
    public void PathOfOneBit_FailsAStrictRunInIcarus()
    {
        using var place = new Workplace();
        place.Files.Write("pad.v", """
            module p (input [1:0] a, output [1:0] y);
              assign y = a;
              specify (a[0] => y[0]) = 2; (a[1] => y[1]) = 45; endspecify
            endmodule
            """);

        var run = place.Run("cosim run --strict --sim-arg=-gspecify tb.v pad.v").Exits(1);

        Assert.That(run.Output, Does.Match("simulator-error: .*Bit selects"));
    }

    [Test]
    public void Waves_AreRecordedInVerilog2005()
    {
        using var place = new Workplace();

        place.Run("cosim run --waves w.vcd --sim-arg=-g2005 tb.v && grep -q ras_n w.vcd").Exits(0);
    }

    [Test]
    public void DelaysThatVerilatorKeeps_PassAStrictRun()
    {
        using var place = new Workplace();
        const string Code = "wire late; assign #(1, 1,1) late = ras_n;\nreg soon; initial #1 soon <= 1;\nendmodule";
        const string Flop = "reg [1:0] q; always @(posedge ras_n) q[0] <= #1 !q;\ninitial q = #2 0;\n";
        place.Files.Write("tb.v", Workplace.Bench.Replace("endmodule", Flop + Code));

        var run = place.Run("cosim run --sim verilator --strict tb.v").Exits(0);

        Assert.That(run.Output, Does.Contain("tb.v has a kind of delay"));
    }

    [Test]
    public void VhdlCheckInACommandFile_IsRefusedForIcarus()
    {
        using var place = new Workplace();
        place.Files.Write("c.f", "pad.vhd\n");
        place.Files.Write("pad.vhd", "entity pad is end; architecture a of pad is begin assert false; end;");

        Assert.That(place.Run("cosim run --sim-arg=-cc.f tb.v").Exits(2).Errors, Does.Contain("has a VHDL assertion"));
    }

    [Test]
    public void VhdlPackageOfAnEarlierBuild_IsNotUsedByIcarus()
    {
        using var place = new Workplace();
        place.Files.Write("timing.vhd", "package Timing is constant D : integer := 1; end package;");
        place.Files.Write("pad.vhd", """
            library ieee; use ieee.std_logic_1164.all; use work.timing.all;
            entity pad is port(i : in std_logic; o : out std_logic); end;
            architecture a of pad is begin o <= i after D * 1 ns; end;
            """);
        place.Run("cosim run tb.v timing.vhd pad.vhd").Exits(0);

        place.Run("cosim run tb.v pad.vhd timing.vhd").Exits(2);
    }

    [Test]
    public void ChecksForX_CountOnlyInASimulatorThatHasIt([Values(Sim.Icarus, Sim.Verilator)] Sim sim)
    {
        using var place = new Workplace();

        var run = place.Run($"cosim new mt48lc16m16a2 b; cosim run --sim {sim} --report r.json b/tb.v").Exits(0);

        Assert.That(run.Report.Devices.Single().Rule("unknown-input").Checked > 0, Is.EqualTo(sim == Sim.Icarus));
    }

    [Test]
    public void RefreshTimerTooSlowToBeJudged_DoesNotPassBesideOneThatFailed()
    {
        using var place = new Workplace();
        place.Files.Write("tb.v", """
            `timescale 1ns/1ps
            module tb;
              reg ras_n = 1, cas_n = 1;
              tms417400 #(.OPTIONS("power_up=skip")) dram (.ras_n, .cas_n, .we_n(1'b1), .oe_n(1'b1), .a(11'd0), .dq());
              always begin #(`EVERY - 300) cas_n = 0; #100 ras_n = 0; #200 {ras_n, cas_n} = 3; end
              initial #2000001 $finish;
            endmodule
            """);

        var run = place.Run("COSIM_OPTIONS=limit=tRP:41 cosim run --strict --vary EVERY=15000,30000,900000 tb.v").Exits(0);

        Assert.That(run.Output, Does.Contain("EVERY that pass: 15000.").And.Contain("tREF was not proven"));
        Assert.That(run.Output, Does.Contain("limit= replaced tRP"));
    }

    [Test]
    public void Verilator_KeepsOptionsFromAStringParameter_AndTheUsersTimescale()
    {
        using var place = new Workplace();
        place.Files.Write("tb.v", Workplace.Bench.Replace("`timescale 1ns/1ps", "").Replace("\"power_up=skip\"", "TEXT")
            .Replace("reg ras_n", "parameter string TEXT = \"power_up=skip limit=tRP:21\"; reg ras_n"));

        var run = place.Run("cosim run --sim verilator --sim-arg=--timescale --sim-arg=100ps/1ps --report r.json tb.v");

        var rule = run.Exits(1).Report.Devices.Single().Rule("tRP");
        Assert.That((rule.LimitPs, rule.WorstPs), Is.EqualTo((21_000, 20_000)));
    }

    [Test]
    public void CyclesOnlyWithTheChecksOff_FailAStrictRun([Values] bool isLastChecked)
    {
        using var place = new Workplace();
        var last = isLastChecked ? "repeat (2) #200 ras_n = !ras_n;" : "";
        place.Files.Write("tb.v", Workplace.Bench.Replace("repeat (4)", "vram.set_checks(0); repeat (4)")
            .Replace("/* more */", $"#1 vram.set_checks(1); repeat (8) #50 sc = !sc; {last}")
            .Replace(".sc(1'b0)", ".sc(sc)").Replace("reg ras_n", "reg sc = 0, ras_n"));

        var run = place.Run($"cosim run --strict --server {Server.Shared.Address} --report r.json tb.v");

        Assert.That(run.Exits(isLastChecked ? 0 : 1).Output.Contains("with the checks on"), Is.EqualTo(!isLastChecked));
    }

    [TestCase("tb.vram", 0)]
    [TestCase("tb.other", 1)]
    public void WaiverOfAnImageWarning_HoldsOnlyForTheChipThatItIsAimedAt(string chip, int warnings)
    {
        using var place = new Workplace();
        place.Files.Write("in.mem", "00000001 00000010\n");
        place.Files.Write("tb.v", Workplace.Bench.Replace("/* more */", "vram.load(\"in.mem\");")
            .Replace("endmodule", "km428c258 other (); endmodule"));

        var run = place.Run($"COSIM_OPTIONS={chip}:waive=binary-text cosim run tb.v").Exits(0);

        Assert.That(run.Output.Split("warning binary-text:"), Has.Length.EqualTo(warnings + 1));
    }

    [TestCase("", true)]
    [TestCase("--sim-arg=-gspecify", false)]
    public void PathDelayThatIsIgnored_GetsARemark(string flags, bool isIgnored)
    {
        using var place = new Workplace();
        place.Files.Write("pad.v", "module p(input a, output y); buf (y, a); specify (a => y) = 4; endspecify endmodule");

        var run = place.Run($"cosim run --strict {flags} tb.v pad.v").Exits(0);

        Assert.That(run.Output.Contains("the specify delays in pad.v were ignored"), Is.EqualTo(isIgnored));
    }

    [Test]
    public void PartFileWithABuiltInName_IsNamedInTheSummary_AndIsNotMergedWithThatPart([Values] bool onAServer)
    {
        using var place = new Workplace();
        place.Files.Write("lax.toml", "name = \"tms417400\"\nbase = \"tms417400\"\n[timing]\ntRP = { min = 10 }\n");
        var server = onAServer ? $"--server {Server.Shared.Address}" : "";
        place.Run("cosim new tms417400 b; cosim run --report real.json b/tb.v").Exits(0);

        var run = place.Run($"cosim run {server} --parts lax.toml --report lax.json b/tb.v").Exits(0);

        Assert.That(run.Output, Does.Contain("from lax.toml, not the built-in part"));
        Assert.That(place.Run("cosim report lax.json real.json -o r.json").Exits(0).Report.Devices, Has.Exactly(2).Items);
    }

    /// <summary>The modules sim/a.v and rtl/b.v, each with a timing.vh beside it.</summary>
    private static Workplace WithTwoTimingFiles(string inA, string inB, string timingOfB)
    {
        var place = new Workplace();
        place.Run("mkdir sim rtl");
        place.Files.Write("sim/a.v", $"module a; {inA} endmodule");
        place.Files.Write("sim/timing.vh", "localparam T = 90;");
        place.Files.Write("rtl/b.v", $"module b;\n{inB}\nendmodule");
        place.Files.Write("rtl/timing.vh", $"localparam T = {timingOfB};");
        return place;
    }
}
