using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>
/// Decays the rows that miss their refresh. Rows that hold data are queued oldest first, so a step that breaks
/// nothing costs one comparison.
/// </summary>
internal sealed class Retention
{
    public const string Symbol = "tREF";

    private readonly ArrayShape shape;
    private readonly CellArray cells;
    private readonly Provenance provenance;
    private readonly Check check;
    private readonly Time patience;

    /// <summary>One for each row, and then the head of the circular queue.</summary>
    private readonly Row[] rows;

    /// <summary>
    /// For each row, when its <c>init=</c> contents decayed, if nothing has read them since. Null if there are no such
    /// contents.
    /// </summary>
    private readonly (Time From, Time Age)?[]? lapses;
    private readonly int head;
    private readonly uint planes;

    /// <summary>A capture lacks data pins, so a written row can hold data with no known bit.</summary>
    private readonly bool holdsUnseenData;
    private Time due = Time.Never;
    private bool isSuspended;

    /// <summary>Whether data has survived a whole refresh period.</summary>
    private bool hasSurvived;

    /// <summary>Whether a row has gone a whole period with no access, and so depended on refresh cycles.</summary>
    private bool hasRested;

    /// <summary>
    /// The most rows that had no refresh in a period that data survived. One row's survival proves nothing of the others: a
    /// counter that is too slow or too narrow may happen to reach it.
    /// </summary>
    private int unreached;

    /// <summary>The controller's first cycle.</summary>
    private Time firstCycle = Time.Never;

    /// <summary>The first row that had no data to lose when it waited longer than the period, and for how long.</summary>
    private (int Row, Time From, Time Age)? starved;

    /// <summary>The watch that ended last was long enough, and reached every row.</summary>
    private bool reachedAll;

    /// <summary>
    /// Since when written data, and since when <c>init=</c> data, has been held with the checks on and no row lost.
    /// </summary>
    private (Time Written, Time Initial) heldSince;

    /// <summary>
    /// <paramref name="initialFrom"/> is when known initial contents start to age, or null if there are none.
    /// </summary>
    public Retention(
        ArrayShape shape, CellArray cells, Provenance provenance, Check check, Time? initialFrom, Capture capture)
    {
        check.NotProven = "only the end of the run can prove it";
        (this.shape, var count) = (shape, shape.Rows);
        (planes, holdsUnseenData) = (shape.AllPlanes, capture.Lacks(shape.Data.Mask));
        (this.cells, this.provenance, this.check, head) = (cells, provenance, check, count);
        patience = check.Patience;
        Counter = capture.IsFromPowerUp ? null : new(shape.CbrCycles, patience);
        heldSince = (Time.Never, initialFrom ?? Time.Never);
        rows = new Row[count + 1];
        lapses = initialFrom is null ? null : new (Time, Time)?[count];
        rows[head] = new() { Older = head, Newer = head };
        for (var row = 0; initialFrom is { } from && row < count; row++)
        {
            rows[row] = new() { Refreshed = from, Used = from, HoldsData = true };
            Enqueue(row);
        }
    }

    /// <summary>
    /// Set for a capture that starts mid-run, which does not show the row that each CBR refreshes. Otherwise null.
    /// </summary>
    public UnknownCounter? Counter { get; }

    public Time Period => check.Limit;

    /// <summary>The run, now over, has kept its data for a whole period just by using it.</summary>
    public bool IsKeptByAccesses => HasKeptData && !hasRested;

    /// <summary>The watch that has just ended kept its data for a whole period, in which it reached every row.</summary>
    public bool IsMet => HasKeptData && reachedAll && starved is null;

    private bool HasKeptData => hasSurvived && check is { Violated: 0, Waived: 0 };

    public bool IsWritten(int row) => rows[row].IsWritten;

    /// <summary>Decays every row whose time has run out before <paramref name="now"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Judge(Time now)
    {
        while (now > due)
        {
            Expire(rows[head].Newer, now);
        }
    }

