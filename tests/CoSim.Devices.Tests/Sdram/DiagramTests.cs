namespace CoSim.Devices.Tests.Sdram;

/// <summary>
/// The timing diagrams of Micron's datasheet, by their numbers. The chip is a 7E at 100 MHz unless a test says so.
/// </summary>
internal sealed class DiagramTests
{
    private const int FullPage = 0, Interleaved = 8, SingleWrite = 0x200;

    private SdramBench bench;

    [TearDown]
    public void EachDiagram_IsLegal() => bench.Rest().ExpectFindings();

    [TestCase("REF . . . . . . REF . . . . . . LMR:20 .")]
    [TestCase("LMR:20 . REF . . . . . . REF . . . . . .")]
    public void Figure17_Initialize(string order)
    {
        bench = new(new(SdramSheet.Micron, "7E"), skipsPowerUp: false);
        bench.Clock(cke: 0);
        bench.ClockAt(99_990, ".");
        bench.Play($"PREA . {order} ACT0 . WR0").Play("RD0 . . .", dq: "z z z z", dqm: "3 3 3 3");
    }

    [TestCase(2, "z z A003 z    z")]
    [TestCase(3, "z z z    A003 z")]
    public void Figure19_CasLatency(int latency, string dq) => Chip(1, latency).Open(0).Play("RD0:3 . . . .", dq);

    [TestCase(2, 0, 1, "1 0")]
    [TestCase(2, Interleaved, 1, "1 0")]
    [TestCase(4, 0, 1, "1 2 3 0")]
    [TestCase(4, 0, 7, "7 4 5 6")]
    [TestCase(4, Interleaved, 1, "1 0 3 2")]
    [TestCase(4, Interleaved, 3, "3 2 1 0")]
    [TestCase(8, 0, 5, "5 6 7 0 1 2 3 4")]
    [TestCase(8, Interleaved, 2, "2 3 0 1 6 7 4 5")]
    [TestCase(8, Interleaved, 13, "D C F E 9 8 B A")]
    [TestCase(1, Interleaved, 5, "5")]
    public void Table20_BurstOrder(int burst, int type, int column, string order) =>
        Chip(burst, 2, flags: type).Open(0).Play(
        $"RD0:{column:X} . . {string.Join(' ', Enumerable.Repeat('.', burst))}",
        $"z z A00{order.Replace(" ", " A00", StringComparison.Ordinal)} z");

    [Test]
    public void Figure20_MeetingTrcd() => Chip(1, 3, period: 7).Play("ACT0 . . RD0 . . .", "z z z z z z A000");

    [TestCase(2, "z z A000 A001 A002 A003 B004 B005")]
    [TestCase(3, "z z z    A000 A001 A002 A003 B004")]
    public void Figure21_ConsecutiveReadBursts(int latency, string dq) =>
        Chip(4, latency).Open(0, 1).Play("RD0 . . . RD1:4 . . .", dq);

    [TestCase(2, "z z A001 B002 A007 B004 B005")]
    [TestCase(3, "z z z    A001 B002 A007 B004")]
    public void Figure22_RandomReads(int latency, string dq) =>
        Chip(4, latency).Open(0, 1).Play("RD0:1 RD1:2 RD0:7 RD1:4 . . .", dq);

    [Test]
    public void Figure23_ReadToWrite() => Chip(4, 3, period: 12).Open(0, 1).Play(
        "     RD0 . . .    WR1   .     BST",
        dq: " z   z z A000 >1111 >2222 z",
        dqm: "0   0 3 3    0     0     0").ExpectStored(1, 0, "1111 2222 B002");

    [Test]
    public void Figure24_ReadToWriteWithAnExtraClock() => Chip(4, 3).Open(0, 1).Play(
        "     RD0 . . .    . WR1   BST",
        dq: " z   z z A000 z >1111 z",
        dqm: "0   0 3 3    3 0     0").ExpectStored(1, 0, "1111 B001");

    [TestCase(2, "z z A000 A001 A002 A003 z    z")]
    [TestCase(3, "z z z    A000 A001 A002 A003 z")]
    public void Figure25_ReadToPrecharge(int latency, string dq) =>
        Chip(8, latency).Open(0).Play("RD0 . . . PRE0 . . ACT0", dq);

    [TestCase(2, "z z A000 A001 A002 A003 z    z")]
    [TestCase(3, "z z z    A000 A001 A002 A003 z")]
    public void Figure26_TerminatingARead(int latency, string dq) =>
        Chip(8, latency).Open(0).Play("RD0 . . . BST . . .", dq);

    [Test]
    public void Figure27_AlternatingBankReads() => Chip(4, 2).Play(
        "    ACT0 . RDA0 . ACT3 .    RDA3 .    ACT0 .",
        dq: "z    z z    z A000 A001 A002 A003 D000 D001");

