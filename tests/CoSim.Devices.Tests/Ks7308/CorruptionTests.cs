using static CoSim.Devices.Tests.Ks7308.Board;

namespace CoSim.Devices.Tests.Ks7308;

/// <summary>What each fault corrupts, and that each way of turning corruption off keeps the data.</summary>
internal sealed class CorruptionTests
{
    private const string Unknown = "unknown-input";

    private static readonly Signal X = Signal.X;

    /// <summary>Each fault comes in the line that reads 0 to 5, and writes 1 to 5 from its third cycle on.</summary>
    private static readonly Dictionary<string, Fault> Faults = new()
    {
#pragma warning disable format
        ["late DI"]    = new("tds",       Glitch("di", 0, 405, 3, 415),       Written: "12x45", Read: "012345"),
        ["short WCK"]  = new("tchp",      Glitch("wck", 1, 425, 0, 430),      Written: "12xxx", Read: "012345"),
        ["idle WCK"]   = new("tchp",      Glitch("wck", 1, 125, 0, 130),      Written: "12345", Read: "012345"),
        ["short RCK"]  = new("tchp",      Glitch("rck", 1, 325, 0, 330),      Written: "12345", Read: "012xxx"),
        ["X on WCK"]   = new(Unknown,     Glitch("wck", X, 480, 0, 490),      Written: "12xxx", Read: "012345"),
        ["X on RCK"]   = new(Unknown,     Glitch("rck", X, 280, 0, 290),      Written: "12345", Read: "012xxx"),
        ["X on WEN"]   = new(Unknown,     Glitch("wen", X, 410, 0, 430),      Written: "12xxx", Read: "012345"),
        ["X on HD"]    = new(Unknown,     Glitch("hd", X, 410, 0, 430),       Written: "12xxx", Read: "0123xx", Count: 2),
        ["X on VD"]    = new(Unknown,     Glitch("vd", X, 410, 0, 430),       Written: "12345", Read: "012345"),
        ["X on SCSN"]  = new(Unknown,     Glitch("scs_n", X, 410, 1, 430),    Written: "12345", Read: "012345"),
        ["X on RSTN"]  = new(Unknown,     Glitch("rst_n", X, 410, 1, 430),    Written: "12000", Read: "0123xx"),
        ["X on TEST"]  = new(Unknown,     Glitch("test", X, 410, 0, 415),     Written: "xx345", Read: "0123xx"),
        ["test mode"]  = new("test-mode", Glitch("test", 2, 410, 0, 530),     Written: "xxxx5", Read: "0123xx"),
#pragma warning restore format
    };

    private static IEnumerable<string> Names => Faults.Keys;

    [TestCaseSource(nameof(Names))]
    public void VideoFault_CorruptsWhatItCouldHaveTouched(string name)
    {
        var (fault, board) = (Faults[name], new Board("init=zero"));
        Assert.That(Run(board, fault), Is.EqualTo((fault.Written, fault.Read)));
        board.Chip.ExpectFindings([.. Enumerable.Repeat(fault.Rule, fault.Count)]);
    }

    [Test]
    public void VideoFault_CorruptsNothingWhenTurnedOff(
        [ValueSource(nameof(Names))] string name, [Values("waive", "corrupt", "set_checks")] string way)
    {
        var fault = Faults[name];
        var option = way switch { "waive" => $"waive={fault.Rule}", "corrupt" => "corrupt=off", _ => "" };
        var board = new Board($"init=zero {option}");
        board.Chip.SetChecks(board.Now, way != "set_checks");
        Assert.That(Run(board, fault), Is.EqualTo(("12345", "012345")));
        Assert.That(board.Chip.Broken, Has.Count.EqualTo(way == "corrupt" ? fault.Count : 0));
    }

    [Test]
    public void ClockFault_EndsWithItsLine([Values("short WCK", "short RCK")] string name)
    {
        var board = new Board("init=zero");
        Run(board, Faults[name]);
        board.Line();
        board.Write(6, 7, 8, 9, 10);
        ExpectWords(board.Line(), 6, 7);
    }

    [Test]
    public void CorruptedWord_StandsInAsSomethingElse()
    {
        var board = new Board("init=zero");
        Run(board, Faults["late DI"]);
        Assert.That(board.Chip.Peek(board.Now, BankB + 2).Value, Is.Not.EqualTo(3));
    }

    [Test]
    public void UnknownDi_IsReportedOnlyInAWrite_AndCorruptsOnlyItsBits()
    {
        var (board, word) = (new Board(), new Signal(0x100, Unknown: 0x003));
        board.Set(("di", X));
        board.Tick();
        board.Write(1, word, 3, 4, 5);
        board.ExpectStored(0, 1, word, 3);
        board.Chip.ExpectFindings(Unknown);
    }

