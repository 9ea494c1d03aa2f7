using System.Runtime.CompilerServices;
using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>The sets of cycles that rules apply to. A family that builds on this one adds its own from bit 16 on.</summary>
[Flags]
internal enum During : uint
{
    None = 0,

    /// <summary>RAS samples the address pins.</summary>
    Addressed = 1,

    /// <summary>Those that start with CAS high.</summary>
    RowCycles = 1 << 1,

    /// <summary>CAS reaches a word of the row.</summary>
    ReadWrite = 1 << 2,

    /// <summary>
    /// Each CAS pulse reaches data, so the cycle can become a page. With no pulse, it is a RAS-only refresh.
    /// </summary>
    Accesses = 1 << 3,

    /// <summary>CAS before RAS, which refreshes the row of the chip's own counter. A hidden refresh is one too.</summary>
    Cbr = 1 << 4,

    /// <summary>The whole row is copied, and CAS puts out no data.</summary>
    Transfers = 1 << 5,

    /// <summary>The address opens no row.</summary>
    Rowless = 1 << 6,

    /// <summary>
    /// The cycle has had at most one column access. A cycle is in this set or in <see cref="Page"/>, and in neither once
    /// it is a self refresh.
    /// </summary>
    OneAccess = 1 << 7,

    Page = 1 << 8,
}

/// <summary>
/// The kind of cycle that a RAS fall starts: a row of the part's truth table. Its value has a bit for each
/// <see cref="During"/> set that it is in.
/// </summary>
internal enum Cycle : uint
{
    /// <summary>A pin that selects the cycle was X or Z.</summary>
    Unknown = 0,
    ReadWrite = During.Addressed | During.RowCycles | During.ReadWrite | During.Accesses,
    Cbr = During.Cbr,
}

internal static class CycleSets
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsIn(this Cycle cycle, During sets) => ((During)cycle & sets) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Enter(this TimingChecker timing, Cycle cycle, During more) =>
        timing.Current = (uint)cycle | (uint)more;
}
