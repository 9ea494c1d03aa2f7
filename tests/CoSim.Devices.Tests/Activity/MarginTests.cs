using CoSim.Devices.Tests.Ks7308;
using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Activity;

/// <summary>What a margin does to the outputs. Its effect on each limit is tested with the limits.</summary>
internal sealed class MarginTests
{
    [TestCase(Km)]
    [TestCase(Hm)]
    public void ReadData_ComesLaterByTheMargin(string part)
    {
        var bench = new RamBench(part, options: "margin=2").Write(0x5A);

        bench.Ras().Cas().Oe().ExpectFrom(200 + bench.Max("tCAC") + 2, "dq", 0x5A);
    }

    [TestCase(Km)]
    [TestCase(Hm)]
    public void ASerialWord_IsNarrowedAtBothEnds(string part)
    {
        var bench = new RamBench(part, options: "margin=2 corrupt=off").Fill(Row).Transfer(tap: 0);

        bench.Sc(0).ExpectFrom(bench.Max("tSCA") + 2, "sdq", Pattern(Row, 0));
        bench.Sc(100).ExpectUntil(100 + bench.Min("tSOH") - 2, "sdq", Pattern(Row, 0));
    }

    [Test]
    public void AHoldShorterThanTheMargin_EndsAtItsEdge()
    {
        var bench = new RamBench(Km, options: "margin=6 corrupt=off").Fill(Row).Transfer(tap: 0);

        bench.Sc(0).Sc(100).ExpectUntil(100, "sdq", Pattern(Row, 0));
    }

    [TestCase(2, true)]
    [TestCase(2 - Ps, false)]
    public void AReadModifyWrite_KeepsItsDataOnlyWithTheMarginToSpare(double spare, bool isKept)
    {
        var bench = new RamBench(Hm, options: "margin=2 corrupt=off").Write(0x5A);
        var weFalls = 200 + bench.Min("tCWD") + spare;

        bench.Ras().Cas().Oe().We(weFalls).Expect(weFalls + 50, "dq", isKept ? 0x5A : Signal.X);
    }

    [TestCase(42, true)]
    [TestCase(42 - Ps, false)]
    public void LineMemoryData_ComesLaterByTheMargin(double afterRise, bool isValid)
    {
        var board = Board.Numbered("margin=2");
        board.Line(4);
        board.Chip.At(board.Now + 20, ("rck", 1));

        Assert.That(board.Chip.DriveAt(board.Now + 20 + afterRise, "dout").State == DriveState.Data, Is.EqualTo(isValid));
    }

    [Test]
    public void AViolation_SaysThatItsLimitHoldsTheMargin()
    {
        var bench = new RamBench(Km, 6, "margin=0.5").Ras().Next(840).Set(-10, "a", Row).Ras();

        Assert.That(
            bench.Chip.Findings.Single(finding => finding.Rule == "tRP").Message,
            Does.StartWith("RAS was high for 40 ns (from 1800 ns), needs 40.5 ns with the margin of 0.5 ns."));
    }

    [Test]
    public void ABadMargin_IsRefusedWithTheValidRange([Values("-1", "1000.001", "2ns", "1e2", "nan", "")] string text) =>
        Assert.That(
            () => new RamBench(Km, options: $"margin={text}"),
            Throws.TypeOf<InputException>().With.Message.Contains("0 to 1000"));
}
