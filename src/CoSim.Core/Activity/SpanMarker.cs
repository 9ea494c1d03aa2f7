namespace CoSim.Core;

/// <summary>Finds the traces on which a rule's span starts and ends.</summary>
internal sealed class SpanMarker(Part part)
{
    /// <summary>
    /// Marks the two ends of a rule's span. A <paramref name="bound"/> of <see cref="Bound.None"/> matches both its
    /// minimum and its maximum.
    /// </summary>
    public void Mark(List<Trace> traces, string rule, Bound bound, MeasuredSpan span)
    {
        var rows =
            ReadRules.After(part).Where(row => row.Name == rule && (bound == Bound.None || row.Bound == bound)).ToList();
        var (from, to) = (0UL, 0UL);
        foreach (var row in rows)
        {
            from |= row.Wires.From | ((row.From ?? row.Clocks?.From)?.Wires ?? 0);
            to |= row.Wires.To | ((row.To ?? row.Clocks?.To)?.Wires ?? 0);
        }

        var sides = rows.Exists(row => row.Sample != SpanEnds.None) ? traces.FindAll(trace => trace.IsChip) : traces;
        var hasEvents = rows.Exists(row => row.From is not null);
        var (first, second) = (Find(sides, from, span.From, hasEvents), Find(sides, to, span.To, hasEvents));

        // A finding about a limit in clocks does not carry the time at which its span began, so no start is marked.
        first = span.From == span.To && rows.Exists(row => row.IsCounted) ? [] : first;
        Add(traces, span.From > span.To ? SpanEnds.End : SpanEnds.Start, first);
        Add(traces, span.From > span.To ? SpanEnds.Start : SpanEnds.End, second);
    }

    /// <summary>Marks both sides of each bus that has some of these wires, and that the chip drives at that time.</summary>
    public void MarkFight(List<Trace> traces, ulong driven, Time time)
    {
        var buses = traces.FindAll(trace => trace.IsChip && Has(trace, driven & part.Pins.Wires(PinDirection.Inout))
            && trace.Changes.LastOrDefault(change => change.Time <= time).Bits.AsSpan().ContainsAnyExcept('z'));
        Add(traces, SpanEnds.End, traces.FindAll(trace => buses.Exists(bus => bus.Pin == trace.Pin)));
    }

    private static void Add(List<Trace> traces, SpanEnds end, List<Trace> marked)
    {
        foreach (var place in marked.Select(one => traces.FindIndex(trace => trace.Changes == one.Changes)))
        {
            traces[place] = traces[place] with { Marks = traces[place].Marks | end };
        }
    }

    private bool Has(Trace trace, ulong wires) => part.Pins.Any(pin => pin.Name == trace.Pin && (pin.Mask & wires) != 0);

    /// <summary>
    /// The traces to mark for one end of a span: those of the event's pins that changed at that time. On a bus, the
    /// controller's trace is preferred to the chip's. If a plugin's event names no pin and exactly one input changed, that
    /// input is marked.
    /// </summary>
    private List<Trace> Find(List<Trace> traces, ulong wires, Time time, bool isAnEvent)
    {
        bool Changed(Trace trace) => trace.Changes.Skip(1).Any(change => change.Time == time);
        if (wires == 0)
        {
            return isAnEvent && traces.FindAll(trace => !trace.IsChip && Changed(trace)) is [_] only ? only : [];
        }

        var own = traces.FindAll(trace => Has(trace, wires));
        own = own.Exists(Changed) ? own.FindAll(Changed) : own;
        return own.TrueForAll(trace => trace.IsChip) ? own : own.FindAll(trace => !trace.IsChip);
    }
}
