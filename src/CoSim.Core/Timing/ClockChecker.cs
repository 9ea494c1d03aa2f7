namespace CoSim.Core;

/// <summary>What a limit in clocks counts, with its name in a message: "RCK rise".</summary>
[Experimental(Unsettled.Id)]
public sealed record ClockEdge(string Name)
{
    internal string Count(long edges) => $"{edges} {Name}{(edges == 1 ? "" : "s")}";
}

/// <summary>The least number of a clock's edges from one event to the next.</summary>
[Experimental(Unsettled.Id)]
public sealed record ClockLimit(TimingEvent From, TimingEvent To, int Least, ClockEdge Clock);

/// <summary>
/// Runs the rows of a rule table that count one clock, as <see cref="TimingChecker"/> runs those in time. A clock that has
/// never had an edge is taken as tied off, and breaks no row.
/// </summary>
[Experimental(Unsettled.Id)]
public sealed class ClockChecker(ClockEdge clock, DeviceContext context)
{
    private readonly Row[] rows =
    [
        .. context.Settings.Part.Rules.Where(rule => rule.Clocks?.Clock == clock)
            .Select(rule => new Row(rule, rule.Clocks!, context.Check(rule))),
    ];

    private long edges;

    /// <summary>
    /// Counts an edge. Call it before marking the events of the same timestep, since the edge saw the old levels.
    /// </summary>
    public void Tick() => edges++;

    /// <summary>
    /// Measures the rows that end at this event, then opens those that start at it. <paramref name="isAtEdge"/> says that
    /// the clock has an edge in this timestep too. In a sampled capture, that can have come after the event.
    /// </summary>
    public void Mark(TimingEvent happened, Time now, bool isAtEdge)
    {
        foreach (var row in rows)
        {
            if (row.Limit.To == happened)
            {
                Close(row, now);
            }

            if (row.Limit.From == happened)
            {
                row.Start = (now, edges, isAtEdge && context.Settings.Capture.SamplePeriod > Time.Zero);
            }
        }
    }

    /// <summary>Drops the open rows, unmeasured.</summary>
    public void Cancel() => Array.ForEach(rows, row => row.Start = null);

    private void Close(Row row, Time now)
    {
        if (row.Start is var (from, before, mayHaveOneMore) && edges > 0
            && !row.Check.MeetsClocks(edges - before, from, now))
        {
            var what = $"{row.Rule.Says} for {clock.Count(edges - before)} (from {from} to {now}), needs {row.Limit.Least}.";
            if (mayHaveOneMore && edges - before + 1 == row.Limit.Least)
            {
                row.Check.AddUncertain(now, null, what);
            }
            else
            {
                row.Check.Fail(now, what, row.Rule.Harm);
            }
        }

        row.Start = null;
    }

    private sealed record Row(Rule Rule, ClockLimit Limit, Check Check)
    {
        public (Time Time, long Edges, bool MayHaveOneMore)? Start { get; set; }
    }
}
