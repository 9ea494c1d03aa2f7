using CoSim.Core;
using static CoSim.Core.Pattern;

namespace CoSim.Devices.Vram;

/// <summary>
/// What a client may assume about a video RAM. Writes and refresh change no output, a read needs one answer as it
/// starts, and a transfer needs one for each strobe edge, unless it only fills the idle half of a running register.
/// </summary>
internal sealed class VramLookahead(Die die, RowCycle row, ColumnCycle column, DataOut dataOut, SerialPort? serial)
{
    /// <summary>Its next strobe edge wakes the device within a few words.</summary>
    private const int AnswersInATransfer = 32;

    private readonly RamPins pins = die.Pins;
    private readonly TimingChecker timing = die.Timing;
    private readonly ulong strobes = die.Pins.Strobes;

    /// <summary>The edge that makes the chip let go of the word that it has read.</summary>
    private Pattern StrobesEnd =>
        dataOut.IsExtended ? Change(pins.Ras, pins.Cas).WhileHigh(pins.Ras).WhileHigh(pins.Cas) : Rise(pins.Cas);

    public Lookahead? From(Time now, Pins levels, int answers)
    {
        // A strobe that came from X is low without having fallen, so its level does not tell what ends a read.
        var isOutOfStep = levels.IsLow(pins.Ras) != row.IsOpen || levels.IsLow(pins.Cas) != column.CasIsLow;
        if ((levels.Unknown & strobes) != 0 || (isOutOfStep && dataOut.Holds))
        {
            return null;
        }

        var lookahead = new Lookahead(now, strobes | (serial?.Controls ?? 0));
        var splitsAreQuiet = serial?.SplitReadsAreQuiet == true;
        var isQuietSplit = splitsAreQuiet && row.Kind == Cycle.SplitReadTransfer;
        var isTransferring = row.Kind.IsIn(During.Transfers) && (row.IsOpen || column.CasIsLow) && !isQuietSplit;
        if (isTransferring || row.MayBeTransfer || serial?.AwaitsDtOe == true)
        {
            lookahead.WakeOn(new(strobes));
            WakeOnHolds(lookahead, Time.Never);
        }
        else if ((row.Kind.IsIn(During.Transfers) || column.Access.Target == Target.Tap) && !isQuietSplit)
        {
            // A limit that the transfer left open can still spoil the serial register or its pointer.
            lookahead.WakeOn(new(strobes), timing.Deadline());
            WakeOnHolds(lookahead, Time.Never);
        }

        WakeOnTransfers(lookahead, sparesSplitReads: splitsAreQuiet && !dataOut.Output.IsEnabled);
        WakeOnReads(now, lookahead, mayRead: row.IsOpen && !isQuietSplit && levels.IsLow(pins.DtOe));
        WakeOnTurnOffs(now, lookahead);
        serial?.LookAhead(now, levels, lookahead, isTransferring ? Math.Min(answers, AnswersInATransfer) : answers);
        return lookahead;
    }

    private void WakeOnTransfers(Lookahead lookahead, bool sparesSplitReads)
    {
        var start = Fall(pins.Ras).WhileLow(pins.DtOe);
        lookahead.WakeOn(start, sparesSplitReads ? timing.Deadline(Events.SplitRasFall) : Time.Never);
        if (sparesSplitReads)
        {
            lookahead.WakeOn(start.WhileLow(pins.Dsf));
            lookahead.WakeOn(start.WhileLow(pins.Cas));

            // A split write transfer, or a CBRS: the next split transfer would move the stop points.
            Array.ForEach(pins.Enables, enable => lookahead.WakeOn(Fall(pins.Ras).WhileLow(enable.Pin).WhileHigh(pins.Dsf)));
        }
    }

    /// <summary>A word goes out at the later of CAS and DT/OE falling, and only that edge needs an answer.</summary>
    private void WakeOnReads(Time now, Lookahead lookahead, bool mayRead)
    {
        var (ras, cas, oe) = (pins.Ras, pins.Cas, pins.DtOe);
        var (fetch, open) = (Fall(cas).WhileLow(ras) with { High = pins.WeWires }, Fall(oe).WhileLow(ras));

        // With DT/OE low since before RAS fell, it is a transfer's CAS.
        lookahead.WakeAfter(open, fetch.WhileLow(oe), within: Time.Limit, until: mayRead ? Time.Never : now);
        lookahead.WakeOn(Fall(oe).WhileLow(cas));
        if (dataOut.IsExtended)
        {
            // A word outlasts its CAS pulse: the one that is held now, and one that a queued pulse fetches.
            lookahead.WakeAfter(StrobesEnd, open, within: Time.Zero, until: dataOut.Holds ? Time.Never : now);
            lookahead.WakeAfter(fetch, open, within: Time.Limit, until: now);
        }
    }

    private void WakeOnTurnOffs(Time now, Lookahead lookahead)
    {
        var (ras, cas, oe, we, strobesEnd) = (pins.Ras, pins.Cas, pins.DtOe, new Pattern(pins.WeWires), StrobesEnd);
        if (!dataOut.Output.IsEnabled)
        {
            // A second reason to turn off can be the quicker one.
            var off = dataOut.Holds ? dataOut.Output.Schedule.Drives[^1].Time : Time.LongAgo;
            lookahead.WakeOn(we, off - dataOut.WeOff);
            lookahead.WakeOn(Change(ras, cas), off - dataOut.StrobeOff.Off);
            return;
        }

        // Until the word is out, a fault can spoil it and a turn-off cancels it.
        var valid = dataOut.Output.Schedule.Drives[^1].Time;
        lookahead.WakeOn(new(strobes & ~cas.Mask), valid);
        lookahead.WakeOn(strobesEnd, valid);
        lookahead.WakeOn(Rise(cas), Time.Min(valid, timing.Deadline(Events.CasRise)));
        WakeOnHolds(lookahead, valid);

        lookahead.WakeOn(we.WhileLow(oe));
        if (dataOut.IsExtended)
        {
            // If RAS rises as CAS falls, both were high for an instant.
            lookahead.WakeOn(Fall(cas).WhileHigh(ras).WhileLow(oe));
            lookahead.WakeAfter(Rise(oe), we, within: dataOut.OeOff.Off - dataOut.WeOff, until: now);
            Array.ForEach(pins.Enables, enable => lookahead.WakeOn(Rise(oe).WhileLow(enable.Pin)));
        }

        // One answer serves both ways of ending the read, if they take equally long.
        var isAlike = dataOut.OeOff == dataOut.StrobeOff;
        dataOut.Output.PrepareDisable(
            lookahead, isAlike ? [Rise(oe), strobesEnd] : [Rise(oe)], dataOut.OeOff.Hold, dataOut.OeOff.Off);
        lookahead.WakeOn(strobesEnd, isAlike ? Time.LongAgo : Time.Never);
    }

    /// <summary>Wakes on a level that changes while a hold time still runs.</summary>
    private void WakeOnHolds(Lookahead lookahead, Time until)
    {
        var address = Time.Max(timing.Deadline(Events.RowChange), timing.Deadline(Events.ColumnChange));
        lookahead.WakeOn(Change(pins.Address), Time.Min(until, address));
        lookahead.WakeOn(Change(pins.Dsf), Time.Min(until, timing.Deadline(Events.DsfChange)));
        lookahead.WakeOn(Change(pins.Dq), Time.Min(until, timing.Deadline(Events.MaskChange)));
    }
}
