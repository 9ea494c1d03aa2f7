using static CoSim.Devices.Tests.Sdram.SdramSheet;

namespace CoSim.Devices.Tests.Sdram;

/// <summary>
/// What the states, the mode register and the power-up forbid, where makers differ, and what each fault does.
/// </summary>
internal sealed class MistakeTests
{
    private const string Illegal = "illegal-command";

    [Test]
    public void AShortTrcd_IsToldInCommandsAndBothUnits_AndLosesOnlyItsBurst() =>
        Ready(Micron, latency: 2).Play("ACT2 RD2 RD2 . .", "z z z x C000").ExpectMessage(
            "tRCD", "READ to bank 2 came 1 clock (10 ns) after its ACTIVE, needs 2 (20 ns). "
                + "The words that the burst reads are unknown.");

    [Test]
    public void ALimitInClocks_IsToldInBothUnitsToo_AndReportsItsSlackInClocks()
    {
        var bench = Ready(Winbond, period: 8).Play("ACT0 ACT1").ExpectStored(1, 0, "xxxx").ExpectStored(0, 0, "A000");

        bench.ExpectMessage("tRRD", "ACTIVE to bank 1 came 1 clock (8 ns) after the ACTIVE of bank 0, needs 2 (16 ns). "
            + "Row 0x012 of bank 1 is now unknown.");
        Assert.That(bench.Chip.End().Rules.Single(rule => rule.Rule == "tRRD").Clocks, Is.EqualTo(new ClockCounts(2, 1)));
    }

    [Test]
    public void AnActiveDuringWriteRecovery_IsToldFromTheWrite() => Ready(Micron).Open(0).Play("WRA0 ACT0").ExpectMessage(
        "tRP", "ACTIVE to bank 0 came 1 clock (10 ns) after the end of the WRITE with auto precharge to bank 0, "
        + "needs 4 (37.5 ns). Row 0x012 of bank 0 is now unknown.");

    [Test]
    public void AShortTwr_LosesOnlyTheLastWord() => Ready(Micron, burst: 2).Open(0).Play("WR0 . PRE0", ">1111 >2222 z")
        .ExpectStored(0, 0, "1111 xxxx A002").ExpectFindings("tWR");

    [Test]
    public void AShortTrfcBeforeARefresh_LosesTheRowsThatItRefreshes() =>
        Ready(Micron, options: "refresh_counter=17").Play("REF REF").ExpectStored(3, 0, "xxxx").ExpectFindings("tRFC");

    [Test]
    public void AClockThatIsTooFast_IsOneViolation_AndLosesTheWordsMeanwhile()
    {
        var bench = Ready(Micron, latency: 2).Open(0);
        bench.Period = 8;
        bench.Play("WR0 RD0:1 . . .", ">1111 z z x z").Period = 10;

        bench.Play("RD0:1 . .", "z z A001").ExpectStored(0, 0, "xxxx").ExpectFindings("tCK2");
    }

    [TestCase("RD1", "READ to bank 1 came while bank 1 was idle.")]
    [TestCase("WR1", "WRITE to bank 1 came while bank 1 was idle.")]
    [TestCase("PRE0 RD0", "READ to bank 0 came while bank 0 was precharging.")]
    [TestCase("ACT0:34", "ACTIVE to bank 0 came while bank 0 had row 0x012 open.")]
    [TestCase("REF", "AUTO REFRESH came while bank 0 had row 0x012 open.")]
    [TestCase("LMR:32", "LOAD MODE REGISTER came while bank 0 had row 0x012 open.")]
    [TestCase("RDA0 RD0", "READ to bank 0 came while bank 0 was in a burst with auto precharge.")]
    [TestCase("RDA0 . . PREA", "PRECHARGE ALL came while bank 0 was in a burst with auto precharge.")]
    [TestCase("RDA0 BST", "BURST TERMINATE came while bank 0 was in a burst with auto precharge.")]
    [TestCase("WRA0 . . . PRE0", "PRECHARGE to bank 0 came while bank 0 was waiting for its auto precharge.")]
    public void ACommandThatTheStateForbids_NamesTheBankAndItsState(string commands, string message)
    {
        foreach (var sheet in Slowest)
        {
            var bench = SdramBench.Ready(sheet, burst: 4).Open(0).Play(commands);

            bench.ExpectFindings(Illegal);
            Assert.That(bench.Chip.Findings[0].Message, Does.StartWith(message));
        }
    }

