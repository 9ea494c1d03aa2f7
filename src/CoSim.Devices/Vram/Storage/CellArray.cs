using CoSim.Core;

namespace CoSim.Devices.Vram;

/// <summary>
/// The dynamic cells. A row gets its initial contents when it is first touched, so an instance starts fast.
/// The indexer gives the cells as they are. What comes from the pins or goes to them passes the injected faults.
/// </summary>
internal sealed class CellArray(int rows, int columns, InitialContents initial, CellFaults? faults)
{
    private readonly Cell[] cells = GC.AllocateUninitializedArray<Cell>(rows * columns);
    private readonly bool[] isFilled = new bool[rows];

    public Span<Cell> this[int row]
    {
        get
        {
            var span = cells.AsSpan(row * columns, columns);
            if (!isFilled[row])
            {
                Fill(row, span);
            }

            return span;
        }
    }

    /// <summary>See <see cref="CellFaults.Row"/>.</summary>
    public int ReachedRow(int row) => faults?.Row(row) ?? row;

    public int ReachedColumn(int column) => faults?.Column(column) ?? column;

    /// <summary>A cell with its stuck bits.</summary>
    public Cell Read(int row, int column)
    {
        var cell = this[row][column];
        return faults is null ? cell : Cell.Of(faults.Read((row * columns) + column, cell.Word), cell.Origin);
    }

    /// <summary>See <see cref="IInspectableMemory.Inspect"/>. It does not even fill in initial contents.</summary>
    public void Inspect(int first, int step, bool hasLeaked, Span<Word?> words)
    {
        var isStored = isFilled[first / columns];
        for (var (i, address) = (0, first); i < words.Length; i++, address += step)
        {
            var cell = isStored ? cells[address] : initial.IsKnown ? Cell.Of(initial[address]) : Cell.Unset;
            var word = (hasLeaked ? cell.Leaked() : cell).Word;
            words[i] = cell.UnsetPlanes == VramDesign.AllPlanes ? null : faults?.Read(address, word) ?? word;
        }
    }

    /// <summary>What a transfer gets when it asks for the columns from <paramref name="first"/> on.</summary>
    public void Read(int row, int first, Span<Cell> destination)
    {
        this[row].Slice(first, destination.Length).CopyTo(destination);
        for (var i = 0; faults is not null && i < destination.Length; i++)
        {
            destination[i] = Read(row, faults.Column(first + i));
        }
    }

    /// <summary>See <see cref="CellFaults.Written"/>.</summary>
    public Cell Written(Cell cell, uint planes) =>
        faults is null ? cell : Cell.Of(faults.Written(cell.Word, planes), cell.Origin);

    public bool HoldsKnownBits(int row)
    {
        foreach (var cell in this[row])
        {
            if (cell.Unknown != VramDesign.AllPlanes)
            {
                return true;
            }
        }

        return false;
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

    private void Fill(int row, Span<Cell> span)
    {
        isFilled[row] = true;
        for (var column = 0; column < span.Length; column++)
        {
            span[column] = Cell.Of(initial[(row * columns) + column]);
        }
    }
}
