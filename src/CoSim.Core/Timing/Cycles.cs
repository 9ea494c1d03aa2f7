namespace CoSim.Core;

/// <summary>A set of the cycles or modes that a device can be in. A family gives each a bit.</summary>
public sealed class Cycles(ulong bits)
{
    internal ulong Bits { get; } = bits;

    public static Cycles operator |(Cycles a, Cycles b) => new(a.Bits | b.Bits);
}
