using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>
/// The pins that a capture needs in order to show each fact below. Events and rules state their needs in these terms.
/// </summary>
internal sealed class PinRequirements(DramPins pins, int columns)
{
    /// <summary>Whether a cycle has a row or is a CBR refresh.</summary>
    public RequiredPins Kind { get; } = new(pins.Ras.Mask | pins.CasWires) { Blurs = pins.Strobes | pins.Selectors };

    /// <summary>
    /// That a CAS fall opens an access. A missing WE is taken as low, and a missing selector such as DSF as high. With
    /// both missing, every cycle would look like one that ignores CAS, so the capture needs one of the two.
    /// </summary>
    public RequiredPins Access => Kind with { Instead = (pins.WeWires, pins.Selectors & ~pins.Strobes) };

    /// <summary>Whether an access reads or writes.</summary>
    public RequiredPins Direction => Kind | new RequiredPins(pins.WeWires | (pins.Selectors & pins.Oe.Mask));

    /// <summary>Which cycle of the truth table it is.</summary>
    public RequiredPins Decoded => Kind | new RequiredPins(pins.Selectors);

    /// <summary>Everything that a cycle does.</summary>
    public RequiredPins Controls => Decoded | new RequiredPins(pins.Strobes);

    /// <summary>State that earlier cycles have left behind.</summary>
    public RequiredPins Lasting => Controls with { IsLasting = true };

    public RequiredPins Past => Lasting with { Past = true };

    public ulong ColumnWires { get; } = (ulong)(columns - 1) << pins.Address.Offset;

    public static RequiredPins Whole(ulong wires) => new(wires) { Blurs = wires };

    public static RequiredPins Some(ulong bus) => new(0, bus) { Blurs = bus };
}
