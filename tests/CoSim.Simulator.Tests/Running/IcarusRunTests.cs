namespace CoSim.Simulator.Tests;

/// <summary>The cache and the waves, where Icarus alone can show the fault.</summary>
[Category(Bench.EveryVersion)]
internal sealed class IcarusRunTests
{
    [Test]
    [Category("Slow")]
    public void FinishWithAnOddArgument_EndsTheRunWell([Values("$time", "text", "0.0")] string argument)
    {
        using var place = new Workplace();
        var bench = Workplace.Bench.Replace("reg ras_n", "string text = \"done\"; reg ras_n");
        place.Files.Write("tb.v", bench.Replace("$finish;", $"$finish({argument});"));

        Assert.That(place.Run("cosim run --strict tb.v").Exits(0).Output, Does.Contain("clean"));
    }

    [Test]
    [Category("Slow")]
    public void OlderFileThatIsMovedInDuringABuild_IsBuiltNextTime()
    {
        using var place = new Workplace();
        place.Files.Write("old.v", Workplace.Bench.Replace("/* more */", "$fatal;"));
        place.Files.Write("bin/iverilog", "#!/bin/sh\n\"$REAL\" \"$@\" && { ! [ -e old.v ] || mv old.v tb.v; }\n");
        const string Run = "REAL=$(command -v iverilog) PATH=$PWD/bin:$PATH cosim run tb.v";

        place.Run($"chmod +x bin/iverilog; touch -d yesterday old.v; {Run}").Exits(0);

        place.Run(Run).Exits(1);
    }

    [TestCase("", "--jobs 1 --vary P=120,121,122,123 b/tb.v")]
    [TestCase("--vhdl", "--sweep b/tb.vhd")]
    [Category("Slow")]
    public void SourceThatIsEditedBetweenTwoCompilations_StopsTheCommand(string language, string arguments)
    {
        using var place = new Workplace();
        place.Run($"cosim new tms417400 b {language}; sed -i 's/PRECHARGE_NS = 120/PRECHARGE_NS = `P/' b/tb.v*").Exits(0);

        // Each run announces itself on standard error.
        var run = place.Run($"cosim run {arguments} 2> >(while read -r line; do touch b/tb.v*; echo \"$line\" >&2; done)");

        Assert.That(run.Exits(2).Errors, Does.Contain("has changed since the first run"));
    }

    [Test]
    [Category("Slow")]
    public void IncludedFileThatIsEditedBetweenTwoCompilations_StopsTheCommand()
    {
        using var place = new Workplace();
        place.Files.Write("wait.vh", "#`P;\n");
        place.Files.Write("tb.v", Workplace.Bench.Replace("/* more */", "`include \"wait.vh\"\n"));

        var run = place.Run(
            "cosim run --jobs 1 --vary P=1:4:1 tb.v 2> >(while read -r line; do touch wait.vh; echo \"$line\" >&2; done)");

        Assert.That(run.Exits(2).Errors, Does.Contain("wait.vh' has changed since the first run"));
    }

    [Test]
    public void BenchThatIsEditedAndRunDuringItsSweep_LeavesTheSweepItsProgram()
    {
        using var place = new Workplace();

        // Each run reads the FIFO to its end, so the first one waits there while the bench is built anew.
        const string Gate = """if ($fgetc($fopen("gate", "r")) == 0) $finish;""";
        place.Files.Write("tb.v", Workplace.Bench.Replace("/* more */", Gate));
        place.Files.Write("next.v", Workplace.Bench.Replace("/* more */", "$fatal(1, \"the new program\");"));

        var run = place.Run("""
            export XDG_CACHE_HOME=$PWD/cache
            mkfifo gate
            cosim run --sweep tb.v & exec 3>gate
            rm gate; touch gate; mv next.v tb.v
            cosim run tb.v >second.log || true
            exec 3>&-
            wait $!
            """);

        Assert.That(place.Read("second.log"), Does.Contain("the new program"));
        Assert.That(run.Exits(0).Output, Does.Contain("the slowest grade that passes is 8"));
        place.Run("export XDG_CACHE_HOME=$PWD/cache; echo >>tb.v; cosim run tb.v").Exits(1);
        Assert.That(Directory.GetFiles(place.Files["cache"], "sim-*", SearchOption.AllDirectories), Has.Length.EqualTo(1));
    }

