namespace CoSim.Simulator.Tests;

/// <summary>Round trips are counted, not timed, so their budgets can be tests.</summary>
internal sealed class RoundTripTests
{
    /// <summary>One to open the simulation, and one for its report.</summary>
    private const int OpenAndEnd = 2;

    [TestCase("workload.v", "+work=mixed +us=1000", "")]
    [TestCase("km428c258_writes.v", "+count=2000", "on_violation=stop log=cycles markers=on")]
    [TestCase("hm538123_traffic.v", "+work=random", "")]
    [TestCase("ks7308_video.v", "", "")]
    public void BuiltInPart_NeverWaitsForTheServer_AndPrintsAsInProcess(string file, string plusArgs, string options)
    {
        var bench = Remote(file).With($"COSIM_OPTIONS={options}");
        var arguments = plusArgs.Split(' ', StringSplitOptions.RemoveEmptyEntries);

        var (there, here) = (bench.Run(arguments).IsClean(), (bench with { Via = Via.InProcess }).Run(arguments));

        Assert.That(there.Report.RoundTrips, Is.EqualTo(OpenAndEnd));
        Assert.That(there.Report.Findings(), Is.EqualTo(here.Report.Findings()));
        Assert.That(there.Output, Is.EqualTo(here.Output));
        Assert.That(there.Errors, Does.Not.Contain("every timestep"));
    }

    [Test]
    public void LookaheadOff_AsksAboutEveryTimestepAndFindsTheSame()
    {
        var on = Remote("km428c258_writes.v").With("COSIM_OPTIONS=grade=8").Run("+count=200").Exits(1).Report;
        var off = Remote("km428c258_writes.v").With("COSIM_OPTIONS=grade=8 lookahead=off").Run("+count=200").Exits(1).Report;

        Assert.That(off.Findings(), Is.EqualTo(on.Findings()));
        Assert.That(off.RoundTrips, Is.GreaterThan(4 * 200));
        Assert.That(on.RoundTrips, Is.EqualTo(OpenAndEnd));
    }

    private static Bench Remote(string file) =>
        new(Sim.Icarus, Repository.File($"tests/data/bench/{file}")) { Via = Via.Server };
}
