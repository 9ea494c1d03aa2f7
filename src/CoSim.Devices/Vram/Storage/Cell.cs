using CoSim.Core;

namespace CoSim.Devices.Vram;

/// <summary>
/// Why bits are unknown. Those from <see cref="FirstViolation"/> on are numbered by <see cref="Provenance"/>.
/// </summary>
internal enum Origin : ushort
{
    NeverWritten,
    WrittenUnknown,
    Poked,
    NoPointer,

    /// <summary>A capture does not show it.</summary>
    Unseen,

    /// <summary>The row held only <c>init=</c> data, and missed its refresh.</summary>
    Lapsed,

    /// <summary>A violation that came after the list of them was full.</summary>
    Unlisted,
    FirstViolation,

    /// <summary>Never written, though a masked write reached the word. This one came after the list was full.</summary>
    MaskedOut = FirstViolation + Provenance.MaxListed,
    FirstMaskedOut,
}

/// <summary>
/// A stored word, with the reason for its unknown bits. The reason travels with it through every transfer.
/// </summary>
internal readonly record struct Cell(byte Value, byte Unknown, Origin Origin)
{
    /// <summary>A register at power-up. Its stand-in is not zero, which a two-state bench might happen to expect.</summary>
    public static Cell Unset => new(0xA5, 0xFF, Origin.NeverWritten);

    public Word Word => new(Value, Unknown);

    /// <summary>The bits that have held nothing since power-up, as opposed to those that a violation spoiled.</summary>
    public uint UnsetPlanes => Origin is Origin.NeverWritten or >= Origin.MaskedOut ? Unknown : 0u;

    public static Cell Of(Word word, Origin origin = Origin.NeverWritten) =>
        new((byte)word.Value, (byte)word.Unknown, origin);

    /// <summary>This cell with some bit planes taken from another.</summary>
    public Cell With(uint planes, Cell other) =>
        Of(Word.With(planes, other.Word), (other.Unknown & planes) != 0 ? other.Origin : Origin);

    /// <summary>Makes bit planes unknown. A cell that loses nothing by it keeps its older reason.</summary>
    public Cell Spoil(uint planes, Origin origin) => (planes & ~Unknown) == 0 ? this : Of(Word.Spoil(planes), origin);

    /// <summary>Its known ones have become zeros.</summary>
    public Cell Leaked() => this with { Value = (byte)(Value & Unknown) };

    public Cell SpoilIf(Origin? fault, uint planes = VramDesign.AllPlanes) =>
        fault is { } origin ? Spoil(planes, origin) : this;

    public static void SpoilAll(Span<Cell> cells, Origin origin, uint planes = VramDesign.AllPlanes)
    {
        foreach (ref var cell in cells)
        {
            cell = cell.Spoil(planes, origin);
        }
    }
}
