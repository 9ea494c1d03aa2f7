namespace CoSim.Simulator.Tests;

/// <summary>A bench that pauses the checks, and forgets to resume them, is not called clean.</summary>
internal sealed class ChecksLeftOffTests
{
    private const string Remark = "Checks were left off on tb.vram.";

    [Test]
    public void PauseThatNeverEnds_IsInTheSummaryAndEveryReport()
    {
        using var place = With("vram.set_checks(0); #50 vram.set_checks(0);");

        var run = place.Run("cosim run --report r.json tb.v").Exits(0);
        place.Run("cp r.json b.json; cosim report r.json b.json -o all.html").Exits(0);

        Assert.That(run.Output, Does.Contain("checks were left off from 810 ns").And.Not.Contain("clean"));
        Assert.That(new[] { run.Report.Reason, place.Read("all.html") }, Has.All.Contain(Remark));
        Assert.That(place.Run("cosim run --sweep tb.v").Output, Does.Contain("checks were left off"));
    }

    [Test]
    public void PauseThatEnds_IsClean()
    {
        using var place = With("vram.set_checks(0); #50 vram.set_checks(1);");

        Assert.That(place.Run("cosim run tb.v").Exits(0).Output, Does.Contain("clean").And.Not.Contain("left off"));
    }

    private static Workplace With(string statements)
    {
        var place = new Workplace();
        place.Files.Write("tb.v", Workplace.Bench.Replace("/* more */", $"#10 {statements}"));
        return place;
    }
}
