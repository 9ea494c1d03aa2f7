using System.Text.Json.Nodes;
using static CoSim.Simulator.Tests.SweepTests;

namespace CoSim.Simulator.Tests;

/// <summary>The limits that these expect are at the top of varied.v.</summary>
internal sealed class VaryTests
{
    private static readonly string Source = Path.Combine(Repository.Benches, "varied.v");

    [TestCase(Sim.Icarus, Via.InProcess)]
    [TestCase(Sim.Icarus, Via.Server)]
    [TestCase(Sim.Verilator, Via.InProcess, Category = "Slow")]
    public void EachValue_PassesOrNamesItsRule_WithSlackInItsOwnClocks(Sim sim, Via via)
    {
        var bench = Vary("PERIOD=20:10:10,9.999", "-D", "PERIOD=50") with { Sim = sim, Via = via };

        var run = bench.With("COSIM_OPTIONS=clock={PERIOD}").Run().Exits(0);

        Assert.That(Rows(run).Select(row => row.Split(';')[0]), Is.EqualTo(new[]
        {
            "20 pass least slack 40 ns = 2 clk (tRP)", "10 pass least slack 0 ns = 0 clk (tRP)", "9.999 fail tRP -0.004 ns",
        }));
        Assert.That(run.Output, Does.Contain("PERIOD that pass: 20, 10.").And.Not.Contain("warning"));
        Assert.That((run.Report.Result, run.Report.Devices.Single().Rule("tRP").WorstPs), Is.EqualTo(("pass", 40000)));
    }

    [TestCase("20,15,10", "20 to 10.")]
    [TestCase("20,10,15", "20, 10, 15.")]
    [Category("Slow")]
    public void PassingValues_MakeARangeOnlyIfTheyAreInOrder(string values, string said) =>
        Assert.That(Vary($"PERIOD={values}").Run().Exits(0).Output, Does.Contain($"PERIOD that pass: {said}"));

    [Test]
    public void NoPassingValue_Fails()
    {
        var run = Vary("PERIOD=9,8").Run().Exits(1);

        Assert.That(run.Report.Result, Is.EqualTo("fail"));
        Assert.That(run.Violations, Is.EqualTo(new[] { "tRP", "tRP" }));
    }

    [Test]
    public void RunThatBreaksNoRule_StillFailsIfItProvesNothing()
    {
        var run = Vary("PERIOD=10:13:1,1+").Run("+idle_at=11", "+fatal_at=12", "+stuck_at=13").Exits(0);

        string[] rows =
        [
            "10 pass", "11 fail .*nothing was checked", "12 fail .*wrong data", "13 fail .*ran out of events",
            @"1\+ incomplete it did not compile: .*syntax error",
        ];
        Assert.That(string.Join('\n', Rows(run)), Does.Match($"^{string.Join(".*\n", rows)}$"));
    }

    [Test]
    public void EndlessRun_FailsAtTheTimeLimit() => Assert.That(
        Rows(Vary("PERIOD=10", "--time-limit", "1").Run("+endless_at=10").Exits(1)).Single(),
        Does.Match("^10 fail .*time limit of 1 s$"));

    [TestCase("PERIOD=11")]
    [TestCase("PERIOD=1+,2+")]
    public void NoRunThatChecksAChip_IsAnError(string values) =>
        Assert.That(Vary(values).Run("+idle_at=11").Exits(2).Report.Result, Is.EqualTo("incomplete"));

    [TestCase("icarus")]
    [TestCase("verilator", Category = "Slow")]
    public void MacroThatWouldChangeNothing_IsRefused(string sim)
    {
        using var place = new Workplace();
        place.Files.Write("fixed.v", "`define PERIOD 20\n");
        var run = $"cosim run --sim {sim} --report r.json";

        place.Run($"{run} --vary PERIOD=10 --vary WAIT=4,5 {Source}").IsRefused("`WAIT,");
        place.Run($"COSIM_OPTIONS=clock={{PERIOD}} {run} --vary PERIOD=10,5 fixed.v {Source}").IsRefused("`ifndef PERIOD");
    }

    [Test]
    public void MacroThatReachesNoPin_DrawsAWarning()
    {
        using var place = new Workplace();
        place.Files.Write("tb.v", Workplace.Bench.Replace("/* more */", "$display(`PERIOD);"));

        Assert.That(place.Run("cosim run --vary PERIOD=2,1 tb.v").Output, Does.Contain("PERIOD gave the same figures"));
    }

