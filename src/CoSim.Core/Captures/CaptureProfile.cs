namespace CoSim.Core;

/// <summary>What a capture must hold for one row of a rule table to be judged.</summary>
/// <param name="Wires">All of these.</param>
/// <param name="Bus">At least one of these. Part of a bus can prove a violation, but not that there was none.</param>
[Experimental(Unsettled.Id)]
public readonly record struct RequiredPins(ulong Wires, ulong Bus = 0)
{
    /// <summary>
    /// The rule's wires whose timing a slow sample can hide. While the order of their edges is not known, a miss is only
    /// uncertain.
    /// </summary>
    public ulong Blurs { get; init; }

    /// <summary>The rule depends on state that outlasts a cycle, so once it is uncertain it stays so.</summary>
    public bool IsLasting { get; init; }

    /// <summary>
    /// The rule depends on all that happened since power-up, so a capture that starts later cannot judge it.
    /// </summary>
    public bool Past { get; init; }

    /// <summary>The rule depends on the order of edges that are close together, which only exact times show.</summary>
    public bool Order { get; init; }

    /// <summary>The rule measures times within one clock period, which one sample for each clock does not show.</summary>
    public bool WithinAClock { get; init; }

    /// <summary>If the capture lacks any wire in <c>Of</c>, the rule needs those in <c>Wires</c> as well.</summary>
    public (ulong Of, ulong Wires) Instead { get; init; }

    /// <summary>The requirements of both.</summary>
    public static RequiredPins operator |(RequiredPins a, RequiredPins b) => new(a.Wires | b.Wires, a.Bus | b.Bus)
    {
        Blurs = a.Blurs | b.Blurs,
        IsLasting = a.IsLasting || b.IsLasting,
        Past = a.Past || b.Past,
        Order = a.Order || b.Order,
        WithinAClock = a.WithinAClock || b.WithinAClock,
        Instead = (a.Instead.Of | b.Instead.Of, a.Instead.Wires | b.Instead.Wires),
    };

    /// <summary>The requirements in a capture that lacks these wires, with <see cref="Instead"/> applied.</summary>
    internal RequiredPins Without(ulong missing) =>
        (missing & Instead.Of) != 0 ? this | new RequiredPins(Instead.Wires) { Blurs = Instead.Wires } : this;

    /// <summary>The missing wires that keep the rule from being judged at all, or zero.</summary>
    internal ulong Lacking(Capture capture) => (Wires & capture.Missing) | ((Bus & ~capture.Missing) == 0 ? Bus : 0);
}

/// <summary>
/// Tells <c>cosim check</c> how to judge a family's rules in a capture that lacks pins or is sampled slowly.
/// </summary>
[Experimental(Unsettled.Id)]
public abstract class CaptureProfile
{
    /// <summary>
    /// The levels to give the model for wires that were not recorded. Choose those that put the fewest demands on the
    /// other pins.
    /// </summary>
    public abstract Pins StandIns { get; }

    /// <summary>The wires that tell which kind of cycle the chip is in.</summary>
    public abstract ulong CycleWires { get; }

    /// <summary>
    /// The clock whose rises sample all other inputs, if the part has one. A capture with one sample for each clock can
    /// do without it.
    /// </summary>
    public virtual Pin? Clock => null;

    /// <summary>
    /// The outputs that give stored words, each with the pins that a capture needs to work out those words.
    /// </summary>
    public abstract IEnumerable<(Pin Output, RequiredPins Requires)> Returns { get; }

    /// <summary>
    /// The pins that a row of the rule table requires. By default, those that the row and its two events declare.
    /// </summary>
    public virtual RequiredPins Of(Rule row) =>
        row.Requires | (row.From?.Requires ?? default) | (row.To?.Requires ?? default);

    /// <summary>
    /// The wires on which the chip may have seen something other than this sample shows. Either two edges in the sample
    /// could legally have come in either order, or pulses are so short that others may have been missed.
    /// </summary>
    public abstract ulong Blurred(Time now, in Edges edges);

    /// <summary>
    /// Whether these edges start a new cycle. What was uncertain only in the last cycle is then forgotten.
    /// </summary>
    public virtual bool StartsCycle(in Edges edges) => false;

    /// <summary>Describes an address from <see cref="Device.SourceOf"/> for a message: "row 0x012, column 0x034".</summary>
    public abstract string Place(Pin output, int source);
}
