using System.Text.RegularExpressions;

namespace CoSim.Simulator.Tests;

/// <summary>A user's own command lines, with <c>cosim config</c> in place of <c>cosim run</c>.</summary>
[Category(Bench.EveryVersion)]
internal sealed class OwnFlowTests
{
    private const string Sources = "\"$CYCLES\" -I\"$BENCHES\" \"$BENCHES\"/one_chip.v";

    [TestCase("iverilog -g2012 -s tb -o sim $(cosim config --iverilog)", "vvp $(cosim config --vvp) sim")]
    [TestCase("iverilog -g2005 -o sim $(cosim config --iverilog)", "vvp $(cosim config --vvp) sim")]
    [TestCase("verilator --binary -j 2 --top-module tb $(cosim config --verilator)", "obj_dir/Vtb")]
    public void BareSimulator_ExitsNonZeroExactlyWhenTheRunFails(string compile, string simulate)
    {
        using var scratch = new Scratch();
        Shell(scratch, $"{compile} {Sources}").Exits(0);
        Outcome Run(string scenario, params string[] variables) => Shell(scratch, $"{simulate} +case={scenario}", variables);

        Run("windows").IsClean();
        Run("clean", $"COSIM_SERVER={Server.Shared.Address}").IsClean();
        Assert.That(Run("watchdog").IsClean().Report.EndTimePs, Is.EqualTo(460_000));
        Assert.That(Run("last_step").Exits(1).Report.Devices.Single().Instance, Is.EqualTo("tb.vram"));
        Run("clean", $"COSIM_SERVER=unix:{scratch["absent"]}").IsRefused("no such socket");
        Run("clean", "COSIM_REPORT=report.txt").IsRefused(".json");
        Run("clean", "COSIM_TIMEOUT=soon").IsRefused("COSIM_TIMEOUT");
        foreach (var scenario in new[] { "fatal", "stop" })
        {
            var run = Run(scenario);
            Assert.That(run.Exit, Is.Not.Zero);
            Assert.That(run.Report.Result, Is.EqualTo("fail"));
        }
    }

    [Test]
    public void BareVvp_KnowsFinishAndAFatalBesideIt()
    {
        using var scratch = new Scratch();
        const string Build = "iverilog -g2012 -s tb -o sim $(cosim config --iverilog)";
        Shell(scratch, $"{Build} \"$CYCLES\" \"$BENCHES\"/endings.v").Exits(0);
        Outcome Run(string what, string when, string options = "") =>
            Shell(scratch, $"vvp $(cosim config --vvp) sim +what={what} +when={when}", $"COSIM_OPTIONS={options}");

        Run("nothing", "after", "strict=on").Ends(0, "pass", "finished");
        Run("return_0", "instead", "strict=on").Ends(0, "pass", "finished");
        Run("return_2", "with_first").Ends(2, "fail", "bench_failed");
        Run("return_256", "with_last").Ends(1, "fail", "bench_failed");
        Run("return_x", "with_last").Ends(1, "fail", "bench_failed");
        Run("fatal", "with_first").Ends(1, "fail", "bench_failed");
        Run("fatal", "with_last").Ends(1, "fail", "bench_failed");
        Assert.That(Run("nothing", "instead").Ends(0, "pass", "no_finish").Output, Does.Contain("ended without $finish"));
        Run("nothing", "instead", "strict=on").Ends(1, "fail", "no_finish");
        Run("give_up", "before", "strict=on").Exits(1);
        Run("final_stop", "after").Ends(1, "fail", "bench_failed");
        Shell(scratch, "vvp $(cosim config --vvp) -n sim +what=stop +when=before").Ends(1, "fail", "bench_failed");
        Shell(scratch, "vvp $(cosim config --vvp) $(cosim config --vvp) sim +what=nothing +when=after").IsClean();
    }

