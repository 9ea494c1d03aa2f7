using static CoSim.Devices.Tests.Ks7308.Board;

namespace CoSim.Devices.Tests.Ks7308;

internal sealed class SerialTests
{
    private const string Idle = "00";
    private const string Waiting = "01";
    private const string Error = "10";

    [Test]
    public void GoodWrite_SetsWfUntilVd_AndNeverDrivesSo()
    {
        var board = new Board();
        Assert.That(board.Send([0x04, 0x01, 0x23, 0x00, 0x10, 0x00, 0x65]), Is.EqualTo(new string('z', 56)));
        Assert.That((board.Status(), board.Status()), Is.EqualTo((Waiting, Waiting)));
        board.Vd();
        Assert.That(board.Status(), Is.EqualTo(Idle));
        board.Chip.ExpectFindings();
    }

    [TestCase("", 0x64, null)]
    [TestCase("", 0xE4, null)]
    [TestCase("stop_bit7=0", 0x64, null)]
    [TestCase("stop_bit7=0", 0xE4, "stop-byte")]
    [TestCase("stop_bit7=1", 0x64, "stop-byte")]
    [TestCase("stop_bit7=1", 0xE4, null)]
    [TestCase("parity=six_bytes", 0x64, "parity")]
    [TestCase("parity=six_bytes", 0xE4, null)]
    public void StopByteWithEvenFrameParity_IsJudgedByTheOptions(string options, int stop, string? warning)
    {
        var board = new Board(options);
        board.Send(Frames.Write(read: 5, stop: stop));
        Assert.That(board.Status(), Is.EqualTo(warning is null ? Waiting : Error));
        board.Chip.ExpectFindings(warning is null ? [] : [warning]);
    }

    [Test]
    public void AnyFlippedBitAfterSmod_DiscardsTheFrame([Range(8, 55)] int bit)
    {
        var (board, frame) = (Numbered(), Frames.Write(read: 100));
        frame[bit / 8] ^= 0x80 >> (bit % 8);
        board.Program(frame);
        Assert.That(board.Status(), Is.EqualTo(Error));
        ExpectWords(board.Line(), 0, 1);
        board.Chip.ExpectFindings(bit is >= 49 and <= 54 ? "stop-byte" : "parity");
    }

    [Test]
    public void BadParity_IsAWarningThatShowsTheFrame()
    {
        var board = new Board();
        board.Send(Frames.FlipP(Frames.Write(read: 0x123)));
        Assert.That(board.Chip.Findings.Single().Message, Is.EqualTo(
            "the write frame 04 01 23 00 00 00 65 (from 1000 ns) has 9 ones in its 56 bits, needs an even number. "
            + "The chip discards the frame and sets PE."));
        Assert.That(board.Chip.End().Violations, Is.Zero);
    }

    [Test]
    public void Pe_OutlastsReadsAndIsClearedByAGoodWrite()
    {
        var board = new Board();
        board.Send(Frames.FlipP(Frames.Write()));
        Assert.That((board.Status(), board.Status()), Is.EqualTo((Error, Error)));
        board.Send(Frames.Write());
        Assert.That(board.Status(), Is.EqualTo(Waiting));
    }

    [TestCase(7, Idle, false)]
    [TestCase(8, Error, true)]
    [TestCase(55, Error, true)]
    [TestCase(56, Waiting, false)]
    [TestCase(57, Waiting, true)]
    [TestCase(130, Waiting, true)]
    public void WriteOfSomeLength_CountsOnlyFromBit56(int bits, string status, bool warns)
    {
        var board = new Board();
        board.Send(Frames.Write(), bits);
        Assert.That(board.Status(), Is.EqualTo(status));
        board.Chip.ExpectFindings(warns ? ["frame-length"] : []);
    }

