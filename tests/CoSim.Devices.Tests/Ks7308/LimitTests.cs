using CoSim.Devices.Ks7308;

namespace CoSim.Devices.Tests.Ks7308;

/// <summary>Each row of the AC tables, exactly at its limit and just past it.</summary>
internal sealed class LimitTests
{
    /// <summary>Each diagram is legal but for one span, which it is given. The key is the symbol and a variant.</summary>
    private static readonly Dictionary<string, Action<Chip, double>> Diagrams = new()
    {
#pragma warning disable format
        ["tcpw WCK"]  = (chip, span) => Toggle(chip, "wck", 1, 1000, 1025, 1000 + span),
        ["tcpw RCK"]  = (chip, span) => Toggle(chip, "rck", 1, 1000, 1025, 1000 + span),
        ["tchp WCK"]  = (chip, span) => Toggle(chip, "wck", 1, 1000, 1000 + span, 1100),
        ["tchp RCK"]  = (chip, span) => Toggle(chip, "rck", 1, 1000, 1000 + span, 1100),
        ["tclp WCK"]  = (chip, span) => Toggle(chip, "wck", 1, 1000, 1100 - span, 1100),
        ["tclp RCK"]  = (chip, span) => Toggle(chip, "rck", 1, 1000, 1100 - span, 1100),
        ["tds"]       = (chip, span) => WriteWithDiChangeAt(chip, -span),
        ["tdh"]       = (chip, span) => WriteWithDiChangeAt(chip, span),
        ["tscy"]      = (chip, span) => Frame(chip, sck: [2000, 3000, 4000, 3000 + span]),
        ["twh"]       = (chip, span) => Frame(chip, sck: [2000, 3000, 3000 + span, 5000]),
        ["twl"]       = (chip, span) => Frame(chip, sck: [2000, 3000, 5000 - span, 5000]),
        ["tsds"]      = (chip, span) => Frame(chip, sck: [2000, 3000], si: 3000 - span),
        ["tsdh"]      = (chip, span) => Frame(chip, sck: [2000, 3000], si: 3000 + span),
        ["tscn fall"] = (chip, span) => Frame(chip, sck: [1000 + span, 3000]),
        ["tscn rise"] = (chip, span) => Frame(chip, sck: [500, 1000 + span]),
        ["tshd"]      = (chip, span) => Frame(chip, sck: [2000, 9000 - span]),
        ["tvdh high"] = (chip, rises) => Pulses(chip, "vd", 1, (int)rises, 9),
        ["tvdh low"]  = (chip, rises) => Pulses(chip, "vd", 1, 9, (int)rises),
        ["tweh low"]  = (chip, rises) => Pulses(chip, "wen", 0, (int)rises, 9),
        ["tweh high"] = (chip, rises) => Pulses(chip, "wen", 0, 9, (int)rises),
#pragma warning restore format
    };

    private static IEnumerable<string> Names => Diagrams.Keys;

    [Test]
    public void EveryCheckOfTheDatasheet_HasADiagram() => Assert.That(
        Names.Select(name => RowOf(name).Symbol).Distinct(),
        Is.EquivalentTo(Board.Sheet.Rows.Where(row => row.Kind == "check").Select(row => row.Symbol)));

    [Test]
    public void EveryOutputRowOfTheDatasheet_IsListedAsADelay() => Assert.That(
        Ks7308Part.Part.Delays.Select(delay => (delay.Symbol, delay.Times.Single())),
        Is.EquivalentTo(Board.Sheet.Rows.Where(row => row.Kind == "output")
            .Select(row => (row.Symbol, Time.Ns(row.Max.Value)))));

    [TestCaseSource(nameof(Names))]
    public void AtTheLimit_IsCheckedAndPasses(string name)
    {
        var (row, chip) = (RowOf(name), new Board().Chip);
        Diagrams[name](chip, row.Min.Value);
        chip.ExpectFindings();
        var report = chip.End().Rules.Single(rule => rule.Rule == row.Symbol && rule.Bound == Bound.Min);
        Assert.That(report.Checked, Is.Positive);
        Assert.That((report.Limit, report.Worst), Is.EqualTo((Span(row, row.Min.Value), Span(row, row.Min.Value))));
    }

    [TestCaseSource(nameof(Names))]
    public void JustPastTheLimit_IsOneViolation(string name)
    {
        var (row, chip) = (RowOf(name), new Board().Chip);
        Diagrams[name](chip, JustPast(row));

        // With a hold time of zero, DI changing too soon means changing before the edge.
        var broken = name == "tdh" ? RowOf("tds") : row;
        chip.ExpectFindings(broken.Symbol);
        var finding = chip.Findings.Single();
        Assert.That(
            (finding.IsWarning, finding.Measured, finding.Limit),
            Is.EqualTo((false, Span(row, Math.Abs(JustPast(row))), Span(broken, broken.Min.Value))));
    }

