using System.Runtime.CompilerServices;

namespace CoSim.Core;

/// <summary>
/// A range of lengths of time, stored so that one comparison tests whether a span is in it. The default range is empty.
/// </summary>
internal readonly struct SpanRange(Time least, Time most)
{
    private readonly Time least = least;
    private readonly ulong count = most < least ? 0 : (ulong)(most - least).Ps + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Holds(Time span) => (ulong)(span - least).Ps < count;

    /// <summary>Only those that are longer than zero.</summary>
    public SpanRange Positive() => new(Time.Max(least, new(1)), least + new Time((long)count - 1));
}
