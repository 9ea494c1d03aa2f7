namespace CoSim.Simulator.Tests;

/// <summary>Icarus must compile all that was named, and read it as the user meant it.</summary>
[Category(Bench.EveryVersion)]
internal sealed class IcarusSourceTests
{
    [TestCase("`include \"limits.vh\"")]
    [TestCase("`ifdef NEVER_CLOSED")]
    public void PreprocessorError_IsACompileErrorAndIsNotKept(string mistake)
    {
        using var scratch = new Scratch();
        var top = scratch.Write("tb.v", "module tb; initial #100 $finish; endmodule\n");
        var bench = new Bench(Sim.Icarus, top, scratch["checks.v"]);
        scratch.Write("checks.v", $"{mistake}\nmodule checks; initial #50 $fatal; endmodule\n");

        Assert.That(bench.Run().Exits(2).Errors, Does.Contain("could not compile the design"));
        bench.Run().Exits(2);
    }

    [TestCase(@"\xef\xbb\xbf", "'first.v' starts with a byte-order mark")]
    [TestCase(@"module first; endmodule \xc2\xa0", "a stray byte")]
    [TestCase(@"module first; endmodule \0", "a stray byte")]
    [TestCase("/* never closed", "never closed")]
    [TestCase(@"`define ONE(x) x\n`ONE(1", "never closed")]
    public void TextAtWhichIcarusStopsReading_IsACompileErrorAndIsNotKept(string text, string cause)
    {
        using var place = new Workplace();
        place.Files.Write("checks.v", "module checks; initial #50 $fatal; endmodule\n");

        place.Run($"printf '{text}\\n' >first.v; cosim run tb.v first.v checks.v").IsRefused(cause);
        place.Run("cosim run tb.v first.v checks.v").Exits(2);
    }

    [TestCase("$timeformat(-9, 1);")]
    [TestCase("$strobe(n + 1);")]
    public void TaskThatVvpRefusesAsItLoads_ProvesNothing(string call)
    {
        using var scratch = new Scratch();
        var top = scratch.Write("tb.v", $"module tb; integer n; km428c258 vram (); initial begin {call} end endmodule");

        new Bench(Sim.Icarus, top).Run().Ends(2, "incomplete", "error");
    }

    [TestCase("final begin : last if (errors) $fatal; end", 1)]
    [TestCase("final for (int i = 0; i < 2; i++) if (i == errors) $error;", 1)]
    [TestCase("final begin int n; n = 1; end final begin begin : inner errors++; end assert (errors != 2); end", 1)]
    [TestCase("final for (int i = 0; i < 2; i++) if (i > errors) $error;", 0)]
    public void FinalBlockWithAnInnerScope_RunsToItsEnd(string blocks, int status)
    {
        using var place = new Workplace();
        place.Files.Write("tb.v", Workplace.Bench.Replace("endmodule", $"integer errors = 1; {blocks}\nendmodule"));

        place.Run("cosim run --strict --report r.json --waves w.vcd tb.v")
            .Ends(status, status == 0 ? "pass" : "fail", status == 0 ? "finished" : "bench_failed");
    }

    [TestCase("#(400 - $time)")]
    [TestCase("#(64'd10_000_000_000_000_000)")]
    public void DelayThatWrapsTheClock_ProvesNothing(string delay)
    {
        using var place = new Workplace();
        place.Files.Write("tb.v", Workplace.Bench.Replace("/* more */", $"{delay} ras_n = 0; #1 ras_n = 1;"));

        Assert.That(place.Run("cosim run tb.v").Exits(2).Errors, Does.Contain("simulated time went back after 800 ns"));
    }

    [Test]
    public void UndefinedMacro_IsAWarningOfEachRun_AndFailsAStrictOne()
    {
        using var place = new Workplace();
        place.Files.Write("tb.v", Workplace.Bench.Replace("/* more */", "`CHECK_ALL"));

        var plain = place.Run("cosim run --report r.json tb.v").Exits(0);

        Assert.That(plain.Report.Warnings.Single().Message, Does.Contain("macro CHECK_ALL undefined"));
        place.Run("cosim run --strict tb.v").Exits(1);
        place.Run("cosim run --strict -D 'CHECK_ALL=;' tb.v").Exits(0);
    }

    [Test]
    public void MisspeltParameter_NeverPassesAStrictRun()
    {
        using var place = new Workplace();
        place.Files.Write("tb.v", Workplace.Bench.Replace(".GRADE(6)", ".GRAED(8)"));

        // Later versions than Icarus 11 refuse to compile it.
        var run = place.Run("cosim run --strict tb.v 2>&1");

        Assert.That(run.Exit, Is.AnyOf(1, 2));
        Assert.That(run.Output, Does.Contain("GRAED"));
    }

