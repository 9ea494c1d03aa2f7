using System.Runtime.CompilerServices;
using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>
/// The dynamic cells. A page, which is part of a row, takes memory only once it differs from its initial contents. The
/// indexer gives the cells as they are stored. Reads and writes through the pins also apply the injected faults.
/// </summary>
internal sealed class CellArray(int rows, int columns, uint planes, InitialContents initial, CellFaults? faults)
{
    private const int InPage = CellPage.Cells - 1;

    private readonly CellPage[]?[] stored = new CellPage[rows][];

    /// <summary>What corrupted the cells of each row that still had their initial contents.</summary>
    private readonly Origin?[] lost = new Origin?[rows];

    public Cell this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => stored[row] is { } pages && pages[PageOf(column)].TryGet(column & InPage, planes, out var cell)
            ? cell
            : Initial(row, column);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => (stored[row] ??= new CellPage[PageOf(columns + InPage)])[PageOf(column)].Set(column & InPage, planes, value);
    }

    /// <summary>Every number that an address with unknown bits could be.</summary>
    public static IEnumerable<int> Candidates(Word address)
    {
        for (var bits = address.Unknown; ; bits = (bits - 1) & address.Unknown)
        {
            yield return (int)((address.Value & ~address.Unknown) | bits);
            if (bits == 0)
            {
                yield break;
            }
        }
    }

    /// <summary>See <see cref="CellFaults.Row"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ReachedRow(int row) => faults?.Row(row) ?? row;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ReachedColumn(int column) => faults?.Column(column) ?? column;

    /// <summary>A cell with its stuck bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Cell Read(int row, int column)
    {
        var cell = this[row, column];
        return faults is null ? cell : cell with { Word = faults.Read((row * columns) + column, cell.Word) };
    }

    /// <summary>
    /// Stores some data bits of a cell. If all bits are written with known values, the old word need not be read.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(int row, int column, uint bits, Cell cell) => this[row, column] =
        bits == planes && cell.Unknown == 0 ? new(cell.Word) : this[row, column].With(bits, cell);

    /// <summary>See <see cref="CellFaults.Written"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Cell Written(Cell cell, uint bits) =>
        faults is null ? cell : cell with { Word = faults.Written(cell.Word, bits) };

    /// <summary>See <see cref="IInspectableMemory.Inspect"/>.</summary>
    public void Inspect(int first, int step, bool hasLeaked, Span<Word?> words)
    {
        for (var (i, address) = (0, first); i < words.Length; i++, address += step)
        {
            var cell = this[address / columns, address % columns];
            var word = (hasLeaked ? cell.Leaked() : cell).Word;
            words[i] = cell.UnsetPlanes == planes ? null : faults?.Read(address, word) ?? word;
        }
    }

    public void Corrupt(int row, Origin origin, uint bits)
    {
        var isWhole = bits == planes || !initial.IsKnown;
        if (isWhole)
        {
            lost[row] ??= origin;
        }

        for (var column = 0; column < columns && !(isWhole && stored[row] is null); column++)
        {
            Corrupt(row, column, origin, bits);
        }
    }

    public void Corrupt(int row, int column, Origin origin, uint bits) =>
        Change(row, column, this[row, column].Corrupt(origin, bits));

    public void Leak(int row)
    {
        for (var column = 0; column < columns; column++)
        {
            Change(row, column, this[row, column].Leaked());
        }
    }

    public bool HoldsKnownBits(int row)
    {
        var column = 0;
        while (column < columns && this[row, column].Unknown == planes)
        {
            column++;
        }

        return column < columns;
    }

    private static int PageOf(int column) => (int)((uint)column / CellPage.Cells);

    private void Change(int row, int column, Cell cell)
    {
        if (cell != this[row, column])
        {
            this[row, column] = cell;
        }
    }

    private Cell Initial(int row, int column) => new Cell(initial[(row * columns) + column]).Corrupt(lost[row], planes);
}