    [Test]
    public void Figure28_ReadOfAFullPage_WrapsUntilItIsTerminated()
    {
        Chip(FullPage, 2, options: "init=zero").Play("ACT0 . RDA0:1FE . . . . .", "z z z z A1FE A1FF A000 A001");
        bench.ClockAt(bench.Now + (508 * 10), ".");
        bench.Play(". BST . . RD0:5 BST . .", "A1FE A1FF A000 z z z A005 z");
    }

    [Test]
    public void Figure29_ReadDqm() => Chip(4, 2).Play(
        "     ACT0 . RD0 . .    . .    .    .",
        dq: " z    z z   z A000 z A002 zz03 z",
        dqm: "3    3 0   3 0    2 3    3    3");

    [Test]
    public void Figure30_WriteBurst() =>
        Chip(2, 2).Open(0).Play("WR0 . . .", ">1111 >2222 >3333 >4444").ExpectStored(0, 0, "1111 2222 A002");

    [Test]
    public void Figure31_WriteToWrite() => Chip(4, 2).Open(0, 1).Play("WR0 . WR1 BST", ">1111 >2222 >3333 z")
        .ExpectStored(0, 0, "1111 2222 A002").ExpectStored(1, 0, "3333 B001");

    [Test]
    public void Figure32_RandomWrites() => Chip(4, 2).Open(0)
        .Play("WR0:3 WR0:1 WR0:4 WR0:0 BST", ">1111 >2222 >3333 >4444 z")
            .ExpectStored(0, 0, "4444 2222 A002 1111 3333 A005");

    [Test]
    public void Figure33_WriteToRead() => Chip(4, 2).Open(0).Play("WR0 . RD0:1 . . .", ">1111 >2222 >3333 z 2222 A002");

    [Test]
    public void Figure34_WriteToPrecharge_AtASlowClock() => Chip(4, 2, period: 15).Open(0).Play(
        "     WR0   .     PRE0  . . ACT0",
        dq: " >1111 >2222 >3333 z z z",
        dqm: "0     0     3     0 0 0").ExpectStored(0, 0, "1111 2222 A002");

    [Test]
    public void Figure34_WriteToPrecharge_AtAFastClock() => Chip(4, 2).Open(0).Play(
        "     WR0   .     .     PRE0  . . ACT0",
        dq: " >1111 >2222 >3333 >4444 z z z",
        dqm: "0     0     3     3     0 0 0").ExpectStored(0, 0, "1111 2222 A002 A003");

    [Test]
    public void Figure35_TerminatingAWrite() =>
        Chip(4, 2).Open(0).Play("WR0 BST .", ">1111 >2222 >3333").ExpectStored(0, 0, "1111 A001 A002");

    [Test]
    public void Figure36_AlternatingBankWrites() => Chip(4, 2).Play(
        "    ACT0 . WRA0  .     ACT1  .     WRA1  .     .     ACT0",
        dq: "z    z >1111 >2222 >3333 >4444 >5555 >6666 >7777 >8888")
        .ExpectStored(0, 0, "1111 2222 3333 4444").ExpectStored(1, 0, "5555 6666 7777 8888");

    [Test]
    public void Figure37_WriteOfAFullPage() =>
        Chip(FullPage, 2).Play("ACT0 . WR0:1FE . . BST", "z z >1111 >2222 >3333 >4444")
        .ExpectStored(0, 0x1FE, "1111 2222").ExpectStored(0, 0, "3333 A001");

    [Test]
    public void Figure38_WriteDqm() => Chip(4, 2).Play(
        "     ACT0 . WR0   .     .     .",
        dq: " z    z >1111 >2222 >3333 >4444",
        dqm: "3    3 0     3     1     2").ExpectStored(0, 0, "1111 A001 3302 A044");

    [Test]
    public void Figure39_ReadWithAutoPrecharge_InterruptedByARead() => Chip(4, 3, period: 7).Open(0, 1).Play(
        "    . RDA0 . RDA1 .    .    ACT0 .    . . ACT1",
        dq: "z z    z z    A000 A001 B000 B001 B002 B003 z");

    [Test]
    public void Figure40_ReadWithAutoPrecharge_InterruptedByAWrite() => Chip(4, 3, period: 12).Open(0, 1).Play(
        "     RDA0 . . .    WRA1  .     ACT0  .",
        dq: " z    z z A000 >1111 >2222 >3333 >4444",
        dqm: "0    0 3 3    0     0     0     0").ExpectStored(1, 0, "1111 2222 3333 4444");

    [TestCase("ACT0 . RDA0 . . . .    . ACT0", TestName = "Figure41_ReadWithAutoPrecharge")]
    [TestCase("ACT0 . RD0  . . . PRE0 . ACT0", TestName = "Figure42_ReadWithoutAutoPrecharge")]
    public void ReadOfFour(string commands) => Chip(4, 2).Play(commands, "z z z z A000 A001 A002 A003 z");