    [TestCase(4, "RDA0 RD1", Winbond, Alliance)]
    [TestCase(4, "WRA0 . . WR1", Winbond, Alliance)]
    [TestCase(4, "RDA0 PRE1", Alliance)]
    [TestCase(4, "RDA0 ACT2 . . RD1")]
    [TestCase(4, "RD0 BST", Winbond)]
    [TestCase(0, "RD0 BST")]
    [TestCase(0, "RDA0 BST RD0 BST", Winbond)]
    [TestCase(4, "PRE2 BST PRE0 . PREA")]
    public void SomeCommands_AreForbiddenOnlyBySomeMakers(int burst, string commands, params string[] forbidding)
    {
        foreach (var sheet in Slowest)
        {
            SdramBench.Ready(sheet, burst).Open(0, 1).Play(commands).Rest()
                .ExpectFindings(forbidding.Contains(sheet.Part) ? [Illegal] : []);
        }
    }

    [TestCase("PRE0 PRE0", "PRECHARGE to bank 0 came 1 clock (10 ns) after its PRECHARGE, needs 2 (20 ns).")]
    [TestCase("PRE1 PREA", "PRECHARGE ALL came 1 clock (10 ns) after the PRECHARGE of bank 1, needs 2 (20 ns).")]
    [TestCase("PREA PREA", "PRECHARGE ALL came 1 clock (10 ns) after a PRECHARGE ALL, needs 2 (20 ns).")]
    [TestCase("PREA ACT2", "ACTIVE to bank 2 came 1 clock (10 ns) after a PRECHARGE ALL, needs 2 (20 ns).")]
    [TestCase("RDA0 . PRE0", "PRECHARGE to bank 0 came 2 clocks (20 ns) after the READ with auto precharge to bank 0")]
    [TestCase("PRE0 PRE1 PRE2 PRE2", null)]
    [TestCase("PREA . . PREA ACT0", null)]
    public void OnlyMicron_ForbidsInterruptingAPrecharge(string commands, string? message)
    {
        foreach (var sheet in Slowest)
        {
            var (bench, isBroken) =
                (SdramBench.Ready(sheet).Open(0, 1).Play(commands), message is not null && sheet.Part == Micron);

            bench.ExpectStored(0, 0, "A000").ExpectFindings(isBroken ? ["tRP"] : []);
            Assert.That(bench.Chip.Findings.Select(finding => finding.Message), Has.All.StartsWith(message ?? ""));
        }
    }

    [TestCaseSource(typeof(SdramSheet), nameof(Slowest))]
    public void LoadingTheMode_TakesTwoClocksHoweverSlow(SdramSheet sheet)
    {
        SdramBench.Ready(sheet, period: 50).Play("LMR:30 . ACT0").ExpectFindings();
        SdramBench.Ready(sheet, period: 50).Play("LMR:30 ACT0").ExpectFindings(sheet.Symbol("tMRD"));
    }

    [TestCase(Micron)]
    [TestCase(Winbond, "tRAS")]
    [TestCase(Alliance, "early-auto-precharge")]
    [TestCase(Issi, "early-auto-precharge")]
    public void AnAutoPrechargeBeforeTras_IsJudgedAsItsMakerSays(string part, params string[] findings)
    {
        var quarter = Of(part)["tRAS"] / 4;

        Ready(part, period: quarter).Play("ACT0 . . RDA0").Rest().ExpectFindings();
        Ready(part, period: quarter - Chip.Ps).Play("ACT0 . . RDA0").Rest().ExpectFindings(findings);
    }

    [TestCase(0)]
    [TestCase(Chip.Ps, "tRP")]
    public void AnAutoPrechargeThatWaitsForTras_CountsTrpFromThere(double miss, params string[] findings)
    {
        var bench = Ready(Micron, options: "waive=tRC").Play("ACT0 . RDA0");
        bench.ClockAt(bench.Now - 20 + 44 + 20 - miss, "ACT0");

        bench.ExpectFindings(findings);
    }

    [TestCase("RDA0 RD1 . ACT0")]
    [TestCase("RDA0 RD1 ACT0", "tRP")]
    [TestCase("WRA0 RD1 . . . ACT0")]
    [TestCase("WRA0 RD1 . . ACT0", "tRP")]
    public void AnInterruptedAutoPrecharge_CountsFromTheInterruption(string commands, params string[] findings) =>
        Ready(Micron, burst: 8).Open(0, 1).Play(commands).ExpectFindings(findings);

    [Test]
    public void APrechargeThatCutsAWriteShort_WantsDqm() => Ready(Micron, burst: 4, period: 20).Open(0)
        .Play("WR0 PRE0", ">1111 >2222").ExpectStored(0, 0, "1111 A001").ExpectFindings("unmasked-precharge");

    [TestCase("LMR:10", "CAS latency 1, which is reserved")]
    [TestCase("LMR:40", "CAS latency 4, which is reserved")]
    [TestCase("LMR:20", "CAS latency 2, which grade 6A does not have")]
    [TestCase("LMR:34", "burst length code 4")]
    [TestCase("LMR:3F", "interleaved full page")]
    [TestCase("LMR:B0", "reserved operating mode")]
    [TestCase("LMR:1030", "above A9")]
    [TestCase("LMR2:30", "BA must be 0")]
    public void AReservedMode_IsNamed(string command, string words)
    {
        var bench = SdramBench.Ready(new(Micron, "6A")).Play(command);

        bench.ExpectFindings("mode-register");
        Assert.That(bench.Chip.Findings[0].Message, Does.Contain(words));
    }

