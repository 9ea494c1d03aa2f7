using CoSim.Devices.Tests.Unchanged;

namespace CoSim.Devices.Tests;

/// <summary>A device has no code for <c>limit=</c>, so every figure that it uses must come from its settings.</summary>
internal sealed class LimitOptionTests
{
    [Test]
    public void EveryFigureOfAnotherGrade_MakesTheChipThatGrade([Values("km428c258", "hm538123")] string name)
    {
        var part = Part.Find(Catalog.Parts, name);
        var fastest = Limits(part, _ => 1);
        foreach (var seed in Enumerable.Range(1, 10))
        {
            Assert.That(
                Play(part, seed, $"grade={part.GradeNames[^1]} {fastest}"),
                Is.EqualTo(Play(part, seed, $"grade={part.GradeNames[0]}")).And.Count.GreaterThan(50),
                $"seed {seed}");
        }
    }

    [Test]
    public void AnyFigures_KeepOutputsInOrder_AndToTheLeastOutputDelay(
        [Values("km428c258", "hm538123", "ks7308")] string name)
    {
        var part = Part.Find(Catalog.Parts, name);
        var changed = 0;
        foreach (var seed in Enumerable.Range(1, 15))
        {
            var random = new Random(seed);
            var scales = new Dictionary<string, int>();
            var limits = Limits(part, symbol =>
                scales.TryGetValue(symbol, out var scale) ? scale : scales[symbol] = random.Next(5));

            changed += Play(part, seed, limits).SequenceEqual(Play(part, seed, "")) ? 0 : 1;
        }

        Assert.That(changed, Is.GreaterThan(10), "The figures must matter for this to prove anything.");
    }

    /// <summary>The fastest grade's figures. Both bounds of a symbol get one scale, which keeps them in order.</summary>
    private static string Limits(Part part, Func<string, int> scale) =>
        "limit=" + string.Join(',', part.Rules.Select(rule => (Symbol: rule.Name, rule.Bound, Times: rule.Limits))
            .Concat(part.Delays.Select(delay => (delay.Symbol, delay.Bound, delay.Times)))
            .Where(row => row.Times.Count > 0).DistinctBy(row => (row.Symbol, row.Bound))
            .Select(row => $"{row.Symbol}.{row.Bound}:{row.Times[0].Ps * scale(row.Symbol)}ps"));

    private static List<string> Play(Part part, int seed, string options)
    {
        var (traffic, seen, pins) = (Traffic.For(part.Name, seed), new List<string>(), Pins.Floating);
        using var session = new Session(
            [part], new([new("chip", part.Name, null, $"{traffic.Options} {options}")]),
            (_, finding) => seen.Add($"{finding}".Replace(" (replaced by limit=)", "")));
        foreach (var step in traffic.Changes.GroupBy(change => change.Time))
        {
            foreach (var (_, name, signal) in step)
            {
                var pin = part.Pins.Single(one => one.Name == name);
                pins = signal.IsDriven ? pins.Drive(pin, new(signal.Value, signal.Unknown)) : pins.Release(pin);
            }

            OutputDelayWatch.Step(session, step.Key, pins, $"seed {seed}: {options}");
            foreach (var lane in part.Pins.DrivenLanes())
            {
                var drives = session.Output(0, lane.Index, lane.Lane).Drives.ToArray();
                if (drives.Zip(drives.Skip(1)).Any(pair => pair.First.Time > pair.Second.Time))
                {
                    Assert.Fail($"{lane} is out of order at {step.Key}. seed {seed}: {options}");
                }

                seen.Add(string.Join(' ', drives.Select(drive => $"{drive.Time.Ps} {drive.State} {drive.Word.Value}")));
            }
        }

        return seen;
    }
}