    [TestCase("-I first -I rtl/deep", "../word.vh", "rtl/word.vh", "word.vh")]
    [TestCase("--sim-arg -Ifirst --sim-arg -Iold", "word.vh", "old/word.vh", "first/word.vh")]
    [TestCase("-f list.f", "word.vh", "old/word.vh", "later/word.vh")]
    public void NewIncludeThatIsFoundFirst_IsRebuilt(string flags, string name, string file, string rival)
    {
        using var place = new Workplace();
        place.Files.Write("tb.v", $"module tb; initial $display(\n`include \"{name}\"\n); endmodule");
        place.Files.Write(file, "\"old\"\n");
        var command = $"mkdir -p first rtl/deep; cosim run {flags} tb.v";
        place.Files.Write("list.f", "+incdir+later+old");

        Assert.That(place.Run(command).Exits(0).Output, Does.StartWith("old"));
        place.Files.Write(rival, "\"new\"\n");
        Assert.That(place.Run(command).Exits(0).Output, Does.StartWith("new"));
    }

    [Test]
    public void VariableOfACommandFile_IsPartOfTheBuild()
    {
        using var place = new Workplace();
        place.Files.Write("1.vh", "`define WORD 1\n");
        place.Files.Write("2.vh", "`define WORD 2\n");
        place.Files.Write("tb.v", "module tb; initial $display(\"word %0d\", `WORD); endmodule");
        place.Files.Write("own.f", "${WORD}.vh\n");

        var run = place.Run("for w in 1 2; do WORD=$w cosim run --sim-arg -cown.f tb.v; done").Exits(0);

        Assert.That(run.Output, Does.Contain("word 1").And.Contain("word 2"));
    }

    [Test]
    public void BenchWhoseNameComesFirst_StillLeavesTheWavesWhole()
    {
        using var place = new Workplace();
        place.Files.Write("tb.v", """
            module a_bench;
              reg ticking = 0;
              initial begin $dumpvars(1, ticking); #5 ticking = 1; #5 $dumpoff; $finish; end
            endmodule
            """);

        var run = place.Run("cosim run --waves w.vcd tb.v").Exits(0);

        Assert.That(place.Read("w.vcd"), Does.Contain("ticking").And.Contain("#5000"));
        Assert.That(run.Errors, Does.Contain("warning: the bench's $dumpoff"));
    }

    [Test]
    [Category("Slow")]
    public void WavesOfADesignWithAPackage_HoldEveryTop_WithNoWarning()
    {
        using var place = new Workplace();
        place.Files.Write("tb.v", """
            package words; localparam ONE = 1; endpackage
            module inner; reg deep = 0; endmodule
            module a_bench; inner one (); reg ticking = 0; initial #5 ticking = words::ONE; endmodule
            module another; reg aside = 0; endmodule
            """);

        var run = place.Run("cosim run --waves w.vcd tb.v").Exits(0);

        Assert.That(run.Output + run.Errors, Does.Not.Contain("VCD warning"));
        Assert.That(place.Read("w.vcd"), Does.Contain("ticking").And.Contain("deep").And.Contain("aside"));
    }

    [TestCase("w.fst")]
    [TestCase("é.vcd")]
    public void OtherWavesOnAFullDisk_AreAnError(string name)
    {
        using var place = new Workplace();

        var run = place.WithSmallDisk($"cosim run --waves disk/{name} tb.v; rm disk/*; echo fits; {Workplace.FillDisk}\n"
            + $"cosim run --waves disk/{name} tb.v");

        Assert.That(run.Output, Does.Contain("fits"));
        Assert.That(run.Exits(2).Errors, Does.Contain($"cannot write 'disk/{name}': No space left"));
    }

    [Test]
    public void WavesOfARunThatEndsAtOnce_AreNoError([Values("vcd", "fst")] string format)
    {
        using var place = new Workplace();
        place.Files.Write("tb.v", "module a_bench; reg idle = 0; initial $finish; endmodule");

        place.Run($"cosim run --waves w.{format} tb.v").Exits(0);
    }

    [Test]
    public void FailedBuild_LeavesNoEarlierWaves()
    {
        using var place = new Workplace();

        place.Run("cosim run --waves w.vcd tb.v; echo nonsense >tb.v; cosim run --waves w.vcd tb.v").Exits(2);

        Assert.That(place.Read("w.vcd"), Is.Empty);
    }

    [Test]
    public void Fifo_TakesAVcdAndRefusesAnFst()
    {
        using var place = new Workplace();

        place.Run("mkfifo w.vcd w.fst; cat w.vcd >copy & cosim run --waves w.vcd tb.v; wait").Exits(0);
        place.Run("cosim run --waves w.fst tb.v").IsRefused("regular file");

        Assert.That(place.Read("copy"), Does.Contain("#800000"));
    }
}
