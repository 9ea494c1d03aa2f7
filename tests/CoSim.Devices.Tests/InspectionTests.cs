using System.Text.Json;
using CoSim.Devices.Tests.Dram;

namespace CoSim.Devices.Tests;

/// <summary>A look at a running chip shows what is there, and changes nothing.</summary>
internal sealed class InspectionTests
{
    private const int ShownWords = 2048;

    private static readonly string[] Names = ["km428c258", "hm538123", "ks7308"];

    /// <summary>Steps go missing, so rules break and words are lost. The pause starves rows of their refresh.</summary>
    [Test]
    public void AWatchedChip_EndsLikeItsUnwatchedTwin([ValueSource(nameof(Names))] string name, [Range(0, 3)] int seed)
    {
        var random = new Random(seed);
        var weak = name == "ks7308" ? "" : "weak_row=0:1us,1:3us";
        var options = seed % 2 == 0 ? "init=random" : $"stuck_bit=*:2:1 flip_rate=0.2 {weak}";
        using Session watched = Open(name, options), twin = Open(name, options);
        var now = Time.Zero;
        foreach (var (index, (time, pins)) in Steps(name, seed).Where(_ => random.Next(40) != 0).Index())
        {
            now = time + Time.Ms(index > 1000 ? 20 : 0);
            watched.Step(now, [new(0, pins)]);
            twin.Step(now, [new(0, pins)]);
            if (index % 25 == 0)
            {
                Look(watched, now);
                watched.View(0).Report(now);
            }
        }

        var (seen, peeked) = (Look(watched, now), new Word[ShownWords]);
        twin.Peek(now, 0, 0, peeked);
        Assert.That(seen, Is.EqualTo(peeked.Select((word, at) => seen[at] is null && !word.IsKnown ? (Word?)null : word)));
        Assert.That(seen, Has.Some.Not.Null);
        Assert.That(JsonSerializer.Serialize(watched.End(now)), Is.EqualTo(JsonSerializer.Serialize(twin.End(now))));
        Assert.That(twin.Violations, Is.Positive);
    }

    [Test]
    public void TheCountsSoFar_AreThoseThatAnEndWouldGive()
    {
        using var session = Open("km428c258", "");
        var steps = Steps("km428c258", seed: 1).ToList();
        steps.ForEach(step => session.Step(step.Time, [new(0, step.Pins)]));

        var soFar = session.View(0).Report(steps[^1].Time).Rules;

        Assert.That(soFar.Single(rule => rule.Rule == "tRP").Checked, Is.GreaterThan(100));
        Assert.That(soFar.Where(rule => rule.NotProven is not null).Select(rule => rule.Rule), Is.EqualTo(new[] { "tREF" }));
        Assert.That(soFar.Select(Counts), Is.EqualTo(session.End(steps[^1].Time)[0].Rules.Select(Counts)));

        static RuleReport Counts(RuleReport rule) => rule with { NotProven = null };
    }

    [Test]
    public void Tref_IsNotMetMerelyBecauseItsTimeHasPassed([Values("km428c258", "mt48lc16m16a2")] string name)
    {
        using var session = Open(name, "");

        Assert.That(session.View(0).Report(Time.Us(100_000)).Rules.Single(one => one.Rule == "tREF").NotProven, Is.Not.Null);
    }

    [Test]
    public void AWordThatWasNeverWritten_IsToldFromOneThatWasMadeUnknown([ValueSource(nameof(Names))] string name)
    {
        using var session = Open(name, "");
        var ones = Word.Ones(session.Instances[0].WordWidth);
        session.Poke(Time.Zero, 0, 1, new(0x5A));
        session.Poke(Time.Zero, 0, 2, new(0, ones));

        Assert.That(Look(session, Time.Zero)[..4], Is.EqualTo(new Word?[] { null, new(0x5A), new(0, ones), null }));
    }

    private static Session Open(string name, string options) =>
        new(Catalog.Parts, new([new("tb.chip", name, null, $"power_up=skip {options}")]), (_, _) => { });

    private static Word?[] Look(Session session, Time now)
    {
        var (words, columns) = (new Word?[ShownWords], session.Instances[0].Columns);
        for (var first = 0; first < ShownWords; first += columns)
        {
            session.View(0).Memory.Inspect(now, first, 1, words.AsSpan(first, columns));
        }

        var everyOther = new Word?[columns / 2];
        session.View(0).Memory.Inspect(now, 0, 2, everyOther);
        Assert.That(everyOther.SequenceEqual(words[..columns].Where((_, at) => at % 2 == 0)));
        return words;
    }

    private static IEnumerable<(Time Time, Pins Pins)> Steps(string name, int seed)
    {
        if (name == "ks7308")
        {
            return OutputDelayTests.Video(new(seed), lineLength: 100).Take(4000);
        }

        var bench = new RamBench(name);
        var mix = new LegalMix(bench, seed);
        for (var cycle = 0; cycle < 150; cycle++)
        {
            mix.Step();
        }

        bench.Chip.End();
        return bench.Chip.Steps;
    }
}