    [TestCase("defparam ram.GRADE = 8;", "", "ram.GRADE")]
    [TestCase("initial $sdf_annotate(\"tb.sdf\");", "", "sdf_annotate")]
    [TestCase("", "--sim-arg=-Ptb.vram.GRADE=8", "tb.vram.GRADE")]
    [TestCase("parameter P = 1;", "--sim-arg=-P --sim-arg=bench.P=2", "bench.P")]
    [TestCase("parameter P = 1;", "--sim-arg=-PP=2", "P")]
    [TestCase("parameter P = 1;", "--sim-arg=-Ptb.P=7E", "tb.P")]
    [Category("Slow")]
    public void SettingThatIcarusLeavesOut_NeverPassesAStrictRun(string line, string flags, string named)
    {
        using var place = new Workplace();
        place.Files.Write("tb.v", Workplace.Bench.Replace("endmodule", $"{line}\nendmodule"));

        var run = place.Run($"cosim run --strict {flags} tb.v 2>&1");

        Assert.That(run.Exit, Is.AnyOf(1, 2));
        Assert.That(run.Output, Does.Contain(named));
    }

    [Test]
    [Category("Slow")]
    public void ParameterOfTheTopModule_IsSetWithoutAWarning()
    {
        using var place = new Workplace();
        place.Files.Write("tb.v", Workplace.Bench.Replace("endmodule", "parameter P = 1; initial $display(P); endmodule"));

        Assert.That(place.Run("cosim run --strict --sim-arg=-Ptb.P=4321 tb.v").Exits(0).Output, Does.Contain("4321"));
    }

    [TestCase("initial #900 $finish;", "", 1)]
    [TestCase("initial #900 $finish;", "--top tb", 0)]
    [TestCase("initial #1100 $finish;", "", 0)]
    [TestCase("task stop; begin : inner $finish; end endtask initial #900 stop;", "--waves w.vcd", 1)]
    [TestCase("initial $display(\"no ending\");", "", 0)]
    [Category("Slow")]
    public void AnotherTopModule_FailsAStrictRun_IfItCutsTheBenchOff(string code, string flags, int status)
    {
        using var place = new Workplace();
        place.Files.Write("other.v", $"module other; {code} endmodule\n");

        var run = place.Run($"cosim run --strict {flags} tb.v other.v").Exits(status);

        Assert.That(run.Output.Contains("a $finish in other also ended the bench tb."), Is.EqualTo(status == 1));
    }

    [Test]
    [Category("Slow")]
    public void TopModuleWithNoFinish_MayBeEndedByAnother()
    {
        using var place = new Workplace();
        place.Files.Write("tb.v", Workplace.Bench.Replace("$finish", "") + "\nmodule stop; initial #900 $finish; endmodule");

        place.Run("cosim run --strict tb.v").Exits(0);
    }

    [TestCase("KM428C258", true)]
    [TestCase("MSM5118160", true)]
    [TestCase("KM428C259", false)]
    [Category("Slow")]
    public void PartsNameInCapitals_GetsItsModulesName(string name, bool isPart)
    {
        using var place = new Workplace();
        place.Files.Write("tb.v", $"module tb; {name} chip (); endmodule");

        var errors = place.Run("cosim run tb.v").Exits(2).Errors;

        Assert.That(errors.Contains($"Write {name.ToLowerInvariant()}, not {name}."), Is.EqualTo(isPart));
    }

    [Test]
    public void NestedCommandFile_IsWatched_AndMustNameRealSources()
    {
        using var scratch = new Scratch();
        var top = scratch.Write("tb.v", "module tb; initial $display(\"%0d\", `WHICH); endmodule\n");
        var bench = new Bench(Sim.Icarus, $"--sim-arg=-f{scratch.Write("outer.cf", "-f inner.cf\n")}", top);
        scratch.Write("inner.cf", "+define+WHICH=1\n");
        Assert.That(bench.Run().Output, Does.StartWith("1\n"));

        scratch.Write("inner.cf", "+define+WHICH=2\n");
        Assert.That(bench.Run().Output, Does.StartWith("2\n"));

        scratch.Write("inner.cf", $"{scratch.Write("first.v", "module first; endmodule\n")}\nabsent.v\n");
        bench.Run().Exits(2);
    }

