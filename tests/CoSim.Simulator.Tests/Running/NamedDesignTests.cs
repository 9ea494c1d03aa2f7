namespace CoSim.Simulator.Tests;

/// <summary>
/// What runs is what was named. One design holds every trap, so that Verilator builds it once: each file has a rival of
/// the same name, the time units are mixed, and the bench records waves of its own.
/// </summary>
[Category(Bench.EveryVersion)]
[TestFixture(Sim.Icarus)]
[TestFixture(Sim.Verilator)]
[Parallelizable(ParallelScope.Self)]
internal sealed class NamedDesignTests(Sim sim) : IDisposable
{
    private readonly Workplace place = new();
    private Outcome first = null!;
    private string waves = "";

    private string Simulator => $"XDG_CACHE_HOME=$PWD/cache cosim run --sim {sim} --report r.json";

    private string Command => $"{Simulator} --top tb -f list.f tb.v " + (sim == Sim.Icarus
        ? "--sim-arg -c --sim-arg own.f"
        : "--sim-arg -f --sim-arg own.f --sim-arg --coverage-line");

    [OneTimeSetUp]
    public void BuildAndRun()
    {
        string Module(string name, string where) =>
            $"`timescale 1ns/1ps\nmodule {name}; initial $display(\"{name} from {where}\"); endmodule\n";
        place.Files.Write("tb.v", """
            `timescale 1ps/1ps
            `include "defs.vh"
            `include "more.vh"
            module tb;
              wire ras_n;
              driver d (ras_n);
              leaf l ();
              km428c258 #(.GRADE(6), .OPTIONS("power_up=skip")) vram (.ras_n(ras_n), .cas_n(1'b1), .dt_oe_n(1'b1),
                  .wel_n(1'b1), .weu_n(1'b1), .dsf(1'b0), .a(9'd0), .dq(), .sc(1'b0), .se_n(1'b1), .sdq());
              reg [31:0] noise = 0;
              initial begin $dumpfile("own.vcd"); $dumpvars(0, tb); end
              initial begin
                $display("tb from . with %0s, %0s and %0s", `DEFS, `MORE, `IMAGE);
                #1000000 if ($test$plusargs("long")) repeat (20000) #1 noise = ~noise;
                $finish;
              end
            endmodule
            """);
        place.Files.Write("rtl/driver.v", """
            `timescale 1ns/1ps
            module driver(output reg ras_n = 1);
              initial begin #100 ras_n = 0; #100 ras_n = 1; #100 ras_n = 0; #100 ras_n = 1; end
            endmodule
            """);
        place.Files.Write("defs.vh", "`define DEFS \"./defs.vh\"\n");
        place.Files.Write("rtl/defs.vh", "`define DEFS \"rtl/defs.vh\"\n");
        place.Files.Write("rtl/more.vh", "`define MORE \"rtl/more.vh\"\n");
        place.Files.Write("old/more.vh", "`define MORE \"old/more.vh\"\n");
        place.Files.Write("rtl/tb.v", Module("tb", "rtl"));
        place.Files.Write("old/leaf.v", Module("leaf", "old"));
        place.Files.Write("rtl/leaf.v", Module("leaf", "rtl"));
        place.Files.Write("leaf.v", Module("leaf", "."));
        place.Files.Write("km428c258.v", "not the part");
        place.Files.Write("new/empty", "");
        place.Files.Write("list.f", "+define+IMAGE=\\\"a.hex\\\"\n+incdir+gone\n-y new -y old\nrtl//driver.v\n");
        place.Files.Write("own.f", "-f inner.f\n");
        place.Files.Write("inner.f", "+define+UNUSED\n");

        first = place.Run($"{Command} --waves w.vcd");
        waves = File.Exists(place.Files["w.vcd"]) ? place.Read("w.vcd") : "";
    }

    [Test]
    public void SourcesAndIncludes_ComeFromTheCurrentFolderFirst() =>
        Assert.That(first.Output, Does.Contain("tb from . with ./defs.vh, rtl/more.vh and a.hex"), first.Errors);

    [Test]
    public void LibrarysModule_WinsOverAFileThatWasNotNamed() => Assert.That(first.Output, Does.Contain("leaf from old"));

