using CoSim.Devices.Dram;

namespace CoSim.Devices.Tests.Dram;

internal sealed class CellArrayTests
{
    [Test]
    public void EveryCell_ComesBackAsItWasSet([Values(1, 8, 16, 17, 32)] int width, [Values(2, 256)] int columns)
    {
        var (random, planes) = (new Random(width), Word.Ones(width));
        var cells = new CellArray(2, columns, planes, Zeros(), null);
        var expected = new Cell[2, columns];
        for (var step = 0; step < 5000; step++)
        {
            var (row, column, value) = (random.Next(2), random.Next(columns), (uint)random.NextInt64() & planes);
            var unknown = random.Next(20) switch { 0 => planes, 1 => (uint)random.NextInt64() & planes, _ => 0u };
            var origin = (Origin)random.Next((int)Origin.FirstMaskedOut + Provenance.MaxListed);
            cells[row, column] = expected[row, column] = new(new(value, unknown), origin);

            (row, column) = (random.Next(2), random.Next(columns));
            Assert.That(cells[row, column], Is.EqualTo(expected[row, column]), $"step {step}");
        }
    }

    [Test]
    public void FullRowsOf16BitWords_TakeAtMostFiveBytesAWord()
    {
        const int Rows = 256, Columns = 512;
        var (initial, before) = (Zeros(), GC.GetAllocatedBytesForCurrentThread());
        var cells = new CellArray(Rows, Columns, 0xFFFF, initial, null);
        for (var address = 0; address < Rows * Columns; address++)
        {
            cells[address / Columns, address % Columns] = new(new((ushort)address));
        }

        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.InRange(2 * Rows * Columns, 5 * Rows * Columns));
    }

    private static InitialContents Zeros() =>
        new(new SessionRequest([new("tb.chip", "msm5118160", null, "init=zero")]).Resolve(Catalog.Parts)[0]);
}
