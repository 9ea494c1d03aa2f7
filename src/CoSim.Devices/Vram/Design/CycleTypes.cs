using CoSim.Core;
using static CoSim.Core.CycleRole;

namespace CoSim.Devices.Vram;

/// <summary>The cycles as the log names them. Each column access of a page is one.</summary>
internal static class CycleTypes
{
    private const CycleRole PageMiss = CycleRole.Access;

    private static readonly (string, int) Row = ("row", 9), Column = ("column", 9), Tap = ("tap", 9);
    private static readonly (string, int) Data = ("data", 8), Mask = ("mask", 8), Enables = ("enables", 8);

#pragma warning disable format
    public static readonly CycleType RowOpen       = new("row open",               Uncounted, Row);
    public static readonly CycleType Register      = new("register cycle",         Uncounted);

    public static readonly CycleType Read          = new("read",                   PageMiss, Row, Column, Data);
    public static readonly CycleType EarlyWrite    = new("early write",            PageMiss, Row, Column, Data);
    public static readonly CycleType LateWrite     = new("late write",             PageMiss, Row, Column, Data);
    public static readonly CycleType Modify        = new("read-modify-write",      PageMiss, Row, Column, Data);
    public static readonly CycleType MaskedWrite   = new("masked write",           PageMiss, Row, Column, Data, Mask);
    public static readonly CycleType BlockWrite    = new("block write",            PageMiss, Row, Column, Enables, Mask);
    public static readonly CycleType PageRead      = new("page read",              PageHit,  Row, Column, Data);
    public static readonly CycleType PageWrite     = new("page write",             PageHit,  Row, Column, Data);
    public static readonly CycleType PageModify    = new("page read-modify-write", PageHit,  Row, Column, Data);
    public static readonly CycleType PageMasked    = new("page masked write",      PageHit,  Row, Column, Data, Mask);
    public static readonly CycleType PageBlock     = new("page block write",       PageHit,  Row, Column, Enables, Mask);

    public static readonly CycleType LoadMask      = new("load mask register",     Other, Data);
    public static readonly CycleType LoadColour    = new("load colour register",   Other, Data);
    public static readonly CycleType ReadRegister  = new("read register",          Other, Data);
    public static readonly CycleType CounterTest   = new("counter test",           Other, Row, Column, Data);

    public static readonly CycleType RasOnly       = new("RAS-only refresh",       Refresh, Row);
    public static readonly CycleType HiddenRefresh = new("hidden refresh",         Refresh, Row);
    public static readonly CycleType SelfRefresh   = new("self refresh",           Refresh);

    private static readonly CycleType[] ByCycle = [.. Enumerable.Range(0, (int)Cycle.WriteTransfer + 1).Select(Describe)];

    private static CycleType Describe(int cycle) => (Cycle)cycle switch
    {
        Cycle.ReadWrite or Cycle.MaskedReadWrite => RowOpen,
        Cycle.LoadRegister              => Register,
        Cycle.FlashWrite                => new("flash write",                 Other, Row, ("colour", 8), Mask),
        Cycle.Cbr                       => new("CBR refresh",                 Refresh, Row),
        Cycle.CbrReset                  => new("CBRR refresh",                Refresh, Row),
        Cycle.CbrNoReset                => new("CBRN refresh",                Refresh, Row),
        Cycle.CbrStop                   => new("CBRS refresh",                Refresh, Row),
        Cycle.ReadTransfer              => new("read transfer",               Other, Row, Tap),
        Cycle.SplitReadTransfer         => new("split read transfer",         Other, Row, Tap),
        Cycle.MaskedWriteTransfer       => new("masked write transfer",       Other, Row, Tap, Mask),
        Cycle.MaskedSplitWriteTransfer  => new("masked split write transfer", Other, Row, Tap, Mask),
        Cycle.SpecialReadInitialization => new("special read initialization", Other, Row, Tap),
        Cycle.SpecialReadTransfer       => new("special read transfer",       Other, Row, Tap),
        Cycle.PseudoTransfer            => new("pseudo transfer",             Other, Row, Tap),
        Cycle.WriteTransfer             => new("write transfer",              Other, Row, Tap),
        _                               => new("unknown cycle",               Uncounted),
    };
#pragma warning restore format

    /// <summary>What a cycle is taken for as RAS falls.</summary>
    public static CycleType Of(Cycle cycle) => ByCycle[(int)cycle];

    /// <summary>Those that a part has, by its truth table and its features.</summary>
    public static CycleType[] Of(VramDesign design)
    {
        var (pins, decoded) = (design.Pins, new SortedSet<Cycle> { Cycle.Unknown });
        var selectors = pins.Cas.Mask | pins.DtOe.Mask | pins.WeWires | pins.Dsf.Mask;
        for (var levels = selectors; ; levels = (levels - 1) & selectors)
        {
            // SE is one of the other wires.
            decoded.UnionWith([design.Decode(new(levels, 0, 0)), design.Decode(new(levels | ~selectors, 0, 0))]);
            if (levels == 0)
            {
                break;
            }
        }

        CycleType[] If(bool has, params CycleType[] types) => has ? types : [];
        return
        [
            Read, EarlyWrite, LateWrite, Modify, PageRead, PageWrite, PageModify,
            .. If(decoded.Contains(Cycle.MaskedReadWrite), MaskedWrite, PageMasked),
            .. If(design.SamplesDsfAtCas, BlockWrite, PageBlock, LoadMask),
            .. If(decoded.Contains(Cycle.LoadRegister), LoadColour),
            .. If(design.RegisterCyclesOpenARow, ReadRegister),
            .. If(design.HasCounterTest, CounterTest),
            .. decoded.Select(Of).Distinct(), RasOnly, HiddenRefresh,
            .. If(design.SelfRefreshAfter != Time.Never, SelfRefresh),
        ];
    }
}
