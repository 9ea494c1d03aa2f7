namespace CoSim.Core;

/// <summary>One violation or warning.</summary>
/// <param name="Rule">The rule's name.</param>
/// <param name="IsWarning">A warning does not fail the run.</param>
/// <param name="Time">When the rule was broken.</param>
/// <param name="Measured">Null unless the rule is a span of time.</param>
/// <param name="Limit">Null unless the rule is a span of time.</param>
/// <param name="Message">What happened and what it corrupted.</param>
internal sealed record Finding(string Rule, bool IsWarning, Time Time, Time? Measured, Time? Limit, string Message)
{
    /// <summary>A warning of a miss that a capture is too coarse to prove.</summary>
    public bool IsUncertain { get; init; }

    /// <summary>In a merged report, the run that it came from.</summary>
    public string? Run { get; init; }
}
