using static CoSim.Devices.Tests.Ks7308.Board;

namespace CoSim.Devices.Tests.Ks7308;

internal sealed class VideoTests
{
    private static readonly Signal X = Signal.X;

    [Test]
    public void Line_ComesOutOneLineLater_AndUnwrittenWordsAreUnknown()
    {
        var board = new Board();
        board.Line();
        board.Write(1, 2, 3, 4, 0x3FF);
        ExpectWords(board.Line(6), 1, 2, 3, 4, 0x3FF, X);
        ExpectWords(board.Line(2), X, X);
        ExpectWords(board.Line(2), 1, 2);
        board.Chip.ExpectFindings();
    }

    [Test]
    public void WriteCounter_StartsAtTheWriteAddress_AndHoldsWhileWenIsInactive()
    {
        var board = new Board();
        board.Program(Frames.Write(write: 0x2F0, down: true));
        board.Line();
        board.Write(1, 2, 3, 4, 5);
        board.Write(6, 7, 8, 9, 10);
        board.ExpectStored(BankB + 0x2EF, X, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, X);
    }

    [Test]
    public void WckRiseThatSeesHd_StoresAtTheStartOfTheNewBank()
    {
        var board = new Board();
        board.Set(("hd", 1));
        board.Write(1, 2, 3, 4, 5);
        board.ExpectStored(0, X);
        board.ExpectStored(BankB, 1, 2);
    }

    [Test]
    public void InputsThatChangeOnTheClockEdge_CountFromTheNextEdge()
    {
        var board = new Board();
        board.Chip.At(board.Now + 20, ("hd", 1), ("wen", 0), ("di", 1));
        board.Chip.At(board.Now + 120, ("di", 2));
        board.Chip.At(board.Now + 520, ("wen", 1), ("di", 3));
        board.Ticks(8);
        board.ExpectStored(0, X);
        board.ExpectStored(BankB, 1, 2, 2, 2, 2, X);
        board.Chip.ExpectFindings();
    }

    [TestCase(0, new[] { 40, 41, 42, 43, 44 })]
    [TestCase(1, new[] { 40, 40, 41, 42, 43 })]
    [TestCase(3, new[] { 40, 40, 40, 40, 41 })]
    public void Precounter_HoldsTheStartWordUntilEdgeN(int count, int[] words)
    {
        var board = Numbered();
        board.Program(Frames.Write(read: 40, hd: count));
        ExpectWords(board.Line(5), [.. words.Select(word => (Signal)word)]);
    }

    [Test]
    public void Counters_WrapInsideTheirBank()
    {
        var board = Numbered();
        board.Program(Frames.Write(read: 1, down: true));
        ExpectWords(board.Line(4), 1, 0, 1023, 1022);
        board.Program(Frames.Write(read: 1023, write: 1022));
        ExpectWords(board.Line(2), Number(BankB + 1023), Number(BankB));
        board.Write(11, 12, 13, 14, 15);
        board.ExpectStored(1022, 11, 12, Number(BankB));
        board.ExpectStored(0, 13, 14, 15);
        board.Chip.ExpectFindings();
    }

    [Test]
    public void Write_WarnsOnceWhenItOverrunsItsOwnLine([Values(1024, 1025, 1030)] int words)
    {
        var board = new Board();
        board.Write([.. Enumerable.Range(0, words).Select(word => (Signal)(word / 2))]);
        board.Chip.ExpectFindings(words > 1024 ? ["line-overrun"] : []);
        board.ExpectStored(0, words > 1024 ? 512 : 0);
    }

    [Test]
    public void Hoe_TogglesAtEachHdAndNotAtVd()
    {
        var board = new Board();
        board.Line();
        board.Vd();
        board.Chip.Expect(board.Now, "hoe", 1);
        board.Line();
        board.Chip.Expect(board.Now, "hoe", 0);
    }

    [Test]
    public void Settings_WaitForVdAndThenForHd()
    {
        var board = Numbered();
        board.Send(Frames.Write(read: 100));
        ExpectWords(board.Line(2), 0, 1);
        board.Vd();
        ExpectWords(board.Ticks(1), 10);
        ExpectWords(board.Line(1), Number(BankB + 100));
    }