    [Test]
    [Category("Slow")]
    public void BareVerilator_FailsInAnyFinalBlock()
    {
        using var scratch = new Scratch();
        const string Build = "verilator --binary --assert -j 2 --top-module tb $(cosim config --verilator)";
        Shell(scratch, $"{Build} \"$CYCLES\" \"$BENCHES\"/endings.v").Exits(0);

        Shell(scratch, "obj_dir/Vtb +what=nothing +when=after").Ends(0, "pass", "finished");
        foreach (var flags in new[] { "", "+twice", "+verilator+error+limit+9" })
        {
            var run = Shell(scratch, $"obj_dir/Vtb +what=inner_final +when=after {flags}");
            Assert.That((run.Exit != 0, run.Report.Result), Is.EqualTo((true, "fail")), flags);
        }
    }

    [TestCase("iverilog -o sim $(cosim config --iverilog) \"$BENCHES\"/time_units.v && vvp $(cosim config --vvp) sim")]
    [TestCase(
        "verilator --binary -j 2 --top-module tb $(cosim config --verilator) \"$BENCHES\"/time_units.v && obj_dir/Vtb",
        Category = "Slow")]
    public void FileWithNoTimescale_CountsInNanoseconds(string commands)
    {
        using var scratch = new Scratch();

        Assert.That(Shell(scratch, commands).Exits(1).Report.Devices[0].Violations.Single().TimePs, Is.EqualTo(210_000));
    }

    [TestCase("icarus")]
    [TestCase("verilator", Category = "Slow")]
    public void PlainMakefile_WithAFileList_FailsExactlyWhenTheRunFails(string target)
    {
        using var scratch = new Scratch();
        scratch.Write("files.f", "+incdir+${SHARED}\n+incdir+${BENCHES}\n${BENCHES}/one_chip.v\n");
        scratch.Write("Makefile", """
            icarus: sim ; vvp $$(cosim config --vvp) sim $(ARGS)
            sim: files.f ; iverilog -g2012 -s tb -o $@ $$(cosim config --iverilog) -f $<

            verilator: obj_dir/Vtb ; $< $(ARGS)
            obj_dir/Vtb: files.f ; verilator --binary -j 2 --top-module tb $(shell cosim config --verilator) -f $<
            """);
        Outcome Make(string scenario) =>
            Shell(scratch, $"make {target} ARGS=+case={scenario}", $"SHARED={Repository.File("tests/data/bench")}");

        Assert.That(Make("clean").IsClean().Report.Devices.Single().Rule("tRP").Checked, Is.Positive);
        Assert.That(Make("short_precharge").Exits(2).Violations, Does.Contain("tRP"));
    }

    [Test]
    [Category("Slow")]
    public void OwnMain_LeavesNoPassOfWhatWasNotJudged()
    {
        using var scratch = new Scratch();
        const string Build = "verilator --cc --exe --build --timing -j 2 --top-module tb $(cosim config --verilator)";
        Shell(scratch, $"{Build} --prefix Vown \"$BENCHES\"/own_main.v \"$BENCHES\"/own_main.cpp").Exits(0);
        Outcome Run(string how) => Shell(scratch, $"ulimit -c 0; obj_dir/Vown {how}; exit $?", "COSIM_OPTIONS=strict=on");

        Run("well").Ends(0, "pass", "finished");
        Run("goes_on").Ends(0, "pass", "finished");
        Assert.That(Run("goes_on_badly").Exits(1).Violations, Is.EqualTo(["tRP"]));
        Assert.That(Run("no_final").Exits(1).Output, Does.Contain("no $finish and no final()"));
        Assert.That(Run("after_final").Ends(2, "incomplete", "error").Errors, Does.Contain("a pin changed after final()"));
        Assert.That(Run("well +late_peek").Ends(2, "incomplete", "error").Errors, Does.Contain("own final block"));
        Run("abort").Ends(134, "incomplete", "error");
        Assert.That(Run("fault").Report.Result, Is.EqualTo("incomplete"));
    }

