using CoSim.Devices.Tests.Captures;

namespace CoSim.Devices.Tests.Sdram;

[TestFixtureSource(typeof(SdramSheet), nameof(SdramSheet.Slowest))]
internal sealed class CaptureTests(SdramSheet sheet)
{
    [Test]
    public void LegalTraffic_BreaksNothing_WhereverTheCaptureStarts([Values(0, 333, 1502, 4004)] double start)
    {
        var mix = new LegalMix(sheet, seed: 1);
        mix.Run(800);
        var whole = Probing.Of(mix.Bench.Chip, LegalMix.Options);
        var capture = start == 0 ? whole : whole.From(start) with { Options = $"grade={sheet.Grade}" };

        Assert.That(capture.Findings(), Is.Empty);
        Assert.That(capture.Rule("tRCD").Checked, Is.Positive);
        Assert.That(capture.SampledEvery(1.3).Findings(), Is.Empty);
    }

    [Test]
    public void LegalTraffic_BreaksNothing_ThoughEachPinDropsOutInTurn()
    {
        var mix = new LegalMix(sheet, seed: 2);
        mix.Run(400);
        var whole = Probing.Of(mix.Bench.Chip, LegalMix.Options);
        Time At(int twentieths) => whole.Samples[(whole.Samples.Count - 1) * twentieths / 21].Time;
        var capture = whole with
        {
            Dropouts = [.. whole.Part.Pins.Select(pin => (At((2 * pin.Index) + 1), At((2 * pin.Index) + 2), pin.Mask))],
        };

        Assert.That(capture.Findings(), Is.Empty);
        Assert.That(capture.Runs().SelectMany(run => run.Rules).Count(rule => rule is { Rule: "tRCD", Checked: > 0 }),
            Is.GreaterThan(2));
    }

    [Test]
    public void LegalTraffic_BreaksNothing_WithOnlyA10OfTheAddress([Values(3, 4, 5)] int seed)
    {
        var mix = new LegalMix(sheet, seed);
        mix.Run(800);
        var whole = Probing.Of(mix.Bench.Chip, LegalMix.Options);
        var capture = whole with { Missing = whole.Pin("a").Mask & ~(1UL << (whole.Pin("a").Offset + 10)) };

        Assert.That(capture.Findings(), Is.Empty);
        Assert.That(capture.Rule("tRCD").Checked, Is.Positive);
    }

    [TestCase("", 0)]
    [TestCase("mode=0x30", 1)]
    public void AWrongWord_IsFoundMidRunOnceTheModeIsGiven(string options, int found)
    {
        var bench = SdramBench.Ready(sheet);
        var start = bench.Now + 1;
        bench.Open(1).Play("WR1:5 RD1:5 . . .", ">1234 z z z 1234");
        var capture = Probing.Of(bench.Chip, options).From(start).Flipped("dq", 0x100, bench.Now - 4, bench.Now + 2);

        Assert.That(capture.Findings(), Has.Length.EqualTo(found).And.All.StartWith(
            "data-mismatch: DQ[15:8] showed 0x13 for row 0x012 of bank 1, column 0x005"));
    }

    [TestCase("RD0 . . . REF", "illegal-command")]
    [TestCase("RD0 . . . ACT0", "illegal-command")]
    [TestCase("RDA0 . . . . . RD0", "illegal-command")]
    [TestCase("PRE1 . . REF . . . . . . . . . RD2", "illegal-command")]
    [TestCase("RD0 . . . PRE0 ACT0", "tRP")]
    [TestCase("WR0 PRE0", "tWR")]
    [TestCase("WR0 . . PRE0 . . ACT0", null)]
    public void FirstCommandMidRun_ShowsTheStateOfItsBank(string commands, string? rule)
    {
        var bench = SdramBench.Ready(sheet).Open(0);
        var start = bench.Now + 1;
        var capture = Probing.Of(bench.Play($". . {commands} .").Chip, "mode=0x30").From(start);

        string[] expected = rule is null ? [] : [rule == "tWR" ? sheet.Symbol(rule) : rule];
        Assert.That(capture.Findings().Select(line => line.Split(':')[0]), Is.EqualTo(expected));
    }

    [TestCase(9, 0)]
    [TestCase(8, 1)]
    public void AnUncertainClockPeriod_DoesNotHideASureOne(int period, int violations)
    {
        var bench = SdramBench.Ready(sheet, period: 20);
        bench.Offset = 2;
        bench.Period = 9;
        bench.Play(". .").Period = period;
        bench.Play(". .");
        var rule = Probing.Of(bench.Chip, "limit=tCK3:9.5").SampledEvery(1).Rule("tCK3");

        Assert.That(rule.Violated, Is.EqualTo(violations));
        Assert.That(rule.Uncertain, Is.Positive);
    }

    [TestCase(". . . . PRE0 . .", 0, 1)]
    [TestCase(". . . . . . .", 1, 0)]
    public void ARowThatStaysOpen_IsUncertainOnlyIfItClosesWithinASampleOfTheLimit(string then, int violated, int uncertain)
    {
        var bench = SdramBench.Ready(sheet).Play($"ACT0 {then}");
        var rule = Probing.Of(bench.Chip, "limit=tRAS.max:49.5").SampledEvery(1).Check().Rules
            .Single(one => one is { Rule: "tRAS", Bound: Bound.Max });

        Assert.That((rule.Violated, rule.Uncertain), Is.EqualTo(((long)violated, (long)uncertain)));
    }

    [Test]
    public void PinsThatChangeWithTheClock_GetNoAdviceToAddADelay_WhichACaptureRefuses()
    {
        var bench = SdramBench.Ready(sheet);
        bench.Offset = 0;

        var rule = Probing.Of(bench.Play("ACT0 . . .").Chip).Rule(sheet.Symbol("tAH"));

        Assert.That(rule.NotChecked, Does.Contain("same sample").And.Not.Contain("delay"));
    }

    [Test]
    public void TheCommandPinsAlone_FindAShortTrcd_AndNameWhatTheOtherRulesLack()
    {
        var bench = SdramBench.Ready(sheet).Play("ACT0 WR0 .");
        var capture = Probing.Of(bench.Chip).Only("clk", "cke", "cs_n", "ras_n", "cas_n", "we_n", "ba", "a");

        Assert.That(capture.Findings(), Has.One.Items.And.One.StartWith("tRCD: WRITE to bank 0 came 1 clock"));
        Assert.That(capture.Rule(sheet.Symbol("tWR")).NotChecked, Is.EqualTo("the capture lacks dqm"));
    }
}
