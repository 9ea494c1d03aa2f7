using CoSim.Devices.Tests.Captures;
using static CoSim.Devices.Tests.Sdram.SdramSheet;

namespace CoSim.Devices.Tests.Sdram;

/// <summary>Which bank, clock or state a rule applies to, and what it measures there.</summary>
internal sealed class RuleScopeTests
{
    private const string Unknown = "unknown-input";

    private static readonly SdramSheet Sheet = Of(Micron);

    [TestCase("PRE0", "PRE2")]
    [TestCase("PRE2", "PRE0")]
    public void ARefresh_WaitsForTheLastBankToPrecharge(string first, string last) =>
        SdramBench.Ready(Sheet).Open(0, 2).Play($"{first} . . {last} REF").ExpectFindings("tRP");

    [Test]
    public void EachRowThatStaysOpen_BreaksTheMaximumOfTrasOnce_WithNoPrecharge()
    {
        var bench = SdramBench.Ready(Sheet, period: 1000);
        var (first, second) = (bench.Clock("ACT0"), bench.Clock("ACT1"));

        bench.ClockAt(second + Sheet["tRAS.max"] + 5000, ".");

        Assert.That(
            bench.Chip.Findings.Select(one => (one.Rule, one.Time)),
            Is.EqualTo(new[] { first, second }.Select(active => ("tRAS", Time.Ns(active + Sheet["tRAS.max"] + 500)))));
    }

    [Test]
    public void AnAutoPrechargeBeforeTras_IsMeasuredToWhereItBegins()
    {
        // The write recovery takes two clocks, so the precharge begins four clocks after the ACTIVE.
        var bench = SdramBench.Ready(Of(Winbond)).Play("ACT0 . WRA0 . .");

        Assert.That(bench.Chip.Findings.Select(one => (one.Rule, one.Measured)), Is.EqualTo([("tRAS", (Time?)Time.Ns(40))]));
    }

    [Test]
    public void ACommandToNoBank_IgnoresTheBankPins([Values("REF", "BST")] string command)
    {
        var bench = SdramBench.Ready(Sheet);

        bench.Chip.At(bench.Clock(command) - 0.1, ("ba", Signal.X));

        bench.ExpectFindings();
    }

    [TestCase("ACT0", "ba")]
    [TestCase("LMR:30", "ba")]
    [TestCase(".", "clk")]
    public void AnUnknownPin_IsReported(string command, string pin)
    {
        var bench = SdramBench.Ready(Sheet);

        bench.Chip.At(bench.Clock(command) - 4, (pin, Signal.X));

        bench.ExpectFindings(Unknown);
    }

    [Test]
    public void WithCsHigh_OnlyCsIsTimed([Values("cs_n", "ras_n")] string pin)
    {
        var bench = SdramBench.Ready(Sheet);
        var rise = bench.Clock();

        bench.Chip.At(rise - 4, ("cs_n", 1));
        bench.Chip.At(rise + 0.1, (pin, 0));

        bench.ExpectFindings(pin == "cs_n" ? ["tCMH"] : []);
    }

    [TestCase(".", "tCKS")]
    [TestCase("REF")]
    public void TheRiseOfCke_IsTimedAfterPowerDown_ButNotAfterSelfRefresh(string entry, params string[] findings)
    {
        var bench = Asleep(entry);

        bench.Chip.At(bench.Clock(cke: 0) - 0.1, ("cke", 1));

        bench.ExpectFindings(findings);
    }

    [TestCase("ras_n", "tCMS", Unknown)]
    [TestCase("a")]
    public void TheClockThatEndsPowerDown_UsesOnlyTheCommandPins(string pin, params string[] findings)
    {
        var bench = Asleep(".");

        bench.Chip.At(bench.Clock() - 0.1, (pin, Signal.X));

        Assert.That(bench.Chip.Broken, Is.EquivalentTo(findings));
    }

    [Test]
    public void Txsr_CountsFromCke_WhateverChangesAfterIt()
    {
        var bench = Asleep("REF");
        var rise = bench.Clock();
        bench.Chip.At(rise - 1, ("a", 1));

        bench.ClockAt(rise - 5 + Sheet["tXSR"], "ACT0");

        bench.ExpectFindings();
    }

    [Test]
    public void ASuspendedClock_MustStillKeepItsLeastPeriod()
    {
        var bench = SdramBench.Ready(Sheet, burst: 4).Open(0).Play("RD0 .", cke: "0 0");

        bench.Clock(cke: 0, at: bench.Now + Sheet["tCK3"] - 1);

        bench.ExpectFindings("tCK3");
    }

    [TestCase(false, "B000")]
    [TestCase(true, "xxxx")]
    public void Rows_AgeOnlyOnceSelfRefreshHasEnded(bool hasEnded, string word)
    {
        var bench = Asleep("REF");
        if (hasEnded)
        {
            bench.Rest();
        }

        var end = bench.Now + Sheet["tREF"] + 1;
        bench.Clock(cke: hasEnded ? 1 : 0, at: end);

        bench.ExpectStored(1, 0, word);
        Assert.That(bench.Chip.End(end + 2).Findings.Any(one => one.Rule == "tREF"), Is.EqualTo(hasEnded));
    }

