namespace CoSim.Simulator.Tests.Examples;

/// <summary>These need cocotb, which <c>scripts/install-tools</c> fetches for <c>make test-all</c> and for CI.</summary>
[Category("Slow")]
[Category("Cocotb")]
internal sealed class CocotbTests
{
    private const string Overclocked = "COCOTB_PLUSARGS=+clock_ps=9000";

    private static readonly string[] UnseenByPython =
        ["COCOTB_PLUSARGS=+clock_ps=9900", "COSIM_OPTIONS=markers=off corrupt=off"];

    [Test]
    public void GoodController_PassesInCocotbAndInCoSim([Values] Via via)
    {
        var run = Make(via == Via.Server ? [$"COSIM_SERVER={Server.Shared.Address}"] : []).IsClean();

        Assert.That(run.Output, Does.Contain("TESTS=1 PASS=1 FAIL=0"));
        Assert.That(run.Report.Ending, Is.EqualTo("unknown"));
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
        var run = Make(UnseenByPython).Exits(2);

        Assert.That(run.Output, Does.Contain("TESTS=1 PASS=1 FAIL=0"));
        Assert.That(run.Violations, Does.Contain("tRP"));
    }

    /// <summary>cocotb 2 refuses Verilator 5.006. The three runs share one build.</summary>
    [Test]
    public void Verilator_PassesAndFailsAlike()
    {
        using var scratch = new Scratch();
        var newer = Job.Run([Repository.File("scripts/install-newer-simulators")]).Exits(0).Output.Trim();
        Outcome Run(params string[] variables) =>
            Make(scratch, Repository.CosimOnThePath.Replace("PATH=", $"PATH={newer}:"), "verilator", variables);

        var good = Run().IsClean();
        Assert.That(good.Output, Does.Contain("Running on Verilator").And.Contain("TESTS=1 PASS=1 FAIL=0"));
        Assert.That(good.Report.Ending, Is.EqualTo("unknown"));
        Assert.That(Run(Overclocked).Exits(2).Output, Does.Contain("broke the chip's timing"));

        var unseen = Run(UnseenByPython).Exits(2);
        Assert.That(unseen.Output, Does.Contain("TESTS=1 PASS=1 FAIL=0"));
        Assert.That(unseen.Violations, Does.Contain("tRP"));
    }

    private static Outcome Make(params string[] variables)
    {
        using var scratch = new Scratch();
        return Make(scratch, Repository.CosimOnThePath, "icarus", variables);
    }

    private static Outcome Make(Scratch scratch, string path, string simulator, string[] variables)
    {
        var outcome = Job.Run(
            ["make", "-f", Repository.File("hdl/examples/cocotb/Makefile"), $"SIM={simulator}"],
            scratch.Folder,
            [
                $"{path}:{Repository.File("build/tools/cocotb/bin")}",
                "PYTHONDONTWRITEBYTECODE=1", "COSIM_REPORT=report.json", .. variables,
            ]);
        return outcome with { Report = Report.Read(scratch["report.json"]) };
    }
}
