using System.Runtime.CompilerServices;
using CoSim.Core;
using CoSim.Devices.Dram;

namespace CoSim.Devices.Sdram;

internal enum BankState
{
    /// <summary>
    /// The bank's state is not known: from power-up until its first precharge or ACTIVE. In a capture that starts
    /// mid-run, any command that needs it open or idle shows that it is.
    /// </summary>
    Unknown,

    /// <summary>No row is open. The bank may still be precharging, until tRP is met.</summary>
    Idle,
    RowActive,

    /// <summary>In a burst with auto precharge.</summary>
    Closing,
}

/// <summary>One bank: its state, its row, and when it last took each command.</summary>
internal sealed class Bank
{
    /// <summary>How many written words are remembered. It is more than fit into any chip's tWR.</summary>
    private const int KeptWrites = 8;

    private readonly (Time Time, int Column, uint Planes)[] writes = new (Time, int, uint)[KeptWrites];
    private readonly Storage storage;
    private readonly ArrayShape shape;
    private int newest;

    public Bank(int index, ArrayShape shape, Storage storage, HarmTable harms)
    {
        (Index, this.shape, this.storage, Row) = (index, shape, storage, index * shape.RowsOfBank);
        (RowHarm, ItsActive) = (harms.Add("the row", CorruptRow), $"the ACTIVE of bank {index}");
        Array.Fill(writes, (Time.LongAgo, 0, 0u));
    }

    public int Index { get; }

    public Harm RowHarm { get; }

    /// <summary>Names this bank's ACTIVE, for the message about a command to another bank.</summary>
    public string ItsActive { get; }

    public BankState State { get; set; }

    public bool IsOpen => State >= BankState.RowActive;

    /// <summary>The row that is open, or was last. Rows are numbered through all banks, one bank after another.</summary>
    public int Row { get; set; }

    /// <summary>Null too if the row was opened before a capture began.</summary>
    public int? OpenRow => IsOpen && Activated.Time != Moment.None.Time ? Row : null;

    /// <summary>A capture lacked some bits of <see cref="Row"/>, so no message names it.</summary>
    public bool IsRowUnseen { get; set; }

    /// <summary>
    /// Whether the row may still be open. Its auto precharge came while the mode was unknown, and a full-page burst would
    /// have ignored it.
    /// </summary>
    public bool MayBeOpen { get; set; }

    /// <summary>The open row has had a READ or WRITE.</summary>
    public bool WasAccessed { get; set; }

    /// <summary>The open row has been reported for the maximum of tRAS.</summary>
    public bool IsOverdue { get; set; }

    /// <summary>From when the maximum of tRAS counts.</summary>
    public Time OpenSince { get; set; } = Time.LongAgo;

    public Moment Activated { get; set; } = Moment.None;

    /// <summary>The last word that was written to the open row, and not wholly masked.</summary>
    public Moment Written { get; set; } = Moment.None;

    public Precharge Precharge { get; set; } = new(Moment.None, Time.Zero, PrechargeCause.Command);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void NoteWrite(Moment now, int column, uint planes) =>
        (Written, writes[newest = (newest + 1) & (KeptWrites - 1)]) = (now, (now.Time, column, planes));

    public string CorruptRow(Origin origin)
    {
        storage.Cells.Corrupt(Row, origin, shape.AllPlanes);
        return $"{(IsRowUnseen ? $"The row of bank {Index}" : shape.Name(Row, "Row"))} is now unknown.";
    }

    /// <summary>Corrupts the last word, and any other that was written to the row after <paramref name="since"/>.</summary>
    public string CorruptWrites(Origin origin, Time since)
    {
        since = Time.Max(Time.Min(since, Written.Time - new Time(1)), Activated.Time);
        var lost = writes.Where(write => write.Time > since).ToList();
        lost.ForEach(write => storage.Cells.Corrupt(Row, write.Column, origin, write.Planes));
        var place = IsRowUnseen ? $"bank {Index}" : shape.Name(Row);
        return $"The last {(lost.Count == 1 ? "word" : $"{lost.Count} words")} written to {place} "
            + $"{(lost.Count == 1 ? "is" : "are")} now unknown.";
    }

    /// <summary>Ends the sentence "READ to bank 2 came while".</summary>
    public string Describe(Time now, Time trp) => $"bank {Index} " + State switch
    {
        BankState.RowActive when IsRowUnseen => "had a row open",
        BankState.RowActive => $"had row 0x{Row % shape.RowsOfBank:X3} open",
        BankState.Closing => "was in a burst with auto precharge",
        _ when now < Precharge.Start => "was waiting for its auto precharge",
        _ => now < Precharge.Start + trp ? "was precharging" : "was idle",
    };
}

internal enum PrechargeCause
{
    Command,
    All,
    Read,
    Write,
}

/// <summary>A precharge that begins a <paramref name="Lead"/> after the command or word that causes it.</summary>
internal readonly record struct Precharge(Moment Since, Time Lead, PrechargeCause Cause)
{
    public Time Start => Since.Time + Lead;

    /// <summary>An auto precharge may have to wait for tRAS until then.</summary>
    public Time Earliest { get; init; } = Time.LongAgo;
}
