using System.Runtime.CompilerServices;
using CoSim.Core;
using CoSim.Devices.Dram;

namespace CoSim.Devices.Sdram;

/// <summary>Opens and closes the rows, and checks the times between the commands that do so.</summary>
internal sealed class Banks
{
    private readonly SdramDesign design;
    private readonly DeviceContext context;
    private readonly Storage storage;
    private readonly Clock clock;
    private readonly CommandChecker commands;
    private readonly Capture capture;
    private readonly ulong rowWires;
    private readonly Bank[] banks;
    private readonly Spacing tRAS, tRP, tRC, tRRD, tWR;
    private readonly Spacing? tDAL;
    private readonly Check tRASMax;
    private readonly Harm bothRows;
    private readonly Harm[] unrecovered;

    /// <summary>From the last word of a WRITE to its auto precharge, where that is not tWR.</summary>
    private readonly (int Clocks, Time Time)? tWRA;
    private Bank lastActivated;
    private int displacedRow;
    private (Time From, Time Span) lastStall = (Time.LongAgo, Time.Zero);

    /// <summary>No open row passes the maximum of tRAS before this.</summary>
    private Time due = Time.Never;

    public Banks(
        SdramDesign design, SdramTable table, DeviceContext context, Storage storage, Clock clock, CommandChecker commands,
        HarmTable harms)
    {
        (this.design, this.context, this.storage, this.clock, this.commands) = (design, context, storage, clock, commands);
        var settings = context.Settings;
        (capture, rowWires) = (settings.Capture, design.Pins.AddressWires(design.Pins.RowBits));
        Spacing? Of(string name) => Spacing.Of(name, table, context, clock);
        (tRAS, tRP, tRC, tRRD, tWR, tDAL) = (Of("tRAS")!, Of("tRP")!, Of("tRC")!, Of("tRRD")!, Of("tWR")!, Of("tDAL"));
        tRASMax = context.Check(table.RuleOf("tRAS", Bound.Max)!);
        tWRA = table.DelayOf("tWRA", Bound.Min) is { } delay
            ? (table.ClocksOf("tWRA", settings.GradeIndex), settings[delay])
            : null;
        var state = settings.SkipsPowerUp && settings.Capture.IsFromPowerUp ? BankState.Idle : BankState.Unknown;
        banks = [.. Enumerable.Range(0, design.Shape.Banks).Select(i => new Bank(i, design.Shape, storage, harms))];
        Array.ForEach(banks, bank => bank.State = state);
        lastActivated = banks[0];
        bothRows = harms.Add("both rows", CorruptBothRows);
        unrecovered = Array.ConvertAll(
            banks, bank => harms.Add("the last words", origin => bank.CorruptWrites(origin, clock.Now.Time - tWR.Least)));
    }

    public bool HasOpenRow => Array.Exists(banks, bank => bank.IsOpen);

