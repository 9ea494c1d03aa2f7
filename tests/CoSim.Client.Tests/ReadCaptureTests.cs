namespace CoSim.Client.Tests;

/// <summary>
/// <c>Sampled</c> on an MSM5118160-60, whose RAS falls at 100 ns: tRAC 60, tCAC 15, tAA 30, tCPA 35, tOEA 15, and no hold.
/// </summary>
internal sealed class ReadCaptureTests
{
    private const string Masked = " was masked: DQM was high two clocks before it.";

    [TestCase("tRAC", 115, 120, 120, 160)]
    [TestCase("tCAC", 115, 150, 120, 165)]
    [TestCase("tAA", 140, 145, 120, 170)]
    [TestCase("tOEA", 115, 120, 155, 170)]
    public void ASample_PassesAtTheAccessTime_AndFailsJustBefore(string symbol, int column, int cas, int oe, int valid)
    {
        foreach (var where in Enum.GetValues<Where>())
        {
            ChipReport Read(double sample) => Play(
                Dram("", where), (column, Column), (cas, Cas(0)), (oe, Oe(0)), (sample, Sample()), (190, End));
            var (exact, early) = (Read(valid), Read(valid - 0.001));

            Assert.That(exact.Violations, Is.Empty);
            Assert.That(Rule(exact, "dq-setup"), Is.EqualTo((0m, symbol)));
            Assert.That(Rule(exact, "dq-hold").Worst, Is.EqualTo(190 - valid));
            Assert.That(
                Messages(early).Single(),
                Is.EqualTo("dq-setup: DQ was sampled 0.001 ns too early. "
                    + $"The word is valid from {valid} ns (set by {symbol})."));
        }
    }

    [TestCase(190, null)]
    [TestCase(190.001, "dq-hold: DQ was sampled 0.001 ns too late. The word is valid until 190 ns.")]
    [TestCase(900, "dq-hold: DQ was sampled 710 ns too late. The word is valid until 190 ns.")]
    [TestCase(118, "dq-setup: DQ was sampled 42 ns too early. The word is valid from 160 ns (set by tRAC).")]
    public void ASampleOutsideTheWindow_SaysHowFar(double sample, string? message) =>
        Assert.That(Messages(Read("", sample, 190)), Is.EqualTo(new[] { message }.OfType<string>()));

    [TestCase(155, "dq-setup: DQ was sampled 5 ns too early. The word is valid from 160 ns (set by tRAC).")]
    [TestCase(162, "dq-hold: DQ was sampled 7 ns too late. "
        + "The read ended at 155 ns, before its word could be valid at 160 ns (set by tRAC).")]
    public void AReadThatEndsBeforeItsWord_StillNamesTheAccessTime(double sample, string message) =>
        Assert.That(Messages(Read("waive=tRAS,tCSH", sample, 155)), Is.EqualTo([message]));

    [Test]
    public void ASampleWithNoRead_Fails() => Assert.That(
        Messages(Play(Dram(), (170, Sample()), (190, End))),
        Is.EqualTo(["dq-setup: DQ was sampled, but the chip had not put out a word."]));

    [TestCase("limit=dq-setup:2,dq-hold:1", 162, 189)]
    [TestCase("limit=dq-setup:-1,dq-hold:-1", 159, 191)]
    [TestCase("margin=2", 162, 190)]
    [TestCase("delay=dq:3", 163, 193)]
    [TestCase("delay=*:2,ras_n:5,dq:3", 168, 195)]
    [TestCase("delay=dq:100", 260, 290)]
    public void TheWindow_FollowsTheOptions(string options, double first, double last)
    {
        IEnumerable<string> Broken(double sample) =>
            Read($"{options} waive=tRAD", sample, 190).Violations.Select(one => one.Rule);

        Assert.That(Broken(first).Concat(Broken(last)), Is.Empty);
        Assert.That(Broken(first - 0.001), Is.EqualTo(["dq-setup"]));
        Assert.That(Broken(last + 0.001), Is.EqualTo(["dq-hold"]));
    }

    [Test]
    public void TheMessage_NamesTheFlipFlopsOwnTimeAndTheBoard() => Assert.That(
        Messages(Read("limit=dq-setup:2 delay=dq:3", 164, 190)),
        Is.EqualTo([
            "dq-setup: DQ was sampled 1 ns too early. "
            + "The word is valid from 163 ns (set by tRAC: ras_n changed at 100 ns + 60 ns of tRAC + 3 ns back), "
            + "and the flip-flop needs 2 ns of set-up (given by limit=).",
        ]));