    [Test]
    public void Grid_CanVaryAnOption_AndEveryFormatHoldsIt()
    {
        using var place = new Workplace();

        var run = place.Run($$"""
            COSIM_OPTIONS=margin={ROOM} cosim run --vary PERIOD=10.5,10 --vary ROOM=0,2,2.001 --report r.json {{Source}}
            cosim report r.json >text
            cosim report r.json -o r.html
            """).Exits(0);

        string[] grid = ["PERIOD=10.5 pass pass tRP", "PERIOD=10 pass tRP tRP"];
        Assert.That(Rows(run)[^2..], Is.EqualTo(grid));
        Assert.That(Rows(run with { Output = place.Read("text") })[^2..], Is.EqualTo(grid));
        var third = JsonNode.Parse(place.Read("r.json"))["shmoo"]["runs"][2];
        Assert.That(
            third.ToJsonString(),
            Is.EqualTo("""{"values":["10.5","2.001"],"result":"fail","rule":"tRP","slack_ps":-1,"why":"tRP -0.001 ns"}"""));
        Assert.That(
            place.Read("r.html"), Does.Match("<td class=\"fail\"><a href=\"#shmoo-2\"[^>]*>\n<b>tRP</b> -0.001 ns</a>"));
        Assert.That(place.Read("r.html"), Does.Contain("<b>pass</b> 2 ns (tRP)</a>"));
    }

    [Test]
    public void WithASweep_EachValueIsTriedAtEachGrade()
    {
        var run = Vary("PERIOD=15,12.5,9.999", "--sweep").Run().Exits(0);

        Assert.That(
            Rows(run)[^3..],
            Is.EqualTo(new[] { "PERIOD=15 pass pass pass", "PERIOD=12.5 pass pass tRP", "PERIOD=9.999 tRP tRP tRP" }));
        Assert.That(run.Report.Devices.Single().Grade, Is.EqualTo(7));
        Assert.That(run.Output, Does.EndWith("""
            cosim: km428c258 grade 6: the values of PERIOD that pass: 15, 12.5.
            cosim: km428c258 grade 7: the values of PERIOD that pass: 15, 12.5.
            cosim: km428c258 grade 8: the values of PERIOD that pass: 15.

            """));
    }

    [Test]
    public void WithASweep_AValueNeedsAPassingGradeOfEachPart()
    {
        var bench = new Bench(Sim.Icarus, "--sweep", "--vary", "ROOM=0.001", "grades.v").With("COSIM_OPTIONS=margin={ROOM}");

        var run = bench.Run("+km_precharge=40").Exits(1);

        Assert.That(Rows(run)[^1], Is.EqualTo("ROOM=0.001 pass pass pass tRP tRP tRP"));
        Assert.That(run.Output, Does.Contain("ks7308: no cycle of it was checked"));
        Assert.That(run.Output, Does.Contain("km428c258 grade 6: no value of ROOM passes."));
        Assert.That(run.Output, Does.Contain("all parts together: no value of ROOM passes."));
    }

    [Test]
    public void WithAlternatives_AnotherMakersChipCanPassAValue()
    {
        var bench = new Bench(Sim.Icarus, "--sweep", "--alternatives", "--vary", "LEAST=15", "alternatives.v");

        var run = bench.With("COSIM_OPTIONS=msm5118160:limit=tRP:{LEAST}").Run("+pulse=15").Exits(0);

        Assert.That(Rows(run), Has.Some.StartWith("15 gm71c18160 for msm5118160 6 pass least slack 0 ns (tCAS)"));
        Assert.That(Rows(run), Has.Some.EqualTo("15 gm71c18160 for msm5118160 7 fail tCAS -3 ns"));
    }

    [TestCase("icarus")]
    [TestCase("verilator", Category = "Slow")]
    public void EachRun_HasItsOwnFiles_AndFindsTheUsers(string sim)
    {
        using var place = new Workplace();
        place.Files.Write("log.txt", "99\n");
        place.Files.Write("my work/given.hex", "5a\n");
        place.Files.Write("my work/out/period.txt", "old");
        var command = $"cd 'my work'; cosim run --sim {sim} --vary PERIOD=11,10 --jobs 2 --waves w.vcd {Source}";

        var dropped = place.Run($"{command} -- +files").Exits(0);
        place.Files.Write("my work/kept/PERIOD=11/cosim.log", "");
        var stale = place.Files.Write("my work/kept/PERIOD=11/stale", "");
        place.Run($"{command} --keep kept -- +files").Exits(0);

        Assert.That(dropped.Output, Does.Contain("2 of 2 runs passed").And.Contain("memory.hex, out/period.txt. Each run"));
        Assert.That((place.Read("log.txt"), place.Read("my work/out/period.txt")), Is.EqualTo(("99\n", "old")));
        Assert.That(new[] { stale, place.Files["my work/memory.hex"] }, Has.None.Exist);
        foreach (var (period, firstFall) in new[] { (11, 44000), (10, 40000) })
        {
            var kept = $"my work/kept/PERIOD={period}";
            Assert.That(place.Read($"{kept}/out/period.txt"), Is.EqualTo($"{period}\n"));
            Assert.That(place.Read($"{kept}/elsewhere{place.Files["log.txt"]}"), Is.EqualTo($"99\n{period}\n"));
            Assert.That(place.Read($"{kept}/cosim.log"), Does.Contain("tb.vram (KM428C258-6): clean"));
            Assert.That(Report.Read(place.Files[$"{kept}/cosim.json"]).Result, Is.EqualTo("pass"));
            Assert.That(place.Read($"my work/w.PERIOD={period}.vcd"), Does.Contain($"\n#{firstFall}\n"));
        }
    }

