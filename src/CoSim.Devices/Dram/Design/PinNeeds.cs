using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>The pins that a capture must hold to show each kind of fact. Events and rules declare theirs from these.</summary>
internal sealed class PinNeeds(DramPins pins, int columns)
{
    /// <summary>Whether a cycle has a row or is a CBR refresh.</summary>
    public Needs Kind { get; } = new(pins.Ras.Mask | pins.CasWires) { Blurs = pins.Strobes | pins.Selectors };

    /// <summary>
    /// That CAS opens an access. A missing WE is taken for low and any further selector for high, so a cycle that could be
    /// one that ignores CAS is taken for one. That takes one of the two.
    /// </summary>
    public Needs Access => Kind with { Instead = (pins.WeWires, pins.Selectors & ~pins.Strobes) };

    /// <summary>Whether an access reads or writes.</summary>
    public Needs Direction => Kind | new Needs(pins.WeWires | (pins.Selectors & pins.Oe.Mask));

    /// <summary>Which cycle of the truth table it is.</summary>
    public Needs Decoded => Kind | new Needs(pins.Selectors);

    /// <summary>All that a cycle does.</summary>
    public Needs Controls => Decoded | new Needs(pins.Strobes);

    /// <summary>What earlier cycles have left behind.</summary>
    public Needs Lasting => Controls with { IsLasting = true };

    public Needs Past => Lasting with { Past = true };

    public ulong ColumnWires { get; } = (ulong)(columns - 1) << pins.Address.Offset;

    public static Needs Whole(ulong wires) => new(wires) { Blurs = wires };

    public static Needs Some(ulong bus) => new(0, bus) { Blurs = bus };
}
