using CoSim.Devices;
using CoSim.Simulator.Tests;

namespace CoSim.Bridge.Tests;

internal sealed class EquivalenceTests
{
    private Server server;

    private static IEnumerable<string> Parts => Catalog.Parts.Select(part => part.Name);

    [OneTimeSetUp]
    public void StartServer() => server = new();

    [OneTimeTearDown]
    public void StopServer() => server.Dispose();

    [Test]
    public void RandomPins_GiveTheSamePinsAndReportInProcessAndOverGrpc(
        [ValueSource(nameof(Parts))] string part, [Values] bool hasStrengths) =>
        Compare(part, hasStrengths, Enumerable.Range(0, 12));

    [Test]
    [Category("Slow")]
    public void ManyMoreSeeds_AgreeToo([ValueSource(nameof(Parts))] string part, [Values] bool hasStrengths) =>
        Compare(part, hasStrengths, Enumerable.Range(100, 100));

    private void Compare(string name, bool hasStrengths, IEnumerable<int> seeds)
    {
        var part = Part.Find(Catalog.Parts, name);
        var (changes, rules) = (0, new HashSet<string>());
        foreach (var seed in seeds)
        {
            var overrides = (seed % 6) switch
            {
                0 => "corrupt=off",
                1 => "corrupt=off margin=2.5",
                2 => "*1:on_violation=stop",
                3 => "*0:log=cycles",
                _ => "",
            };
            var options = ("COSIM_OPTIONS", overrides);
            var (local, remote) = (new RandomBench(part, seed, hasStrengths), new RandomBench(part, seed, hasStrengths));

            var here = local.Run(1500, options);
            var there = remote.Run(1500, options, ("COSIM_SERVER", server.Address));

            Assert.That(remote.Seen, Is.EqualTo(local.Seen), $"seed {seed}");
            Assert.That(remote.Printed, Is.EqualTo(local.Printed), $"seed {seed}");
            Assert.That(there.Findings(), Is.EqualTo(here.Findings()), $"seed {seed}");
            Assert.That(there.RoundTrips, Is.Positive);
            changes += local.Seen.Count;
            rules.UnionWith(here.Devices.SelectMany(device => device.Violations).Select(violation => violation.Rule));
        }

        Assert.That(changes, Is.GreaterThan(1000), "The pins must reach the outputs for this to prove anything.");
        Assert.That(rules, Has.Count.GreaterThan(5));
    }
}
