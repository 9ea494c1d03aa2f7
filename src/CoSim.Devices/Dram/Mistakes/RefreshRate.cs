using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>
/// Warns if refresh cycles come too slowly on average, since most runs are too short to break tREF. It waits for the end
/// of the run, because a controller may catch up, and stays silent if other cycles may be refreshing the rows. Rows that
/// one CBR refreshes together count as one.
/// </summary>
internal sealed class RefreshRate(ArrayShape shape, Retention retention, Check check, Capture capture)
{
    /// <summary>Up to so many refreshes in quick succession at the start are taken for the power-up cycles.</summary>
    private const int WakeUpCycles = 16;

    /// <summary>With fewer intervals than this, the rate is not judged.</summary>
    private const int Few = 8;

    /// <summary>Repeated accesses count as refresh only if at least this many rows hold data.</summary>
    private const int ScannedRows = 8;

    /// <summary>And only if each of them is opened in at least this many intervals.</summary>
    private const int Scans = 3;

    private readonly int rows = shape.CbrCycles;
    private readonly Visits[] visits = new Visits[shape.CbrCycles];
    private Pace pace;
    private int wakeUps;
    private (int Transfer, int Other) lastOpened = (-1, -1);
    private int lastRasOnly = -1;

    /// <summary>The longest mean interval that reaches every row in time.</summary>
    public Time Needed { get; } = new(retention.Period.Ps / shape.CbrCycles);

    /// <summary>With fewer intervals than this, not all of the jitter may have shown, so more lateness is allowed.</summary>
    public int Many { get; init; } = 32;

    /// <summary>Whether accesses that keep coming back to the rows with data count as refresh.</summary>
    public bool CountsScans { get; init; } = true;

    public void Cbr(Time now) => Count(now, isCounted: true);

    /// <summary>
    /// Notes that a row was opened. Transfers are followed apart from reads and writes, since they step through the rows
    /// in their own order.
    /// </summary>
    public void Accessed(int row, bool isTransfer)
    {
        ref var last = ref isTransfer ? ref lastOpened.Transfer : ref lastOpened.Other;
        ref var seen = ref visits[row & (rows - 1)];
        if (pace.Refreshes > 0 && IsBeside(row, last))
        {
            (seen.WasSteppedTo, pace.AtLastStep) = (true, pace.Refreshes);
        }

        last = row;
        if (seen.LastInterval != pace.Refreshes)
        {
            (seen.LastInterval, seen.Intervals) = (pace.Refreshes, seen.Intervals + 1);
        }
    }

    /// <summary>
    /// Notes a RAS-only cycle. An access to another chip on the same RAS looks the same, so only a step to the next row is
    /// taken as a sign of a refresh counter.
    /// </summary>
    public void RasOnly(Time fell, int row)
    {
        if (row != lastRasOnly)
        {
            Count(fell, isCounted: IsBeside(row, lastRasOnly));
            ref var seen = ref visits[(lastRasOnly = row) & (rows - 1)];
            pace.Repeats += seen.RasOnly > 1 ? 1 : 0;
            seen.RasOnly = pace.Refreshes;
        }
    }

    /// <summary>A self refresh leaves every row fresh, but does not excuse a timer that was too slow before it.</summary>
    public void SelfRefreshEnded(Time now)
    {
        Finish(now);
        Restart();
    }

    /// <summary>After a pause in the checks, every row is fresh.</summary>
    public void Restart()
    {
        pace = default;
        Array.Clear(visits);
    }

    public void Finish(Time now)
    {
        var (intervals, span) = (pace.Refreshes - 1, pace.Last - pace.First);
        if (pace.Counted < Few || retention.IsMet || retention.Period >= Time.Limit)
        {
            return;
        }

        // Allow for jitter: the first refresh may have been early, and the last one late, by the spread of the intervals.
        // But allow none if even the shortest interval is 1.5 times what is needed.
        var isAlwaysLate = 2 * (pace.Shortest - capture.SamplePeriod).Ps > 3 * Needed.Ps;
        var jitter = isAlwaysLate ? 0 : 2 * (pace.Longest - pace.Shortest + capture.SamplePeriod).Ps;

        // A refresh that waits for a free memory slot can also drift later and later at an even pace, and then jump back.
        var drift = intervals < Many ? Needed.Ps : Needed.Ps / 8;
        if (span.Ps > (intervals * Needed.Ps) + jitter + drift && !OtherCyclesMayRefresh(span))
        {
            var seen = new Time(span.Ps / intervals);
            check.Fail(now, $"a refresh came every {seen} on average ({pace.Refreshes} from {pace.First} on). "
                + $"Reaching all {shape.RowsOfBank} rows within {Retention.Symbol} needs one every {Needed}.");
        }
    }

    private static bool IsBeside(int row, int other) => other >= 0 && Math.Abs(row - other) == 1;

    private void Count(Time now, bool isCounted)
    {
        var interval = now - pace.Last;
        var isWakeUp = pace.Refreshes == 1 && interval < Needed && ++wakeUps < WakeUpCycles;
        if (pace.Refreshes == 0 || isWakeUp || pace.BeganWithWakeUp)
        {
            wakeUps = pace.BeganWithWakeUp && !isWakeUp ? WakeUpCycles : wakeUps;
            pace = new() { Refreshes = 1, First = now, Last = now, Shortest = Time.Never, BeganWithWakeUp = isWakeUp };
            return;
        }

        (pace.Refreshes, pace.Counted, pace.Last) = (pace.Refreshes + 1, pace.Counted + (isCounted ? 1 : 0), now);
        (pace.Shortest, pace.Longest) = (Time.Min(pace.Shortest, interval), Time.Max(pace.Longest, interval));
    }

    /// <summary>
    /// Whether other cycles may be refreshing the rows. They may if they step through all the rows or go on doing so fast
    /// enough, if RAS-only cycles go round just the rows in use, or if accesses keep coming back to every row with data.
    /// </summary>
    private bool OtherCyclesMayRefresh(Time span)
    {
        var held = Enumerable.Range(0, shape.Rows).Where(retention.IsWritten).Select(row => visits[row % rows]).ToList();
        var stepped = visits.Count(row => row.WasSteppedTo) + 1;
        return stepped >= rows || (stepped >= span.Ps / Needed.Ps && 2 * pace.AtLastStep >= pace.Refreshes)
            || (pace.Repeats > 0 && held.All(row => row.RasOnly > 0))
            || (CountsScans && held.Count >= ScannedRows
                && (retention.IsKeptByAccesses || held.All(row => row.Intervals >= Scans)));
    }

    private struct Pace
    {
        public long Refreshes;
        public Time First, Last, Shortest, Longest;
        public bool BeganWithWakeUp;

        /// <summary>The refreshes after the first that came from a counter, the chip's or the controller's.</summary>
        public long Counted;

        /// <summary>The <see cref="Refreshes"/> when an access last stepped to the next row.</summary>
        public long AtLastStep;

        /// <summary>How many RAS-only refreshes went to a row that had already had one.</summary>
        public long Repeats;
    }

    /// <summary>The cycles that addressed one row. Refreshes, and the intervals after them, are numbered from 1.</summary>
    private struct Visits
    {
        public long LastInterval, Intervals, RasOnly;

        /// <summary>It was opened straight after the row beside it.</summary>
        public bool WasSteppedTo;
    }
}
