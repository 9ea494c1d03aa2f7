using System.Runtime.CompilerServices;
using CoSim.Core;
using CoSim.Devices.Dram;

namespace CoSim.Devices.Sdram;

/// <summary>The burst under way: how a READ or WRITE starts it, which word each clock moves, and how it ends.</summary>
internal sealed class Bursts
{
    private readonly SdramDesign design;
    private readonly SdramPins pins;
    private readonly DeviceContext context;
    private readonly Storage storage;
    private readonly Clock clock;
    private readonly CommandChecker commands;
    private readonly ModeRegister mode;
    private readonly Banks banks;
    private readonly WritePath writes;
    private readonly Spacing tRCD;
    private readonly Spacing? readToWrite;
    private readonly Check unmasked;

    /// <summary>A capture that starts mid-run does not show which rows are open.</summary>
    private readonly bool isMidRun;
    private Burst burst;

    /// <summary>The burst has moved a word at this clock.</summary>
    private bool hasMoved;

    public Bursts(
        SdramDesign design, SdramTable table, DeviceContext context, Storage storage, Clock clock, CommandChecker commands,
        HarmTable harms, ModeRegister mode, Banks banks)
    {
        (this.design, pins, this.context, this.storage) = (design, design.Pins, context, storage);
        (this.clock, this.commands, this.mode, this.banks) = (clock, commands, mode, banks);
        (Reads, writes) = (new(pins, context, storage, mode, clock), new(pins, context, storage, clock));
        (tRCD, readToWrite) =
            (Spacing.Of("tRCD", table, context, clock)!, Spacing.Of("read-to-write", table, context, clock));
        (unmasked, isMidRun) = (context.Check(SdramRules.UnmaskedPrecharge), !context.Settings.Capture.IsFromPowerUp);
        DataHarm = harms.Add("the word", origin => writes.Corrupt(origin, writes.Planes));
        MaskHarm = harms.Add("the word", origin => hasMoved && burst.IsWrite ? writes.Corrupt(origin, design.Shape.AllPlanes)
            : Reads.CorruptMasked(origin) ? "The word that it masks is unknown."
            : Harm.Nothing);
    }

    public ReadPipeline Reads { get; }

    /// <summary>What a violation on DQ at this clock corrupts.</summary>
    public Harm DataHarm { get; }

    /// <summary>What a violation on DQM at this clock corrupts.</summary>
    public Harm MaskHarm { get; }

