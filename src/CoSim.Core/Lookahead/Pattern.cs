namespace CoSim.Core;

/// <summary>
/// A kind of timestep: one in which any of <paramref name="Wires"/> changes, and after which no wire of
/// <paramref name="High"/> is low and no wire of <paramref name="Low"/> is high. An unknown wire could be either.
/// </summary>
internal readonly record struct Pattern(ulong Wires, ulong High = 0, ulong Low = 0)
{
    public static Pattern Rise(Pin pin) => new(pin.Mask, High: pin.Mask);

    public static Pattern Fall(Pin pin) => new(pin.Mask, Low: pin.Mask);

    public static Pattern Change(params ReadOnlySpan<Pin> pins)
    {
        var wires = 0UL;
        foreach (var pin in pins)
        {
            wires |= pin.Mask;
        }

        return new(wires);
    }

    public Pattern WhileHigh(Pin pin) => this with { High = High | pin.Mask };

    public Pattern WhileLow(Pin pin) => this with { Low = Low | pin.Mask };

    public bool Matches(ulong changes, in Pins after) =>
        (changes & Wires) != 0 && (((High & ~after.Value) | (Low & after.Value)) & ~after.Unknown) == 0;
}
