using System.Runtime.CompilerServices;
using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>
/// The pins that the DRAM model uses, out of <paramref name="All"/> the part's pins. With lanes, there is a CAS or a WE
/// for each, lowest bits first. <paramref name="In"/> and <paramref name="Out"/> are the same pin, unless the part has
/// separate data pins.
/// </summary>
internal sealed record DramPins(Pinout All, Pin Ras, Pin[] Cas, Pin[] We, Pin Oe, Pin Address, Pin In, Pin Out)
{
    public ulong CasWires { get; } = WiresOf(Cas);

    public ulong WeWires { get; } = WiresOf(We);

    public ulong Strobes { get; } = Ras.Mask | WiresOf(Cas) | WiresOf(We) | Oe.Mask;

    /// <summary>RAS, and the wires whose level as it falls tells one kind of cycle from another.</summary>
    public ulong Selectors { get; init; } = Ras.Mask | WiresOf(Cas);

    public ulong Wires => Strobes | Selectors | Address.Mask | In.Mask | Out.Mask;

    public bool HasCommonData => In == Out;

    public bool HasOe => Oe != Pin.Absent;

    public static ulong WiresOf(Pin[] pins) => pins.Aggregate(0UL, (wires, pin) => wires | pin.Mask);

    /// <summary>As a message names a pin: "DT/OE" for <c>dt_oe_n</c>.</summary>
    public static string Label(Pin pin) =>
        pin.Name.Replace("_n", "", StringComparison.Ordinal).Replace('_', '/').ToUpperInvariant();

    /// <summary>The column strobes as one pin, which is low if any of them is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Level CasLevel(in Pins pins) => (~(pins.Value | pins.Unknown) & CasWires) != 0 ? Level.Low
        : (pins.Unknown & CasWires) != 0 ? Level.Unknown
        : Level.High;

    /// <summary>The write enables as one pin, which is low if any of them is and all are known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Level WeLevel(in Pins pins) =>
        (pins.Unknown & WeWires) != 0 ? Level.Unknown : (pins.Value & WeWires) == WeWires ? Level.High : Level.Low;

    /// <summary>Names the write enable among these wires, or "WE" if all of them are.</summary>
    public string WeAmong(ulong wires) =>
        (wires & WeWires) == WeWires ? "WE" : Label(We.First(pin => (wires & pin.Mask) != 0));
}
