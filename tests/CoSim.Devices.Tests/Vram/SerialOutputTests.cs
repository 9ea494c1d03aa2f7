using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Vram;

[TestFixture(Km, 6)]
[TestFixture(Km, 8)]
[TestFixture(Hm, 10)]
[TestFixture(Hm, 15)]
[TestFixture(Hm53461, 10)]
[TestFixture(Hm53461, 15)]
internal sealed class SerialOutputTests(string part, int grade)
{
    private RamBench b;

    [SetUp]
    public void FillTheRow() => b = new RamBench(part, grade).Fill(Row);

    [TearDown]
    public void EveryDiagramIsLegal() => b.ExpectFindings();

    [Test]
    public void AtFullSpeed_AFlopOnScGetsThePreviousWord()
    {
        var period = b.Min("tSCC");
        b.Transfer().Sc(0, 10).Sc(period, 10).Sc(2 * period, 10).Expect(period, "sdq", Pattern(Row, Column))
            .Expect(2 * period, "sdq", Pattern(Row, Column + 1));
    }

    [Test]
    public void TurningToOutput_ShowsNoWordBeforeTheFirstSc() =>
        b.TurnIn().Dt().Ras().Cas().Sc(1000).Expect(1000 - Ps, "sdq", b.IsKm ? Signal.Z : Signal.X)
            .Expect(1000, "sdq", Signal.X).ExpectFrom(1000 + b.Max("tSCA"), "sdq", Pattern(Row, Column));

    [Test]
    public void UnknownWindow_StandsInAsNeitherNeighbour() => Assert.That(
        b.Transfer().Clock(1).Sc(0).Chip.DriveAt(b.Origin + 11, "sdq").Word.Value,
        Is.Not.AnyOf(Pattern(Row, Column) & b.Ones, Pattern(Row, Column + 1) & b.Ones));
}