    [TestCase("delay=ras_n:5", "165 ns (set by tRAC: ras_n changed at 100 ns + 5 ns to the chip + 60 ns of tRAC).")]
    [TestCase("delay=*:2 margin=1", "165 ns (set by tRAC: ras_n changed at 100 ns + 2 ns to the chip + 60 ns of tRAC "
        + "+ 1 ns of margin + 2 ns back).")]
    [TestCase("delay=oe_n:25", "165 ns (set by tOEA: oe_n changed at 125 ns + 25 ns to the chip + 15 ns of tOEA).")]
    [TestCase("delay=lcas_n:25,ucas_n:24,dq:1",
        "166 ns (set by tCAC: lcas_n or ucas_n reached the chip at 150 ns + 15 ns of tCAC + 1 ns back).")]
    [TestCase("delay=oe_n:1", "160 ns (set by tRAC).")]
    public void TheTimesOfAMessage_AddUpToTheWordsArrival(string options, string ending) => Assert.That(
        Messages(Play(Dram(options), (120, Column), (125, Cas(0)), (125, Oe(0)), (158, Sample("dq[7:0]")), (190, End))),
        Has.One.EndsWith($"The word is valid from {ending}"));

    [Test]
    public void AWaiverOrAPause_LetsASamplePass()
    {
        Assert.That(Read("waive=dq-setup", 150, 190).Rules.Single(rule => rule.Rule == "dq-setup").Waived, Is.EqualTo(1));
        Assert.That(Play(Dram().SetChecks(false), (170, Sample()), (190, End)).Violations, Is.Empty);
    }

    [Test]
    public void TheNextWordOfAPage_WaitsForTcpa() => Assert.That(
        Rule(
            Play(Dram(), (115, Column), (120, Cas(0)), (120, Oe(0)), (170, Sample()), (170, Cas(1)), (180, Cas(0)),
                (207, Sample()), (220, End)),
            "dq-setup"),
        Is.EqualTo((2m, "tCPA")));

    [TestCase(null, "dq", null, TestName = "ALaneThatIsNotRead_IsNotJudged")]
    [TestCase(150, "dq", "dq-setup", TestName = "ALaneWhoseCasFellLate_IsTooEarly")]
    [TestCase(161, "dq", "dq-setup", TestName = "ALaneWhoseCasFellAfterTheOthersWord_IsTooEarly")]
    [TestCase(150, "dq[7:0]", null, TestName = "ALane_CanBeSampledAlone")]
    [TestCase(null, "dq[15:8]", "dq-setup", TestName = "ALaneThatIsOff_HasNoWord")]
    public void Lanes(int? upperFalls, string pin, string? broken) => Assert.That(
        Play(
            Dram(), (115, Column), (120, chip => chip.Set("lcas_n", 0)), (120, Oe(0)),
            (upperFalls ?? 120, chip => chip.Set("ucas_n", upperFalls is null ? 1 : 0)), (162, Sample(pin)), (190, End))
            .Violations.Select(one => one.Rule),
        Is.EqualTo(new[] { broken }.OfType<string>()));

    [Test]
    public void ALaneWhoseWordOeCutOff_IsStillTooEarly() => Assert.That(
        Play(
            Dram(), (115, Column), (120, chip => chip.Set("lcas_n", 0)), (120, Oe(0)), (165, chip => chip.Set("ucas_n", 0)),
            (170, Oe(1)), (170, Sample()), (190, End)).Violations.Select(one => one.Rule),
        Is.EqualTo(["dq-setup"]));

    [Test]
    public void ALaneWhoseCasRoseEarly_IsTooLate() => Assert.That(
        Messages(Play(
            Dram(), (115, Column), (120, Cas(0)), (120, Oe(0)), (165, chip => chip.Set("ucas_n", 1)), (170, Sample()),
            (190, End))),
        Is.EqualTo(["dq-hold: DQ was sampled 5 ns too late. The word is valid until 165 ns."]));

    [Test]
    public void ALaneThatEndedBeforeTheOtherBegan_IsTooLate() => Assert.That(
        Play(
            Dram(), (115, Column), (120, chip => chip.Set("lcas_n", 0)), (120, Oe(0)), (150, chip => chip.Set("ucas_n", 0)),
            (160, chip => chip.Set("lcas_n", 1)), (170, Sample()), (190, End)).Violations.Select(one => one.Rule),
        Is.EqualTo(["dq-hold"]));

