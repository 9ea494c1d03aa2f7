using CoSim.Devices.Ks7308;
using static CoSim.Devices.Tests.Ks7308.Board;

namespace CoSim.Devices.Tests.Ks7308;

internal sealed class ResetTests
{
    private static readonly Signal X = Signal.X;

    [Test]
    public void Part_HasThePortsOfItsVerilogModule() => Assert.That(
        string.Join(' ', Part.Find(Catalog.Parts, "ks7308").Pins.Select(pin => pin.Name)),
        Is.EqualTo("wck rck wen hd vd rst_n scs_n sck si so di dout hoe test topc ntto acto"));

    [Test]
    public void BeforeTheFirstReset_OutputsAreUnknownAndNothingIsStored()
    {
        var board = new Board("init=zero", reset: false);
        board.Set(("test", 1));
        ExpectWords(board.Line(), X, X);
        board.Write(1, X);
        foreach (var pin in (string[])["so", "hoe", "ntto", "acto"])
        {
            board.Chip.Expect(board.Now, pin, X);
        }

        board.ExpectStored(0, 0);
        board.ExpectStored(BankB, 0);
        board.Chip.ExpectFindings();
    }

    [Test]
    public void ClocksWithNoReset_AreWarnedOfAtTheEnd([Values] bool isClocked, [Values] bool resetsAtLast)
    {
        var board = new Board(reset: false);
        board.Ticks(isClocked ? 1 : 0);
        if (resetsAtLast)
        {
            board.Reset();
        }

        Assert.That(board.Chip.End().Violations, Is.Zero);
        board.Chip.ExpectFindings(isClocked && !resetsAtLast ? ["never-reset"] : []);
    }

    [Test]
    public void ResetThatNeverEnds_IsWarnedOfAtTheEnd()
    {
        var board = new Board(reset: false);
        board.Set(("rst_n", 0));
        board.Ticks(1);

        Assert.That(board.Chip.End().Findings.Single().Message, Does.StartWith("RSTN went low and never rose"));
    }

    [Test]
    public void PinLeftOpen_IsWarnedOfAtTheEnd_OnlyIfTheOthersMove(
        [Values("wck", "rck", "wen", "hd", "vd", "scs_n")] string open, [Values] bool othersMove)
    {
        var chip = new Chip(Devices.Ks7308.Ks7308Part.Part, options: "power_up=skip");
        chip.At(0, ("test", 0));
        string[] others = [.. ((string[])["wck", "rck", "wen", "hd", "vd", "scs_n", "sck", "di"]).Except([open])];
        foreach (var (turn, pin) in others.Index())
        {
            chip.At(0, (pin, 0));
            chip.At(1000 * (turn + 1), (pin, othersMove ? 1 : 0));
        }

        Assert.That(
            chip.End().Findings.Where(finding => finding.Rule == "open-pin").Select(one => one.Message.Split(',')[0]),
            Is.EqualTo(othersMove ? [$"{open} was X or Z for the whole run"] : Array.Empty<string>()));
    }

    [Test]
    public void HdWithNeitherClock_IsWarnedOfAtTheEnd([Values("wck", "rck", "di")] string moves)
    {
        var chip = new Chip(Devices.Ks7308.Ks7308Part.Part, options: "power_up=skip");
        chip.At(0, ("test", 0), ("wck", 0), ("rck", 0), ("wen", 1), ("hd", 0), ("di", 0));
        chip.At(1000, ("hd", 1));
        chip.At(2000, (moves, 1));

        Assert.That(chip.End().Findings.Any(finding => finding.Rule == "open-pin"), Is.EqualTo(moves == "di"));
    }

    [Test]
    public void PowerUpSkip_StartsAsAfterAReset()
    {
        var board = new Board("power_up=skip init=zero", reset: false);
        board.Chip.Expect(1, "so", Signal.Z);
        board.Chip.Expect(1, "hoe", 0);
        board.Chip.Expect(1, "dout", X);
        board.Set(("hd", 1));
        board.Write(1, 2, 3, 4, 5);
        board.ExpectStored(BankB, 1);
        board.Chip.ExpectFindings();
    }

