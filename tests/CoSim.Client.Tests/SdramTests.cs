using CoSim.Core;

namespace CoSim.Client.Tests;

/// <summary>The client API on an MT48LC16M16A2-75 at 100 MHz: tRCD 20 ns.</summary>
[TestFixture(Where.InProcess)]
[TestFixture(Where.Server)]
internal sealed class SdramTests(Where where)
{
    private const int LoadMode = 0, Active = 3, Write = 4, Read = 5, Nop = 7;

    [Test]
    public void ABurst_IsWrittenAndReadBack()
    {
        using var sdram = Activated();
        Clock(sdram, Nop);
        Clock(sdram.Set("dq", 0x1234), Write, 0x034);
        Clock(sdram.Set("dq", 0x5678), Nop);
        Clock(sdram.Release("dq"), Read, 0x034);

        Assert.That(
            Enumerable.Range(0, 4).Select(_ => Clock(sdram, Nop)).ToList(),
            Is.EqualTo(new Word?[] { null, new(0x1234), new(0x5678), null }));
        Assert.That(sdram.Peek((((2 * 8192) + 0x012) * 512) + 0x035), Is.EqualTo(new Word(0x5678)));
        Assert.That(sdram.End().Violations, Is.Empty);
    }

    [Test]
    public void AReadOneClockEarly_BreaksTrcd()
    {
        using var sdram = Activated();
        Clock(sdram, Read);

        Assert.That(sdram.End().Violations.Select(one => one.Rule), Is.EqualTo(["tRCD"]));
    }

    /// <summary>From one fall of the clock to the next. Returns what DQ showed at the rise.</summary>
    private static Word? Clock(Chip sdram, int command, int address = 0)
    {
        sdram.Set("ras_n", command >> 2).Set("cas_n", (command >> 1) & 1).Set("we_n", command & 1).Set("a", address);
        var shown = sdram.After(5).Set("clk", 1).Read("dq");
        sdram.After(5).Set("clk", 0);
        return shown;
    }

    /// <summary>With CAS latency 2 and bursts of two, it has just opened row 0x012 of bank 2.</summary>
    private Chip Activated()
    {
        var sdram = new Chip("mt48lc16m16a2", PluginServer.Setup(where, 75, "power_up=skip"))
            .Set("clk", 0).Set("cke", 1).Set("cs_n", 0).Set("ba", 0).Set("dqm", 0);
        Clock(sdram, LoadMode, 0x021);
        Clock(sdram, Nop);
        Clock(sdram.Set("ba", 2), Active, 0x012);
        return sdram;
    }
}