    [TestCase("-f library.f tb.v")]
    [TestCase("tb.v shim.v lib/pad.v")]
    [TestCase("--sim verilator tb.v shim.v lib/pad.v")]
    [TestCase("--sim-arg=-g2005 tb.v lib/pad.v")]
    [Category("Slow")]
    public void FileAfterAPartsModule_InheritsTheUsersTimescale(string arguments)
    {
        using var place = new Workplace();
        place.Files.Write("library.f", "-y lib\n");
        place.Files.Write("lib/pad.v", """
            module pad (output reg ras_n = 1);
              initial begin #1000 ras_n = 0; #1000 ras_n = 1; #300 ras_n = 0; #1000 ras_n = 1; #1000 $finish; end
            endmodule
            """);
        place.Files.Write("tb.v", """
            `timescale 100ps / 1ps
            module tb;
              wire ras_n;
              tms417400 #(.OPTIONS("power_up=skip")) ram (
                  .ras_n(ras_n), .cas_n(1'b1), .we_n(1'b1), .oe_n(1'b1), .a(11'b0), .dq());
              pad strobe (ras_n);
            endmodule
            """);

        var run = place.Run($"cosim shim tms417400 >shim.v; cosim run {arguments}");

        Assert.That(run.Exits(1).Output, Does.Contain("tRP: RAS was high for 30 ns"));
    }

    [Test]
    public void LibraryModuleWithNoTimescale_DoesNotInheritThePartsPicoseconds()
    {
        using var scratch = new Scratch();
        scratch.Write("lib/pad.v", "module pad (input in, output out); assign #12 out = in; endmodule\n");
        var top = scratch.Write("tb.v", """
            `timescale 1ns / 1ps
            module tb;
              reg in = 0;
              wire out;
              km428c258 vram ();
              pad slow (in, out);
              initial #100 in = 1;
              always @(posedge out) $display("out rose at %0d", $time);
            endmodule
            """);

        var run = new Bench(Sim.Icarus, "-f", scratch.Write("files.f", $"-y {scratch["lib"]}"), top).Run();

        Assert.That(run.Output, Does.Contain("out rose at 112\n"));
    }

    [TestCase("`include \"which.v\"")]
    [TestCase("`define FILE \"which.v\"\n`include `FILE")]
    [Category("Slow")]
    public void NewFileThatHidesAnIncludedSource_RebuildsTheDesign(string include)
    {
        using var place = new Workplace();
        place.Files.Write("inc/which.v", "`define WHICH 1\n");
        place.Files.Write("tb.v", $"{include}\nmodule tb; initial $display(\"%0d\", `WHICH); endmodule");
        Assert.That(place.Run("cosim run -I inc tb.v inc/which.v").Output, Does.StartWith("1\n"));

        place.Files.Write("which.v", "`define WHICH 2\n");

        Assert.That(place.Run("cosim run -I inc tb.v inc/which.v").Output, Does.StartWith("2\n"));
    }

    [Test]
    [Category("Slow")]
    public void NewModuleInALibraryOfAnyCase_RebuildsTheDesign()
    {
        using var place = new Workplace();
        place.Files.Write("first/other.v", "");
        place.Files.Write("second/leaf.v", "module leaf; initial $display(\"1\"); endmodule\n");
        place.Files.Write("list", "+libdir-nocase+first\n+libdir+second\n");
        place.Files.Write("tb.v", "module tb; leaf one (); endmodule");
        Assert.That(place.Run("cosim run --sim-arg=-clist tb.v").Output, Does.StartWith("1\n"));

        place.Files.Write("first/LEAF.v", "module leaf; initial $display(\"2\"); endmodule\n");

        Assert.That(place.Run("cosim run --sim-arg=-clist tb.v").Output, Does.StartWith("2\n"));
    }

    [Test]
    public void NewFileThatHidesARelativeInclude_RebuildsTheDesign()
    {
        using var scratch = new Scratch();
        scratch.Write("inc/which.vh", "`define WHICH 1\n");
        scratch.Write("sub/outer.vh", "`include \"which.vh\"\n");
        var top = scratch.Write(
            "tb.v", "`include \"sub/outer.vh\"\nmodule tb; initial $display(\"%0d\", `WHICH); endmodule");
        var bench = new Bench(Sim.Icarus, "--sim-arg", "-grelative-include", "-I", scratch["inc"], top);
        Assert.That(bench.Run().Output, Does.StartWith("1\n"));

        scratch.Write("sub/which.vh", "`define WHICH 2\n");

        Assert.That(bench.Run().Output, Does.StartWith("2\n"));
    }
}