    [Test]
    public void ASecondSampleWithNoSecondWord_SaysSo() => Assert.That(
        Messages(Play(Dram(), (115, Column), (120, Cas(0)), (120, Oe(0)), (170, Sample()), (190, End), (400, Sample()))),
        Has.One.EndsWith("It had already been sampled, and no other word was on its way."));

    [TestCase("dq-hold:-2,dq-setup:31", 191, null)]
    [TestCase("dq-hold:-2,dq-setup:31.001", 191, "dq-setup")]
    [TestCase("dq-setup:-2,dq-hold:31", 159, null)]
    [TestCase("dq-setup:-2,dq-hold:31.001", 159, "dq-hold")]
    public void ASampleThatANegativeLimitAllows_StillHasItsOtherRule(string limits, double sample, string? broken) =>
        Assert.That(
            Read($"limit={limits}", sample, 190).Violations.Select(one => one.Rule),
            Is.EqualTo(new[] { broken }.OfType<string>()));

    /// <summary>An SDRAM of grade 75 at 100 MHz. Each word is valid from 4 ns before its clock to 3 after.</summary>
    [TestCase(-4, null, 0, 7)]
    [TestCase(3, null, 7, 0)]
    [TestCase(-5, "dq-setup", -1, null)]
    [TestCase(-6.5, "dq-setup", -2.5, null)]
    [TestCase(4, "dq-hold", null, -1)]
    [TestCase(4.75, null, 8.75, -1.75, "limit=dq-setup:3,dq-hold:-2")]
    public void AnSdramsBurst_IsJudgedWordByWord(
        double phase, string? broken, decimal? setUp, decimal? hold, string options = "")
    {
        var report = ReadBurst(options, "0000", [.. Enumerable.Range(0, 4).Select(word => 75 + (10 * word) + phase)]);

        Assert.That(report.Violations.Select(one => one.Rule), Is.EqualTo(Enumerable.Repeat(broken, 4).OfType<string>()));
        Assert.That(Rule(report, "dq-setup"), Is.EqualTo((setUp, setUp is null ? null : "tAC2")));
        Assert.That(Rule(report, "dq-hold").Worst, Is.EqualTo(hold));
    }

    [TestCase("3333", 75, "dq-setup: DQ was sampled, but the word that was due from 71 ns" + Masked)]
    [TestCase("0300", 88, "dq-setup: DQ was sampled, but the word that was due from 81 ns" + Masked)]
    [TestCase("3333", 69, "dq-setup: DQ was sampled, but the chip had not put out a word. "
        + "The word that was due from 71 ns" + Masked)]
    [TestCase("0300", 80, "dq-hold: DQ was sampled 2 ns too late. The word is valid until 78 ns. "
        + "The word that was due from 81 ns" + Masked)]
    [TestCase("0300", 79, "dq-hold: DQ was sampled 1 ns too late. The word is valid until 78 ns.")]
    [TestCase("0300", 81, null, "limit=dq-hold:-3")]
    [TestCase("1111", 70, "dq-setup: DQ was sampled 1 ns too early. The word is valid from 71 ns (set by tAC2).")]
    [TestCase("1111", 75, null)]
    public void ASampleOfAMaskedWord_NamesDqm(string dqm, double sample, string? message, string options = "") =>
        Assert.That(Messages(ReadBurst(options, dqm, sample)), Is.EqualTo(new[] { message }.OfType<string>()));

    [Test]
    public void AnSdramsMessage_HasTheDelayOfItsClock() => Assert.That(
        Messages(ReadBurst("delay=clk:3,dq:2", "0000", 75)),
        Is.EqualTo([
            "dq-setup: DQ was sampled 1 ns too early. The word is valid from 76 ns "
            + "(set by tAC2: clk changed at 65 ns + 3 ns to the chip + 6 ns of tAC2 + 2 ns back).",
        ]));

    /// <summary>With a lead of 2 ns, the first word is valid from 69 to 76 ns.</summary>
    [TestCase(68.999, "dq-setup")]
    [TestCase(69, null)]
    [TestCase(76, null)]
    [TestCase(76.001, "dq-hold")]
    public void AClockThatIsDelayedByTheRestOfItsPeriod_Leads(double sample, string? broken) => Assert.That(
        ReadBurst("delay=clk:8", "0000", sample).Violations.Select(one => one.Rule),
        Is.EqualTo(new[] { broken }.OfType<string>()));