    [Test]
    public void AReservedMode_LosesTheWordsUntilAValidOneIsLoaded() => Ready(Micron).Play("LMR:B0 .").Open(0)
        .Play("RD0 . . . PRE0 . LMR:30 .", "z z z x z z z z").Open(0).Play("RD0 . . .", "z z z A000")
            .ExpectFindings("mode-register");

    [TestCase("LMR:39", "mode-register")]
    [TestCase("LMR:3A")]
    public void Alliance_InterleavesOnlyFourOrEightWords(string command, params string[] findings) =>
        Ready(Alliance).Play(command).ExpectFindings(findings);

    [TestCase("", "x", "mode-register")]
    [TestCase("mode=0x30", "0000")]
    public void SkippingThePowerUp_StillNeedsAMode(string options, string word, params string[] findings) =>
        new SdramBench(Of(Micron), options: $"init=zero {options}").Open(0).Play("RD0 RD0 . .", $"z z z {word}")
            .ExpectFindings(findings);

    [TestCaseSource(typeof(SdramSheet), nameof(Slowest))]
    public void EachStepOfThePowerUp_IsMissedOnce_AndCorruptsNothing(SdramSheet sheet)
    {
        string Refreshes(int fewer) => string.Join(' ', Enumerable.Repeat("REF", (int)sheet["refreshes"] - fewer));
        (string Commands, string? Words)[] cases =
        [
            ($"PREA {Refreshes(0)} LMR:30", null),
            ($"PRE0 PRE1 PRE2 PRE3 LMR:30 {Refreshes(0)}", null),
            ($"PRE0 PRE1 PRE2 {Refreshes(0)} LMR:30", "first PRECHARGE"),
            ($"PREA {Refreshes(1)} LMR:30", $"needs {sheet["refreshes"]}"),
            ($"PREA {Refreshes(0)} ACT0 PRE0 LMR:30", "before any LOAD MODE REGISTER"),
        ];
        foreach (var (commands, words) in cases)
        {
            var bench = Paused(sheet, sheet.Part == Alliance ? 0 : 1, dqm: 3).Play(commands);

            bench.Play("ACT0 WR0 RD0 . . .", "z >1234 z z z 1234").ExpectFindings(words is null ? [] : ["power-up"]);
            Assert.That(bench.Chip.Findings.Select(finding => finding.Message), Has.All.Contain(words ?? ""));
        }
    }

    [TestCase(0, 3, Winbond, Issi)]
    [TestCase(1, 3, Alliance)]
    [TestCase(1, 1, Winbond, Alliance, Issi)]
    public void TheLevelsInThePause_AreTheMakers(int cke, int dqm, params string[] warning)
    {
        foreach (var sheet in Slowest)
        {
            Paused(sheet, cke, dqm).Play("PREA").ExpectFindings(warning.Contains(sheet.Part) ? ["power-up-levels"] : []);
        }
    }

    [TestCase(Micron, false, "REF", "PREA", "power-up")]
    [TestCase(Micron, false, "REF", ".")]
    [TestCase(Winbond, false, ".", ".", "power-up-levels")]
    [TestCase(Micron, true, "RD0", "ACT0 . RD0", "mode-register")]
    [TestCase(Micron, true, "RD0", "LMR:30 . ACT0 . RD0")]
    public void AFaultWhileTheChecksAreOff_DoesNotHideTheNext(
        string part, bool skipsPowerUp, string stray, string later, params string[] findings)
    {
        var bench = new SdramBench(Of(part), options: "init=zero", skipsPowerUp: skipsPowerUp);
        bench.Chip.SetChecks(1, false);
        bench.Play($". . {stray}").Rest().Chip.SetChecks(bench.Now + 1, true);

        bench.Play($". {later}").ExpectFindings(findings);
    }

    [TestCase("", "power-up")]
    [TestCase("waive=power-up", "mode-register")]
    public void ModeThatWasNeverLoaded_BreaksOneRule_EvenIfPowerUpIsWaived(string options, string rule) =>
        new SdramBench(Of(Micron), options: $"init=zero {options}", skipsPowerUp: false)
            .Play(". . PREA . . . ACT0 . . RD0").ExpectFindings(rule);

    [Test]
    public void AControllerInReset_BreaksNothing([Values] bool isTwoState)
    {
        var bench = new SdramBench(Of(Micron));
        bench.Clock("LMR");
        bench.Chip.At(6, ("ras_n", isTwoState ? 0 : Signal.X), ("cke", isTwoState ? 1 : Signal.X));

        bench.Play(". LMR:30 . ACT0").ExpectFindings();
    }

