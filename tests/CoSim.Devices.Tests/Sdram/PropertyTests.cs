namespace CoSim.Devices.Tests.Sdram;

[TestFixtureSource(typeof(SdramSheet), nameof(SdramSheet.All))]
internal sealed class PropertyTests(SdramSheet sheet)
{
    private Part Part => Catalog.Find(sheet.Part, []);

    /// <summary>
    /// The seeds cover four periods, with the controller's clock the same as the chip's, inverted and shifted.
    /// </summary>
    [Test]
    public void LegalCommands_AgreeWithTheOracleAndBreakNothing() => Mix(Enumerable.Range(0, 12), clocks: 500);

    [Test]
    [Category("Slow")]
    public void ManyMoreSeeds_AgreeToo() => Mix(Enumerable.Range(100, 24), clocks: 1500);

    [Test]
    public void LegalCommands_AllocateNothingOnceTheirRowsAreStored()
    {
        var steps = Steps(seed: 1, clocks: 1500);
        using var session = Open(LegalMix.Options, finding => Assert.Fail(finding.Message));
        foreach (var row in Enumerable.Range(0, 4).SelectMany(bank => new[] { bank * 8192, (bank * 8192) + 8191 }))
        {
            for (var column = 0; column < Part.Columns; column++)
            {
                session.Poke(Time.Zero, 0, (uint)((row * Part.Columns) + column), default);
            }
        }

        var before = GC.GetAllocatedBytesForCurrentThread();
        foreach (var (time, pins) in steps)
        {
            session.Step(time, [new(0, pins)]);
        }

        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.Zero);
    }

    [Test]
    public void AnUntouchedChip_TakesUnderTwoMegabytes()
    {
        Open("").Dispose();
        var before = GC.GetAllocatedBytesForCurrentThread();
        using var session = Open("");

        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(2_000_000));
    }

    [Test]
    public void DamagedTraffic_ThrowsNothing_AndChangesNoOutputSoonerThanTheChipSays()
    {
        string[] options = ["", "corrupt=off", "margin=2 log=cycles", "stuck_address=ba0:1 flip_rate=0.1 weak_row=0:1us"];
        var rules = new HashSet<string>();
        foreach (var (seed, option) in options.Index())
        {
            var (random, now, oneIn) = (new Random(seed), Time.Zero, new[] { 2, 30, 8, 100 }[seed]);
            using var session = Open(option, finding => rules.Add(finding.Rule));
            var last = Time.Zero;
            foreach (var (time, legal) in Steps(seed, clocks: 400))
            {
                var (isDamaged, pin) = (random.Next(oneIn) == 0, Part.Pins[random.Next(Part.Pins.Count)]);
                now += !isDamaged ? time - last : random.Next(50) == 0 ? Time.Ms(30) : new(random.Next(1, 9000));
                var word = new Word((uint)random.Next(), random.Next(5) == 0 ? (uint)(random.Next() & random.Next()) : 0);
                if (isDamaged && random.Next(20) == 0)
                {
                    session.SetChecks(now, 0, random.Next(4) != 0);
                }

                OutputDelayWatch.Step(session, now, isDamaged ? legal.Drive(pin, word) : legal, $"seed {seed}");
                last = time;
            }

            session.End(now);
        }

        Assert.That(rules, Has.Count.GreaterThan(10));
    }

    private Session Open(string options, Action<Finding>? found = null) => new(
        [Part], new([new("tb.chip", sheet.Part, null, $"grade={sheet.Grade} power_up=skip {options}")]),
        (_, finding) => found?.Invoke(finding), (_, _) => { });

    private List<(Time Time, Pins Pins)> Steps(int seed, int clocks)
    {
        var mix = new LegalMix(sheet, seed);
        mix.Run(clocks);
        mix.Bench.ExpectFindings();
        return mix.Bench.Chip.Steps;
    }

    private void Mix(IEnumerable<int> seeds, int clocks)
    {
        var (read, seen) = (0, new HashSet<string>());
        foreach (var seed in seeds)
        {
            var mix = new LegalMix(sheet, seed);
            mix.Run(clocks);
            mix.Bench.ExpectFindings();
            mix.ExpectMemory();
            read += mix.WordsRead;
            seen.UnionWith(mix.Bench.Chip.End().Cycles.Where(cycle => cycle.Count > 0).Select(cycle => cycle.Name));
        }

        Assert.That(read, Is.GreaterThan(clocks));
        var counted = Part.CycleTypes.Where(type => type.Role != CycleRole.Uncounted);
        Assert.That(counted.Select(type => type.Name).Except(seen), Is.EqualTo(["self refresh"]));
    }
}
