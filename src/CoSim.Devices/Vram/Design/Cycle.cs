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
    public static readonly Cycles ReadWrite = Of("read and write", Cycle.ReadWrite, Cycle.MaskedReadWrite);
    public static readonly Cycles LoadRegister = Of("register cycles", Cycle.LoadRegister);
    public static readonly Cycles FlashWrite = Of("flash write", Cycle.FlashWrite);
    public static readonly Cycles Cbr = Of("CBR refresh", Cycle.Cbr, Cycle.CbrReset, Cycle.CbrNoReset, Cycle.CbrStop);
    public static readonly Cycles CbrStop = Of("CBRS", Cycle.CbrStop);
    public static readonly Cycles MaskedWriteTransfer = Of("masked write transfer", Cycle.MaskedWriteTransfer);
    public static readonly Cycles InputTransfers =
        Of("pseudo and write transfer", Cycle.PseudoTransfer, Cycle.WriteTransfer);

    public static readonly Cycles SpecialReads =
        Of("special read initialization and transfer", Cycle.SpecialReadInitialization, Cycle.SpecialReadTransfer);

    public static readonly Cycles SplitTransfers =
        Of("split transfers", Cycle.SplitReadTransfer, Cycle.MaskedSplitWriteTransfer);

    public static readonly Cycles Transfers = new(
        Cycle.ReadTransfer.Bit() | (SplitTransfers | MaskedWriteTransfer | SpecialReads | InputTransfers).Bits, "transfers");

    public static readonly Cycles RamCycles = ReadWrite | LoadRegister | FlashWrite;
    public static readonly Cycles RowCycles = new((RamCycles | Transfers).Bits, "cycles that start with CAS high");

    /// <summary>
    /// With no CAS pulse too. A cycle is this or <see cref="Page"/>, or neither once it is a self refresh.
    /// </summary>
    public static readonly Cycles OneAccess = new(1UL << 62, "cycles with at most one column access");

    public static readonly Cycles Page = new(1UL << 63, "page mode");

    public static ulong Bit(this Cycle cycle) => 1UL << (int)cycle;

    public static bool IsIn(this Cycle cycle, Cycles cycles) => (cycles.Bits & cycle.Bit()) != 0;

    private static Cycles Of(string name, params Cycle[] cycles) =>
        new(cycles.Aggregate(0UL, (bits, cycle) => bits | cycle.Bit()), name);
}