    public void Refresh(int row, Time now)
    {
        var from = rows[row].Refreshed;
        if (rows[row].IsQueued && (Counter is null || Counter.LastCycle < from) && !check.Meets(now - from, now))
        {
            check.FailSpan(now, now - from, Unrefreshed(row, from, now - from));
        }
        else if (now - from > patience || firstCycle == Time.Never)
        {
            NoteLongWait(row, from, now);
        }

        Restart(row, now, isShown: true);
    }

    /// <summary>A write through the backdoor makes its row fresh, but shows nothing of the controller.</summary>
    public void Poked(int row, Time now)
    {
        Restart(row, now, isShown: false);
        Written(row);
        Accessed(row);
    }

    /// <summary>Notes that the row holds written data, so that its decay will be reported.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Written(int row)
    {
        rows[row].IsWritten = rows[row].HoldsData = true;
        heldSince.Written = Time.Min(heldSince.Written, rows[row].Refreshed);
        if (!rows[row].IsQueued)
        {
            rows[row].Used = rows[row].Refreshed;
            Enqueue(row);
        }
    }

    /// <summary>Notes that the row's last refresh came from an access, and not from a refresh cycle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Accessed(int row)
    {
        ref var state = ref rows[row];
        hasRested |= HasRested(state, state.Refreshed);
        state.Used = state.Refreshed;
    }

    /// <summary>A self refresh makes every row fresh, but shows nothing of the controller's own refresh.</summary>
    public void SelfRefreshed(Time from, Time now)
    {
        if (check.IsLive)
        {
            EndWatch(from);
        }

        Resume(now);
    }

    /// <summary>The checks pause, a self refresh begins, or the run ends.</summary>
    public void EndWatch(Time now)
    {
        reachedAll = false;
        if (Time.Min(heldSince.Written, heldSince.Initial) + patience <= now)
        {
            CountUnreached(now);
        }
    }

    /// <summary>A new watch begins, as when the checks are on again. Every row that has not decayed is fresh.</summary>
    public void Resume(Time now)
    {
        for (var row = 0; row < head; row++)
        {
            Restart(row, Time.Max(now, rows[row].Refreshed), isShown: false);
        }

        heldSince = (Time.Max(heldSince.Written, now), Time.Max(heldSince.Initial, now));
    }

    /// <summary>Ends the run. tREF is not proven if no row had the chance to decay, or some went unreached.</summary>
    public void Finish(Time now, bool hadCycles)
    {
        Suspend(false);
        Judge(now);
        if (check.IsLive)
        {
            EndWatch(now);
        }

        check.NotProven = !hadCycles ? null
            : !hasSurvived ? $"no data was held for a whole refresh period of {check.Limit}"
            : unreached > 0 && HasKeptData
                ? $"the data was kept, but {unreached} of {head} rows had no refresh in the last {check.Limit}"
            : !reachedAll && HasKeptData
                ? $"no data was held for a whole refresh period of {check.Limit} after the last self refresh or pause"
            : starved is var (row, from, age) && HasKeptData ? $"the data was kept, but {Unrefreshed(row, from, age)}"
            : null;
    }

    /// <summary>Nothing decays while a CBR refresh could still turn out to be a self refresh.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Suspend(bool on)
    {
        isSuspended = on;
        SetDue();
    }

    /// <summary>
    /// Reports the decay of a row's initial contents, if <paramref name="cell"/> is the first of them to be read.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool ReportsLapse(int row, Time now, Cell cell) =>
        lapses?[row] is var (from, age) && (!rows[row].IsWritten || (cell.Origin == Origin.Lapsed && cell.Unknown != 0))
        && ReportLapse(row, from, age, now);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasRested(in Row row, Time now) => row.Used + patience <= now && row.IsQueued;

    /// <summary>Refresh that stops for a while and comes back harms no row that is empty, or in use.</summary>
    private void NoteLongWait(int row, Time refreshed, Time now)
    {
        firstCycle = Time.Min(firstCycle, now);
        var from = Time.Max(refreshed, Time.Max(firstCycle, heldSince.Written));
        if (Counter is null && check.IsLive && now - from > patience)
        {
            starved ??= (row, from, now - from);
        }
    }