    [TestCase(Micron, ".", Illegal)]
    [TestCase(Issi, ".", Illegal)]
    [TestCase(Micron, "ACT1", Illegal)]
    [TestCase(Issi, "ACT1")]
    public void ACommandAtTheEndOfPowerDown_IsLost_AndIsIllegalUnlessItWasAClockSuspend(
        string part, string before, params string[] findings) =>
        Ready(part).Play(before).Rest().Play(". . ACT0 ACT0", cke: "0 0 1 1").ExpectFindings(findings);

    [Test]
    public void AWriteIntoReadData_IsContention_AndLosesItsWord()
    {
        var bench = Ready(Micron, burst: 4).Open(0, 1).Play("RD0 . . WR1 BST", "z z z >1111 A001");

        Assert.That(bench.Chip.Broken, Is.Not.Empty.And.All.EqualTo("contention"));
        Assert.That(bench.Chip.Findings.Select(finding => finding.Message), Has.One.EndsWith("That word is now unknown."));
        bench.ExpectStored(1, 0, "xxxx B001");
    }

    [Test]
    public void AWriteIntoReadData_IsSeenThoughNoDriverIs()
    {
        var bench = Ready(Micron).Open(0).Play("RD0 . . WR0:1");
        bench.Chip.At(bench.Now - 5, ("dq", Signal.Pulled(0x1111)));

        bench.ExpectStored(0, 1, "xxxx").ExpectFindings("contention");
    }

    [TestCase(0)]
    [TestCase(Chip.Ps, "contention", "contention")]
    public void TheControllerMayTakeDq_OnceThzIsOver(double miss, params string[] findings)
    {
        var bench = Ready(Micron).Open(0).Play("RD0 . . .");
        bench.Offset = 5.4 - miss;

        bench.Play("WR0", ">1111").ExpectFindings(findings);
    }

    [TestCase("ACT1", "a", true)]
    [TestCase("RD0", "ba", true)]
    [TestCase("WR0", "dqm", true)]
    [TestCase("PRE0", "ba", true)]
    [TestCase(".", "ras_n", true)]
    [TestCase(".", "cke", true)]
    [TestCase(".", "a", false)]
    [TestCase(".", "dqm", false)]
    [TestCase("RD0", "dqm", false)]
    [TestCase("PREA", "ba", false)]
    [TestCase("BST", "a", false)]
    public void APin_IsSampledAndTimedOnlyWhereItIsUsed(string command, string pin, bool isUsed)
    {
        var bench = Ready(Micron).Open(0);
        bench.Chip.At(bench.Clock(command) - 0.1, (pin, Signal.X));

        Assert.That(bench.Chip.Broken, isUsed ? Has.Count.EqualTo(2).And.Contain("unknown-input") : Is.Empty);
    }

    [Test]
    public void AMaskedByte_IsNotTimed_AndALateByteLosesItsWord([Values(0, 2)] int dqm)
    {
        var bench = Ready(Micron).Open(0);
        bench.Chip.At(bench.Clock("WR0", ">1111", dqm) + 0.1, ("dq", 0x2211));

        bench.ExpectStored(0, 0, dqm == 0 ? "xxxx" : "A011").ExpectFindings(dqm == 0 ? ["tDH"] : []);
    }

    [Test]
    public void PinsThatChangeWithTheClock_GiveTheirOldLevels_AndTheirHoldIsNotChecked()
    {
        var bench = Ready(Micron);
        bench.Offset = 0;
        bench.Play("ACT0 . WR0 RD0 . . . .", "z z >1111 z z z 1111 z").ExpectFindings();
        var rules = bench.Chip.End().Rules.ToLookup(rule => rule.Rule);

        Assert.That(
            rules["tCMH"].Concat(rules["tAH"]).Concat(rules["tDH"]).Select(one => one.NotChecked), Has.All.Contain("delay"));
        Assert.That(rules["tDS"].Single().Worst, Is.EqualTo(Time.Ns(10)));
    }

    [TestCase("a", "ba", 0)]
    [TestCase("a", "ba", Chip.Ps, "tAH")]
    [TestCase("cs_n", "cas_n", 0)]
    [TestCase("cs_n", "cas_n", Chip.Ps, "tCMH")]
    public void APinThatChangesWithTheClock_DoesNotHideTheHoldOfAnother(
        string instant, string late, double miss, params string[] findings)
    {
        var bench = Ready(Micron).Open(0);
        var rise = bench.Clock("WR0", ">1111");
        bench.Chip.At(rise, (instant, 1));
        bench.Chip.At(rise + 0.8 - miss, (late, 1));

        bench.ExpectFindings(findings);
    }

