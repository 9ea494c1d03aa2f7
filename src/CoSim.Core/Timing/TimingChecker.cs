using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CoSim.Core;

/// <summary>
/// Runs the rows of a rule table. A row is opened by its first event, restarted if that comes again, and measured
/// once by the next second event. Rows are bits in a set, so an event costs only the open rows that it closes.
/// </summary>
public sealed class TimingChecker
{
    internal const int MaxRows = RowSet.Capacity;

    private readonly Findings findings;
    private readonly RowSet setUps;
    private readonly RowSet withFigures;
    private readonly (ulong Cycles, RowSet Rows)[] byCycles;
    private RowTable rows;
    private EventTable events;
    private RowSet open;
    private RowSet awaiting;

    /// <summary>
    /// True whenever a row is <see cref="awaiting"/>, and perhaps at other times. It is quicker to test than that set.
    /// </summary>
    private bool mayAwait;

    /// <summary>The rows that apply to the <see cref="Current"/> cycles.</summary>
    private RowSet applying;

    internal TimingChecker(IEnumerable<Rule> rules, Findings findings)
    {
        this.findings = findings;
        var groups = new Dictionary<ulong, RowSet>();
        foreach (var (index, rule) in rules.Where(rule => rule is { From: not null, To: not null }).Index())
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, MaxRows);
            var (row, cycles) = (RowSet.Of(index), rule.During?.Bits ?? 0);
            rows[index] = new(rule, findings.For(rule));
            Of(rule.From!).Opens |= row;
            Of(rule.To!).Closes |= row;
            setUps |= rule.IsSetUp ? row : default;
            withFigures |= rows[index].Check.LacksFigure ? default : row;
            groups[cycles] = groups.GetValueOrDefault(cycles) | row;
        }

        byCycles = [.. groups.Select(group => (group.Key, group.Value))];
        applying = RowsDuring(0);
    }

    /// <summary>The bits of the <see cref="Cycles"/> that the device is in now.</summary>
    [Experimental(Unsettled.Id)]
    public ulong Current
    {
        get;
        set
        {
            if (field != value)
            {
                (field, applying) = (value, RowsDuring(value));
            }
        }
    }

    /// <summary>
    /// A span that starts before this time is not judged, so that nothing from while the checks were off is reported
    /// later.
    /// </summary>
    [Experimental(Unsettled.Id)]
    public Time JudgesFrom { get; set; } = Time.LongAgo;

    /// <summary>
    /// Called for each row of a set-up time that is met only because both events came at the same instant.
    /// </summary>
    [Experimental(Unsettled.Id)]
    public Action<Rule, Time>? Coincided { get; set; }

    /// <summary>Says which cycles the device is in now, for rules that apply only during some. Null is none.</summary>
    public void Enter(Cycles? cycles) => Current = cycles?.Bits ?? 0;

    /// <summary>
    /// Measures the rows that end at this event, in table order, then opens those that start at it. The time can lie
    /// in the past, as when a strobe shows which address change mattered.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Mark(TimingEvent happened, Time time)
    {
        Close(happened, time);
        Open(happened, time);
    }

    /// <summary>The first half of <see cref="Mark"/>, for a device that must change its state between the two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Close(TimingEvent happened, Time time)
    {
        if (TakeDue(happened) is { IsEmpty: false } due)
        {
            Measure(due.Low, due.High, time);
        }
    }

    /// <summary>
    /// Closes the rows that end at this event, where the datasheet lets another limit be met in their place. The rows that
    /// are met count as checked, and the rest are dropped without a violation.
    /// </summary>
    [Experimental(Unsettled.Id)]
    public void CloseIfMet(TimingEvent happened, Time time)
    {
        if (TakeDue(happened) is { IsEmpty: false } due && findings.Enabled)
        {
            Judge(due, time, onlyIfMet: true);
        }
    }

    /// <summary>The second half of <see cref="Mark"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Open(TimingEvent happened, Time time)
    {
        ref var start = ref Of(happened);
        start.Time = time;
        open |= start.Opens;
        if (mayAwait)
        {
            MeasureAwaited(happened, time);
        }
    }

    /// <summary>
    /// Notes that <paramref name="to"/> has come before <paramref name="from"/>. The rows between the two are measured,
    /// as a negative time, once <paramref name="from"/> comes. Returns whether such a row has a figure.
    /// </summary>
    [Experimental(Unsettled.Id)]
    public bool Await(TimingEvent from, TimingEvent to, Time time)
    {
        var between = Of(from).Opens & Of(to).Closes;
        foreach (var index in between - awaiting)
        {
            rows[index].Early = time;
        }

        (awaiting, mayAwait) = (awaiting | between, true);
        open -= between;
        return !(between & withFigures).IsEmpty;
    }

    /// <summary>Drops the rows that started at this event or await it, unmeasured.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Cancel(TimingEvent start)
    {
        open -= Of(start).Opens;
        awaiting -= Of(start).Opens;
    }

    /// <summary>The check of the first row between two events, if the table has one.</summary>
    [Experimental(Unsettled.Id)]
    public Check? Between(TimingEvent from, TimingEvent to) =>
        (Of(from).Opens & Of(to).Closes) is { IsEmpty: false } between ? rows[between.First].Check : null;

    /// <summary>The checks of the rows that start or end at an event.</summary>
    internal List<Check> ChecksAt(TimingEvent happened)
    {
        var checks = new List<Check>();
        foreach (var index in Of(happened).Opens | Of(happened).Closes)
        {
            checks.Add(rows[index].Check);
        }

        return checks;
    }

    /// <summary>
    /// The passes that were counted here for speed, and that <see cref="Finish"/> has not yet added to each check.
    /// </summary>
    internal ILookup<Check, long> UncountedPasses() =>
        rows[..].ToArray().Where(row => row.RoutinePasses > 0).ToLookup(row => row.Check, row => row.RoutinePasses);

    /// <summary>
    /// The checks are on again. Every open row is dropped, except that a strobe's maximum from before the pause starts anew.
    /// </summary>
    internal void Resume(Time paused, Time now)
    {
        var kept = default(RowSet);
        foreach (var index in open)
        {
            var row = rows[index];
            var isKept = row.Rule is { Bound: Bound.Max, IsTurnaround: false } && events[row.From].Time < paused;
            kept |= isKept ? RowSet.Of(index) : default;
        }

        foreach (var index in kept)
        {
            events[rows[index].From].Time = now;
        }

        (open, awaiting) = (kept, default);
    }

    /// <summary>The simulation ends.</summary>
    internal void Finish(Time now)
    {
        foreach (ref var row in rows)
        {
            row.Check?.AddPasses(row.RoutinePasses);
            row.RoutinePasses = 0;
        }

        JudgeOpen(now, $"{findings.Capture.Noun} ended");
    }

    /// <summary>
    /// Judges the maximum limits that are still open, and the rows that still wait. <paramref name="occasion"/> says why
    /// they will never close, in words that follow "when".
    /// </summary>
    internal void JudgeOpen(Time now, string occasion)
    {
        foreach (var index in open & applying)
        {
            var row = rows[index];
            var since = events[row.From].Time;
            if (row.Rule.Bound == Bound.Max && since >= JudgesFrom)
            {
                row.Check.MeasureUnfinished(row.Rule, since, now, occasion);
            }
        }

        foreach (var index in awaiting & applying)
        {
            var row = rows[index];
            if (row.Early >= JudgesFrom)
            {
                row.Check.MeasureUnstarted(row.Rule, row.Early, now, occasion);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Event Of(TimingEvent happened) => ref events[happened.Id];

    private RowSet RowsDuring(ulong cycles)
    {
        var all = default(RowSet);
        foreach (var group in byCycles)
        {
            all |= group.Cycles == 0 || (group.Cycles & cycles) != 0 ? group.Rows : default;
        }

        return all;
    }

    /// <summary>Takes the rows that an event closes out of the open ones, and gives those to be measured.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private RowSet TakeDue(TimingEvent happened)
    {
        var due = open & Of(happened).Closes;
        open -= due - setUps;
        return due & applying;
    }

    /// <summary>Nearly all the time of a check is spent here. The set comes as two halves, to stay in registers.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Measure(ulong low, ulong high, Time time)
    {
        if (!findings.Enabled || time < JudgesFrom)
        {
            return;
        }

        if (!CountRoutine(ref low, 0, time) || !CountRoutine(ref high, 64, time))
        {
            Judge(new(Vector128.Create(low, high)), time, onlyIfMet: false);
        }
    }

    /// <summary>
    /// Counts and removes the rows whose spans are legal and no new worst case, and stops at the first other row. Returns
    /// whether none is left.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool CountRoutine(ref ulong due, int first, Time time)
    {
        for (; due != 0; due &= due - 1)
        {
            ref var row = ref rows[first + (BitOperations.TrailingZeroCount(due) & 63)];
            var since = events[row.From].Time;
            if (!row.Routine.Holds(time - since) || since < JudgesFrom)
            {
                return false;
            }

            row.RoutinePasses++;
        }

        return true;
    }

    private void Judge(RowSet due, Time time, bool onlyIfMet)
    {
        foreach (var index in due)
        {
            ref var row = ref rows[index];
            var since = events[row.From].Time;
            if (Time.Min(since, time) >= JudgesFrom && (!onlyIfMet || row.Check.Allows(time - since)))
            {
                row.Check.Measure(row.Rule, since, time);
                row.Routine = row.Check.Routine;
                if (row.Rule is { IsSetUp: true, IsTurnaround: false })
                {
                    NoticeCoincidence(ref row, since, time);
                }
            }
        }
    }

    /// <summary>
    /// Tells <see cref="Coincided"/> of a span of zero. Such a span always takes the slow path, so this test does not slow
    /// the others.
    /// </summary>
    private void NoticeCoincidence(ref Row row, Time since, Time time)
    {
        row.Routine = row.Routine.Positive();
        if (since == time && row.Check.IsLive && row.Check.Allows(Time.Zero))
        {
            Coincided?.Invoke(row.Rule, time);
        }
    }

    private void MeasureAwaited(TimingEvent happened, Time time)
    {
        var due = awaiting & Of(happened).Opens;
        awaiting -= due;
        mayAwait = !awaiting.IsEmpty;
        open -= due - setUps;
        foreach (var index in due & applying)
        {
            if (rows[index] is var row && row.Early >= JudgesFrom)
            {
                row.Check.Measure(row.Rule, time, row.Early);
            }
        }
    }

    /// <summary>Padded to a power of two, so that indexing takes a shift and no multiplication.</summary>
    [StructLayout(LayoutKind.Sequential, Size = 64)]
    private struct Event
    {
        public RowSet Opens;
        public RowSet Closes;
        public Time Time;
    }

    private struct Row(Rule rule, Check check)
    {
        public readonly Rule Rule = rule;
        public readonly Check Check = check;
        public readonly byte From = rule.From!.Id;

        /// <summary>
        /// The spans that are legal and no new worst case, as nearly all are. They are only counted here, and the check
        /// gets the count at the end.
        /// </summary>
        public SpanRange Routine = check.Routine;
        public long RoutinePasses;

        /// <summary>When the second event came, while the row awaits its first.</summary>
        public Time Early;
    }

    // The tables lie inside the checker, because following pointers was most of the cost of a check.
    [InlineArray(MaxRows)]
    private struct RowTable
    {
        private Row first;
    }

    [InlineArray(byte.MaxValue + 1)]
    private struct EventTable
    {
        private Event first;
    }
}