    [Test]
    public void VdTogetherWithHd_LeavesTheLineWithItsOldSettings([Values("wck", "rck")] string firstClock)
    {
        var board = Numbered();
        board.Send(Frames.Write(read: 100, write: 200));
        board.Set(("hd", 1), ("vd", 1));
        board.Tick(firstClock);
        ExpectWords(board.Ticks(1), firstClock == "rck" ? 1 : 0);
        board.Set(("hd", 0));
        board.Write(1, 2, 3, 4, 5);
        board.ExpectStored(BankB, 1);
        ExpectWords(board.Line(2), Number(BankB + 100), Number(BankB + 101));
    }

    [Test]
    public void HdPulseThatWckMisses_WarnsAndLeavesTheBanksOutOfStep([Values] bool wckHasRun)
    {
        var board = new Board();
        board.Tick(wckHasRun ? "wck" : "rck");
        board.Set(("hd", 1));
        board.Tick("rck");
        board.Set(("hd", 0));
        board.Tick();
        board.Line();
        board.Write(1, 2, 3, 4, 5);
        board.Chip.Expect(board.Now, "hoe", 0);
        board.ExpectStored(BankB, 1);
        board.Chip.ExpectFindings("missed-hd");
        Assert.That(board.Chip.Findings[0].Message, Does.StartWith("HD was high for 100 ns (from 1100 ns) with no WCK"));
    }

    [Test]
    public void HdLowPulseThatBothClocksMiss_WarnsForEach()
    {
        var board = new Board();
        board.Set(("hd", 1));
        board.Tick();
        board.Set(("hd", 0));
        board.Chip.At(board.Now + 10, ("hd", 1));
        board.Tick();
        board.Chip.Expect(board.Now, "hoe", 1);
        board.Chip.ExpectFindings("missed-hd", "missed-hd");
    }

    [Test]
    public void ShortWenAndVdPulses_AreReportedAndStillAct()
    {
        var board = Numbered();
        board.Send(Frames.Write(read: 100));
        board.Set(("vd", 1));
        board.Chip.At(board.Now + 100, ("vd", 0));
        board.Write(77);
        board.ExpectStored(0, 77);
        ExpectWords(board.Line(1), 100);
        board.Chip.ExpectFindings("tvdh", "tweh");
    }

    [Test]
    public void WenActiveHigh_WritesWhileWenIsHigh()
    {
        var board = new Board("wen_active=high");
        board.Write(1, 2, 3, 4, 9);
        board.ExpectStored(0, 9, 9, 9, 9, 9, X);
    }

    [Test]
    public void WriteLoadWen_RestartsAtEachBurst()
    {
        var board = new Board("write_load=wen");
        board.Program(Frames.Write(write: 8));
        board.Line();
        board.Write(1, 2, 3, 4, 5, 6);
        board.Write(11, 12, 13, 14, 15);
        board.ExpectStored(BankB + 7, X, 11, 12, 13, 14, 15, 6, X);
    }

    [Test]
    public void BankSwapWritten_RepeatsALineUntilAnotherIsWritten()
    {
        var board = new Board("bank_swap=written");
        board.Write(1, 2, 3, 4, 5);
        ExpectWords([.. board.Line(), .. board.Line()], 1, 2, 1, 2);
        board.Chip.Expect(board.Now, "hoe", 1);
        board.Write(6, 7, 8, 9, 10);
        ExpectWords(board.Line(), 6, 7);
    }

    [Test]
    public void ReadLatency_DelaysEachWord() => ExpectWords(Numbered("read_latency=2").Line(5), X, X, 0, 1, 2);

    [TestCase("init=zero", true)]
    [TestCase("init=random", true)]
    [TestCase("init=unknown", false)]
    public void Init_FillsBothBanks(string options, bool isKnown)
    {
        var board = new Board(options);
        var words = Enumerable.Range(0, 2048).Select(address => board.Chip.Peek(board.Now, address)).ToList();
        Assert.That(words.Select(word => word.IsKnown), Is.All.EqualTo(isKnown));
        Assert.That(words.All(word => word.Value == 0), Is.EqualTo(options == "init=zero"));
    }
}
