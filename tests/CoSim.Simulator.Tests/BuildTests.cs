namespace CoSim.Simulator.Tests;

/// <summary>How <c>cosim run</c> compiles: its cache, its paths and its waves.</summary>
[Category(Bench.EveryVersion)]
[TestFixture(Sim.Icarus)]
[TestFixture(Sim.Verilator, Category = "Slow")]
internal sealed class BuildTests(Sim sim)
{
    private const string Top = """
        module tb;
          `include "word.vh"
          km428c258 vram (.ras_n(1'b1), .cas_n(1'b1), .dt_oe_n(1'b1), .wel_n(1'b1), .weu_n(1'b1), .dsf(1'b0),
              .a(9'd0), .dq(), .sc(1'b0), .se_n(1'b1), .sdq());
          reg ticking = 0;
          initial begin #5 ticking = 1; $display("word %0d", WORD); #5 $finish; end
        endmodule
        """;

    private string[] Run => ["run", "--sim", sim.ToString().ToLowerInvariant()];

    [TestCase("$PWD/libanswer.a")]
    [TestCase("--sim-arg=-LDFLAGS \"--sim-arg=-L$PWD -lanswer\"")]
    [TestCase("--sim-arg=$PWD/answer.cpp")]
    [Category("Slow")]
    public void ChangedCppThatVerilatorLinks_RebuildsTheDesign(string arguments)
    {
        using var place = new Workplace();
        place.Files.Write("answer.cpp", "#include \"answer.h\"\nextern \"C\" int answer() { return ANSWER; }\n");
        place.Files.Write("tb.v", """
            module tb;
              import "DPI-C" function int answer();
              initial begin $display("%0d", answer()); $finish; end
            endmodule
            """);
        var run = $"cosim run --sim verilator tb.v {arguments}";
        foreach (var answer in new[] { 41, 42 })
        {
            place.Files.Write("answer.h", $"#define ANSWER {answer}\n");
            place.Run("g++ -c answer.cpp -o own.o; ar rc libanswer.a own.o").Exits(0);

            Assert.That(place.Run(run).Exits(0).Output, Does.StartWith($"{answer}\n"));
        }

        Assert.That(place.Run(run).Errors, Does.Not.Contain("building"));
    }

    [Test]
    public void UnchangedSources_AreNotRebuiltButAChangedOrShadowedIncludeIs()
    {
        using var scratch = new Scratch();
        var compiler = sim == Sim.Icarus ? "iverilog" : "verilator";
        var real = Job.Run(["sh", "-c", $"command -v {compiler}"]).Output.Trim();

        // One build can ask Verilator for the design's tree as well.
        var counter = $"#!/bin/sh\ncase \"$*\" in *--xml-only*) ;; *) echo >> builds ;; esac\nexec '{real}' \"$@\"\n";
        Job.Run(["chmod", "+x", scratch.Write($"bin/{compiler}", counter)]);
        scratch.Write("tb.v", Top);
        scratch.Write("first/unrelated", "");
        var path = $"PATH={scratch["bin"]}:{Environment.GetEnvironmentVariable("PATH")}";
        (string, int) WordAndBuilds() => (
            Job.Run([Repository.Cosim, .. Run, "-I", "first", "-Isecond", "tb.v"], scratch.Folder, path)
                .Exits(0).Output.Split('\n')[0],
            File.ReadAllLines(scratch["builds"]).Length);

        scratch.Write("second/word.vh", "localparam WORD = 1;");
        Assert.That(WordAndBuilds(), Is.EqualTo(("word 1", 1)));
        scratch.Write("second/word.vh", "localparam WORD = 1;");
        Assert.That(WordAndBuilds(), Is.EqualTo(("word 1", 1)));
        scratch.Write("second/word.vh", "localparam WORD = 2;");
        Assert.That(WordAndBuilds(), Is.EqualTo(("word 2", 2)));
        scratch.Write("first/word.vh", "localparam WORD = 3;");
        Assert.That(WordAndBuilds(), Is.EqualTo(("word 3", 3)));
    }

