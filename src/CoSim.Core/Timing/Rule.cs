namespace CoSim.Core;

public enum Bound
{
    None,
    Min,
    Max,
}

/// <summary>What a violation corrupts, such as "the row". <see cref="Device.Spoil"/> makes that data unknown.</summary>
public sealed class Harm(string description)
{
    /// <summary>How a message ends when a violation has corrupted nothing.</summary>
    [Experimental(Unsettled.Id)]
    public const string Nothing = "No stored data is affected.";

    internal string Description { get; } = description;
}

/// <summary>
/// One row of a part's rule table. Rows with the same name and bound, such as one for each write enable, are one
/// rule in a report.
/// </summary>
public sealed record Rule
{
    /// <summary>A rule that is no span of time. The device judges it with <see cref="DeviceContext.Check"/>.</summary>
    public Rule(string name, string description) => (Name, Description) = (name, description);

    public static Rule Contention { get; } = new("contention", "the controller and the chip drive a bus together");

    public static Rule UnknownInput { get; } = new("unknown-input", "a pin is X or Z when the chip samples it");

    /// <summary>A warning for a device to give at the end, from <see cref="DeviceContext.History"/>.</summary>
    [Experimental(Unsettled.Id)]
    public static Rule OpenPin { get; } =
        new("open-pin", "a pin that the bench relies on is never connected") { IsWarning = true };

    public string Name { get; [Experimental(Unsettled.Id)] init; }

    public string Description { get; }

    /// <summary>Whether its limit is a least or a greatest one.</summary>
    [Experimental(Unsettled.Id)]
    public Bound Bound { get; init; }

    /// <summary>Other makers' symbols for it, which the options <c>waive=</c> and <c>limit=</c> accept too.</summary>
    [Experimental(Unsettled.Id)]
    public IReadOnlyList<string> Aliases { get; init; } = [];

    /// <summary>
    /// One for each grade, fastest first, with <see cref="Time.Never"/> for a grade that has none. Empty where the rule is
    /// no span of time, or has no figure.
    /// </summary>
    [Experimental(Unsettled.Id)]
    public IReadOnlyList<Time> Limits { get; init; } = [];

    /// <summary>Its limit is no time, such as a count of clocks, and is told in its description.</summary>
    [Experimental(Unsettled.Id)]
    public bool IsCounted { get; init; }

    /// <summary>The least number of clocks for each grade, where the device counts them itself.</summary>
    [Experimental(Unsettled.Id)]
    public IReadOnlyList<int> Counts { get; init; } = [];

    /// <summary>Set for a row that a <see cref="ClockChecker"/> runs.</summary>
    [Experimental(Unsettled.Id)]
    public ClockLimit? Clocks { get; private init; }

    /// <summary>It is a span of time that the part gives no limit for, so it is reported as not checked.</summary>
    internal bool LacksFigure => Bound != Bound.None && Limits.Count == 0 && !IsCounted;

    /// <summary>The event that starts its span, if the <see cref="TimingChecker"/> runs it.</summary>
    [Experimental(Unsettled.Id)]
    public TimingEvent? From { get; internal init; }

    /// <summary>The event that ends that span.</summary>
    [Experimental(Unsettled.Id)]
    public TimingEvent? To { get; internal init; }

    /// <summary>The cycles that the device must be in at <see cref="To"/>. Null means any.</summary>
    [Experimental(Unsettled.Id)]
    public Cycles? During { get; internal init; }

    public Harm? Harm { get; init; }

    /// <summary>For a span that the device measures itself, the wires on which a diagram marks its two ends.</summary>
    [Experimental(Unsettled.Id)]
    public (ulong From, ulong To) Wires { get; init; }

    /// <summary>
    /// For a rule of <c>sampled</c>, which end of its span is the controller's sample. A finding gives the time of that
    /// end.
    /// </summary>
    internal SpanEnds Sample { get; init; }

    /// <summary>The pins that a capture must hold for it to be judged, besides those of its events.</summary>
    [Experimental(Unsettled.Id)]
    public RequiredPins Requires { get; init; }

    /// <summary>For a pulse, the words before "for 30 ns": "RAS was high". Without it a message names both events.</summary>
    internal string? Says { get; init; }

    /// <summary>
    /// For a row of one kind of cycle, that kind and how the chip knew it, in words that follow "The chip took the cycle
    /// for".
    /// </summary>
    [Experimental(Unsettled.Id)]
    public string? CycleKind { get; init; }

    /// <summary>Breaking it is worth a message, but does not fail the run.</summary>
    public bool IsWarning { get; init; }

    /// <summary>
    /// The rule reports damage that something else did. Breaking it corrupts nothing, so its message names no consequence.
    /// </summary>
    internal bool IsSymptom { get; init; }

    /// <summary>It measures against a data window, which <c>margin=</c> has already narrowed.</summary>
    internal bool TakesNoMargin { get; init; }

    /// <summary>It concerns when the controller takes or releases a bus, which a two-state simulator cannot show.</summary>
    [Experimental(Unsettled.Id)]
    public bool IsTurnaround { get; init; }

    /// <summary>Every <see cref="To"/> measures it, not only the first after a <see cref="From"/>.</summary>
    [Experimental(Unsettled.Id)]
    public bool IsSetUp { get; init; }

    /// <summary>A least time from one event to the next, in nanoseconds for each grade.</summary>
    public static Rule Min(
        string symbol, string description, TimingEvent from, TimingEvent to, double[] ns,
        Harm? spoils = null, Cycles? during = null, string? says = null) =>
        new(symbol, description)
        {
            Bound = Bound.Min,

            // With no event at all, it would pass for a rule that the device judges itself.
            From = from is null && to is null ? throw new InputException(PartForm.NullEvent(symbol)) : from,
            To = to,
            Limits = [.. ns.Select(Time.Ns)],
            Harm = spoils,
            During = during,
            Says = says,
        };

    /// <summary>A least number of a clock's edges from one event to the next, for every grade.</summary>
    [Experimental(Unsettled.Id)]
    public static Rule MinClocks(
        string symbol, string description, TimingEvent from, TimingEvent to, int least, ClockEdge clock, string says) =>
        new(symbol, $"{description}: {clock.Count(least)}")
        {
            Bound = Bound.Min,
            IsCounted = true,
            Clocks = new(from, to, least, clock),
            Says = says,
        };

    /// <summary>A greatest time from one event to the next, in nanoseconds for each grade.</summary>
    public static Rule Max(
        string symbol, string description, TimingEvent from, TimingEvent to, double[] ns,
        Harm? spoils = null, Cycles? during = null, string? says = null) =>
        Min(symbol, description, from, to, ns, spoils, during, says) with { Bound = Bound.Max };
}
