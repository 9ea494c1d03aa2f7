using CoSim.Core;
using static CoSim.Core.CycleRole;

namespace CoSim.Devices.Dram;

/// <summary>What the log calls a column access that opens its row, and one later in a page.</summary>
internal sealed class AccessType(CycleType first, CycleType inPage)
{
    public AccessType(string first, string inPage, params (string, int)[] fields)
        : this(new(first, CycleRole.Access, fields), new CycleType(inPage, PageHit, fields))
    {
    }

    public CycleType First => first;

    public CycleType InPage => inPage;
}

/// <summary>The cycles as the log names them. Each column access of a page is one.</summary>
internal sealed class DramCycleTypes
{
    public DramCycleTypes(DramPins pins)
    {
        // Messages give an address at least three digits.
        var bits = Math.Max(9, pins.Address.Width);
        (Row, Column, Data) = (("row", bits), ("column", bits), ("data", pins.In.Width));
        Read = new("read", "page read", Row, Column, Data);
        EarlyWrite = new("early write", "page write", Row, Column, Data);
        LateWrite = new(new("late write", CycleRole.Access, Row, Column, Data), EarlyWrite.InPage);
        Modify = new("read-modify-write", "page read-modify-write", Row, Column, Data);
        CounterTest = new("counter test", Other, Row, Column, Data);
        RowOpen = new("row open", Uncounted, Row);
        Cbr = new("CBR refresh", Refresh, Row);
        RasOnly = new("RAS-only refresh", Refresh, Row);
        HiddenRefresh = new("hidden refresh", Refresh, Row);
    }

    public (string Name, int Width) Row { get; }

    public (string Name, int Width) Column { get; }

    public (string Name, int Width) Data { get; }

    public AccessType Read { get; }

    public AccessType EarlyWrite { get; }

    public AccessType LateWrite { get; }

    public AccessType Modify { get; }

    public CycleType CounterTest { get; }

    public CycleType Unknown { get; } = new("unknown cycle", Uncounted);

    public CycleType RowOpen { get; }

    public CycleType Cbr { get; }

    public CycleType RasOnly { get; }

    public CycleType HiddenRefresh { get; }

    public CycleType SelfRefresh { get; } = new("self refresh", Refresh);

    /// <summary>
    /// All the cycle types of a part: the common ones, its further <paramref name="accesses"/>, and the rest of its truth
    /// table.
    /// </summary>
    public CycleType[] Of(DramDesign design, IEnumerable<CycleType> accesses, IEnumerable<CycleType> selected) =>
    [
        Read.First, EarlyWrite.First, LateWrite.First, Modify.First, Read.InPage, EarlyWrite.InPage, Modify.InPage,
        .. accesses, .. design.HasCounterTest ? [CounterTest] : (CycleType[])[], Unknown, RowOpen, .. selected, RasOnly,
        .. design.HasCbr ? [HiddenRefresh] : (CycleType[])[],
        .. design.HasSelfRefresh ? [SelfRefresh] : (CycleType[])[],
    ];
}