    [Test]
    public void Reset_ClearsAllButTheMemory([Values] bool lastWriteIsGood)
    {
        var (board, last) = (Numbered(), Frames.Write(read: 300));
        board.Program(Frames.Write(read: 100, write: 200, hd: 9, down: true));
        board.Line();
        board.Send(lastWriteIsGood ? last : Frames.FlipP(last));
        board.Reset();
        board.Chip.Expect(board.Now, "hoe", 0);
        board.Chip.Expect(board.Now, "dout", X);
        ExpectWords(board.Ticks(2), Number(BankB), Number(BankB + 1));
        board.Write(11, 12, 13, 14, 15);
        Assert.That(board.Status(), Is.EqualTo("00"));
        board.Vd();
        ExpectWords(board.Line(6), 11, 12, 13, 14, 15, 5);
    }

    [Test]
    public void ResetInAFrame_FloatsSo_AndAFrameNeedsAFreshScsnFall()
    {
        var board = new Board();
        board.Chip.At(board.RiseOf(9) + 100, ("rst_n", 0));
        board.Chip.At(board.RiseOf(9) + 200, ("rst_n", 1));
        Assert.That(board.Send([0x08, 0, 0x08, 0]), Is.EqualTo("zzzzzzzz00" + new string('z', 22)));
        board.Chip.ExpectFindings();
    }

    [Test]
    public void HdAlreadyHighWhenResetEnds_IsNoRise()
    {
        var board = Numbered();
        board.Set(("hd", 1));
        board.Reset();
        ExpectWords(board.Ticks(1), Number(BankB));
    }

    [Test]
    public void ClockRiseAsResetEnds_StillFindsTheChipInReset()
    {
        var board = Numbered();
        board.Set(("rst_n", 0));
        board.Chip.At(board.Now + 120, ("rst_n", 1));
        ExpectWords(board.Ticks(3), X, X, Number(BankB));
    }

    [Test]
    public void PinsThatStartUnknownOrLow_DrawNoReport([Values] bool twoState, [Values("", "power_up=skip")] string options)
    {
        var chip = new Chip(Ks7308Part.Part, options: options);
        foreach (var pin in Ks7308Part.Part.Pins)
        {
            chip.At(0, (pin.Name, twoState ? 0 : X));
        }

        chip.At(0, ("wck", 0), ("rck", 0), ("wen", 0));
        for (var time = 5; time < 2000; time += 60)
        {
            chip.At(time, ("wck", 1), ("rck", 1));
            chip.At(time + 30, ("wck", 0), ("rck", 0));
        }

        chip.At(200, ("rst_n", 0));
        chip.At(300, ("rst_n", 1));
        chip.At(425, ("wen", 1), ("hd", 0), ("vd", 1), ("scs_n", 1), ("sck", 1));
        chip.ExpectFindings();
        chip.Expect(3000, "hoe", 0);
    }

    [Test]
    public void DiThatTakesItsLevelAtTimeZero_IsSetUpInTime()
    {
        var chip = new Chip(Ks7308Part.Part, options: "power_up=skip");
        chip.At(0, ("wck", 0), ("wen", 0), ("di", 7));
        chip.At(1, ("wck", 1));
        chip.ExpectStored(2, 0, 7);
        chip.ExpectFindings();
    }

    [Test]
    public void ClockThatIsTiedOff_IsBlamedForNothing([Values("wck", "rck")] string running)
    {
        var board = new Board();
        board.Send(Frames.Write(), clocked: false);
        for (var cycle = 0; cycle < 30; cycle++)
        {
            board.Set(("hd", cycle / 5 % 2), ("wen", cycle / 5 % 2));
            board.Tick(running);
        }

        board.Chip.ExpectFindings();
    }
}
