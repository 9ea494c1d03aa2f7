using static CoSim.Devices.Tests.Ks7308.Board;

namespace CoSim.Devices.Tests.Ks7308;

/// <summary>What a fault does beside corrupting memory, and which measurements a reset or SCSN abandons.</summary>
internal sealed class LostStateTests
{
    private const string Unknown = "unknown-input";

    [Test]
    public void UnknownReset_MakesEveryOutputUnknown()
    {
        var board = Numbered();
        board.Line();

        board.Set(("rst_n", Signal.X));

        Array.ForEach(["dout", "hoe", "so"], pin => board.Chip.Expect(board.Now + 100, pin, Signal.X));
        board.Chip.ExpectFindings(Unknown);
    }

    [Test]
    public void UnknownVd_LosesTheSettingsThatWait()
    {
        var board = Numbered();
        board.Send(Frames.Write(read: 5));

        Glitch(board, "vd", 0);
        board.Vd();

        ExpectWords(board.Line(), Signal.X, Signal.X);
        board.Chip.ExpectFindings(Unknown);
    }

    [Test]
    public void UnknownScsn_BetweenFrames_LeavesTheSettingsThatWait()
    {
        var board = Numbered();
        board.Send(Frames.Write(read: 5));

        Glitch(board, "scs_n", 1);
        board.Vd();

        ExpectWords(board.Line(), Number(5), Number(6));
        board.Chip.ExpectFindings(Unknown);
    }

    [Test]
    public void FaultOfRck_LosesTheWordsOnTheirWayOut()
    {
        var board = Numbered("read_latency=2");
        board.Line(4);

        board.Chip.At(board.Now + 1, ("rck", Signal.X));
        board.Chip.At(board.Now + 2, ("rck", 0));

        ExpectWords(board.Ticks(2), Signal.X, Signal.X);
    }

    [Test]
    public void CountersThatMayHaveMiscounted_AreReadAsUnknown()
    {
        var board = Numbered();
        board.Line();

        Glitch(board, "hd", 0);

        // After SMOD and the status come the read counter, the write counter and the HD counter.
        var reply = board.Send(Frames.Read);
        Assert.That(reply[8..].Count(bit => bit == 'x'), Is.EqualTo(10 + 10 + 8));
    }

    [Test]
    public void UnknownDi_IsReportedOnceWenHasBeenInactive_ThoughItNeverHadALevel()
    {
        var board = new Board(reset: false);
        board.Chip.At(0, ("di", Signal.X));
        board.Reset();
        board.Line(6);

        board.Set(("wen", 0));
        board.Tick();

        board.Chip.ExpectFindings(Unknown);
    }

    [Test]
    public void ClockPulses_AreNotTimedAcrossAReset([Values(0, 1)] int level)
    {
        var board = new Board();
        board.Chip.At(900, ("wck", 1 - level));
        board.Chip.At(1000, ("wck", level));

        board.Chip.At(1001, ("rst_n", 0));
        board.Chip.At(1002, ("rst_n", 1));
        board.Chip.At(1003, ("wck", 1 - level));

        board.Chip.ExpectFindings();
    }

    [Test]
    public void LevelOfVd_IsNotTimedAcrossAReset()
    {
        var board = new Board();
        board.Ticks(2);
        board.Set(("vd", 1));
        board.Tick();

        board.Reset();
        board.Set(("vd", 0));

        board.Chip.ExpectFindings();
    }

    [Test]
    public void Sck_IsNotTimedFromOneFrameToTheNext([Values(0, 1)] int level)
    {
        var chip = new Board().Chip;
        chip.At(900, ("sck", 1 - level));
        chip.At(1000, ("scs_n", 0));
        chip.At(1100, ("sck", level));
        chip.At(1200, ("scs_n", 1));

        chip.At(1300, ("scs_n", 0));
        chip.At(1400, ("sck", 1 - level));

        chip.ExpectFindings();
    }

    /// <summary>The pin is X for one cycle of the clocks.</summary>
    private static void Glitch(Board board, string pin, int level)
    {
        board.Set((pin, Signal.X));
        board.Tick();
        board.Set((pin, level));
    }
}
