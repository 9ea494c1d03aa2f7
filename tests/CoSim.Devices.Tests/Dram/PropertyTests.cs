using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Dram;

[TestFixtureSource(typeof(RamBench), nameof(Parts))]
internal sealed class PropertyTests(string name)
{
    private Part Part => Catalog.Find(name, []);

    [Test]
    public void LegalMix_GivesNoWrongWordAndNoFinding([Range(1, 6)] int seed)
    {
        var bench = new RamBench(name, Part.Grades[seed % Part.Grades.Count]);
        var mix = new LegalMix(bench, seed);
        for (var cycle = 0; cycle < 600; cycle++)
        {
            mix.Step();
        }

        mix.ExpectMemory();
        bench.ExpectFindings();
    }

    [Test]
    public void EveryEdgeAtItsLimit_GivesNoWrongWordAndNoFinding([Range(1, 6)] int seed)
    {
        var bench = new RamBench(name, Part.Grades[seed % Part.Grades.Count]);
        new TightMix(bench, seed).Run(cycles: 500);

        var limits = bench.Chip.End().Rules.Where(rule => rule.Limit is not null).ToList();
        bench.Chip.ExpectFindings();
        Assert.That(limits.Count(rule => rule.Worst == rule.Limit), Is.GreaterThan(limits.Count / 2), "limits reached");
    }

    [Test]
    public void ArbitraryPins_NeverThrow_AndChangeNoOutputBeforeItsLeastOutputDelay(
        [Range(1, 6)] int seed, [Values("", "power_up=skip init=random", "power_up=skip corrupt=off")] string options)
    {
        using var session = Open(options);
        var last = Time.Zero;
        foreach (var (now, pins) in ArbitrarySteps(seed))
        {
            OutputDelayWatch.Step(session, last = now, pins);
        }

        Assert.That(session.End(last)[0].Violations, Is.Positive);
    }

    [Test]
    public void ArbitraryPins_WithChecksPaused_LeaveNoFinding([Range(1, 20)] int seed)
    {
        using var session = Open("power_up=skip init=random");
        session.SetChecks(Time.Zero, 0, on: false);
        var last = Time.Zero;
        foreach (var (now, pins) in ArbitrarySteps(seed).Take(500))
        {
            session.Step(last = now, [new(0, pins)]);
        }

        session.SetChecks(last + new Time(1), 0, on: true);
        Assert.That(session.End(last + Time.Ns(Sheet(name).Max("tREF", Part.Grades[0]) * 0.9))[0].Findings, Is.Empty);
    }

    [Test]
    public void LegalCyclesOnStoredRows_AllocateNothing()
    {
        var bench = new RamBench(name, options: "init=zero");
        var mix = new LegalMix(bench, seed: 1);
        for (var cycle = 0; cycle < 200; cycle++)
        {
            mix.Step();
        }

        bench.ExpectFindings();
        var steps = bench.Chip.Steps.ToArray();
        using var session = Open($"power_up=skip init=zero {Waivers(Part)}");
        for (var address = 0u; address < LegalMix.Rows * Part.Columns; address++)
        {
            // A word takes its memory when it is first written.
            session.Poke(Time.Zero, 0, address, new(1));
        }

        Assert.That(Allocated(() => Replay(session, steps)), Is.Zero);
        Assert.That(session.End(steps[^1].Time)[0].Findings, Is.Empty);
    }

    [Test]
    public void AnUntouchedChip_TakesUnder2MB_EvenOnceEveryRowIsRefreshed(
        [Values("", "init=zero", "init=random")] string init)
    {
        var bench = new RamBench(name);
        for (var row = 0; row < Part.Words / Part.Columns; row++)
        {
            bench.Cbr().Next();
        }

        bench.ExpectFindings();
        var steps = bench.Chip.Steps.ToArray();
        Assert.That(Allocated(() => Replay(Open($"power_up=skip {init}"), steps)), Is.LessThan(2_000_000));
    }

    [Test]
    public void WritesRefreshAndScFalls_NeedNoAnswer()
    {
        var bench = new RamBench(name).Write(1).Cbr().Next().Ras().Next();
        bench = bench.Has("dsf") ? bench.LoadColour(1).Flash(1) : bench;
        bench = bench.Has("sc") ? bench.Mask(1).Write(2).Clock(2) : bench;
        bench.ExpectFindings();
        using var session = Open("power_up=skip");
        foreach (var (now, pins) in bench.Chip.Steps)
        {
            Assert.That(session.LeastOutputDelay(0, pins), Is.EqualTo(Time.Never), $"at {now}");
            session.Step(now, [new(0, pins)]);
        }
    }

    private static long Allocated(Action action)
    {
        var start = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - start;
    }

    private static void Replay(Session session, (Time Time, Pins Pins)[] steps)
    {
        foreach (var (now, pins) in steps)
        {
            session.LeastOutputDelay(0, pins);
            session.Step(now, [new(0, pins)]);
        }
    }

    private Session Open(string options) => new([Part], new([new("tb.chip", name, null, options)]), (_, _) => { });

    /// <summary>One to three pins move in each step. The seed also sets how fast they do, and how often to X or Z.</summary>
    private IEnumerable<(Time, Pins)> ArbitrarySteps(int seed)
    {
        var random = new Random(seed);
        var inputs = Part.Pins.Where(pin => pin.Direction != PinDirection.Output).ToList();
        var (now, pins) = (Time.Zero, Pins.Floating);
        for (var step = 0; step < 8000; step++)
        {
            now += random.Next(2000) == 0 ? Time.Ms(3) : Time.Ns(1 + random.Next(seed % 2 == 0 ? 10 : 100));
            for (var moves = 1 + random.Next(3); moves > 0; moves--)
            {
                var pin = inputs[random.Next(inputs.Count)];
                var value =
                    pin.Width == 1 ? ~pins[pin].Value : (uint)(random.Next(2) == 0 ? random.Next() : 0xFF - random.Next(3));
                var unknown = random.Next(seed % 3 == 0 ? 10 : 300) == 0 ? (uint)(random.Next() & random.Next()) : 0;
                pins = random.Next(pin.Direction == PinDirection.Inout ? 2 : 500) == 0
                    ? pins.Release(pin)
                    : pins.Drive(pin, new(value, unknown));
            }

            yield return (now, pins);
        }
    }
}
