using System.Text.RegularExpressions;

namespace CoSim.Simulator.Tests;

/// <summary>However a real bench ends, the live page says what the run's own report and exit status say.</summary>
internal sealed class LiveVerdictTests
{
    [TestCase(Sim.Icarus, "clean", "", 0, "PASS")]
    [TestCase(Sim.Icarus, "short_precharge", "", 1, "FAIL")]
    [TestCase(Sim.Icarus, "short_precharge", "on_violation=stop", 1, "FAIL")]
    [TestCase(Sim.Icarus, "fatal", "", 1, "FAIL")]
    [TestCase(Sim.Icarus, "no_events", "strict=on", 1, "FAIL")]
    [TestCase(Sim.Icarus, "idle", "", 130, "INCOMPLETE")]
    [TestCase(Sim.Verilator, "clean", "lookahead=off", 0, "PASS")]
    [TestCase(Sim.Verilator, "fatal", "", 1, "FAIL")]
    public async Task ThePage_AgreesWithTheRun(Sim sim, string scenario, string options, int status, string heading)
    {
        using var scratch = new Scratch();
        using var site = new WatchedRun();
        using var job = Benches.OneChip(sim).With($"COSIM_SERVER={site.Server.Address}", $"COSIM_OPTIONS={options}")
            .Start(scratch["own.html"], $"+case={scenario}");
        if (scenario == "idle")
        {
            job.WaitFor("running");
            job.Send(Signal.Interrupt);
        }

        job.Wait().Exits(status);

        var own = File.ReadAllText(scratch["own.html"]);
        Assert.That(await site.Fetch("1/report.html"), Is.EqualTo(own));
        Assert.That(Banner(await site.Fetch("1")), Is.EqualTo(Banner(own)).And.Contains($"<h1>{heading}</h1>"));
    }

    [Test]
    public async Task AKilledSimulator_IsIncomplete()
    {
        using var run = new WatchedRun();
        run.Start(Sim.Icarus);
        run.Server.Job.WaitFor("simulation 1 opened");

        run.SignalSimulator(Signal.Kill);

        Assert.That(Banner(await run.Fetch("1/report.html")), Does.Contain("INCOMPLETE").And.Contain("client went away"));
    }

    private static string Banner(string page) => Regex.Match(page, "(?s)<header.*?</header>").Value;
}
