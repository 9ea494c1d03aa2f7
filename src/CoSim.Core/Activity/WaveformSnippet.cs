namespace CoSim.Core;

/// <summary>What a chip's pins did around a rule's first finding or worst case, and the cycles that led up to it.</summary>
internal sealed record WaveformSnippet(
    string Rule, Time From, Time To, IReadOnlyList<Trace> Traces, IReadOnlyList<LoggedCycle> Cycles)
{
    /// <summary>In a merged report, the run that it came from.</summary>
    public string? Run { get; init; }

    /// <summary>For a worst case, whether it is of the rule's minimum or its maximum.</summary>
    public Bound Bound { get; init; }

    /// <summary>For a worst case or a sample, when its span began. That can be before <see cref="From"/>.</summary>
    public Time? Began { get; init; }

    /// <summary>For a sample of an output, when its span ended. Any other span ends at the time that is reported.</summary>
    public Time? Ended { get; init; }
}

/// <summary>The ends of the measured span, in the order of time.</summary>
[Flags]
internal enum SpanEnds
{
    None = 0,
    Start = 1,
    End = 2,
    Both = Start | End,
}

/// <summary>One side of one pin. An inout pin has two traces: the controller's, and then the chip's.</summary>
/// <param name="Pin">Its name.</param>
/// <param name="Width">Its number of wires.</param>
/// <param name="IsChip">It is what the chip drives, not what the controller does.</param>
/// <param name="Changes">The first is at the start of the snippet.</param>
internal sealed record Trace(string Pin, int Width, bool IsChip, IReadOnlyList<TraceChange> Changes)
{
    /// <summary>The ends of the span that are edges of this pin.</summary>
    public SpanEnds Marks { get; init; }
}

/// <summary><paramref name="Bits"/> has a 0, 1, x or z for each wire, the highest first.</summary>
internal readonly record struct TraceChange(Time Time, string Bits);
