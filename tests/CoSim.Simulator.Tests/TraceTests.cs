namespace CoSim.Simulator.Tests;

[Category(Bench.EveryVersion)]
internal sealed class TraceTests
{
    [Test]
    public void MegaDriveVideoProcessor_ReadsEveryWordAndBreaksNoRule([Values] Sim sim, [Values] Via via)
    {
        var replay = new Bench(sim, Benches.Cycles, Repository.File("tests/data/traces/replay.v")) { Via = via };

        var run = replay.Run("+trace=../../data/traces/megadrive_h40.trace", "+k=37").IsClean();

        Assert.That(run.Output, Does.Contain("checked 4199, wrong 0"));
    }
}