    [TestCase(7_800)]
    [TestCase(7_900, "refresh-rate")]
    public void RefreshesThatComeTooSlowly_AreAWarning(double interval, params string[] findings)
    {
        var bench = Ready(Micron, period: 100);
        for (var i = 0; i < 20; i++)
        {
            bench.ClockAt(bench.Now + interval, "REF");
        }

        Assert.That(bench.Chip.End().Findings.Select(finding => finding.Rule), Is.EqualTo(findings));
    }

    [Test]
    public void TheWaitAfterThePowerUpRefreshes_IsNoIntervalOfTheMean([Values(8_000, 90_000)] double wait)
    {
        var bench = Ready(Micron, period: 100).Play("REF . REF");
        for (var i = 0; i < 20; i++)
        {
            bench.ClockAt(bench.Now + (i == 0 ? wait : 9_000), "REF");
        }

        Assert.That(bench.Chip.End().Findings.Single().Message, Does.Contain("every 9000 ns on average (20 from"));
    }

    [Test]
    public void SlowRefresh_IsExcusedByAWalkThroughTheRows_OnlyIfThatGoesOn([Values] bool goesOn)
    {
        var (bench, row) = (Ready(Micron, period: 100), 0);
        for (var i = 0; i < 20; i++)
        {
            var start = bench.Clock("REF");
            for (var steps = goesOn ? 5 : i == 0 ? 100 : 0; steps > 0; steps--)
            {
                bench.Play($"ACT0:{row++:X} PRE0");
            }

            bench.ClockAt(start + 30_000, ".");
        }

        Assert.That(bench.Chip.End().Findings.Select(one => one.Rule), goesOn ? Is.Empty : Is.EqualTo(["refresh-rate"]));
    }

    [TestCase("LMR:30 . . . ACT0", "0 0 0 1 1", "tRSC")]
    [TestCase("LMR:30 . . . . ACT0", "0 0 0 1 1 1")]
    [TestCase("WR0 . . . PRE0", "0 0 0 1 1", "tWR")]
    [TestCase("WR0 . . . . PRE0", "0 0 0 1 1 1")]
    [TestCase("WRA0 . . . . . ACT0", "0 0 0 1 1 1 1", "tRP")]
    [TestCase("WRA0 . . . . . . ACT0", "0 0 0 1 1 1 1 1")]
    [TestCase("WRA0 ACT1 . . . . ACT0", "1 0 0 0 1 1 1", "tRP")]
    [TestCase("WRA0 ACT1 . . . . . ACT0", "1 0 0 0 1 1 1 1")]
    [TestCase("WRA0 . . . . . ACT0", "1 0 0 0 1 1 1", "tRP")]
    [TestCase("WRA0 . . . . . . ACT0", "1 0 0 0 1 1 1 1")]
    public void SuspendedRises_CountTowardsNoLimitInClocks(string commands, string cke, params string[] broken)
    {
        var bench = commands.StartsWith('W') ? Ready(Winbond).Open(0) : Ready(Winbond);

        bench.Play(commands, cke: cke).ExpectFindings(broken);
    }

    [Test]
    public void CkeThatLeavesLowInSelfRefresh_IsAViolation_ThoughNoClockSeesIt([Values] bool floats)
    {
        var bench = Ready(Winbond).Play("REF", cke: "0");

        bench.Chip.At(bench.Now + 100, ("cke", floats ? Signal.Z : 1));
        bench.Chip.At(bench.Now + 200, ("cke", 0));

        bench.ExpectFindings(floats ? "unknown-input" : "illegal-command");
    }

    [Test]
    public void ClockThatIsGatedByCke_StartsTooLate()
    {
        var bench = Ready(Micron).Play("REF", cke: "0");

        bench.Chip.At(bench.Now + 5, ("clk", 0));
        bench.Chip.At(bench.Now + 1000, ("clk", 1), ("cke", 1));

        bench.ExpectFindings("stopped-clock");
    }

    [TestCase(1e6, false)]
    [TestCase(1e6 + Chip.Ps, true)]
    public void RowsAge_FromTheRiseOfCke_ThoughNoClockEndsTheSelfRefresh(double wait, bool isLost)
    {
        var bench = Ready(Winbond, options: "limit=tREF:1ms").Play("REF", cke: "0");

        bench.Chip.At(bench.Now + 100, ("cke", 1));

        Assert.That(bench.Chip.End(bench.Now + 100 + wait).Findings.Any(one => one.Rule == "tREF"), Is.EqualTo(isLost));
    }

    [Test]
    public void SlowTimerAfterASleep_IsJudged_WhateverWasProvenBefore([Values] bool wasProven)
    {
        var bench = Ready(Micron, period: 100, options: "limit=tREF:1ms");
        void Refresh(int count, double interval)
        {
            for (var i = 0; i < count; i++)
            {
                bench.ClockAt(bench.Now + interval, "REF");
            }
        }

        Refresh(wasProven ? 10_000 : 0, 100);
        bench.Play(". REF", cke: "1 0").ClockAt(bench.Now + 1e6, ".", ckeMeanwhile: 0);
        Refresh(1, 500);
        Refresh(50, 10_000);

        Assert.That(bench.Chip.End().Findings.Select(one => one.Rule), Is.EqualTo(["refresh-rate"]));
    }