    /// <summary>Whether the auto precharge of a WRITE is still waiting for a clock.</summary>
    public bool IsRecovering
    {
        get
        {
            foreach (var bank in banks)
            {
                if (CountsClocks(bank))
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>Whether every bank has been precharged since power-up.</summary>
    public bool AreKnown => Array.TrueForAll(banks, bank => bank.State != BankState.Unknown);

    /// <summary>From the last word of a WRITE to its auto precharge.</summary>
    private Time WriteRecovery =>
        tWRA is var (clocks, time) ? Time.Max(clock.TimeOf(clocks) + time, tWR.Least) : tWR.Least;

    private int RecoveryClocks => tWRA?.Clocks ?? tWR.Clocks;

    public Bank this[int index] => banks[index];

    public string Describe(Bank bank) => bank.Describe(clock.Now.Time, tRP.Least);

    /// <summary>Reports each row that has been open for too long by <paramref name="now"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Judge(Time now)
    {
        if (now > due)
        {
            JudgeOpenRows(now);
        }
    }

    /// <summary>The checks are on again. A row from before they <paramref name="paused"/> is timed anew.</summary>
    public void Resume(Time paused, Time now)
    {
        foreach (var bank in banks.Where(bank => bank.OpenRow is not null && bank.OpenSince < paused))
        {
            (bank.OpenSince, bank.IsOverdue, due) = (now, false, Time.Min(due, now + tRASMax.Patience));
        }
    }

    /// <summary>Carries out an ACTIVE. Returns the row that was asked for, numbered through all banks.</summary>
    public int Activate(in Command command)
    {
        var (bank, now, other) = (banks[command.Bank], clock.Now, lastActivated);
        var (forbidden, before) = (bank.IsOpen ? Describe(bank) : null, bank.Activated);
        var asked = (bank.Index * design.Shape.RowsOfBank) + (int)command.Address;
        if (bank.IsOpen)
        {
            displacedRow = bank.Row;
            storage.Close(now.Time, bank.Index);
        }

        (bank.State, bank.Row, bank.Activated) = (BankState.RowActive, storage.Cells.ReachedRow(asked), now);
        (bank.WasAccessed, bank.IsOverdue, bank.Written, lastActivated) = (false, false, Moment.None, bank);
        (bank.IsRowUnseen, bank.MayBeOpen, bank.OpenSince) = (capture.JustLacked(rowWires), false, now.Time);
        storage.Open(now.Time, asked, bank.Row, design.Shape.Rows);
        due = Time.Min(due, now.Time + tRASMax.Patience);
        commands.Judge(forbidden, bothRows);
        if (forbidden is null)
        {
            RequirePrecharged(bank, isItsOwn: true, commands.Harm);
            commands.Require(tRC, before, "its last ACTIVE", bank.RowHarm);
        }

        if (other != bank)
        {
            commands.Require(tRRD, other.Activated, other.ItsActive, bank.RowHarm);
        }

        return asked;
    }

    /// <summary>
    /// Carries out a PRECHARGE, which is a NOP for an idle bank. Returns whether tWR was met in every bank.
    /// </summary>
    public bool Precharge(in Command command, string? forbidden)
    {
        var (isRecovered, harm, lastClosed) = (true, (Harm?)null, (Bank?)null);
        var precharge = new Precharge(clock.Now, Time.Zero, command.HasA10 ? PrechargeCause.All : PrechargeCause.Command);
        var holdsIdleBanks = design.HasUninterruptiblePrecharge && command.HasA10 && HasOpenRow;
        var reached = command.HasA10 ? banks : banks.AsSpan(command.Bank, 1);
        foreach (var bank in reached)
        {
            if (bank.MayBeOpen)
            {
                bank.MayBeOpen = false;
                Close(bank, precharge with { Since = Moment.None });
            }
            else if (bank.State == BankState.Closing
                || (bank.State == BankState.Idle && clock.Now.Time < bank.Precharge.Start))
            {
                (forbidden, harm) = (Describe(bank), bank.RowHarm);
            }
            else if (bank.IsOpen)
            {
                commands.Require(tRAS, bank.Activated, command.HasA10 ? bank.ItsActive : "its ACTIVE", bank.RowHarm);
                isRecovered &= commands.Require(tWR, bank.Written, "the last word written", unrecovered[bank.Index]);
            }
            else if (design.HasUninterruptiblePrecharge && !(lastClosed?.Precharge.Start >= bank.Precharge.Start))
            {
                lastClosed = bank;
            }
        }

        if (lastClosed is not null && forbidden is null)
        {
            RequirePrecharged(lastClosed, isItsOwn: !command.HasA10, harm: null);
        }

        foreach (var bank in reached)
        {
            if (bank.State != BankState.Idle || (holdsIdleBanks && bank.Precharge.Start < clock.Now.Time))
            {
                var mayHaveBeenIdle = bank.State == BankState.Unknown && !capture.IsFromPowerUp;
                Close(bank, mayHaveBeenIdle ? precharge with { Since = Moment.None } : precharge);
            }
        }

        commands.Judge(forbidden, harm);
        return isRecovered;
    }

    /// <summary>
    /// A burst with auto precharge has ended, or was cut short, at this clock. After a read, the precharge starts now.
    /// After a write, it starts once the write recovery time has passed from <paramref name="since"/>.
    /// </summary>
    public void AutoPrecharge(Bank bank, PrechargeCause cause, Moment since, bool isLengthKnown)
    {
        var now = clock.Now;
        if (lastStall.From >= since.Time && cause == PrechargeCause.Write && RecoveryClocks > 0)
        {
            since = since with { Time = since.Time + lastStall.Span };
        }

        var start = cause == PrechargeCause.Read ? now.Time : since.Time + WriteRecovery;
        var earliest = bank.Activated.Time + tRAS.Least;
        if (design.EarlyAutoPrecharge == EarlyAutoPrecharge.Forbid)
        {
            if (isLengthKnown && !tRAS.IsMet(bank.Activated, now.Time - start))
            {
                var subject = $"the auto precharge of bank {bank.Index}";
                tRAS.FailAhead(bank.Activated, start - now.Time, subject, "its ACTIVE", bank.RowHarm);
            }
        }
        else if (start < earliest)
        {
            if (design.EarlyAutoPrecharge == EarlyAutoPrecharge.Warn && isLengthKnown)
            {
                WarnOfEarly(bank, start - bank.Activated.Time);
            }

            start = earliest;
        }

        Close(bank, new(since, start - since.Time, cause) { Earliest = Time.Min(start, earliest) });
        context.Cycles.Note(now.Time, design.Types.AutoPrecharge, new((uint)bank.Index));
    }

    /// <summary>A clock suspend has ended. It puts off each auto precharge that was still counting clocks.</summary>
    public void Stalled(Time from)
    {
        var span = clock.Now.Time - from;
        lastStall = (from, span);
        foreach (var bank in banks)
        {
            if (CountsClocks(bank))
            {
                var (since, lead, _) = bank.Precharge;
                bank.Precharge = bank.Precharge with
                {
                    Since = since with { Time = since.Time + span },
                    Lead = Time.Max(WriteRecovery, lead - span),
                };
            }
        }
    }

    /// <summary>Checks that all banks are idle, as a refresh and LOAD MODE REGISTER require.</summary>
    public void RequireIdle(bool isRefresh)
    {
        var (last, open) = (banks[0], (Bank?)null);
        foreach (var bank in banks)
        {
            bank.State = bank.State == BankState.Unknown && !capture.IsFromPowerUp ? BankState.Idle : bank.State;
            (last, open) = (bank.Precharge.Start > last.Precharge.Start ? bank : last, open ?? (bank.IsOpen ? bank : null));
        }

        commands.Judge(open is null ? null : Describe(open), isRefresh ? open?.RowHarm : null);
        if (open is null)
        {
            RequirePrecharged(last, isItsOwn: false, commands.Harm);
            if (isRefresh && design.RefreshNeedsTrc)
            {
                commands.Require(tRC, lastActivated.Activated, lastActivated.ItsActive, commands.Harm);
            }
        }
    }

    private bool CountsClocks(Bank bank) =>
        bank.Precharge is { Cause: PrechargeCause.Write, Since.Edge: var edge } && clock.Now.Edge - edge < RecoveryClocks;

    private void RequirePrecharged(Bank bank, bool isItsOwn, Harm? harm)
    {
        var (since, lead, cause) = bank.Precharge;

        // The lead was worked out from the period at that time, and the clocks that followed may have had another.
        if (cause == PrechargeCause.Write && RecoveryClocks > 0 && clock.TimeOfRise(since.Edge + RecoveryClocks) is { } rise)
        {
            var start = Time.Max(bank.Precharge.Earliest, rise + WriteRecovery - clock.TimeOf(RecoveryClocks));
            lead = CountsClocks(bank) ? Time.Max(lead, start - since.Time) : start - since.Time;
        }

        string Earlier() => (cause, isItsOwn) switch
        {
            (PrechargeCause.Command, true) => "its PRECHARGE",
            (PrechargeCause.Command, false) => $"the PRECHARGE of bank {bank.Index}",
            (PrechargeCause.All, _) => "a PRECHARGE ALL",
            (PrechargeCause.Read, _) => $"the READ with auto precharge to bank {bank.Index}",
            _ => $"the end of the WRITE with auto precharge to bank {bank.Index}",
        };
        if (cause == PrechargeCause.Write && tDAL?.IsMet(since) == false)
        {
            tDAL.Fail(since, Time.Zero, $"{commands.Current}", Earlier(), harm);
        }
        else if (!tRP.IsMet(since, lead))
        {
            tRP.Fail(since, lead, $"{commands.Current}", Earlier(), harm);
        }
    }

    private void Close(Bank bank, Precharge precharge)
    {
        if (bank.IsOpen)
        {
            storage.Close(clock.Now.Time, bank.Index);
            JudgeOpenTime(bank, clock.Now.Time);
        }

        (bank.State, bank.Precharge) = (BankState.Idle, precharge);
    }

    private void JudgeOpenRows(Time now)
    {
        due = Time.Never;
        foreach (var bank in banks)
        {
            var limit = bank.IsOpen && !bank.IsOverdue ? bank.OpenSince + tRASMax.Patience : Time.Never;
            if (now > limit)
            {
                JudgeOpenTime(bank, now);
            }
            else
            {
                due = Time.Min(due, limit);
            }
        }
    }

    private void JudgeOpenTime(Bank bank, Time now)
    {
        var since = bank.OpenSince;
        if (!bank.IsOverdue && clock.IsJudged(since) && !tRASMax.Meets(now - since, now))
        {
            tRASMax.FailSpan(
                now, now - since, $"bank {bank.Index} had a row open for {now - since} (from {since})", bank.RowHarm);
        }

        bank.IsOverdue = true;
    }

    private void WarnOfEarly(Bank bank, Time span)
    {
        if (context.Check(SdramRules.EarlyAutoPrecharge) is var check && !check.WarnsSilently())
        {
            check.Fail(clock.Now.Time, $"the auto precharge of bank {bank.Index} was due {span} after its ACTIVE, and tRAS "
                + $"is {tRAS.Least}. The model waits for tRAS, but the datasheet does not say that the chip does.");
        }
    }

    private string CorruptBothRows(Origin origin)
    {
        storage.Cells.Corrupt(displacedRow, origin, design.Shape.AllPlanes);
        var said = lastActivated.CorruptRow(origin);
        return displacedRow == lastActivated.Row && !lastActivated.IsRowUnseen
            ? said
            : "The old row and the new one are now unknown.";
    }
}
