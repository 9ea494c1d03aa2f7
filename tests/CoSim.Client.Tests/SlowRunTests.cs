using CoSim.Simulator.Tests;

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
}