    [Test]
    public void WhatBeganWhileTheChecksWereOff_IsNotJudged()
    {
        var bench = SdramBench.Ready(Sheet);
        bench.Chip.SetChecks(bench.Now + 1, false);
        bench.Chip.SetChecks(bench.Clock("ACT0") + 1, true);

        bench.Play("RD0").ExpectFindings();
    }

    [Test]
    public void RowsAge_FromWhenTheChecksAreBackOn()
    {
        var bench = SdramBench.Ready(Sheet);
        bench.Chip.SetChecks(bench.Now + 1, false);
        bench.Chip.SetChecks(bench.Clock(at: Sheet["tREF"] - 100) + 1, true);

        bench.Clock(at: Sheet["tREF"] + 100);

        bench.ExpectStored(0, 0, "A000").ExpectFindings();
    }

    [Test]
    public void AShortRun_DoesNotProveTref() => Assert.That(
        SdramBench.Ready(Sheet).Open(0).Chip.End().Rules.Single(rule => rule.Rule == "tREF").NotProven, Is.Not.Null);

    [TestCase(1, "ras_n")]
    [TestCase(0, "a")]
    public void AController_IsInReset_UntilCkeIsHighWithAKnownCommand(int cke, string unknown)
    {
        var bench = new SdramBench(Sheet, period: 4);

        for (var i = 0; i < 3; i++)
        {
            bench.Chip.At(bench.Clock("ACT0", cke: cke) - 1, (unknown, Signal.X));
        }

        bench.ExpectFindings();
    }

    [TestCase("PRE1 ACT1", ExpectedResult = 0)]
    [TestCase("RD1 . . . .", ExpectedResult = 0)]
    [TestCase("ACT1 . . . . . . PRE1 ACT1", ExpectedResult = 1)]
    public int MidRun_ABankIsJudgedOnlyOnceItsStateIsKnown(string commands)
    {
        var bench = SdramBench.Ready(Sheet);
        var start = bench.Now + 1;

        return Probing.Of(bench.Play($". {commands} .").Chip, "mode=0x30").From(start).Findings().Length;
    }

    [Test]
    public void MidRun_WithNoMode_TwrIsNotChecked()
    {
        var bench = SdramBench.Ready(Sheet);
        var start = bench.Now + 1;

        var capture = Probing.Of(bench.Open(0).Play("WR0 . . PRE0 .", ">1111 z z z z").Chip).From(start);

        Assert.That(capture.Rule("tWR").NotChecked, Is.Not.Null);
    }

    [Test]
    public void BadClocksInARow_AreWaivedAsOne_EachTime()
    {
        var bench = SdramBench.Ready(Sheet, options: "waive=tCK3");

        foreach (var period in (double[])[6, 10, 6, 10])
        {
            bench.Period = period;
            bench.Play(". . .");
        }

        Assert.That(bench.Chip.End().Rules.Single(rule => rule.Rule == "tCK3").Waived, Is.EqualTo(2));
    }

    [Test]
    public void ACommandAtTheClockThatEndsSelfRefresh_IsIllegal() =>
        Assert.That(Asleep("REF").Play("ACT0").Chip.Findings.Single().Message, Does.Contain("that ends self refresh"));

    [Test]
    public void DataThatWasHeldForTref_ProvesIt_ThoughTheChecksAreThenTurnedOff()
    {
        var bench = SdramBench.Ready(Sheet, period: 100, options: "limit=tREF:1ms");
        while (bench.Now < 1_001_000)
        {
            bench.Clock("REF");
        }

        bench.Chip.SetChecks(bench.Now + 1, false);

        Assert.That(bench.Chip.End().Rules.Single(rule => rule.Rule == "tREF").NotProven, Is.Null);
    }

    [Test]
    public void MidRun_AnyAutoRefresh_MayHaveReachedTheRow()
    {
        var bench = SdramBench.Ready(Sheet);
        var start = bench.Now + 1;
        bench.Open(0).Play("WR0", ">1111").Rest().Play("PRE0").Rest();

        bench.Clock("REF", at: Sheet["tREF"] / 2);
        bench.Clock(at: Sheet["tREF"] * 1.25);

        Assert.That(Probing.Of(bench.Chip, "mode=0x30").From(start).Rule("tREF").Violated, Is.Zero);
    }

    /// <summary>CKE has been low for 100 ns since a command.</summary>
    private static SdramBench Asleep(string entry)
    {
        var bench = SdramBench.Ready(Sheet);
        bench.ClockAt(bench.Clock(entry, cke: 0) + 100, ".", cke: 0, ckeMeanwhile: 0);
        return bench;
    }
}