    [TestCase("delay=ras:1", "'ras:1' in delay= names no pin", "ras_n, lcas_n")]
    [TestCase("delay=2", "'2' in delay= names no pin", "*:2")]
    [TestCase("delay=a", "'a' in delay= needs a time", "a:2.5")]
    [TestCase("delay=a:-1", "0 or more", "the rest of its period")]
    [TestCase("delay=a:0.0001", "'a:0.0001'", "whole number of picoseconds")]
    [TestCase("delay=a:1000.001", "'a:1000.001'", "at most 1000 ns")]
    [TestCase("delay=*:100.001", "gives dq 100.001 ns", "100 ns")]
    public void ABadDelay_IsRefused(string options, string culprit, string cure) => Assert.That(
        Assert.Throws<ChipException>(() => Dram(options))!.Message, Does.Contain(culprit).And.Contain(cure));

    [TestCase("delay=A:1000,*:500ps", "; delay=a:1000,*:0.5.")]
    [TestCase("delay=a:3 delay=none delay=dq:1 delay=dq:2", "; delay=dq:2.")]
    public void TheSummary_SaysWhatWasDelayed(string options, string ending) =>
        Assert.That($"{Play(Dram(options))}", Does.EndWith(ending));

    private static Chip Column(Chip chip) => chip.Set("a", 0x034);

    private static Chip End(Chip chip) => Cas(1)(chip).Set("ras_n", 1).Set("oe_n", 1);

    private static Func<Chip, Chip> Cas(int level) => chip => chip.Set("lcas_n", level).Set("ucas_n", level);

    private static Func<Chip, Chip> Oe(int level) => chip => chip.Set("oe_n", level);

    private static Func<Chip, Chip> Sample(string pin = "dq") => chip => chip.Sampled(pin);

    private static Chip Dram(string options = "", Where where = Where.InProcess)
    {
        var chip = new Chip("msm5118160", PluginServer.Setup(where, 60, $"power_up=skip init=zero {options}"));
        return End(chip).Set("we_n", 1).Set("a", 0x012).At(100).Set("ras_n", 0);
    }

    private static ChipReport Read(string options, double sample, double end) =>
        Play(Dram(options), (115, Column), (125, Cas(0)), (125, Oe(0)), (sample, Sample()), (end, End));

    /// <summary>A READ at 55 ns of four words, at CAS latency 2. <paramref name="dqm"/> has a digit for each.</summary>
    private static ChipReport ReadBurst(string options, string dqm, params double[] samples)
    {
        var sdram = new Chip("mt48lc16m16a2", PluginServer.Setup(Where.InProcess, 75, $"power_up=skip init=zero {options}"))
            .Set("cke", 1).Set("cs_n", 0).Set("ba", 0);
        int[] commands = [7, 0, 7, 3, 7, 5, 7, 7, 7, 7, 7, 7, 7];
        var clocks = commands.SelectMany<int, (double, Func<Chip, Chip>)>((command, at) =>
        [
            (10 * at, chip => chip.Set("clk", 0).Set("a", 0x020 + (command == 0 ? 2 : 0))
                .Set("ras_n", command >> 2).Set("cas_n", (command >> 1) & 1).Set("we_n", command & 1)
                .Set("dqm", at is >= 5 and < 9 ? dqm[at - 5] - '0' : 0)),
            ((10 * at) + 5, chip => chip.Set("clk", 1)),
        ]);
        return Play(sdram, [.. clocks, .. samples.Select(at => (at, Sample()))]);
    }

    private static ChipReport Play(Chip chip, params (double At, Func<Chip, Chip> Do)[] events)
    {
        using (chip)
        {
            foreach (var (at, action) in events.OrderBy(one => one.At))
            {
                action(chip.At(at));
            }

            return chip.After(4).End();
        }
    }

    private static IEnumerable<string> Messages(ChipReport report) =>
        report.Violations.Select(one => $"{one.Rule}: {one.Message}");

    private static (decimal? Worst, string? Cause) Rule(ChipReport report, string name) =>
        report.Rules.Where(rule => rule.Rule == name).Select(rule => (rule.Worst?.Nanoseconds, rule.WorstCause)).Single();
}
