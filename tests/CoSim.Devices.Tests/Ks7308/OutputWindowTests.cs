using static CoSim.Devices.Tests.Chip;

namespace CoSim.Devices.Tests.Ks7308;

internal sealed class OutputWindowTests
{
    private static readonly double Tac = Board.Sheet.Max("tac");
    private static readonly double Tsac = Board.Sheet.Max("tsac");
    private static readonly double Tsdft = Board.Sheet.Max("tsdft");

    [Test]
    public void Dout_IsUnknownFromTheRckRiseUntilTac()
    {
        var board = Board.Numbered();
        board.Tick();
        board.Chip.At(2000, ("rck", 1));
        board.Chip.ExpectEdge(2000, "dout", until: Board.Number(Board.BankB), then: Signal.X);
        board.Chip.ExpectEdge(2000 + Tac - Ps, "dout", until: Signal.X, then: Board.Number(Board.BankB + 1));
    }

    [Test]
    public void Hoe_IsUnknownFromTheRckRiseThatSeesHdUntilTac()
    {
        var chip = new Board().Chip;
        chip.At(1000, ("rck", 1), ("hd", 1));
        chip.At(1050, ("rck", 0));
        chip.At(1100, ("rck", 1));
        chip.Expect(1020, "hoe", 0);
        chip.ExpectEdge(1100, "hoe", until: 0, then: Signal.X);
        chip.ExpectEdge(1100 + Tac - Ps, "hoe", until: Signal.X, then: 1);
    }

    [Test]
    public void So_IsUnknownFromEachSckFallUntilTsac_AndFloatsByTsdft()
    {
        var board = new Board();
        board.Send(Frames.Write());
        var (chip, pe, wf, end) = (board.Chip, board.RiseOf(8) - 1000, board.RiseOf(9) - 1000, board.RiseOf(10));
        board.Set(("scs_n", 0));
        for (var bit = 0; bit < 10; bit++)
        {
            chip.At(board.RiseOf(bit) - 1000, ("sck", 0), ("si", Frames.Bit(Frames.Read, bit)));
            chip.At(board.RiseOf(bit), ("sck", 1));
        }

        chip.At(end, ("scs_n", 1));
        chip.ExpectEdge(pe - Ps, "so", until: Signal.Z, then: Signal.X);
        chip.ExpectEdge(pe + Tsac - Ps, "so", until: Signal.X, then: 0);
        chip.ExpectEdge(wf, "so", until: 0, then: Signal.X);
        chip.ExpectEdge(wf + Tsac - Ps, "so", until: Signal.X, then: 1);
        chip.ExpectEdge(end, "so", until: 1, then: Signal.X);
        chip.ExpectEdge(end + Tsdft - Ps, "so", until: Signal.X, then: Signal.Z);
    }

    [Test]
    public void ScsnRiseBeforeTsac_NeverShowsTheBit()
    {
        var board = new Board();
        var fall = board.RiseOf(7) + 800;
        board.Chip.At(fall, ("sck", 0));
        board.Send(Frames.Read, bits: 8);
        board.Chip.Expect(fall + 100, "so", Signal.X);
        board.Chip.Expect(fall + Tsac, "so", Signal.Z);
    }
}