    [TestCase("si", 20, -500, Unknown)]
    [TestCase("sck", 20, -500, Unknown)]
    [TestCase("scs_n", 55, 500, Unknown)]
    [TestCase("si", 3, 10, "tsdh")]
    [TestCase("si", 55, 10, "tsdh")]
    public void FaultInAWriteFrame_CorruptsItsSettingsUntilTheNextWrite(string pin, int bit, double offset, string rule)
    {
        var board = Numbered();
        board.Chip.At(board.RiseOf(bit) + offset, (pin, X));
        board.Send(Frames.Write(read: 100));
        Assert.That(board.Status(), Is.EqualTo("xx"));
        board.Vd();
        ExpectWords(board.Line(), X, X);
        board.Write(1, 2, 3, 4, 5);
        board.ExpectStored(BankB, X);
        board.Program(Frames.Write(read: 100));
        ExpectWords(board.Line(1), Number(BankB + 100));
        board.Chip.ExpectFindings(rule);
    }

    [TestCase("", "xx")]
    [TestCase("corrupt=off", "01")]
    [TestCase("waive=tsdh", "01")]
    public void FaultInAWriteFrame_FollowsTheOptions(string options, string status)
    {
        var board = new Board(options);
        board.Chip.At(board.RiseOf(20) + 10, ("si", 1));
        board.Send(Frames.Write());
        Assert.That(board.Status(), Is.EqualTo(status));
    }

    [Test]
    public void FaultInARead_CorruptsOnlyTheRestOfThatReply()
    {
        var board = new Board();
        board.Chip.At(board.RiseOf(10) + 100, ("sck", 0));
        Assert.That(board.Send(Frames.Read, bits: 14), Is.EqualTo("zzzzzzzz000xxx"));
        Assert.That(board.Status(), Is.EqualTo("00"));
        board.Chip.ExpectFindings("twh");
    }

    [Test]
    public void UnknownVd_CorruptsAWaitingWrite()
    {
        var board = Numbered();
        board.Send(Frames.Write(read: 100));
        board.Set(("vd", X));
        board.Tick();
        board.Vd();
        ExpectWords(board.Line(1), X);
    }

    [Test]
    public void TestMode_ActsWithoutAClock_AndLeavesTheCountersAndTheSerialPortRunning([Values(1, 2, 3)] int mode)
    {
        var board = Numbered();
        board.Tick();
        board.Set(("test", mode));
        board.Chip.Expect(board.Now + 1, "dout", X);
        board.Now += 10;
        board.ExpectStored(1023, X, X);
        board.Chip.Poke(board.Now, 102, 55);
        board.Chip.Poke(board.Now, 100, 55);
        board.Program(Frames.Write(read: 100));
        ExpectWords(board.Line(), X, X);
        board.Set(("test", 0));
        ExpectWords(board.Ticks(1), 55);
        board.Chip.ExpectFindings("test-mode");
    }

    [Test]
    public void TestModeEnteredWhileChecksArePaused_IsReportedAfterwards()
    {
        var board = new Board();
        board.Chip.SetChecks(board.Now, false);
        board.Set(("test", 1));
        board.Tick();
        board.Chip.SetChecks(board.Now, true);
        board.Line();
        board.Chip.ExpectFindings("test-mode");
    }

    private static Action<Chip, double> Glitch(string pin, Signal bad, double from, Signal good, double to) => (chip, at) =>
    {
        chip.At(at + from, (pin, bad));
        chip.At(at + to, (pin, good));
    };

    private static (string Written, string Read) Run(Board board, Fault fault)
    {
        for (var word = 0; word < 6; word++)
        {
            board.Chip.Poke(board.Now, word, word);
        }

        for (var word = 1; word <= 5; word++)
        {
            board.Chip.At(board.Now + 100 + (word * 100), ("wen", 0), ("di", word));
        }

        board.Chip.At(board.Now + 700, ("wen", 1));
        fault.Draw(board.Chip, board.Now);
        var read = board.Line(12)[..6];
        var written = Enumerable.Range(BankB, 5).Select(address => (Signal)board.Chip.Peek(board.Now, address));
        return (Digits(written), Digits(read));
    }

    private static string Digits(IEnumerable<Signal> words) =>
        string.Concat(words.Select(word => word.Unknown == 0 ? $"{word.Value}" : "x"));

    private sealed record Fault(string Rule, Action<Chip, double> Draw, string Written, string Read, int Count = 1);
}
