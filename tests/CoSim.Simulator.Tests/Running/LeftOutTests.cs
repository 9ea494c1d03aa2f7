namespace CoSim.Simulator.Tests;

/// <summary>What a simulator leaves out of a bench, or a user's file puts in a part's place, is never silent.</summary>
[Category("Slow")]
internal sealed class LeftOutTests
{
    [TestCase(Sim.Icarus, "reg low; initial force low = !ras_n && $time > 0;", "evaluated once")]
    [TestCase(Sim.Verilator, "wire late; assign #(1, 45) late = ras_n;", "Using the first delay")]
    [TestCase(Sim.Verilator, "reg late; initial late <= #10 1;", "this <= waits for its delay")]
    [TestCase(Sim.Verilator, "initial for (int ms = 10; ms < 20; ms += 5) #(ms * 1000000);", "cut this delay short")]
    public void CodeThatTheCompilerSimplifies_FailsAStrictRun(Sim sim, string code, string said)
    {
        using var place = new Workplace();
        place.Files.Write("tb.v", Workplace.Bench.Replace("endmodule", $"{code}\nendmodule"));

        Assert.That(place.Run($"cosim run --sim {sim} --strict tb.v").Exits(1).Output, Does.Contain(said));
    }

    [Test]
    public void Verilator_WaitsForTheWholeOfADelayThatNeverChanges_InAnyUnit()
    {
        using var place = new Workplace();
        place.Files.Write("tb.v", """
            `timescale 100ps/1ps
            module tb;
              km428c258 vram ();
              integer idle = 400000000;
              reg [7:0] brief = 4;
              localparam [7:0] EVEN = 64;
              initial begin
                #idle;
                #(brief);
                #EVEN;
                $finish;
              end
            endmodule
            """);

        var run = place.Run("cosim run --sim verilator --report r.json tb.v").Exits(0);

        Assert.That(run.Report.EndTimePs, Is.EqualTo((400_000_000L + 4 + 64) * 100));
    }

    [Test]
    public void DelaysThatVerilatorKeeps_PassAStrictRun()
    {
        using var place = new Workplace();
        const string Code = "wire late; assign #(1, 1,1) late = ras_n;\nreg soon; initial #1 soon <= 1;\nendmodule";
        const string Flop = "reg q; always @(posedge ras_n) q <= #1 !q;\n";
        place.Files.Write("tb.v", Workplace.Bench.Replace("endmodule", Flop + Code));

        Assert.That(place.Run("cosim run --sim verilator --strict tb.v").Exits(0).Output, Does.Contain("tb.v has `<= #`"));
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
}
