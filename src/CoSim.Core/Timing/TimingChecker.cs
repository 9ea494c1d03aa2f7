namespace CoSim.Core;

/// <summary>
/// Runs the rows of a rule table. A row is opened by its first event, restarted if that comes again, and measured
/// once by the next second event. So an event costs only the rows that it opens or closes.
/// </summary>
internal sealed class TimingChecker
{
    private readonly Row[] rows;
    private readonly Row[][] openedBy;
    private readonly Row[][] closedBy;

    public TimingChecker(IEnumerable<Rule> rules, Findings findings)
    {
        rows = [.. rules.Where(rule => rule is { From: not null, To: not null }).Select(rule => new Row(rule, findings.For(rule)))];
        var events = Enumerable.Range(0, rows.Select(row => Math.Max(row.Rule.From!.Id, row.Rule.To!.Id) + 1).DefaultIfEmpty().Max());
        openedBy = [.. events.Select(id => Array.FindAll(rows, row => row.Rule.From!.Id == id))];
        closedBy = [.. events.Select(id => Array.FindAll(rows, row => row.Rule.To!.Id == id))];
    }

    /// <summary>The bits of the <see cref="Cycles"/> that the device is in now.</summary>
    public ulong Current { get; set; }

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
    public void Close(TimingEvent happened, Time time)
    {
        foreach (var row in Of(closedBy, happened))
        {
            if (row.Since != Time.Never)
            {
                var since = row.Since;
                row.Since = Time.Never;
                if (Applies(row))
                {
                    row.Check.Measure(row.Rule, since, time);
                }
            }
        }
    }

    /// <summary>The second half of <see cref="Mark"/>.</summary>
    public void Open(TimingEvent happened, Time time)
    {
        foreach (var row in Of(openedBy, happened))
        {
            row.Since = time;
        }
    }

    /// <summary>Drops the open rows that started at this event, unmeasured.</summary>
    public void Cancel(TimingEvent start) => Open(start, Time.Never);

    /// <summary>Judges the maximum limits that are still open when the simulation ends.</summary>
    public void Finish(Time now)
    {
        foreach (var row in rows)
        {
            if (row.Rule.Bound == Bound.Max && row.Since != Time.Never && Applies(row))
            {
                row.Check.MeasureUnfinished(row.Rule, row.Since, now);
            }
        }
    }

    private static Row[] Of(Row[][] byEvent, TimingEvent happened) =>
        happened.Id < byEvent.Length ? byEvent[happened.Id] : [];

    private bool Applies(Row row) => row.During == 0 || (row.During & Current) != 0;

    private sealed class Row(Rule rule, Check check)
    {
        public Rule Rule { get; } = rule;

        public Check Check { get; } = check;

        public ulong During { get; } = rule.During?.Bits ?? 0;

        public Time Since { get; set; } = Time.Never;
    }
}
