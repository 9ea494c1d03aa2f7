namespace CoSim.Core;

/// <summary>The times of a rule's first and second events. In a violation, the second can be the earlier.</summary>
internal readonly record struct MeasuredSpan(Time From, Time To)
{
    public Time Start => Time.Min(From, To);

    public Time End => Time.Max(From, To);
}