    [Test]
    public void BurstAfterALongSleep_ProvesNothing()
    {
        var bench = Ready(Micron, period: 100, options: "limit=tREF:1ms");
        bench.Play(". REF", cke: "1 0").ClockAt(bench.Now + 1e6, ".", ckeMeanwhile: 0);

        bench.Rest().Play(string.Join(' ', Enumerable.Repeat("REF", 8192)));

        Assert.That(bench.Chip.End().Rules.Single(rule => rule.Rule == "tREF").NotProven, Is.Not.Null);
    }

    [TestCase(7_800, new string[0])]
    [TestCase(30_000, new[] { "refresh-rate" })]
    public void SelfRefresh_DoesNotExcuseTheRefreshesBeforeIt(double interval, string[] findings)
    {
        var bench = Ready(Micron, period: 100);
        for (var i = 0; i < 20; i++)
        {
            bench.ClockAt(bench.Now + interval, "REF");
        }

        bench.Play(". REF . . . .", cke: "1 0 0 1 1 1");

        Assert.That(bench.Chip.End().Findings.Select(finding => finding.Rule), Is.EqualTo(findings));
    }

    [Test]
    public void SelfRefresh_LeavesTheTimerAfterItUnproven([Values] bool wasRefreshed)
    {
        var bench = Ready(Micron, period: 100, options: "limit=tREF:1ms");
        for (var i = 0; wasRefreshed && i < 10_000; i++)
        {
            bench.Clock("REF");
        }

        bench.Play(". REF", cke: "1 0").ClockAt(bench.Now + 1e6, ".", ckeMeanwhile: 0);

        var why = bench.Chip.End().Rules.Single(rule => rule.Rule == "tREF").NotProven;
        Assert.That(why, Does.EndWith(wasRefreshed ? "after the last self refresh or pause" : "1000000 ns"));
    }

    [Test]
    public void ClockThatStartsLateInThePause_GetsAWarning_IfItsMakerWantsAStableClock(
        [Values(Micron, Alliance, Winbond, Issi)] string part, [Values] bool isLate)
    {
        var pause = part is Micron or Issi ? 100_000 : 200_000;
        var options = part == Micron ? "" : "waive=power-up-levels";
        var bench = new SdramBench(Of(part), period: 100, options, skipsPowerUp: false);

        var first = bench.Clock(at: 50_000);
        bench.ClockAt(first + pause - 300 - (isLate ? Chip.Ps : 0), ".");
        bench.Clock("PREA");

        bench.ExpectFindings(isLate && part != Winbond ? ["stopped-clock"] : []);
    }

    [TestCase("LMR:30", null)]
    [TestCase("LMR:10 . LMR:30", null)]
    [TestCase("LMR:10", "asks for CAS latency 1")]
    [TestCase("LMR1:30", "sets a reserved bit")]
    public void ModeThatWasLoadedWithTheChecksOff_IsJudgedAtItsFirstUse(string loads, string? flaw)
    {
        var bench = new SdramBench(Of(Micron));
        bench.Chip.SetChecks(1, on: false);
        bench.Play($". {loads} . .").Chip.SetChecks(bench.Now + 1, on: true);

        bench.Open(0).Play("WR0 WR0", ">1 >2").ExpectFindings(flaw is null ? [] : ["mode-register"]);

        Assert.That(bench.Chip.Findings.Select(one => one.Message), Has.All.Contains($"the checks were off, {flaw}"));
    }

    [Test]
    public void SlowRefresh_StillWarns_InALongRunThatKeepsOpeningItsFewRows()
    {
        var bench = Ready(Micron, period: 100, options: "limit=tREF:1ms");
        for (var i = 0; i < 20; i++)
        {
            bench.Open(0, 1, 2, 3).Play("PRE0 PRE1 PRE2 PRE3").ClockAt(bench.Now + 60_000, "REF");
        }

        var report = bench.Chip.End();

        Assert.That(report.Findings.Select(one => one.Rule), Is.EqualTo(["refresh-rate"]));
        Assert.That(report.Rules.Single(rule => rule.Rule == "tREF").NotProven, Does.StartWith("the data was kept"));
    }

    [Test]
    public void AutoRefresh_ReachesOneRowOfEveryBankAtATime()
    {
        var bench = Ready(Micron, options: "refresh_counter=17");
        bench.Chip.Poke(bench.Now + 1, bench.Address(2, 0, row: 0x13), 0x1234);
        bench.Clock("REF", at: 40e6);
        bench.Rest().Play("REF").Clock(at: 70e6);

        bench.ExpectStored(0, 0, "A000").ExpectStored(3, 0, "D000").ExpectStored(2, 0, "xxxx", row: 0x13)
            .ExpectFindings("tREF");
        Assert.That(bench.Chip.Findings[0].Message, Does.StartWith("row 0x013 of bank 2 had no refresh"));
    }

