using System.Numerics;
using System.Runtime.CompilerServices;

namespace CoSim.Core;

/// <summary>
/// Runs the rows of a rule table. A row is opened by its first event, restarted if that comes again, and measured
/// once by the next second event. Rows are bits in a set, so an event costs only the open rows that it closes.
/// </summary>
public sealed class TimingChecker
{
    internal const int MaxRows = 128;

    private readonly Findings findings;
    private readonly UInt128 setUps;
    private RowTable rows;
    private EventTable events;
    private UInt128 open;
    private UInt128 awaiting;

    internal TimingChecker(IEnumerable<Rule> rules, Findings findings)
    {
        this.findings = findings;
        foreach (var (index, rule) in rules.Where(rule => rule is { From: not null, To: not null }).Index())
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, MaxRows);
            var bit = UInt128.One << index;
            rows[index] = new(rule, findings.For(rule));
            Of(rule.From!).Opens |= bit;
            Of(rule.To!).Closes |= bit;
            setUps |= rule.IsSetUp ? bit : 0;
        }

        findings.Resumed += () => open = awaiting = 0;
    }

    /// <summary>The bits of the <see cref="Cycles"/> that the device is in now.</summary>
    internal ulong Current { get; set; }

    /// <summary>
    /// A span that reaches back before this is not judged. It keeps a pause in the checks from leaking out.
    /// </summary>
    internal Time JudgesFrom { get; set; } = Time.LongAgo;

    /// <summary>Says which cycles the device is in now, for rules that apply only during some. Null is none.</summary>
    public void Enter(Cycles? cycles) => Current = cycles?.Bits ?? 0;

    /// <summary>
    /// Measures the rows that end at this event, in table order, then opens those that start at it. The time can lie
    /// in the past, as when a strobe shows which address change mattered.
    /// </summary>
    public void Mark(TimingEvent happened, Time time)
    {
        Close(happened, time);
        Open(happened, time);
    }

    /// <summary>The first half of <see cref="Mark"/>, for a device that must change its state between the two.</summary>
    public void Close(TimingEvent happened, Time time) => Close(happened, time, onlyIfMet: false);

    /// <summary>
    /// Closes rows of which another may be met instead: those that are met count, and the rest are dropped.
    /// </summary>
    internal void CloseIfMet(TimingEvent happened, Time time) => Close(happened, time, onlyIfMet: true);

    /// <summary>The second half of <see cref="Mark"/>.</summary>
    public void Open(TimingEvent happened, Time time)
    {
        ref var start = ref Of(happened);
        start.Time = time;
        open |= start.Opens;
        if (awaiting != UInt128.Zero)
        {
            MeasureAwaited(happened, time);
        }
    }

    /// <summary>
    /// Notes that <paramref name="to"/> has come before <paramref name="from"/>. The rows between the two are measured,
    /// as a negative time, once <paramref name="from"/> comes. Returns whether the table has such a row.
    /// </summary>
    internal bool Await(TimingEvent from, TimingEvent to, Time time)
    {
        var between = Of(from).Opens & Of(to).Closes;
        for (var rest = between & ~awaiting; rest != 0; rest &= rest - 1)
        {
            First(rest).Early = time;
        }

        awaiting |= between;
        open &= ~between;
        return between != 0;
    }

    /// <summary>Whether a row waits for this event, as <see cref="Await"/> left it.</summary>
    internal bool Awaits(TimingEvent from) => (awaiting & Of(from).Opens) != 0;

    /// <summary>Drops the rows that started at this event or await it, unmeasured.</summary>
    public void Cancel(TimingEvent start)
    {
        var kept = ~Of(start).Opens;
        open &= kept;
        awaiting &= kept;
    }

    /// <summary>Whether this event would close a row now.</summary>
    internal bool WouldClose(TimingEvent end) => (open & Of(end).Closes) != 0;

    /// <summary>
    /// The time from which no minimum that is open now can be broken: by this event, or with none given, by any.
    /// </summary>
    internal Time Deadline(TimingEvent? end = null)
    {
        var deadline = Time.LongAgo;
        for (var rest = end is null ? open : open & Of(end).Closes; rest != 0; rest &= rest - 1)
        {
            var row = First(rest);
            deadline = row.Rule.Bound == Bound.Min ? Time.Max(deadline, events[row.From].Time + row.Check.Limit) : deadline;
        }

        return deadline;
    }

    /// <summary>The check of the first row between two events. The table must have one.</summary>
    internal Check Between(TimingEvent from, TimingEvent to) => First(Of(from).Opens & Of(to).Closes).Check;

    /// <summary>
    /// Judges the maximum limits that are still open when the simulation ends, and the rows that still wait.
    /// </summary>
    internal void Finish(Time now)
    {
        foreach (ref var row in rows)
        {
            row.Check?.AddPasses(row.RoutinePasses);
            row.RoutinePasses = 0;
        }

        for (var rest = open; rest != 0; rest &= rest - 1)
        {
            var row = First(rest);
            var since = events[row.From].Time;
            if (row.Rule.Bound == Bound.Max && Applies(row, since))
            {
                row.Check.MeasureUnfinished(row.Rule, since, now);
            }
        }

        for (var rest = awaiting; rest != 0; rest &= rest - 1)
        {
            var row = First(rest);
            if (Applies(row, row.Early) && !row.Check.Meets(row.Early - now, now))
            {
                var what = $"{row.Rule.To!.Phrase} (at {row.Early}), "
                    + $"and {findings.Capture.Noun} ended before {row.Rule.From!.Phrase}";
                row.Check.Fail(now, row.Early - now, what);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Close(TimingEvent happened, Time time, bool onlyIfMet)
    {
        var due = open & Of(happened).Closes;
        var (low, high) = ((ulong)due, (ulong)(due >> 64));
        if ((low | high) != 0)
        {
            Measure(low, high, time, onlyIfMet);
        }
    }

    /// <summary>Takes the set as two halves, which stay in registers.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Measure(ulong low, ulong high, Time time, bool onlyIfMet)
    {
        open &= ~new UInt128(high, low) | setUps;
        if (findings.Enabled)
        {
            MeasureHalf(low, 0, time, onlyIfMet);
            MeasureHalf(high, 64, time, onlyIfMet);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MeasureHalf(ulong due, int first, Time time, bool onlyIfMet)
    {
        for (; due != 0; due &= due - 1)
        {
            ref var row = ref rows[first + BitOperations.TrailingZeroCount(due)];
            var since = events[row.From].Time;
            if (!Applies(row, Time.Min(since, time)))
            {
                continue;
            }

            if (time - since >= row.Routine.Least && time - since <= row.Routine.Most)
            {
                row.RoutinePasses++;
            }
            else if (!onlyIfMet || row.Check.Allows(time - since))
            {
                row.Check.Measure(row.Rule, since, time);
                row.Routine = row.Check.Routine;
            }
        }
    }

    private void MeasureAwaited(TimingEvent happened, Time time)
    {
        var due = awaiting & Of(happened).Opens;
        awaiting &= ~due;
        open &= ~due | setUps;
        for (; due != 0; due &= due - 1)
        {
            var row = First(due);
            if (Applies(row, row.Early))
            {
                row.Check.Measure(row.Rule, time, row.Early);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Event Of(TimingEvent happened) => ref events[happened.Id];

    private ref Row First(UInt128 set) => ref rows[(int)UInt128.TrailingZeroCount(set)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Applies(in Row row, Time start) => (row.During == 0 || (row.During & Current) != 0) && start >= JudgesFrom;

    private struct Event
    {
        public UInt128 Opens;
        public UInt128 Closes;
        public Time Time;
    }

    private struct Row(Rule rule, Check check)
    {
        public readonly Rule Rule = rule;
        public readonly Check Check = check;
        public readonly byte From = rule.From!.Id;
        public readonly ulong During = rule.During?.Bits ?? 0;

        /// <summary>Nearly every span is one of these, and is only counted. The check gets the count at the end.</summary>
        public (Time Least, Time Most) Routine = check.Routine;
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
