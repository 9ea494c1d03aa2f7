namespace CoSim.Client.Tests;

internal sealed class SlowRunTests
{
    [Test]
    public void RunWhoseStepsNeedNoAnswer_IsNotTakenForIdle()
    {
        using var server = new Server(["--idle-timeout", "3"]);
        using var chip = new Chip("km428c258", new() { Server = server.Address, Log = TextWriter.Null });
        Array.ForEach(["ras_n", "cas_n", "dt_oe_n", "wel_n", "weu_n", "sc", "se_n"], pin => chip.Set(pin, 1));

        for (var step = 1u; step <= 40; step++)
        {
            chip.At(1000 * step).Set("a", step);
            Thread.Sleep(100);
        }

        Assert.That(chip.End().Violations, Is.Empty);
    }

    [Test]
    public void RunThatHangsAfterAViolation_HasToldTheServerOfIt()
    {
        using var server = new Server();
        using var chip = new Chip(
            "km428c258", new() { Server = server.Address, Options = "power_up=skip", Log = TextWriter.Null });
        Array.ForEach(["ras_n", "cas_n", "dt_oe_n", "wel_n", "weu_n", "se_n"], pin => chip.Set(pin, 1));
        chip.Set("dsf", 0).Set("sc", 0).Set("a", 0);

        chip.At(100).Set("ras_n", 0).At(300).Set("ras_n", 1).At(330).Set("ras_n", 0).At(331);

        Assert.That(() => server.Ask("status").Output, Does.Match(@"330 ns +\| 1 ").After(60_000, 200));
    }
}