    [Test]
    public void AWordThatWasNeverWritten_IsAWarning_UnlessDqmMasksIt() => Ready(Micron, latency: 2).Open(1)
        .Play("RD1:20 RD1:21 . .", "z z z x", dqm: "3 0 0 0")
        .ExpectMessage("unknown-read", "row 0x012 of bank 1, column 0x021 was read as unknown: it was never written.");

    [Test]
    public void ACkeThatIsNeverHigh_IsNamedAtTheEnd()
    {
        var bench = new SdramBench(Of(Micron));
        bench.Chip.At(0, ("cke", 0));
        bench.Play(". ACT0 .", cke: "0 0 0");

        Assert.That(
            bench.Chip.End().Findings.Single().Message, Is.EqualTo("cke was never high, so the chip took no command."));
    }

    [Test]
    public void AClockThatStopsForGood_BreaksTheMaximumOfTck_UnlessCkeIsLow(
        [Values(0, Chip.Ps)] double miss, [Values(0, 1)] int cke, [Values] bool pauses)
    {
        var bench = Ready(Winbond);
        var end = bench.Clock(cke: cke) + bench.Sheet["tCK3.max"] + miss;
        bench.Chip.SetChecks(end, on: !pauses);

        Assert.That(
            bench.Chip.End(end).Findings.Select(finding => finding.Rule),
            Is.EqualTo(miss > 0 && cke == 1 ? ["tCK3"] : (string[])[]));
    }

    [TestCase("z", 0, "0xFFFF", "xxxx")]
    [TestCase("z", 1, "0xFF00", "xx01")]
    [TestCase("z", 3, null, "A001")]
    [TestCase(">2222", 0, null, "2222")]
    public void AWriteOfAFloatingDq_IsAnUnknownInput_UnlessItIsMasked(string dq, int dqm, string? bits, string stored)
    {
        var bench = Ready(Micron, burst: 2).Open(0).Play("WR0 . .", $">1111 {dq} z", dqm: $"0 {dqm} 0");

        bench.ExpectStored(0, 1, stored).ExpectFindings(bits is null ? [] : ["unknown-input"]);
        Assert.That(bench.Chip.Findings.Select(finding => finding.Message), Has.All.StartWith($"bits {bits} of DQ were"));
    }

    [TestCase(Micron, "BST", 1, "tRFC")]
    [TestCase(Alliance, "BST", 1, "tRFC")]
    [TestCase(Winbond, "BST", 1, "tRC")]
    [TestCase(Issi, "BST", 1)]
    [TestCase(Micron, ".", 0, "tRFC")]
    [TestCase(Alliance, ".", 0)]
    [TestCase(Winbond, ".", 0, "early-power-down")]
    [TestCase(Issi, ".", 0)]
    public void BurstTerminateOrCkeLowInARefresh_IsAsItsMakerSays(
        string part, string command, int cke, params string[] findings)
    {
        foreach (var miss in (double[])[0, Chip.Ps])
        {
            var bench = Ready(part);
            bench.ClockAt(bench.Clock("REF") + bench.Sheet["tRFC"] - miss, command, cke);
            bench.ExpectFindings(miss > 0 ? findings : []);
        }
    }

    [Test]
    public void CkeLowWithinTxsr_BreaksIt([Values(Micron, Winbond, Issi)] string part, [Values] bool isEarly)
    {
        var bench = Ready(part).Play("REF . . . . . .", cke: "0 0 0 0 0 0 0");
        var rose = bench.Clock() - (bench.Period / 2);

        bench.ClockAt(rose + bench.Sheet["tXSR"] - (isEarly ? Chip.Ps : 0), ".", cke: 0);

        bench.ExpectFindings(isEarly ? ["tXSR"] : []);
    }

    [Test]
    public void CkeThatRisesWhileTheClockIsStopped_GetsAWarning_IfItsMakerWantsAStableClock(
        [Values(Micron, Alliance, Winbond, Issi)] string part, [Values(0, 1, 5)] int slowClocks, [Values] bool isStopped)
    {
        var bench = Ready(part).Play("REF . . .", cke: "0 0 0 0");
        bench.Period = slowClocks > 0 ? 50 : bench.Period;
        for (var clock = 0; clock < slowClocks; clock++)
        {
            bench.Clock(cke: 0);
        }

        bench.Chip.At(bench.Now + (2 * bench.Period) + (isStopped ? Chip.Ps : 0), ("cke", 1));
        bench.Clock(at: bench.Now + (8 * bench.Period));

        bench.ExpectFindings(isStopped && part != Winbond ? ["stopped-clock"] : []);
    }

