using CoSim.Devices.Ks7308;
using CoSim.Devices.Tests.Ks7308;
using CoSim.Devices.Tests.Dram;
using static CoSim.Devices.Ks7308.Ks7308Pins;

namespace CoSim.Devices.Tests;

/// <summary>
/// A simulator holds a timestep back for as long as <see cref="Device.LeastOutputDelay"/> allows. Legal traffic reaches the
/// states in which outputs are busiest. Seeded damage to it then tries every way out of them: edges that come too soon,
/// together, or not at all, stray pulses, X, and backdoor calls.
/// </summary>
[TestFixtureSource(typeof(RamBench), nameof(RamBench.Parts))]
[TestFixture("ks7308")]
internal sealed class OutputDelayTests(string name)
{
    private Part Part => Part.Find(Catalog.Parts, name);

    [Test]
    public void DamagedTraffic_NeverChangesAnOutputBeforeItsLeastOutputDelay() => Check(Enumerable.Range(0, 30));

    [Test]
    [Category("Slow")]
    public void ManyMoreSeeds_KeepToItToo() => Check(Enumerable.Range(1000, Catalog.Released.Contains(name) ? 600 : 150));

    /// <summary>
    /// Lines of video on unrelated clocks, while write frames and read frames take turns.
    /// </summary>
    public static IEnumerable<(Time Time, Pins Pins)> Video(Random random, int lineLength)
    {
        var (wck, rck) = (Time.Ns(random.Next(27, 50)), Time.Ns(random.Next(27, 50)));
        var (nextWck, nextRck, halfPixels, pins) = (wck, rck, 0, new Pins(RstN.Mask | ScsN.Mask, 0, ulong.MaxValue));
        var frame = Frames.Write(random.Next(1024), random.Next(1024), random.Next(20), random.Next(2) == 0);
        void Set(Pin pin, bool isHigh) => pins = pins.Drive(pin, new(isHigh ? 1u : 0));
        yield return (Time.Zero, pins);
        while (true)
        {
            var now = Time.Min(nextWck, nextRck);
            if (now == nextWck)
            {
                nextWck += wck;
                Set(Wck, pins.IsLow(Wck));
                pins = pins.IsLow(Wck) ? pins : pins.Drive(Di, new((uint)random.Next(1024)));
            }

            if (now == nextRck)
            {
                nextRck += rck;
                var inLine = ++halfPixels % (2 * lineLength);
                var inFrame = halfPixels % 5000;
                var isRead = halfPixels / 5000 % 2 == 1;
                Set(Rck, pins.IsLow(Rck));
                Set(Hd, inLine is >= 20 and < 40);
                Set(Wen, inLine < 44);
                Set(Vd, inFrame > 4900);
                Set(ScsN, inFrame is < 70 or > (57 * 80) + 5);
                Set(Sck, inFrame % 80 >= 40 && inFrame > 80);
                Set(Si, inFrame >= 80 && Frames.Bit(isRead ? Frames.Read : frame, (inFrame / 80) - 1) == 1);
            }

            yield return (now, pins);
        }
    }

    private void Check(IEnumerable<int> seeds)
    {
        var (heldBack, violations) = (0L, 0L);
        foreach (var seed in seeds)
        {
            var random = new Random(seed);
            var (options, steps) = Legal(seed, random);
            var corruption = seed % 7 == 0 ? "corrupt=off" : "";
            var margin = seed % 11 is 3 or 8 ? $"margin={seed % 11}" : "";
            var weak = Part == Ks7308Part.Part ? "" : "weak_row=0:1us,1:3us";
            var faults = seed % 3 == 1 ? $"stuck_bit=*:2:1 stuck_address=a1:0 flip_rate=0.2 {weak}" : "";
            var all = $"power_up=skip init=random {options} {corruption} {margin} {faults}";
            using var session = new Session([Part], new([new("tb.chip", name, null, all)]), (_, _) => { });
            var end = Time.Zero;
            foreach (var (now, pins) in Damaged(session, steps, random, oneIn: new[] { 4, 15, 60, 400 }[seed % 4]))
            {
                heldBack += OutputDelayWatch.Step(session, end = now, pins, $"seed {seed}") > Time.Zero ? 1 : 0;
            }

            violations += session.End(end)[0].Violations;
        }

        Assert.That(heldBack, Is.GreaterThan(seeds.Count() * 500), "Steps must be held back for this to prove anything.");
        Assert.That(violations, Is.GreaterThan(seeds.Count() * 5));
    }

    private (string Options, IEnumerable<(Time Time, Pins Pins)> Steps) Legal(int seed, Random random)
    {
        if (Part == Ks7308Part.Part)
        {
            string[] options = ["", "read_latency=3", "bank_swap=written", "write_load=wen wen_active=high", ""];
            return (options[seed % 5], Video(random, random.Next(30, 400)).Take(16_000));
        }

        var grade = Part.Grades[seed % Part.Grades.Count];
        var bench = new RamBench(name, grade);
        if (seed % 5 is 1 or 3 && bench.Has("dsf"))
        {
            ScanOut.Draw(bench, random, runs: 30);
            bench.Chip.End();
            return ($"grade={grade}", bench.Chip.Steps);
        }

        if (seed % 5 is 1 or 3 or 4)
        {
            new TightMix(bench, seed).Run(cycles: 300);
        }
        else
        {
            var mix = new LegalMix(bench, seed);
            for (var cycle = 0; cycle < 150; cycle++)
            {
                mix.Step();
            }
        }

        bench.ExpectFindings();
        return ($"grade={grade}", bench.Chip.Steps);
    }

    private IEnumerable<(Time Time, Pins Pins)> Damaged(
        Session session, IEnumerable<(Time Time, Pins Pins)> steps, Random random, int oneIn)
    {
        var inputs = Part.Pins.Where(pin => pin.Direction != PinDirection.Output).ToList();
        var (now, last, hurried) = (Time.Zero, Time.Zero, 0);
        var stray = (Pin: inputs[0], Word: default(Word), Steps: 0);
        foreach (var (time, legal) in steps)
        {
            var gap = new Time(Math.Max(1, (time - last).Ps));
            last = time;
            switch (random.Next(oneIn) == 0 ? random.Next(12) : -1)
            {
                case 0 or 1 or 2:
                    continue;
                case 3 or 4 or 5 or 6:
                    hurried = random.Next(1, 12);
                    break;
                case 7 or 8 or 9 or 10:
                    var pin = inputs[random.Next(inputs.Count)];
                    var isRare = (pin == RstN || pin == Ks7308Pins.Test) && random.Next(20) != 0;
                    var flips = (uint)random.Next(1, 1 << pin.Width);
                    var word = new Word(legal[pin].Value ^ flips, random.Next(8) == 0 ? 1u : 0);
                    stray = (pin, word, isRare ? 0 : random.Next(1, 6));
                    break;
                case 11:
                    session.SetChecks(now, 0, random.Next(4) != 0);
                    session.Poke(now, 0, (uint)random.Next(2048), new((uint)random.Next()));
                    break;
            }

            now += hurried-- > 0 ? new Time(random.Next(2) == 0 ? 5000 * random.Next(1, 8) : random.Next(1, 30_000)) : gap;
            yield return (now, stray.Steps-- > 0 ? legal.Drive(stray.Pin, stray.Word) : legal);
        }
    }
}
