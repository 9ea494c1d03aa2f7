using CoSim.Devices;

namespace CoSim.Bridge.Tests;

internal sealed class EquivalenceTests
{
    private Server server;

    /// <summary>One SDRAM stands for the others, which have the same pins and the same code.</summary>
    private static IEnumerable<string> Parts => Catalog.Names.Except(["w9825g6kh", "as4c32m16sb", "is42s16320d"]);

    private static IEnumerable<string> OneOfEachKind => [.. Catalog.Released, "msm5118160", "mt48lc16m16a2"];

    [OneTimeSetUp]
    public void StartServer() => server = new();

    [OneTimeTearDown]
    public void StopServer() => server.Dispose();

    [Test]
    public void RandomPins_GiveTheSamePinsAndReportInProcessPredictedAndAsked(
        [ValueSource(nameof(OneOfEachKind))] string part, [Values] bool hasStrengths) =>
        Compare(part, hasStrengths, Enumerable.Range(0, 12));

    [Test]
    [Category("Slow")]
    public void ManyMoreSeeds_AgreeToo([ValueSource(nameof(Parts))] string part, [Values] bool hasStrengths) =>
        Compare(part, hasStrengths, Enumerable.Range(100, Catalog.Released.Contains(part) ? 100 : 12));

    [Test]
    public void Outputs_DependNeitherOnMarkers_NorOnWhetherAnAlarmRingsFirstInItsInstant(
        [ValueSource(nameof(OneOfEachKind))] string name, [Values("", "markers=on")] string options,
        [Values] bool hasStrengths)
    {
        foreach (var seed in Enumerable.Range(0, 4))
        {
            var both = seed % 3 == 0 ? "corrupt=off delay=*:2.5" : "corrupt=off";
            var first = new RandomBench(Part.Find(Catalog.Parts, name), seed, hasStrengths);
            var last = new RandomBench(Part.Find(Catalog.Parts, name), seed, hasStrengths) { RingsLast = true };

            first.Run(1500, ("COSIM_OPTIONS", both));
            last.Run(1500, ("COSIM_OPTIONS", $"{both} {options}"));

            Assert.That(last.Seen.Order(), Is.EqualTo(first.Seen.Order()), $"seed {seed}");
        }
    }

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
                4 => "log=cycles markers=on",
                _ => seed % 12 == 5 ? "" : $"*0:delay=*:2.5,{part.Pins[0].Name}:1",
            };
            var local = new RandomBench(part, seed, hasStrengths);
            var here = local.Run(1500, ("COSIM_OPTIONS", overrides));

            // Both chips are predicted, then neither, and then only one.
            foreach (var asking in (string[])["", "lookahead=off", $"*{seed / 6 % 2}:lookahead=off"])
            {
                var (remote, which) = (new RandomBench(part, seed, hasStrengths), $"seed {seed} {asking}");
                var there = remote.Run(1500, ("COSIM_OPTIONS", $"{overrides} {asking}"), ("COSIM_SERVER", server.Address));

                Assert.That(remote.Seen, Is.EqualTo(local.Seen), which);
                Assert.That(remote.Printed, Is.EqualTo(local.Printed), which);
                Assert.That(there.Findings(), Is.EqualTo(here.Findings()), which);
                Assert.That(there.RoundTrips, asking == "" ? Is.EqualTo(2) : Is.GreaterThanOrEqualTo(2), which);
                Assert.That(asking != "" || remote.PrintedDuring.SequenceEqual(local.PrintedDuring), which);
            }

            changes += local.Seen.Count;
            rules.UnionWith(here.Devices.SelectMany(device => device.Violations).Select(violation => violation.Rule));
        }

        Assert.That(changes, Is.GreaterThan(1000), "The pins must reach the outputs for this to prove anything.");
        Assert.That(rules, Has.Count.GreaterThan(5));
    }
}