    [Test]
    public void MissingIncludeFolder_IsAWarning() =>
        Assert.That(first.Exits(0).Errors, Does.Contain("warning: list.f:2: there is no include folder 'gone'"));

    [Test]
    public void EachModule_KeepsItsOwnTimeUnit() =>
        Assert.That(first.Exits(0).Report.Devices.Single().Rule("tRP").WorstPs, Is.EqualTo(100_000));

    [Test]
    public void Waves_AreWhole_AndAWarningNamesTheBenchsOwn()
    {
        Assert.That(waves, Does.Match(@"#100000\n0.*\n(.*\n)*#200000\n1.*\n(.*\n)*#300000\n0.*\n(.*\n)*#400000\n1"));
        Assert.That(first.Errors, Does.Contain("warning: --waves takes the place of the bench's own $dumpfile 'own.vcd'"));
    }

    [Test]
    public void Coverage_IsWrittenIfItIsAskedFor() =>
        Assert.That(place.Run("grep -c driver.v coverage.dat").Exit == 0, Is.EqualTo(sim == Sim.Verilator));

    [TestCase(Workplace.FillDisk, "")]
    [TestCase("true", "+long")]
    public void WavesOnAFullDisk_AreAnError(string before, string plusArg)
    {
        var run = place.WithSmallDisk($"{before}; {Command} --waves disk/w.vcd -- {plusArg}");

        Assert.That(run.Exits(2).Errors, Does.Contain("cannot write 'disk/w.vcd': No space left"));
        Assert.That(Report.Read(place.Files["r.json"]).Result, Is.EqualTo("incomplete"));
    }

    [Test]
    public void BareProgram_LeavesNoEarlierVerdict()
    {
        var program = $"{(sim == Sim.Icarus ? "vvp $(cosim config --vvp) " : "")}cache/cosim/builds/*/latest";

        place.WithSmallDisk($"""
            export COSIM_REPORT=disk/bare.json
            {program}; cp disk/bare.json passed.json
            COSIM_TIMEOUT=soon {program} || cp disk/bare.json refused.json
            cp passed.json disk/bare.json; {Workplace.FillDisk}
            {program} || cp disk/bare.json full.json
            """).Exits(0);

        Assert.That(
            new[] { "passed", "refused", "full" }.Select(name => Report.Read(place.Files[$"{name}.json"])?.Result),
            Is.EqualTo(new[] { "pass", "incomplete", "incomplete" }));
    }

    /// <summary>The new text does not compile, which shows the rebuild at little cost.</summary>
    [TestCase("inner.f", "absent.v\n", "absent.v")]
    [TestCase("new/leaf.sv", "module leaf; nonsense here endmodule\n", "leaf.sv:1")]
    public void ChangeThatNoSourceShows_IsRebuilt(string file, string text, string complaint)
    {
        // The cache is put back afterwards, so that the other tests keep their build.
        var run = place.Run($"""
            cp -a cache kept; cp inner.f inner.kept
            trap 'rm -rf cache new/leaf.sv; mv kept cache; mv inner.kept inner.f' EXIT
            {Command} --waves w.vcd 2>&1 | grep -c 'building with' || true
            printf '{text}' >{file}
            {Command} --waves w.vcd
            """);

        Assert.That(run.Output, Does.StartWith("0\n"));
        Assert.That(run.Exits(2).Errors, Does.Contain(complaint).And.Contain("could not compile"));
    }

    [TestCase("$fatal(1, \"too short\");")]
    [TestCase("$error(\"too short\");")]
    public void FailureInElaboration_IsACompileError(string call)
    {
        using var other = new Workplace();
        other.Files.Write("tb.v", $"module tb; parameter RP = 30; if (RP < 40) begin : check {call} end endmodule\n");

        var run = other.Run($"{Simulator} tb.v").Exits(2);

        Assert.That(run.Errors, Does.Contain("tb.v:1").And.Contain("could not compile"));
        Assert.That(run.Report.Result, Is.EqualTo("incomplete"));
    }

    public void Dispose() => place.Dispose();
}
