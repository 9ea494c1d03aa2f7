using CoSim.Devices;

namespace CoSim.Bridge.Tests;

internal sealed class QueueTests
{
    [Test]
    public void SamplesThatWaitInTheQueue_ChangeNoPinNoLineAndNoFinding([Values] bool hasStrengths)
    {
        var (part, queued, changes) = (Catalog.Find("mt48lc16m16a2", []), 0, 0);
        string[] options = ["mode=0x020", "mode=0x033 corrupt=off", "mode=0x022 *1:log=cycles", "*0:on_violation=stop", ""];
        for (var seed = 0; seed < 20; seed++)
        {
            var overrides = ("COSIM_OPTIONS", options[seed % options.Length]);
            var direct = new RandomBench(part, seed, hasStrengths) { UsesQueue = false };
            var waiting = new RandomBench(part, seed, hasStrengths);
            var (expected, found) = (direct.Run(3000, overrides), waiting.Run(3000, overrides));

            Assert.That(waiting.Seen, Is.EqualTo(direct.Seen), $"seed {seed}");
            Assert.That(waiting.Printed, Is.EqualTo(direct.Printed), $"seed {seed}");
            Assert.That(found.Findings(), Is.EqualTo(expected.Findings()), $"seed {seed}");
            (queued, changes) = (queued + waiting.Queued, changes + waiting.Seen.Count);
        }

        Assert.That(queued, Is.GreaterThan(20_000), "Samples must wait for this to prove anything.");
        Assert.That(changes, Is.GreaterThan(3000), "The pins must reach the outputs too.");
    }

    [TestCase("km428c258", "")]
    [TestCase("mt48lc16m16a2", "on_violation=stop")]
    [TestCase("mt48lc16m16a2", "log=cycles")]
    [TestCase("mt48lc16m16a2", "markers=on")]
    public void AChipWithNoClock_OrOneThatIsWatched_GetsEverySampleAtOnce(string part, string options)
    {
        var bench = new RandomBench(Catalog.Find(part, []), seed: 1, hasStrengths: true);
        bench.Run(500, ("COSIM_OPTIONS", options));

        Assert.That(bench.Queued, Is.Zero);
    }
}
