using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Dram;

/// <summary>
/// Which cycles wake each part. C is a CBR, R a RAS-only refresh, W a write of an unwanted word, and H a read with OE high.
/// </summary>
internal sealed class PowerUpTests
{
    [TestCase(Msm, "RRRRCCCC", true)]
    [TestCase(Msm, "WRRRRRRR", false)]
    [TestCase(Md, "RRRRRRRR", true)]
    [TestCase(Md, "CCCCCCCW", false)]
    [TestCase(Md, "CCCCCCCH", false)]
    [TestCase(Md, "HCCCCCCCC", true)]
    [TestCase(Tms, "CHHHHHHH", true)]
    [TestCase(Gm, "RRRRRRRR", true)]
    [TestCase(Gm, "WWWWWWWW", false)]
    [TestCase(Tms, "WWWWWWWR", true)]
    [TestCase(Tms, "CWWWWWWW", true)]
    [TestCase(Tms, "WWWWWWWW", false)]
    [TestCase(Hm53461, "WWWWWWWW", true)]
    [TestCase(Hm53461, "WWWWWWW", false)]
    public void TheFirstCycles_MustBeOfTheKindThatTheDatasheetAsksFor(string part, string cycles, bool areEnough) =>
        Assert.That(
            Wake(part, cycles).Write(5).ExpectRead(5).Chip.Broken.Distinct(),
            Is.EqualTo(areEnough ? [] : (string[])["power-up"]));

    [TestCase(Gm, "CCCCCCCC", true)]
    [TestCase(Gm, "RCCCCCCC", false)]
    [TestCase(Msm, "RRRRRRRR", true)]
    public void TheRefreshCounter_NeedsCbrCyclesOnlyOnTheGm71c18160(string part, string cycles, bool areEnough) =>
        Wake(part, cycles).Write(5).Cbr().ExpectFindings(areEnough ? [] : ["power-up"]);

    [Test]
    public void RefreshesInsideThePause_AreLegalButDoNotCount([Values(Msm, Gm, Tms, Md, Hm53461)] string part)
    {
        var b = Draw(new(part, options: "power_up=check"), "CCCCCCCC").Next(200_000);
        Assert.That(b.Chip.Broken, Is.Empty);
        Assert.That(b.Write(5).ExpectRead(5).Chip.Broken.Distinct(), Is.EqualTo(["power-up"]));
    }

    [TestCase("check", ExpectedResult = 1)]
    [TestCase("skip", ExpectedResult = 0)]
    public long PowerUp_CountsAsChecked_UnlessItIsSkipped(string option) =>
        Draw(new RamBench(Msm, options: $"power_up={option}").Next(200_000), "CCCCCCCCW")
            .Chip.End().Rules.Single(rule => rule.Rule == "power-up").Checked;

    private static RamBench Wake(string part, string cycles) =>
        Draw(new RamBench(part, options: "power_up=check").Next(200_000), cycles);

    private static RamBench Draw(RamBench bench, string cycles) => cycles.Aggregate(bench, (b, cycle) => cycle switch
    {
        'C' => b.Cbr().Next(),
        'R' => b.Ras().Next(),
        'H' => b.Ras().Cas().Next(),
        _ => b.Write(0, column: 0),
    });
}