    [TestCase("ACT0 . RDA0 . . .    . . ACT0", TestName = "Figure43_SingleReadWithAutoPrecharge")]
    [TestCase("ACT0 . RD0  . . PRE0 . . ACT0", TestName = "Figure44_SingleReadWithoutAutoPrecharge")]
    public void ReadOfOne(string commands) => Chip(1, 2, period: 7.5).Play(commands, "z z z z A000 z z z z");

    [Test]
    public void Figure45_WriteWithAutoPrecharge_InterruptedByARead() => Chip(4, 3, period: 7.5).Open(0, 1).Play(
        "    . WRA0  .     RDA1  . . .    ACT0",
        dq: "z >1111 >2222 >3333 z z B000 B001").ExpectStored(0, 0, "1111 2222 A002");

    [Test]
    public void Figure46_WriteWithAutoPrecharge_InterruptedByAWrite() => Chip(4, 3, period: 7.5).Open(0, 1).Play(
        "    . WRA0  .     .     WRA1  .     .     .     ACT0",
        dq: "z >1111 >2222 >3333 >4444 >5555 >6666 >7777 z")
        .ExpectStored(0, 0, "1111 2222 3333 A003").ExpectStored(1, 0, "4444 5555 6666 7777");

    [TestCase("ACT0 . WRA0 . . . . .    . ACT0", TestName = "Figure47_WriteWithAutoPrecharge")]
    [TestCase("ACT0 . WR0  . . . . PRE0 . ACT0", TestName = "Figure48_WriteWithoutAutoPrecharge")]
    public void WriteOfFour(string commands) =>
        Chip(4, 2).Play(commands, "z z >1111 >2222 >3333 >4444 z z z z").ExpectStored(0, 0, "1111 2222 3333 4444 A004");

    [TestCase("ACT0 . WRA0 . . .    . ACT0", TestName = "Figure49_SingleWriteWithAutoPrecharge")]
    [TestCase("ACT0 . WR0  . . PRE0 . ACT0", TestName = "Figure50_SingleWriteWithoutAutoPrecharge")]
    public void WriteOfOne(string commands) =>
        Chip(1, 2).Play(commands, "z z >1111 >2222 z z z z").ExpectStored(0, 0, "1111 A001");

    [Test]
    public void BurstReadSingleWrite() => Chip(4, 2, flags: SingleWrite).Open(0).Play(
        "    WR0:1 .     RD0 . .    .    .    .    .",
        dq: ">1111 >2222 z   z A000 1111 A002 A003 z");

    [Test]
    public void Figure51_AutoRefresh() =>
        Chip(1, 2).Open(0).Play("PREA . REF . . . . . . REF . . . . . . ACT0 .").Play("RD0 . .", "z z A000");

    [Test]
    public void Figure52_SelfRefresh_KeepsEveryRowWithNoClock()
    {
        Chip(1, 2).Open(0).Play("PREA . REF ACT1", cke: "1 1 0 0").Clock(cke: 0, at: 200e6);
        bench.Play(". . . . . . . REF").Rest().Open(0).Play("RD0 . .", "z z A000");
    }

    [Test]
    public void Figure53_PowerDown() => Chip(1, 2).Open(0).Play(
        "     PREA . . REF LMR . ACT0 . . WR0 . RD0 . .",
        dq: " z    z z z   z   z z    z z z   z z   z A000",
        cke: "1    1 0 0   0   1 1    1 0 0   1 1   1 1");

    [Test]
    public void Figure54_ClockSuspendInAWrite() => Chip(4, 2).Open(0).Play(
        "     . WR0   PREA  RD0   .     .     BST",
        dq: " z >1111 >EEEE >EEEE >2222 >3333 z",
        cke: "1 0     0     1     1     1     1").ExpectStored(0, 0, "1111 2222 3333 A003");

    [Test]
    public void Figure55_ClockSuspendInARead() => Chip(4, 2).Open(0).Play(
        "     RD0 . .    PREA .    .    .    .",
        dq: " z   z A000 A001 A001 A002 A003 z",
        cke: "1   1 0    1    1    1    1    1");

    [Test]
    public void Figure56_ClockSuspend() => Chip(2, 3).Open(0).Play(
        "     RD0 . . .    .    .    . WR0:4 .     .",
        dq: " z   z z A000 A000 A001 z >1111 >EEEE >2222",
        cke: "1   1 0 1    1    1    1 0     1     1").ExpectStored(0, 4, "1111 2222");

    private SdramBench Chip(int burst, int latency, double period = 10, int flags = 0, string options = "") =>
        bench = SdramBench.Ready(new(SdramSheet.Micron, "7E"), burst, latency, period, options, flags);
}