    [Test]
    public void PastTheLimitBeforeTheFirstResetOrDuringOne_IsNotReported(
        [ValueSource(nameof(Names))] string name, [Values] bool held)
    {
        var chip = new Board(reset: false).Chip;
        chip.At(100, ("rst_n", held ? 0 : 1));
        Diagrams[name](chip, JustPast(RowOf(name)));
        chip.ExpectFindings();
    }

    [Test]
    public void ClockCycleInAFrame_MayBeAsLongAsTheSckPeriodInUse([Values("wck", "rck")] string clock, [Values] bool past)
    {
        var chip = new Board().Chip;
        Frame(chip, sck: [2000, 3000, 4000, 6000, 7000]);
        Toggle(chip, clock, 1, 1500, 1600, 4500 + (past ? Chip.Ps : 0), 4600, 7000);
        chip.ExpectFindings(past ? ["tcpw"] : []);
        Assert.That(chip.End().Violations, Is.Zero);
    }

    [Test]
    public void ClocksStopped_WarnOnceInAFrameAndNotBetweenFrames()
    {
        var board = new Board();
        board.Ticks(2);
        board.Now += 1e6;
        board.Send(Frames.Read);
        board.Chip.ExpectFindings();
        board.Send(Frames.Read, clocked: false);
        board.Chip.ExpectFindings("tcpw", "tcpw");
    }

    [TestCase("tchp RCK", 15, "RCK was high for 15 ns (from 1000 ns), needs 20 ns. DO is unknown until the next HD rise.")]
    [TestCase("tds", 4, "WCK rose 4 ns after DI changed (at 1996 ns), needs 10 ns. Word 0x000 of bank A is now unknown.")]
    [TestCase("tvdh high", 1, "VD was high for 1 RCK rise (from 1000 ns to 1100 ns), needs 4. No stored data is affected.")]
    public void Message_GivesTheEdgesTheLimitAndTheHarm(string name, double span, string message)
    {
        var chip = new Board().Chip;
        Diagrams[name](chip, span);
        Assert.That(chip.Findings.Single().Message, Is.EqualTo(message));
    }

    [Test]
    public void LimitInClocks_ReportsTheFewestRises()
    {
        var chip = new Board().Chip;
        Pulses(chip, "vd", 1, 9, 6);

        Assert.That(
            chip.End().Rules.Where(rule => rule.Clocks is not null).Select(rule => (rule.Rule, rule.Clocks)),
            Is.EqualTo([("tvdh", new ClockCounts(4, 6)), ("tweh", new ClockCounts(5, null))]));
    }

    [TestCase("tscn fall")]
    [TestCase("tshd")]
    [TestCase("tsdh")]
    public void SerialEdgesAtOneInstant_AreOneViolation(string name)
    {
        var chip = new Board().Chip;
        Diagrams[name](chip, 0);
        chip.ExpectFindings(RowOf(name).Symbol);
    }

    private static Parameter RowOf(string name) => Board.Sheet.Rows.Single(row => row.Symbol == name.Split(' ')[0]);

    private static double JustPast(Parameter row) => row.Min.Value - (row.Unit == "RCK" ? 1 : Chip.Ps);

    private static Time? Span(Parameter row, double value) => row.Unit == "RCK" ? null : Time.Ns(value);

    private static void Toggle(Chip chip, string pin, int first, params double[] times)
    {
        for (var i = 0; i < times.Length; i++)
        {
            chip.At(times[i], (pin, first ^ (i & 1)));
        }
    }

    private static void WriteWithDiChangeAt(Chip chip, double afterTheEdge)
    {
        chip.At(1000, ("wen", 0));
        chip.At(2000, ("wck", 1));
        chip.At(2000 + afterTheEdge, ("di", 0x155));
    }

    private static void Frame(Chip chip, double[] sck, double si = 500)
    {
        Toggle(chip, "scs_n", 0, 1000, 9000);
        Toggle(chip, "sck", 0, sck);
        chip.At(si, ("si", 1));
    }

    /// <summary>The pin changes on RCK rises, as it does when it comes from a flip-flop.</summary>
    private static void Pulses(Chip chip, string pin, int first, int firstRises, int secondRises)
    {
        Toggle(chip, "rck", 1, [.. Enumerable.Range(0, 40).Select(half => 1000.0 + (half * 50))]);
        Toggle(chip, pin, first, 1000, 1000 + (firstRises * 100), 1000 + ((firstRises + secondRises) * 100));
    }
}