    public bool IsBusy
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => burst.Bank is not null || Reads.IsBusy;
    }

    public bool IsReading
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => burst is { Bank: not null, IsWrite: false } || Reads.IsBusy;
    }

    /// <summary>
    /// Whether a burst may still be running, because one of unknown length has begun since the last refresh.
    /// </summary>
    public bool MayBeBusy { get; set; }

    /// <summary>Comes first at each clock that is not suspended. It ends a burst whose last word has moved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void BeginClock()
    {
        hasMoved = false;
        Reads.NoteClock(clock.Now);
        if (burst is { Bank: not null, Left: 0 })
        {
            End(burst.LastWord);
        }
    }

    /// <summary>A READ or WRITE.</summary>
    public void Start(in Command command)
    {
        var (bank, isWrite) = (banks[command.Bank], command.Kind == CommandKind.Write);
        if (isMidRun && bank.State == BankState.Unknown)
        {
            (bank.State, bank.IsRowUnseen) = (BankState.RowActive, true);
        }

        var forbidden = bank.State != BankState.RowActive && !bank.MayBeOpen ? banks.Describe(bank)
            : command.HasA10 && mode.IsFullPage && design.ForbidsFullPageAutoPrecharge
                ? "the burst length was a full page, which forbids auto precharge"
            : Uninterruptible();
        End(clock.Now);
        mode.Use(command);
        (burst.Bank, burst.Row, burst.IsWrite, burst.Started) = (bank, bank.OpenRow, isWrite, clock.Now);
        (burst.First, burst.Moved, burst.Fault) = (pins.ColumnOf(command.Address), 0, null);
        burst.Left = isWrite && mode.WritesOneWord ? 1 : mode.IsFullPage ? long.MaxValue : mode.BurstLength;
        (burst.IsPageHit, burst.Logged) =
            (bank.WasAccessed, WordLine.BeforeBurst(burst.Left == long.MaxValue ? 0 : (uint)burst.Left));
        (bank.WasAccessed, MayBeBusy) = (true, mode.IsUnseen);
        if (bank.IsOpen && command.HasA10 && !mode.IsFullPage)
        {
            bank.State = BankState.Closing;
        }

        commands.Judge(forbidden, bank.IsOpen || !isWrite ? commands.Harm : null);
        if (bank.IsOpen)
        {
            commands.Require(tRCD, bank.Activated, "its ACTIVE", commands.Harm);
        }

        if (isWrite)
        {
            Reads.Cancel();
            commands.Require(readToWrite, Reads.LastWord, "the last word of a READ", null);
            if (Reads.IsAboutToDrive)
            {
                ReportUnmaskedRead(command);
            }
        }
    }

    /// <summary>BURST TERMINATE. With no burst under way it is a NOP.</summary>
    public void Terminate()
    {
        var forbidden = burst.Bank is not { } bank ? null
            : bank.State == BankState.Closing ? banks.Describe(bank)
            : design.TerminatesOnlyFullPages && !mode.IsFullPage
                ? $"bank {bank.Index} was in a burst of {mode.BurstLength}, and only a full page can be terminated"
            : null;
        commands.Judge(forbidden, null);
        End(clock.Now);
    }

    /// <summary>PRECHARGE ends a burst in a bank that it closes. If that is a write, this clock uses DQM too.</summary>
    public void Precharge(in Command command, in Pins levels)
    {
        var endsBurst = burst.Bank is { } bank && (command.HasA10 || command.Bank == bank.Index);
        var isRecovered = banks.Precharge(command, endsBurst || !design.HasConcurrentPrecharge ? Uninterruptible() : null);
        if (endsBurst && burst.IsWrite)
        {
            commands.Current = command with { Wires = command.Wires | pins.Dqm.Mask };
            if (isRecovered && pins.PlanesOf(~levels[pins.Dqm].Value) != 0 && !unmasked.WarnsSilently())
            {
                WarnOfUnmasked(command);
            }
        }

        if (endsBurst)
        {
            End(clock.Now);
        }
    }

    /// <summary>Comes after the command. It moves this clock's words, and returns the wires that they used.</summary>
    public ulong Transfer(in Pins levels)
    {
        var wires = 0UL;
        if (burst is { Bank: { } writing, IsWrite: true })
        {
            var column = NextColumn();
            Log(column, writes.Write(writing, burst.Row, column, Fault, levels));
            wires = pins.Dqm.Mask | ((ulong)writes.Planes << pins.Dq.Offset);
        }

        Reads.Shift(clock.Now.Time);
        if (burst is { Bank: not null, IsWrite: false })
        {
            Fetch();
        }

        return Reads.Mask(levels) ? wires | pins.Dqm.Mask : wires;
    }

    /// <summary>
    /// Comes before a clock with DQM high ends the log's last line. At CAS latency 3, the word that it masks is the one
    /// that the clock before has read.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void LogMaskOfLastWord(in Pins levels)
    {
        if (Reads.AwaitsMask)
        {
            LogLateMask(levels[pins.Dqm].Value);
        }
    }

    /// <summary>Comes after a <see cref="Transfer"/> that used DQM, if that was not low.</summary>
    public void LogMaskOfThisWord(in Pins levels)
    {
        if (hasMoved && (burst.IsWrite || !Reads.AwaitsMask))
        {
            context.Cycles.Detail |= levels[pins.Dqm].Value;
        }
    }

    /// <summary>A suspended clock moves no word.</summary>
    public void Suspend() => hasMoved = false;

    /// <summary>Corrupts this clock's word and the rest of the burst.</summary>
    public string Corrupt(Origin origin)
    {
        if (burst.Bank is null)
        {
            return Harm.Nothing;
        }

        burst.Fault ??= origin;
        if (hasMoved && burst.IsWrite)
        {
            writes.Corrupt(origin, writes.Planes);
        }
        else if (hasMoved)
        {
            Reads.CorruptNewest(origin);
        }

        return $"The words that the burst {(burst.IsWrite ? "writes" : "reads")} are unknown.";
    }

    private Origin? Fault
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => burst.Fault ?? mode.Fault ?? clock.Fault;
    }

    /// <summary>The state that forbids a READ, WRITE or PRECHARGE to any bank, if the chip is in it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private string? Uninterruptible() =>
        !design.HasConcurrentAutoPrecharge && burst.Bank is { State: BankState.Closing } bank
            ? banks.Describe(bank)
            : null;

    /// <summary>The makers forbid it even if the controller lets go in time, as the two also meet inside the chip.</summary>
    private void ReportUnmaskedRead(in Command command) => context.Check(Rule.Contention).Fail(
        clock.Now.Time, $"{command} came one clock before a word of a READ. Raise DQM on the clock before the WRITE.");

    private void WarnOfUnmasked(in Command command) =>
        unmasked.Fail(clock.Now.Time, $"{command} cut a write burst short, and DQM did not mask that clock. "
            + "The model writes no word there, but the datasheet asks for the mask.");

    /// <summary>
    /// Ends the burst. A write's recovery time runs from <paramref name="since"/>: its last word, or the command that cut
    /// it short.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void End(Moment since)
    {
        if (burst.Bank is { State: BankState.Closing } bank)
        {
            var (cause, from) = burst.IsWrite ? (PrechargeCause.Write, since) : (PrechargeCause.Read, burst.Started);
            banks.AutoPrecharge(bank, cause, from, mode.IsLoaded && !mode.IsUnseen);
            bank.MayBeOpen = mode.IsUnseen && !design.ForbidsFullPageAutoPrecharge;
        }

        burst.Bank = null;
    }

    /// <summary>A burst goes round a block of columns that is aligned to its length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextColumn()
    {
        var (first, wrap, step) = (burst.First, mode.BurstLength - 1, burst.Moved);
        (burst.Moved, burst.Left, burst.LastWord, hasMoved) = ((step + 1) & wrap, burst.Left - 1, clock.Now, true);
        return storage.Cells.ReachedColumn((first & ~wrap) | ((mode.IsInterleaved ? first ^ step : first + step) & wrap));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Fetch()
    {
        var (column, fault, planes) = (NextColumn(), Fault, design.Shape.AllPlanes);
        var cell = burst.Row is { } row ? storage.Cells.Read(row, column).Corrupt(fault, planes) : Cell.Unset(planes);
        if (!mode.IsUnseen)
        {
            Reads.Add(cell, fault is null ? burst.Row : null, column);
        }

        Log(column, cell.Word);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Log(int column, Word data)
    {
        var row = burst.Row is { } open ? new Word((uint)open & pins.RowBits) : new(0, pins.RowBits);
        var types = burst.IsWrite ? design.Types.Write : design.Types.Read;
        var type = burst.Logged >= WordLine.NextWord ? types.Next : burst.IsPageHit ? types.PageHit : types.First;
        context.Cycles.Begin(clock.Now.Time, type, new((uint)burst.Bank!.Index), row, new((uint)column), data);
        context.Cycles.Detail = burst.Logged += WordLine.NextWord;
    }

    private void LogLateMask(uint dqm)
    {
        if (hasMoved)
        {
            context.Cycles.Detail |= dqm;
            return;
        }

        context.Cycles.End(clock.Now.Time);
        context.Cycles.Note(clock.Now.Time, design.Types.LateMask, new(dqm));
    }

    private struct Burst
    {
        /// <summary>Null once the burst has ended.</summary>
        public Bank? Bank;

        /// <summary>Null if the bank has no row open.</summary>
        public int? Row;
        public bool IsWrite;
        public Moment Started, LastWord;
        public int First, Moved;
        public long Left;
        public Origin? Fault;

        /// <summary>It decides what the cycle log calls the burst's first word.</summary>
        public bool IsPageHit;

        /// <summary>The detail of the last <see cref="WordLine"/>.</summary>
        public uint Logged;
    }
}
