using static CoSim.Devices.Tests.Sdram.SdramSheet;

namespace CoSim.Devices.Tests.Sdram;

/// <summary>Which words each fault makes unknown, and that their neighbours stay as they were.</summary>
internal sealed class CorruptionTests
{
    private const string Unknown = "unknown-input";
    private const string Illegal = "illegal-command";

    [TestCase("tCH", 1)]
    [TestCase("tCL", 9)]
    public void AShortHalfOfTheClock_LosesTheNextWord(string rule, double fall)
    {
        var bench = Ready(burst: 2).Open(0).Play("WR0", ">1111");
        bench.Chip.At(bench.Now + 2, ("cs_n", 1), ("dq", 0x2222));
        bench.Chip.At(bench.Now + fall, ("clk", 0));
        bench.Chip.At(bench.Now + 10, ("clk", 1));

        bench.Chip.ExpectStored(bench.Now + 11, bench.Address(0, 0), 0x1111);
        bench.Chip.ExpectStored(bench.Now + 11, bench.Address(0, 1), Signal.X);
        bench.ExpectFindings(rule);
    }

    [Test]
    public void AClockThatIsTooSlow_LosesItsWord()
    {
        var bench = SdramBench.Ready(Of(Winbond), burst: 2).Open(0).Play("WR0", ">1111");

        bench.Clock(dq: ">2222", at: bench.Now + bench.Sheet["tCK3.max"] + 1);

        bench.ExpectStored(0, 0, "1111 xxxx A002").ExpectFindings("tCK3");
    }

    [Test]
    public void AnActiveToAnOpenBank_LosesBothRows()
    {
        var bench = Ready();
        bench.Chip.Poke(bench.Now + 1, bench.Address(1, 0, row: 0x34), 0x1234);

        bench.Open(1).Play("ACT1:34");

        bench.ExpectStored(1, 0, "xxxx").ExpectStored(1, 0, "xxxx", row: 0x34).ExpectStored(0, 0, "A000");
        bench.ExpectFindings(Illegal);
    }

    [TestCase("REF", "1", "xxxx")]
    [TestCase("REF", "0", "xxxx")]
    [TestCase("LMR:30", "1", "B000")]
    public void WithARowOpen_ARefreshLosesIt_AndALoadOfTheModeDoesNot(string command, string cke, string word) =>
        Ready().Open(1).Play(command, cke: cke).ExpectStored(1, 0, word).ExpectStored(0, 0, "A000").ExpectFindings(Illegal);

    [Test]
    public void ABankWithNoRowOpen_IsNeitherReadNorWritten()
    {
        var bench = Ready().Open(1).Play("PRE1").Rest().Play("WR1 RD1 . . .", ">1111 z z z x");

        bench.ExpectStored(1, 0, "B000").ExpectFindings(Illegal, Illegal);
    }

    [Test]
    public void AForbiddenWriteToAnOpenRow_LosesItsWord()
    {
        var bench = SdramBench.Ready(Of(Winbond), burst: 4).Open(0, 1).Play("WRA0 WR1", ">1111 >2222");

        bench.ExpectStored(0, 0, "1111").ExpectStored(1, 0, "xxxx B001").ExpectFindings(Illegal);
    }

    [TestCase(30, "1111 2222 xxxx xxxx")]
    [TestCase(31, "1111 xxxx xxxx xxxx")]
    public void AShortTwr_LosesEachWordThatHadLessThanThat(int tWR, string words) =>
        Ready(burst: 4, $"limit=tWR:{tWR}").Open(0).Play("WR0 . . . PRE0", ">1111 >2222 >3333 >4444 z")
            .ExpectStored(0, 0, $"{words} A004").ExpectFindings("tWR");

    [Test]
    public void AShortTrasInAPrechargeAll_LosesOnlyTheRowThatWasOpenedLast() =>
        Ready().Open(0).Play("ACT1 . PREA").ExpectStored(0, 0, "A000").ExpectStored(1, 0, "xxxx").ExpectFindings("tRAS");

