using System.Runtime.CompilerServices;
using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>
/// Why bits are unknown. Those from <see cref="FirstViolation"/> on are numbered by <see cref="Provenance"/>.
/// </summary>
internal enum Origin : ushort
{
    NeverWritten,
    WrittenUnknown,
    Poked,
    NoPointer,

    /// <summary>It was written to an SDRAM before its mode register was loaded.</summary>
    NoMode,

    /// <summary>A capture does not show it.</summary>
    Unseen,

    /// <summary>The row held only <c>init=</c> data, and missed its refresh.</summary>
    Lapsed,

    /// <summary>A violation that came after the list of them was full.</summary>
    Unlisted,
    FirstViolation,

    /// <summary>
    /// The bits were never written, because a masked write left them out. This value is for such a write after the list of
    /// them is full.
    /// </summary>
    MaskedOut = FirstViolation + Provenance.MaxListed,
    FirstMaskedOut,
}

/// <summary>A stored word, with the reason for its unknown bits. The reason travels with it wherever it is copied.</summary>
internal readonly record struct Cell(Word Word, Origin Origin = Origin.NeverWritten)
{
    public uint Unknown => Word.Unknown;

    /// <summary>The bits that have held nothing since power-up, as opposed to those that a violation corrupted.</summary>
    public uint UnsetPlanes => Origin is Origin.NeverWritten or >= Origin.MaskedOut ? Unknown : 0u;

    /// <summary>
    /// A register at power-up: unknown. A two-state simulator shows it as a pattern that is not zero, which a bench might
    /// happen to expect.
    /// </summary>
    public static Cell Unset(uint planes) => new(new(0xA5A5_A5A5 & planes, planes));

    /// <summary>This cell with some data bits taken from another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Cell With(uint planes, Cell other) =>
        new(Word.With(planes, other.Word), (other.Unknown & planes) != 0 ? other.Origin : Origin);

    /// <summary>
    /// Makes these data bits unknown, if there is a <paramref name="fault"/>. If they were all unknown already, the cell
    /// keeps its earlier reason.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Cell Corrupt(Origin? fault, uint planes) =>
        fault is { } origin && (planes & ~Unknown) != 0 ? new(Word.Spoil(planes), origin) : this;

    /// <summary>The cell after a weak row has leaked: its known ones have become zeros.</summary>
    public Cell Leaked() => this with { Word = new(Word.Value & Unknown, Unknown) };
}
