namespace CoSim.Core;

/// <summary>A set of the cycles or modes that a device can be in. A family gives each a bit.</summary>
public sealed class Cycles(ulong bits)
{
    /// <summary>A 1 for each cycle in the set.</summary>
    [Experimental(Unsettled.Id)]
    public ulong Bits { get; } = bits;

    public static Cycles operator |(Cycles a, Cycles b) => new(a.Bits | b.Bits);
}
