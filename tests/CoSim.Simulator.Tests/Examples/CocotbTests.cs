namespace CoSim.Simulator.Tests.Examples;

/// <summary>These need cocotb, which <c>scripts/install-tools</c> fetches for <c>make test-all</c> and for CI.</summary>
[Category("Slow")]
[Category("Cocotb")]
internal sealed class CocotbTests
{
    private const string Overclocked = "COCOTB_PLUSARGS=+clock_ps=9000";

    [Test]
    public void GoodController_PassesInCocotbAndInCoSim([Values] Via via)
    {
        var run = Make(via == Via.Server ? [$"COSIM_SERVER={Server.Shared.Address}"] : []).IsClean();

        Assert.That(run.Output, Does.Contain("TESTS=1 PASS=1 FAIL=0"));
        Assert.That(run.Report.Devices.Single().Rule("tRP").Checked, Is.AtLeast(32));
        Assert.That(run.Report.RoundTrips > 0, Is.EqualTo(via == Via.Server));
    }

    [Test]
    public void Violation_FailsThePythonTestAndMake()
    {
        var run = Make(Overclocked).Exits(2);

        Assert.That(run.Output, Does.Contain("broke the chip's timing").And.Contain("TESTS=1 PASS=0 FAIL=1"));
        Assert.That(run.Violations, Does.Contain("tRP"));
    }

    [Test]
    public void Violation_ThatPythonDoesNotSee_StillFailsMake()
    {
        var run = Make("COCOTB_PLUSARGS=+clock_ps=9900", "COSIM_OPTIONS=markers=off corrupt=off").Exits(2);

        Assert.That(run.Output, Does.Contain("TESTS=1 PASS=1 FAIL=0"));
        Assert.That(run.Violations, Does.Contain("tRP"));
    }

    private static Outcome Make(params string[] variables)
    {
        using var scratch = new Scratch();
        var outcome = Job.Run(
            ["make", "-f", Repository.File("hdl/examples/cocotb/Makefile")],
            scratch.Folder,
            [
                $"{Repository.CosimOnThePath}:{Repository.File("build/tools/cocotb/bin")}",
                "PYTHONDONTWRITEBYTECODE=1", "COSIM_REPORT=report.json", .. variables,
            ]);
        return outcome with { Report = Report.Read(scratch["report.json"]) };
    }
}