    [Test]
    public void RuntJustBeforeTheEndOfSelfRefresh_GetsAWarning([Values("tCH", "tCL")] string pulse, [Values] bool isShort)
    {
        var bench = Ready(Micron, period: 100).Play("REF . .", cke: "0 0 0");
        var (rise, least) = (bench.Now + 100, bench.Sheet[pulse] - (isShort ? Chip.Ps : 0));

        bench.Chip.At(rise - 50, ("clk", 0));
        bench.Chip.At(rise, ("clk", 1));
        bench.Chip.At(rise + 10, ("cke", 1));
        bench.Chip.At(pulse == "tCH" ? rise + least : rise + 100 - least, ("clk", 0));
        bench.Chip.At(rise + 100, ("clk", 1));

        bench.Chip.ExpectFindings(isShort ? ["stopped-clock"] : []);
    }

    [Test]
    public void AutoPrecharge_WaitsForItsClocks_HoweverLongTheyAre([Values(1, 2)] int longClock, [Values] bool isEarly)
    {
        var bench = Ready(Winbond).Play("LMR:30 . . ACT0 . . . . . . WRA0");
        for (var clock = 1; clock <= 2; clock++)
        {
            bench.Clock(at: bench.Now + (clock == longClock ? 70 : bench.Period));
        }

        bench.Clock("ACT0", at: bench.Now + bench.Sheet["tRP"] - (isEarly ? Chip.Ps : 0));

        bench.ExpectFindings(isEarly ? ["tRP"] : []);
    }

    [Test]
    public void CkeThatEndsSelfRefresh_NeedsItsSetUpTime_IfItsMakerDrawsOne(
        [Values(Micron, Alliance, Winbond, Issi)] string part, [Values] bool isLate)
    {
        var bench = Ready(part).Play("REF . . . . . .", cke: "0 0 0 0 0 0 0");
        var rise = bench.Clock(cke: 0);

        bench.Chip.At(rise - bench.Sheet["tCKS"] + (isLate ? Chip.Ps : 0), ("cke", 1));

        bench.ExpectFindings(isLate && part is Alliance or Winbond ? [bench.Sheet.Symbol("tCKS")] : []);
    }

    [TestCase(Micron, "tMRD")]
    [TestCase(Winbond)]
    [TestCase(Issi)]
    public void CkeLowAtALoadOfTheMode_IsAClockSuspend_UnlessTheMakerForbidsIt(string part, params string[] findings) =>
        Ready(part).Play("LMR:30 . . .", cke: "0 0 0 1").ExpectFindings(findings);

    [Test]
    public void ModeFromAnOption_IsNoStepOfThePowerUp([Values] bool isLoaded)
    {
        var bench = new SdramBench(Of(Micron), period: 100, "mode=0x30", skipsPowerUp: false);

        bench.ClockAt(100_200, ".");

        bench.Play($"PREA REF REF {(isLoaded ? "LMR:30" : ".")} . ACT0").ExpectFindings(isLoaded ? [] : ["power-up"]);
    }

    [Test]
    public void LevelsOfAPauseWithNoClock_AreJudged([Values(0, 1)] int cke, [Values] bool changesLater)
    {
        var chip = new Chip(Catalog.Find(Winbond, []));
        chip.At(0, ("clk", 0), ("cs_n", 1), ("dqm", 3), ("cke", cke));
        chip.At(200_100, ("cke", changesLater ? 1 - cke : cke));
        chip.At(200_200, ("clk", 1));

        chip.ExpectFindings(cke == 0 ? ["power-up-levels"] : []);
    }

    [TestCase(".", "tCK2 tCK2 tCK3 tCK3")]
    [TestCase("LMR:20", "tCK2 tCK2")]
    [TestCase("LMR:30", "tCK3 tCK3")]
    [TestCase("LMR:20 . LMR:30", "tCK2 tCK2 tCK3 tCK3")]
    public void AReport_LeavesOutTheTckOfALatencyThatWasNotChosen(string commands, string listed)
    {
        var rules = new SdramBench(Of(Winbond)).Play($". {commands} . .").Chip.End().Rules.Select(rule => rule.Rule);

        Assert.That(rules.Where(rule => rule is "tCK2" or "tCK3"), Is.EquivalentTo(listed.Split(' ')));
    }

    private static SdramBench Ready(string part, int burst = 1, int latency = 3, double period = 10, string options = "") =>
        SdramBench.Ready(Of(part), burst, latency, period, options);

    /// <summary>Its clock is so slow that commands need no NOP between them.</summary>
    private static SdramBench Paused(SdramSheet sheet, int cke, int dqm)
    {
        var bench = new SdramBench(sheet, 500, "limit=tMRD:10", skipsPowerUp: false);
        while (bench.Now + 500 < sheet["pause"])
        {
            bench.Clock(dqm: dqm, cke: cke);
        }

        bench.Clock();
        return bench;
    }
}
