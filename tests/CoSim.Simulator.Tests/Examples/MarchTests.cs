namespace CoSim.Simulator.Tests.Examples;

internal sealed class MarchTests
{
    private static readonly Example March = new("march_test");

    [Test]
    public void GoodChip_Passes() =>
        Assert.That(March.In(Sim.Icarus).Run("+words=256").IsClean().Output, Does.Contain("tested 256 words, faults 0"));

    [TestCase("stuck_bit=0:5:1,0x3f:0:0", "word 0x00000 bit 5 is stuck at 1", "word 0x0003f bit 0 is stuck at 0")]
    [TestCase("stuck_address=a3:1", "address line column3 is stuck", "address line row3 is stuck")]
    [TestCase("stuck_address=row8:0 stuck_bit=7:7:1", "address line row8 is stuck", "word 0x00007 bit 7 is stuck at 1")]
    public void StuckFaults_AreLocated_ThoughNoRuleIsBroken(string options, params string[] faults) =>
        Assert.That(Faults(March.In(Sim.Icarus), options), Is.EqualTo(faults));

    [TestCase(Sim.Icarus)]
    [TestCase(Sim.Verilator, Category = "Slow")]
    public void EveryFault_IsTheSameThroughAServer_WithOrWithoutLookahead(Sim sim)
    {
        const string Options = "stuck_bit=5:1:1 stuck_address=column7:1 weak_row=0x100:10ns flip_rate=0.03";
        var remote = March.In(sim) with { Via = Via.Server };

        var faults = Faults(March.In(Sim.Icarus), Options);

        Assert.That(faults, Has.Some.Contain("column7").And.Some.Contain("at times"));
        Assert.That(Faults(remote, Options), Is.EqualTo(faults));
        Assert.That(Faults(remote, $"{Options} lookahead=off"), Is.EqualTo(faults));
    }

    private static string[] Faults(Bench bench, string options)
    {
        var run = bench.With($"COSIM_OPTIONS={options}").Run("+words=64").Exits(1);
        Assert.That(run.Report.Devices.SelectMany(device => device.Violations.Concat(device.Warnings)), Is.Empty);
        return [.. run.Output.Split('\n').TakeWhile(line => !line.StartsWith("tested", StringComparison.Ordinal))];
    }
}
