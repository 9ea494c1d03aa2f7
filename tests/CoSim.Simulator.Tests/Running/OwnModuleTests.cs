namespace CoSim.Simulator.Tests;

/// <summary>A part that came after release 0.2.0 never takes the place of a user's module of its name.</summary>
internal sealed class OwnModuleTests
{
    private const string Remark = "took the place of CoSim's part";

    private static IEnumerable<string> LaterParts => PartModule.Names().Except(["km428c258", "hm538123", "ks7308"]);

    [TestCaseSource(nameof(LaterParts))]
    public void InALibrary_ItWins_AndEveryRunSaysSo(string part)
    {
        using var place = WithOwn(part);

        foreach (var run in new[] { place.Run("cosim run -f y.f tb.v"), place.Run("cosim run -f y.f tb.v") })
        {
            IsOwn(run, part);
        }
    }

    [TestCase("tb.v lib/tms417400.v")]
    [TestCase("-f v.f tb.v")]
    [TestCase("-I lib includes.v tb.v")]
    [TestCase("--sim-arg -y --sim-arg lib tb.v")]
    [TestCase("--sim-arg -c --sim-arg y.f tb.v")]
    [TestCase("--sim verilator -f y.f tb.v", Category = "Slow")]
    [TestCase("--sim verilator -I lib tb.v", Category = "Slow")]
    public void HoweverItIsFound_ItWins(string arguments)
    {
        using var place = WithOwn("tms417400");

        IsOwn(place.Run($"cosim run {arguments}"), "tms417400");
    }

    [Test]
    public void AddedAfterABuild_ItWins()
    {
        using var place = WithOwn("tms417400");
        var before = place.Run("mv lib/tms417400.v kept; cosim run -f y.f tb.v");

        Assert.That(before.Output, Does.Contain("(TMS417400-70)").And.Not.Contain(Remark));
        IsOwn(place.Run("mv kept lib/tms417400.v; cosim run -f y.f tb.v"), "tms417400");
    }

    [Test]
    public void ASavedCopyOfThePartsModule_IsStillThePart()
    {
        using var place = WithOwn("tms417400");

        var run = place.Run("cosim shim tms417400 >lib/tms417400.v; cosim run -f y.f tb.v");

        Assert.That(run.Output, Does.Contain("(TMS417400-70)").And.Not.Contain(Remark));
    }

    [TestCase("", "It is mine.")]
    [TestCase("--part tms417400", "(TMS417400-70)")]
    public void Config_OffersALaterPartOnlyIfAsked(string flags, string said)
    {
        using var place = WithOwn("tms417400");

        var run = place.Run(
            $"iverilog -g2012 $(cosim config --iverilog {flags}) -c y.f tb.v; vvp $(cosim config --vvp) a.out");

        Assert.That(run.Output, Does.Contain(said), run.Errors);
    }

    private static Workplace WithOwn(string part)
    {
        var place = new Workplace();
        place.Files.Write("tb.v", Workplace.Bench.Replace("  initial begin", $"  {part} other ();\n  initial begin"));
        place.Files.Write(
            $"lib/{part}.v", $"`timescale 1ns/1ps\nmodule {part}; initial $display(\"It is mine.\"); endmodule\n");
        place.Files.Write("includes.v", $"`include \"{part}.v\"\n");
        place.Files.Write("y.f", "-y lib\n");
        place.Files.Write("v.f", $"-v lib/{part}.v\n");
        return place;
    }

    private static void IsOwn(Outcome run, string part) => Assert.That(
        run.Exits(0).Output, Does.Contain("It is mine.").And.Match($"your own module {part}, in .*lib/{part}.v, {Remark}"));
}