    [TestCase("grep -q new out.txt")]
    [TestCase("gzip -c out.txt | zcat | cmp - golden.txt")]
    [TestCase("cp out.txt copy.txt; cmp copy.txt golden.txt")]
    [TestCase("mv out.txt copy.txt; test ! -e out.txt; cmp copy.txt golden.txt")]
    [TestCase("tar -cf - out.txt | tar -xOf - | cmp - golden.txt")]
    [TestCase("sort -o copy.txt out.txt; uniq copy.txt | cmp - golden.txt")]
    [TestCase("rm -rf made; mkdir made; echo new >made/out.txt; cmp made/out.txt golden.txt")]
    [TestCase("sed -i s/w/t/ out.txt; grep -q net out.txt")]
    [TestCase("test $(stat -c %s out.txt) = 4; test $(find out.txt -size 4c) = out.txt")]
    [TestCase("echo 'golden.txt: out.txt; echo >remade' | make -sf -; test -e remade")]
    [TestCase("rm out.txt; test ! -e out.txt; echo new >>out.txt; cmp out.txt golden.txt")]
    [Category("Slow")]
    public void ProgramThatABenchStarts_SeesOnlyItsRunsCopy(string check)
    {
        using var place = new Workplace();
        place.Files.Write("out.txt", "an earlier run's\n");
        place.Files.Write("golden.txt", "new\n");
        place.Files.Write("check.sh", $"echo new >out.txt\n{check}\n");

        // Icarus has no $system, so the script gets the variables of a run directly.
        var library = "$(dirname $(realpath $(command -v cosim)))/libcosim_own_files.so";
        place.Run($"mkdir run; COSIM_RUN_FOLDER=$(realpath run) LD_PRELOAD={library} bash -e check.sh").Exits(0);

        Assert.That(place.Read("out.txt"), Is.EqualTo("an earlier run's\n"));
        Assert.That(place.Files["copy.txt"], Does.Not.Exist);
    }

    [Test]
    public void RefusedCommand_LeavesNoEarlierRunOfItsValues()
    {
        using var place = new Workplace();
        var (same, other) = (place.Files.Write("k/PERIOD=10/cosim.log", ""), place.Files.Write("k/PERIOD=9/cosim.log", ""));
        place.Files.Write("w.PERIOD=10.vcd", "earlier");

        place.Run("cosim run --vary PERIOD=11,10 --keep k --waves w.vcd absent.v").IsRefused("absent.v");

        Assert.That((File.Exists(same), File.Exists(other), place.Read("w.PERIOD=10.vcd")), Is.EqualTo((false, true, "")));
    }

    [Test]
    public void Keep_ReplacesNoFolderOfTheUsers()
    {
        using var place = new Workplace();
        var own = place.Files.Write("PERIOD=10/notes", "");

        place.Run($"cosim run --vary PERIOD=10 --keep . {Source}").IsRefused("not the folder of an earlier run");

        Assert.That(own, Does.Exist);
    }

    [Test]
    public void RunsGoSideBySide_AndAnInterruptShowsWhatIsKnown()
    {
        using var scratch = new Scratch();
        var command = Vary("PERIOD=12,11,10", "--jobs", "2").Command(scratch["r.json"], "+endless_at=12");
        using var job = new Job(["sh", "-c", "exec \"$@\" 2>&1", "sh", .. command]);
        job.WaitFor("running PERIOD=10");

        job.Send(Signal.Interrupt);

        Assert.That(Rows(job.Wait().Exits(130))[0], Does.StartWith("11 pass"));
        Assert.That(Report.Read(scratch["r.json"]).Result, Is.EqualTo("incomplete"));
        Assert.That(Report.Read(scratch["r.json"]).Reason, Does.Contain("an interrupt stopped the other runs"));
    }

    [TestCase("needs --vary", "--keep", "runs")]
    [TestCase("from 1 to 256", "--vary", "PERIOD=1", "--jobs", "257")]
    public void BadFlag_IsRefused(string message, params string[] flags) =>
        new Bench(Sim.Icarus, [.. flags, "varied.v"]).Run().IsRefused(message);

    private static Bench Vary(params string[] arguments) => new(Sim.Icarus, ["--vary", .. arguments, "varied.v"]);
}