    [Test]
    public void SpacesAndAccentsEverywhere_AndManyRunsAtOnce_Work()
    {
        using var scratch = new Scratch();
        var work = Path.GetDirectoryName(scratch.Write("café work/my bench é.v", Top));
        scratch.Write("café work/más includes/word.vh", "localparam WORD = `VALUE;");
        Job.Run(["cp", "-a", Repository.File("build/lib/cosim"), scratch["où est cosim"]]).Exits(0);
        var cosim = scratch["où est cosim/cosim"];

        var jobs = Enumerable.Range(0, 6).Select(n => new Job(
            [
                cosim, .. Run, "-I", "más includes", "-DVALUE=3 + 4",
                "--report", $"résumé {n}.json", "--waves", $"ondes é {n}.vcd", "my bench é.v",
            ],
            work,
            $"XDG_CACHE_HOME={scratch["my cache"]}", $"TMPDIR={scratch.Folder}")).ToList();

        foreach (var (n, job) in jobs.Index())
        {
            using (job)
            {
                Assert.That(job.Wait().Exits(0).Output, Does.Contain("word 7"));
            }

            Assert.That(Report.Read(Path.Combine(work, $"résumé {n}.json")).Result, Is.EqualTo("pass"));
            Assert.That(
                File.ReadAllText(Path.Combine(work, $"ondes é {n}.vcd")),
                Does.Contain("ticking").And.Contain("ras_n").And.Contain("#5000"));
        }

        Assert.That(Directory.GetFileSystemEntries(work), Has.Length.EqualTo(2 + 6 + 6));
        Job.Run([cosim, "config", "--verilator"]).IsRefused("où est cosim", "spaces", "cosim run");
    }

    [Test]
    public void CompileError_Exits2WithTheCompilersMessage()
    {
        using var scratch = new Scratch();

        var run = new Bench(sim, scratch.Write("broken.v", "module tb;\n  nonsense here\nendmodule\n")).Run().Exits(2);

        Assert.That(run.Errors, Does.Contain("broken.v:").And.Contain("could not compile"));
        Assert.That(run.Report.Result, Is.EqualTo("incomplete"));
    }

    [Test]
    public void CompilersWarnings_AreRepeatedWhenTheBuildIsReused()
    {
        using var scratch = new Scratch();
        scratch.Write("word.vh", "localparam WORD = 1;");
        var bench = new Bench(sim, scratch.Write("tb.v", Top.Replace("9'd0", "8'd0")));

        var (first, second) = (bench.Run().Exits(0).Errors, bench.Run().Exits(0).Errors);

        Assert.That(second, Does.Contain("expects 9 bit").And.Not.Contain("building with"));
        Assert.That(first, Does.EndWith(second));
    }

    [Test]
    public void BadGradeParameter_IsRefusedWithTheValidOnes()
    {
        using var scratch = new Scratch();
        scratch.Write("word.vh", "localparam WORD = 1;");

        new Bench(sim, scratch.Write("tb.v", Top.Replace("km428c258", "km428c258 #(.GRADE(10))")))
            .Run().IsRefused("tb.vram", "'10'", "6, 7, 8");
    }

    [Test]
    public void DesignWithNoPart_SaysThatNothingWasChecked()
    {
        using var scratch = new Scratch();
        var sources = scratch.Write(
            "two.v",
            "module a; initial $display(\"a runs\"); endmodule\nmodule b; initial #1 $display(\"b runs\"); endmodule\n");

        var run = new Bench(sim, "--top", "b", sources).Run().IsClean();

        Assert.That(run.Output, Does.Contain("b runs").And.Not.Contain("a runs").And.Contain("nothing was checked"));
    }

    [Test]
    [Category("Slow")]
    public void WavesOfADesignInWhichNothingChanges_AreWrittenByVerilator()
    {
        using var place = new Workplace();
        place.Files.Write("tb.v", "module tb; wire still = 1; initial #5 $finish; endmodule");

        place.Run("cosim run --sim verilator --waves w.vcd tb.v").Exits(0);

        Assert.That(place.Read("w.vcd"), Does.Contain(" still $end"));
    }
}
