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

    [TestCase("$timeformat(-9, 1);")]
    [TestCase("$strobe(n + 1);")]
    public void TaskThatVvpRefusesAsItLoads_ProvesNothing(string call)
    {
        using var scratch = new Scratch();
        var top = scratch.Write("tb.v", $"module tb; integer n; km428c258 vram (); initial begin {call} end endmodule");

        new Bench(Sim.Icarus, top).Run().Ends(2, "incomplete", "error");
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