    [TestCase(0x00, "ignored-frame", 0)]
    [TestCase(0x14, "ignored-frame", 0)]
    [TestCase(0x88, "ignored-frame", 0)]
    [TestCase(0xFF, "ignored-frame", 0)]
    [TestCase(0x0C, "prohibited-command", 1)]
    public void FrameThatIsNoReadOrWriteForThisChip_ChangesNothing(int smod, string rule, int violations)
    {
        var board = Numbered();
        board.Send(Frames.Write(read: 100));
        Assert.That(board.Send(Frames.WithParity([smod, 0, 7, 0, 0, 0, 0x64])), Is.EqualTo(new string('z', 56)));
        board.Vd();
        ExpectWords(board.Line(), 100, 101);
        board.Chip.ExpectFindings(rule);
        Assert.That(board.Chip.End().Violations, Is.EqualTo(violations));
    }

    [Test]
    public void UnusedBits_AreIgnored_AndThoseOfSmodWarn()
    {
        var board = Numbered();
        board.Program(Frames.WithParity([0x05, 0xF9, 0x02, 0xFE, 0x03, 0, 0x64]));
        ExpectWords(board.Line(), 0x102, 0x103);
        board.Write(1, 2, 3, 4, 5);
        board.ExpectStored(BankB + 0x203, 1, 2);
        board.Chip.ExpectFindings("reserved-bits");
    }

    [Test]
    public void SecondWriteBeforeVd_DropsTheFirst([Values] bool secondIsGood)
    {
        var (board, second) = (Numbered(), Frames.Write(read: 200));
        board.Send(Frames.Write(read: 100));
        board.Program(secondIsGood ? second : Frames.FlipP(second));
        ExpectWords(board.Line(1), secondIsGood ? 200 : 0);
        board.Chip.ExpectFindings(secondIsGood ? ["overlapping-write"] : ["overlapping-write", "parity"]);
    }

    [TestCase(54, Waiting)]
    [TestCase(55, Idle)]
    public void VdDuringAFrame_LoadsItOnlyAfterBit56(int afterBit, string status)
    {
        var board = new Board();
        board.Chip.At(board.RiseOf(afterBit) + 10, ("vd", 1));
        board.Send(Frames.Write());
        Assert.That(board.Status(), Is.EqualTo(status));
    }

    [TestCase(3, "00000011" + "11000001", "00000011")]
    [TestCase(200, "00000011" + "11001010", "00001011")]
    public void Read_GivesTheLiveCountersWithoutUd_ThenUnknown(int hdCount, string read, string hd)
    {
        var board = new Board("waive=tcpw");
        board.Program(Frames.Write(read: 0x3CA, write: 0x1FE, hd: hdCount, down: true));
        board.Line();
        board.Write(1, 2, 3, 4, 5);
        Assert.That(board.Send(Frames.Read, bits: 50, clocked: false), Is.EqualTo($"zzzzzzzz{read}0000001000000011{hd}xx"));
    }

    [Test]
    public void Read_CapturesTheCountersAtTheEighthRise()
    {
        // RCK rises each microsecond from 0.25 us, and the eighth SCK rise is at 16 us.
        Assert.That(new Board().Send(Frames.Read)[8..24], Is.EqualTo($"{16:B16}"));
    }

    [Test]
    public void SckIdlingLow_Works()
    {
        var board = new Board();
        board.Chip.At(board.Now - 10, ("sck", 0));
        board.Send(Frames.Write());
        Assert.That(board.Status(), Is.EqualTo(Waiting));
        board.Chip.ExpectFindings();
    }

    [Test]
    public void SckAndSi_AreIgnoredAndUntimedWhileScsnIsHigh()
    {
        var board = new Board();
        board.Send(Frames.Read);
        for (var edge = 0; edge < 200; edge++)
        {
            board.Chip.At(board.Now++, ("sck", edge & 1), ("si", edge % 3 == 0 ? Signal.X : edge & 1));
        }

        Assert.That(board.Status(), Is.EqualTo(Idle));
        board.Chip.ExpectFindings();
    }

    [Test]
    public void Si_IsNeitherSampledNorTimedAfterTheSmodOfARead()
    {
        var board = new Board();
        board.Chip.At(board.RiseOf(8) - 1, ("si", Signal.X));
        board.Chip.At(board.RiseOf(8) + 1, ("si", 1));
        Assert.That(board.Status(), Is.EqualTo(Idle));
        board.Chip.ExpectFindings();
    }
}
