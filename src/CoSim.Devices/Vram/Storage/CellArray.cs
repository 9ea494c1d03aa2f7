using CoSim.Core;

namespace CoSim.Devices.Vram;

/// <summary>
/// The dynamic cells. A row gets its initial contents when it is first touched, so an instance starts fast.
/// </summary>
internal sealed class CellArray(int rows, int columns, InitialContents initial)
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