    [Test]
    public void AnAddressThatIsNotHeld_LosesTheWholeWriteBurst()
    {
        var bench = Ready(burst: 2).Open(0);

        bench.Chip.At(bench.Clock("WR0", ">1111") + 0.1, ("a", 1));

        bench.Play(". .", ">2222 z").ExpectStored(0, 0, "xxxx xxxx A002").ExpectFindings("tAH");
    }

    [Test]
    public void AnAddressThatIsNotHeld_LosesTheWholeReadBurst_ButNothingStored()
    {
        var bench = Ready(burst: 2).Open(0);

        bench.Chip.At(bench.Clock("RD0") + 0.1, ("a", 1));

        bench.Play(". . . .", "z z x x").ExpectStored(0, 0, "A000 A001").ExpectFindings("tAH");
    }

    [Test]
    public void AnUnknownRowBit_LosesEachRowThatTheActiveMayHaveOpened()
    {
        var bench = Ready();
        bench.Chip.Poke(bench.Now + 1, bench.Address(1, 0, row: 0x13), 0x1313);
        bench.Chip.Poke(bench.Now + 1, bench.Address(1, 0, row: 0x14), 0x1414);

        Disturb(bench, "ACT1", null, "a", new(SdramBench.Row, Unknown: 1));

        bench.ExpectStored(1, 0, "xxxx").ExpectStored(1, 0, "xxxx", row: 0x13).ExpectStored(1, 0, "1414", row: 0x14);
        bench.ExpectStored(0, 0, "A000").ExpectFindings(Unknown);
    }

    [Test]
    public void AnUnknownBank_LosesEachOpenRowThatTheWriteMayHaveReached()
    {
        var bench = Ready().Open(0, 1, 2).Play("PRE2").Rest();

        Disturb(bench, "WR0", ">1111", "ba", Signal.X);

        bench.ExpectStored(0, 5, "xxxx").ExpectStored(1, 5, "xxxx").ExpectStored(2, 5, "C005").ExpectFindings(Unknown);
    }

    [Test]
    public void AnUnknownColumn_LosesOnlyTheWordThatIsRead() =>
        Disturb(Ready().Open(0), "RD0", null, "a", new(0, Unknown: 1))
            .Play("RD0:1 . . .", "z z x A001").ExpectStored(0, 0, "A000 A001").ExpectFindings(Unknown);

    [Test]
    public void AnUnknownBitOfTheMode_LosesTheWordsUntilTheNextLoad() =>
        Disturb(Ready(), "LMR:30", null, "a", new(0x30, Unknown: 1)).Rest().Open(0).Play("RD0 . . . PRE0", "z z z x z")
            .Rest().Play("LMR:30").Rest().Open(0).Play("RD0 . . .", "z z z A000").ExpectFindings(Unknown);

    [Test]
    public void AnUnknownMask_LosesOnlyTheWordThatIsWrittenAtThatClock() =>
        Disturb(Ready(burst: 2).Open(0), "WR0", ">1111", "dqm", Signal.X)
            .Play(".", ">2222").ExpectStored(0, 0, "xxxx 2222").ExpectFindings(Unknown);

    [Test]
    public void AnUnknownMask_LosesOnlyTheWordThatIsReadTwoClocksLater() =>
        Disturb(Ready(burst: 2).Open(0).Play("WR0:4 . RD0", ">4444 >5555 z"), ".", null, "dqm", Signal.X)
            .Play(". . .", "z x A001").ExpectStored(0, 4, "4444 5555").ExpectFindings(Unknown);

    [Test]
    public void AWrite_ClashesOnlyInAByteThatTheReadStillDrives()
    {
        var bench = Ready().Open(0).Play("RD0 . .", dqm: "0 2 3");

        bench.Chip.At(bench.Clock("WR0:1", dqm: 1) - 4, ("dq", Signal.Pulled(0x1111)));

        bench.ExpectStored(0, 1, "1101").ExpectFindings();
    }

    private static SdramBench Ready(int burst = 1, string options = "") =>
        SdramBench.Ready(Of(Micron), burst, options: options);

    /// <summary>One clock, at which a pin has another level, with all its set-up time.</summary>
    private static SdramBench Disturb(SdramBench bench, string command, string dq, string pin, Signal level)
    {
        bench.Chip.At(bench.Clock(command, dq) - 4, (pin, level));
        return bench;
    }
}
