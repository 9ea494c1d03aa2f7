using CoSim.Core;

namespace CoSim.Devices.Sdram;

/// <summary>
/// What the cycle log calls each command and word. Each word lasts one clock, so the words' total time gives the bus use.
/// </summary>
internal sealed class SdramCycleTypes(int bankBits, int rowBits, int columnBits, SdramPins pins)
{
    public CycleType Active { get; } = new("active", CycleRole.Other, ("bank", bankBits), ("row", rowBits));

    public WordTypes Read { get; } = new("read", new(bankBits, rowBits, columnBits, pins));

    public WordTypes Write { get; } = new("write", new(bankBits, rowBits, columnBits, pins));

    /// <summary>DQM masks a word whose own line a clock suspend has already ended. Its one value is DQM.</summary>
    public CycleType LateMask { get; } = new("last word read", CycleRole.Uncounted)
    {
        Text = (words, _) => WordLine.Masked(pins, words[0].Value),
    };

    public CycleType BurstTerminate { get; } = new("burst terminate", CycleRole.Other);

    public CycleType Precharge { get; } = new("precharge", CycleRole.Other, ("bank", bankBits));

    public CycleType PrechargeAll { get; } = new("precharge all", CycleRole.Other);

    public CycleType AutoPrecharge { get; } = new("auto precharge", CycleRole.Other, ("bank", bankBits));

    public CycleType AutoRefresh { get; } = new("auto refresh", CycleRole.Refresh);

    public CycleType SelfRefresh { get; } = new("self refresh", CycleRole.Refresh);

    public CycleType LoadMode { get; } = new("load mode register", CycleRole.Other, ("mode", pins.A.Width));

    public CycleType PowerDown { get; } = new("power-down", CycleRole.Other);

    public CycleType ClockSuspend { get; } = new("clock suspend", CycleRole.Other);

    public CycleType[] All =>
    [
        Active, Read.First, Read.PageHit, Read.Next, Write.First, Write.PageHit, Write.Next, BurstTerminate, Precharge,
        PrechargeAll, AutoPrecharge, AutoRefresh, SelfRefresh, LoadMode, PowerDown, ClockSuspend, LateMask,
    ];
}

/// <summary>The words of reads, or those of writes.</summary>
internal sealed class WordTypes(string name, WordLine line)
{
    /// <summary>The first word of the first burst since the row was opened.</summary>
    public CycleType First { get; } = new(name, CycleRole.Access) { Text = line.Text };

    /// <summary>The first word of a later burst in the same row.</summary>
    public CycleType PageHit { get; } = new($"page {name}", CycleRole.PageHit) { Text = line.Text };

    /// <summary>Any later word of a burst.</summary>
    public CycleType Next { get; } = new($"burst {name}", CycleRole.Burst) { Text = line.Text };
}
