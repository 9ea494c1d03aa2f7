using System.Runtime.CompilerServices;

namespace CoSim.Devices.Dram;

/// <summary>
/// Some neighbouring cells of a row, in four bytes each for words of up to 16 bits. Zeroed memory means "not set", so a
/// new page needs no filling.
/// </summary>
internal struct CellPage
{
    public const int Cells = 64;

    private const int Known = 1, Unknown = 2, Mixed = 3;

    /// <summary>
    /// For each cell, a tag and then its value. A tag is the origin, above two bits for how much is known.
    /// </summary>
    private ushort[]? units;

    /// <summary>The unknown bits of each <see cref="Mixed"/> cell, and last their count. Null while there is none.</summary>
    private uint[]? masks;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool TryGet(int index, uint planes, out Cell cell)
    {
        var at = index * Stride(planes);
        if (units is null || units[at] is not (var tag and not 0))
        {
            cell = default;
            return false;
        }

        var value = planes > ushort.MaxValue ? units[at + 1] | ((uint)units[at + 2] << 16) : units[at + 1];
        var unknown = (tag & Mixed) switch { Known => 0u, Unknown => planes, _ => masks![index] };
        cell = new(new(value, unknown), (Origin)(tag >> 2));
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int index, uint planes, Cell cell)
    {
        var (at, value, unknown) = (index * Stride(planes), cell.Word.Value & planes, cell.Unknown & planes);
        var kind = unknown == 0 ? Known : unknown == planes ? Unknown : Mixed;
        units ??= new ushort[Cells * Stride(planes)];
        if (kind == Mixed || masks is not null)
        {
            SetMask(index, kind == Mixed ? unknown : 0);
        }

        (units[at], units[at + 1]) = ((ushort)(((int)cell.Origin << 2) | kind), (ushort)value);
        if (planes > ushort.MaxValue)
        {
            units[at + 2] = (ushort)(value >> 16);
        }
    }

    private static int Stride(uint planes) => planes > ushort.MaxValue ? 3 : 2;

    private void SetMask(int index, uint mask)
    {
        masks ??= new uint[Cells + 1];
        masks[Cells] += Math.Min(mask, 1) - Math.Min(masks[index], 1);
        masks[index] = mask;
        masks = masks[Cells] == 0 ? null : masks;
    }
}
