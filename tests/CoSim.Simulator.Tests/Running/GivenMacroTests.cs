namespace CoSim.Simulator.Tests;

/// <summary>A value from <c>-D</c> is the one that runs, or else a strict run fails.</summary>
[Category("Slow")]
[TestFixture(Sim.Icarus)]
[TestFixture(Sim.Verilator)]
internal sealed class GivenMacroTests(Sim sim)
{
    [TestCase("`define P 120", "-D P=30", false)]
    [TestCase("`define P \\\n 120", "-D P=30", false)]
    [TestCase("`define P 120", "--sim-arg=-DP=30", false)]
    [TestCase("`define P 30 ", "-D P=30", true)]
    [TestCase("`ifndef P\n`define P 120\n`endif", "-D P=30", true)]
    [TestCase("`define FLAG\n`define P 1\n`define P 30", "-D FLAG", true)]
    public void StrictRun_PassesOnlyWithTheGivenValue(string source, string given, bool mustPass)
    {
        using var place = new Workplace();
        place.Files.Write("tb.v", $"{source}\n{Workplace.Bench.Replace("/* more */", "$display(\"P is %0d\", `P);")}");

        // The second run reuses the build.
        var command = $"cosim run --sim {sim} --strict {given} tb.v";
        foreach (var run in new[] { place.Run(command), place.Run(command) })
        {
            var isGiven = run.Output.Contains("P is 30");
            run.Exits(mustPass || isGiven ? 0 : 1);
            Assert.That(run.Output.Contains("tb.v takes the place of -D P=30."), Is.EqualTo(!isGiven));
        }
    }
}