    [Test]
    [Category("Slow")]
    public void UnderCosimRun_EveryFinalBlockCanUseTheTasks()
    {
        using var scratch = new Scratch();

        var run = Shell(scratch, "cosim run --sim verilator --top tb \"$BENCHES\"/own_main.v -- +late_peek").Exits(0);

        Assert.That(run.Output, Does.Contain("the word is 5a"));
    }

    [Test]
    [Category("Slow")]
    public void TwoModelsInOneProcess_EachGiveTheResultOfRunningAlone()
    {
        using var scratch = new Scratch();
        var alone = Benches.OneChip(Sim.Verilator);

        var both = Shell(scratch, $"""
            verilator --cc --exe --build --timing -j 2 --top-module tb $(cosim config --verilator) \
              {Sources} "$BENCHES"/two_models.cpp && obj_dir/Vtb
            """).Exits(1).Report.Devices;

        Assert.That(both.Select(device => device.Instance), Is.EqualTo(new[] { "good.tb.vram", "bad.tb.vram" }));
        Assert.That(both[0].Rules, Is.EqualTo(alone.Case("clean").Report.Devices[0].Rules));
        Assert.That(both[1].Rules, Is.EqualTo(alone.Case("short_precharge").Report.Devices[0].Rules));
    }

    [Test]
    public void VerilatorWithoutTiming_StopsAndNamesTheFlagAndTheCppApi([Values("", "--no-timing")] string flag)
    {
        using var scratch = new Scratch();
        scratch.Write("top.v", "module top; km428c258 vram (); endmodule");

        var run = Shell(scratch, $"verilator --cc -Wno-fatal {flag} $(cosim config --verilator) top.v");

        Assert.That(run.Exit, Is.Not.Zero);
        Assert.That(run.Errors, Does.Contain("need Verilator's --timing flag").And.Contain("C++ API"));
    }

    [Test]
    public void LibraryNotLoaded_SaysHowToLoadIt()
    {
        using var scratch = new Scratch();

        var run = Shell(scratch, $"iverilog -o sim $(cosim config --iverilog) {Sources} && vvp sim").Exits(1);

        Assert.That(run.Output, Does.Contain("not loaded").And.Contain("cosim config --vvp").And.Not.Contain("checked"));
    }

    [Test]
    public void ModuleOfAnotherVersion_SaysWhatToDo([Values] Sim sim)
    {
        using var scratch = new Scratch();
        var module = Job.Run([Repository.Cosim, "shim", "km428c258"]).Output;
        var newer = scratch.Write("newer.v", Regex.Replace(module, "COSIM_VERSION = \".*\"", "COSIM_VERSION = \"99.0.0\""));

        new Bench(sim, newer, "time_units.v").Run().IsRefused("99.0.0", "cosim config");
    }

    [Test]
    public void Libraries_NeedOnlyLibcAndLibm([Values("libcosim.so", "cosim.vpi")] string library)
    {
        var readelf = Job.Run(["readelf", "--dynamic", Repository.File($"build/lib/cosim/{library}")]).Exits(0);
        var needed = Regex.Matches(readelf.Output, @"NEEDED.*\[(.*)\]");

        Assert.That(
            needed.Select(match => match.Groups[1].Value),
            Is.Not.Empty.And.All.Match(@"^(libc|libm|libcosim|ld-linux[\w-]*)\.so"));
    }

    private static Outcome Shell(Scratch scratch, string commands, params string[] variables)
    {
        File.Delete(scratch["report.json"]);
        var outcome = Job.Run(
            ["bash", "-c", commands],
            scratch.Folder,
            [
                $"PATH={Path.GetDirectoryName(Repository.Cosim)}:{Environment.GetEnvironmentVariable("PATH")}",
                $"CYCLES={Benches.Cycles}", $"BENCHES={Repository.Benches}", "COSIM_REPORT=report.json", .. variables,
            ]);
        return outcome with { Report = Report.Read(scratch["report.json"]) };
    }
}
