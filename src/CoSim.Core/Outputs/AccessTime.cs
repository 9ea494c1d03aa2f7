namespace CoSim.Core;

/// <summary>
/// An access time such as tRAC, or the instant at which it is over. It remembers its symbol, so that a report can say which
/// access time a word waited for.
/// </summary>
[Experimental(Unsettled.Id)]
public readonly record struct AccessTime
{
    /// <summary>A time that has no symbol.</summary>
    public AccessTime(Time time) => Time = time;

    internal AccessTime(Time time, int row) => (Time, Row) = (time, row);

    public Time Time { get; }

    /// <summary>Its place among the <see cref="Part.Delays"/>, counted from 1. Zero means that it has no symbol.</summary>
    internal int Row { get; }

    /// <summary>The later of two, or the first if they are over together.</summary>
    public static AccessTime Later(AccessTime first, AccessTime second) => second.Time > first.Time ? second : first;

    /// <summary>When it is over, counted from an edge.</summary>
    public AccessTime From(Time edge) => new(edge + Time, Row);

    internal Delay? In(Part part) => Row == 0 ? null : part.Delays[Row - 1];
}
