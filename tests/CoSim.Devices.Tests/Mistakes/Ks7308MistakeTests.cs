using CoSim.Devices.Tests.Captures;
using CoSim.Devices.Tests.Ks7308;

namespace CoSim.Devices.Tests.Mistakes;

internal sealed class Ks7308MistakeTests
{
    [TestCase(0x00, "sets neither RE nor WE", false)]
    [TestCase(0x54, "is for group 5", false)]
    [TestCase(0x20, "is for group 2", true)]
    public void FrameThatDoesNothing_SaysWhy(int smod, string why, bool isReversed)
    {
        var board = new Board();
        board.Send([smod]);
        var said = board.Chip.Said().Single();

        Assert.That(said, Does.StartWith($"ignored-frame: SMOD 0x{smod:X2} {why}"));
        Assert.That(said.Contains("most significant bit first"), Is.EqualTo(isReversed));
    }

    [Test]
    public void ReadFrame_AndOneWithNoWholeSmod_AreNotIgnoredFrames()
    {
        var board = new Board();
        board.Send(Frames.Read);
        board.Send([0], bits: 7);

        Assert.That(board.Chip.Said(), Is.Empty);
    }

    [TestCase("none", "VD never moved")]
    [TestCase("before", "no rise of VD after it")]
    [TestCase("between", null)]
    public void Write_ThatStillWaits_WarnsIfNoneWasEverLoaded(string vd, string? why)
    {
        var board = new Board();
        if (vd == "between")
        {
            board.Send(Frames.Write());
        }

        if (vd != "none")
        {
            board.Vd();
        }

        board.Send(Frames.Write(read: 5));

        Assert.That(board.Chip.Said(), why is null ? Is.Empty : Has.One.Items.And.One.Match($"^never-loaded: .*{why}"));
    }

    [Test]
    public void Capture_ThatStartsMidRun_OrLacksVd_CannotSayThatNoneWasLoaded()
    {
        var board = new Board();
        board.Send(Frames.Write());
        board.Chip.End();
        var capture = Probing.Of(board.Chip.Part, "", board.Chip.Steps);

        Assert.That(capture.Findings(), Has.One.Items.And.One.StartWith("never-loaded"));
        Assert.That(capture.From(500).Findings(), Is.Empty);
        Assert.That((capture with { Missing = capture.Pin("vd").Mask | capture.Pin("test").Mask }).Findings(), Is.Empty);
    }

    [TestCase(3u, true, "test")]
    [TestCase(2u, true, "test[1]")]
    [TestCase(3u, false, null)]
    public void OpenTestPin_OfAChipInUse_IsNamed(uint open, bool isClocked, string? name)
    {
        var board = new Board();
        board.Chip.At(0, ("test", new(0, open, IsDriven: false)));
        board.Ticks(isClocked ? 2 : 0);

        Assert.That(board.Chip.Said(), name is null ? Is.Empty : Has.One.Items.And.One.StartWith($"open-pin: {name} was X"));
    }

    /// <summary>A line writes words 0x102 to 0x106 once the settings are loaded.</summary>
    [TestCase(0x101, "", true)]
    [TestCase(0x102, "", false)]
    [TestCase(0x106, "", false)]
    [TestCase(0x107, "", true)]
    [TestCase(0x107, "init=zero", false)]
    [TestCase(0x107, "waive=unknown-read", false)]
    public void Line_ThatStartsOutsideTheWrittenWords_Warns(int start, string options, bool warns)
    {
        var board = new Board(options);
        WriteLine(board);
        board.Program(Frames.Write(read: start, write: 0x102));
        WriteLine(board);
        board.Line(cycles: 20);
        board.Line();

        Assert.That(board.Chip.Said(), warns
            ? Has.One.Items.And.One.StartWith($"unknown-read: word 0x{start:X3} of bank A was read as unknown")
            : Is.Empty);
    }

    [TestCase(true, "", true)]
    [TestCase(false, "", false)]
    [TestCase(true, "init=zero", false)]
    public void RunThatStoresNothing_WarnsIfDiBroughtVideo(bool hasVideo, string options, bool warns)
    {
        var board = new Board(options);
        board.Line();
        board.Set(("di", hasVideo ? 5 : 0));
        board.Line();

        Assert.That(board.Chip.Said(), warns ? Has.One.Items.And.One.Match("^unknown-read: .*WEN was never") : Is.Empty);
    }

    private static void WriteLine(Board board)
    {
        board.Line();
        board.Write(1, 2, 3, 4, 5);
    }
}