    private void CountUnreached(Time now)
    {
        var all = Enumerable.Range(0, head);
        var byAddress = all.Count(row => rows[row].Refreshed + patience <= now || !rows[row].IsShown || lapses?[row] is { });
        hasSurvived = true;
        hasRested |= all.Any(row => HasRested(rows[row], now));
        var count = Math.Min(byAddress, Counter?.Unreached(now) * (head / shape.CbrCycles) ?? head);
        (unreached, reachedAll) = (Math.Max(unreached, count), count == 0);
    }

    /// <summary>Makes a row fresh without checking tREF.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Restart(int row, Time now, bool isShown)
    {
        Dequeue(row);
        (rows[row].Refreshed, rows[row].IsShown) = (now, isShown);
        if (rows[row].HoldsData)
        {
            Enqueue(row);
        }
    }

    private bool ReportLapse(int row, Time from, Time age, Time now)
    {
        lapses![row] = null;
        check.Meets(age, now);
        check.FailCorrupting(now, Unrefreshed(row, from, age), "Its init= contents are unknown.", age);
        return true;
    }

    private string Unrefreshed(int row, Time from, Time age) =>
        $"{shape.Name(row)} had no refresh for {age} (from {from})";

    private void Expire(int row, Time now)
    {
        ref var state = ref rows[row];
        var (from, age) = (state.Refreshed, now - state.Refreshed);
        var mayHaveHadCbr = Counter is not null && Counter.LastCycle >= from;
        if ((mayHaveHadCbr ? Counter!.ProvenWait(from, now) : age) is not { } wait)
        {
            due = Counter!.NextSearch;
            return;
        }

        Dequeue(row);
        (state.Refreshed, state.IsShown) = (now, false);
        Origin? origin = null;
        if (!state.IsWritten)
        {
            heldSince.Initial = Time.Never;
            lapses![row] = check.IsLive ? (from, age) : lapses[row];
            origin = check.Corrupts ? Origin.Lapsed : null;
        }
        else if ((holdsUnseenData || cells.HoldsKnownBits(row)) && !check.Meets(wait, now))
        {
            var what = mayHaveHadCbr
                ? $"{shape.Name(row)} (last opened at {from}) had no refresh for at least {wait}, whichever CBR reached it"
                : Unrefreshed(row, from, age);
            origin = provenance.Blame(check, now, what, $"{shape.Name(row, "Row")} is now unknown.", wait);
        }

        if (origin is { } cause)
        {
            cells.Corrupt(row, cause, planes);
            state.HoldsData = false;
        }
    }

    private void Enqueue(int row)
    {
        var older = rows[head].Older;
        while (older != head && rows[older].Refreshed > rows[row].Refreshed)
        {
            older = rows[older].Older;
        }

        var newer = rows[older].Newer;
        (rows[row].Older, rows[row].Newer, rows[row].IsQueued) = (older, newer, true);
        rows[older].Newer = rows[newer].Older = row;
        SetDue();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Dequeue(int row)
    {
        ref var state = ref rows[row];
        if (state.IsQueued)
        {
            (rows[state.Older].Newer, rows[state.Newer].Older, state.IsQueued) = (state.Newer, state.Older, false);
            SetDue();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetDue() =>
        due = isSuspended || rows[head].Newer == head ? Time.Never : rows[rows[head].Newer].Refreshed + patience;

    /// <summary>Packed, since an SDRAM has 32768 of them.</summary>
    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private struct Row
    {
        public Time Refreshed;

        /// <summary>When an access last opened it.</summary>
        public Time Used;
        public int Older;
        public int Newer;
        public bool IsQueued;
        public bool HoldsData;
        public bool IsWritten;

        /// <summary>It was last made fresh by one of the controller's cycles.</summary>
        public bool IsShown;
    }
}
