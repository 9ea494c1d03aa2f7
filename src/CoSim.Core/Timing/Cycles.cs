namespace CoSim.Core;

/// <summary>A set of the cycles or modes that a device can be in. A family gives each a bit.</summary>
internal sealed record Cycles(ulong Bits, string Name)
{
    public static Cycles operator |(Cycles a, Cycles b) => new(a.Bits | b.Bits, $"{a.Name}, {b.Name}");
}
