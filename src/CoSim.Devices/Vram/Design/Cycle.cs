using System.Runtime.CompilerServices;
using CoSim.Core;

namespace CoSim.Devices.Vram;

/// <summary>What a RAS fall starts: a row of a part's truth table.</summary>
internal enum Cycle
{
    /// <summary>A pin that selects the cycle was X or Z.</summary>
    Unknown,

    /// <summary>Also a RAS-only refresh, which is the same cycle with no CAS pulse.</summary>
    ReadWrite,
    MaskedReadWrite,
    LoadRegister,
    FlashWrite,

    /// <summary>CAS-before-RAS refresh with no option. A hidden refresh is a CBR too.</summary>
    Cbr,
    CbrReset,
    CbrNoReset,
    CbrStop,

    ReadTransfer,
    SplitReadTransfer,
    MaskedWriteTransfer,
    MaskedSplitWriteTransfer,
    SpecialReadInitialization,
    SpecialReadTransfer,
    PseudoTransfer,
    WriteTransfer,
}

/// <summary>What a CAS fall reaches.</summary>
internal enum Target
{
    None,
    Word,
    Block,
    MaskRegister,
    ColourRegister,

    /// <summary>The start address of the serial port.</summary>
    Tap,
}

/// <summary>The sets of cycles that rules apply to.</summary>
internal static class During
{
    public static readonly Cycles ReadWrite = new(Cycle.ReadWrite.Bit() | Cycle.MaskedReadWrite.Bit());
    public static readonly Cycles LoadRegister = new(Cycle.LoadRegister.Bit());
    public static readonly Cycles FlashWrite = new(Cycle.FlashWrite.Bit());
    public static readonly Cycles CbrStop = new(Cycle.CbrStop.Bit());
    public static readonly Cycles Cbr =
        CbrStop | new Cycles(Cycle.Cbr.Bit() | Cycle.CbrReset.Bit() | Cycle.CbrNoReset.Bit());
    public static readonly Cycles MaskedWriteTransfer = new(Cycle.MaskedWriteTransfer.Bit());
    public static readonly Cycles InputTransfers = new(Cycle.PseudoTransfer.Bit() | Cycle.WriteTransfer.Bit());
    public static readonly Cycles SpecialReads =
        new(Cycle.SpecialReadInitialization.Bit() | Cycle.SpecialReadTransfer.Bit());
    public static readonly Cycles SplitTransfers = new(Cycle.SplitReadTransfer.Bit() | Cycle.MaskedSplitWriteTransfer.Bit());

    public static readonly Cycles Transfers =
        new Cycles(Cycle.ReadTransfer.Bit()) | SplitTransfers | MaskedWriteTransfer | SpecialReads | InputTransfers;

    public static readonly Cycles RamCycles = ReadWrite | LoadRegister | FlashWrite;

    /// <summary>Those that start with CAS high.</summary>
    public static readonly Cycles RowCycles = RamCycles | Transfers;

    /// <summary>
    /// At most one column access. A cycle is this or <see cref="Page"/>, or neither once it is a self refresh.
    /// </summary>
    public static readonly Cycles OneAccess = new(1UL << 62);

    public static readonly Cycles Page = new(1UL << 63);

    public static ulong Bit(this Cycle cycle) => 1UL << (int)cycle;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsIn(this Cycle cycle, Cycles cycles) => (cycles.Bits & cycle.Bit()) != 0;
}
