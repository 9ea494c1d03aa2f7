namespace CoSim.Simulator.Tests;

/// <summary>After a link to a folder, <c>..</c> leads where the shell and the simulators take it.</summary>
[Category("Slow")]
internal sealed class LinkedFolderTests
{
    private const string Link = "mkdir -p real/sim; ln -s real/sim sim";

    [Test]
    public void IncludeAboveALinkedFolder_IsWatched([Values(Sim.Icarus, Sim.Verilator)] Sim sim)
    {
        using var place = new Workplace();
        place.Files.Write("real/sim/tb.v", Workplace.Bench.Replace("/* more */", "`include \"../more.vh\"\n"));
        place.Run($"{Link}; echo ';' >real/more.vh; cosim run --sim {sim} sim/tb.v").Exits(0);

        place.Run($"echo '$fatal;' >real/more.vh; cosim run --sim {sim} sim/tb.v").Exits(1);
    }

    [Test]
    public void SourcesImagesAndReports_AreThoseThatTheShellWouldFind()
    {
        using var place = new Workplace();
        const string Copy = "vram.load(\"sim/../in.hex\"); vram.dump(\"sim/../out.hex\"); $fatal;";
        place.Files.Write("real/tb.v", Workplace.Bench.Replace("/* more */", Copy));
        place.Files.Write("real/in.hex", "5a\n");
        place.Files.Write("in.hex", "11\n");
        place.Run($"{Link}; cosim run --report r.json tb.v").Exits(0);

        place.Run("cosim run --report sim/../r.json sim/../tb.v").Exits(1);

        Assert.That(place.Read("real/out.hex"), Does.Contain("5a").IgnoreCase);
        place.Run("cosim report sim/../r.json").Exits(1);
        place.Run("cosim report r.json").Exits(0);
    }
}
