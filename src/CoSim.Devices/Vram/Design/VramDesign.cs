using CoSim.Core;

namespace CoSim.Devices.Vram;

/// <summary>All that sets one part of the family apart, besides its timing rows.</summary>
internal sealed class VramDesign
{
    /// <summary>The width of every part's words.</summary>
    public const uint AllPlanes = 0xFF;

    public required RamPins Pins { get; init; }

    /// <summary>A power of two, like <see cref="Columns"/>.</summary>
    public required int Rows { get; init; }

    public required int Columns { get; init; }

    /// <summary>The truth table at RAS fall.</summary>
    public required Func<Pins, Cycle> Decode { get; init; }

    public required ReadDelays Read { get; init; }

    public required PowerUpSequence PowerUp { get; init; }

    /// <summary>Null for a plain DRAM.</summary>
    public Func<Die, RowCycle, SerialPort>? SerialPort { get; init; }

    /// <summary>Each CAS fall samples DSF, to choose a word or a block, and the mask or the colour register.</summary>
    public bool SamplesDsfAtCas { get; init; }

    /// <summary>A register cycle also refreshes a row, and can read its register.</summary>
    public bool RegisterCyclesOpenARow { get; init; }

    /// <summary>A further CAS pulse in a CBR refresh reaches the row that was refreshed.</summary>
    public bool HasCounterTest { get; init; }

    /// <summary>A CBR refresh that holds RAS low for longer than this is a self refresh.</summary>
    public Time SelfRefreshAfter { get; init; } = Time.Never;

    public int Words => Rows * Columns;

    public Option RefreshCounter =>
        Option.Number("refresh_counter", "the row that the first CBR refresh reaches", max: Rows - 1);

    public FaultOptions Faults => new(Rows, Columns, (int)uint.PopCount(AllPlanes), isDynamic: true);
}

/// <summary>The pins of the random port.</summary>
internal sealed record RamPins(Pin Ras, Pin Cas, Pin DtOe, (Pin Pin, Lane Lane)[] Enables, Pin Dsf, Pin Address, Pin Dq)
{
    /// <summary>For a part with no DSF. It has no wires, and reads as low.</summary>
    public static Pin Absent { get; } = new(-1, "", PinDirection.Input, 0, 0, "");

    /// <summary>The wires of every write enable.</summary>
    public ulong WeWires { get; } = Enables.Aggregate(0UL, (wires, enable) => wires | enable.Pin.Mask);

    public ulong Strobes => Ras.Mask | Cas.Mask | DtOe.Mask | WeWires;

    /// <summary>The write enables as one pin, which is low if any of them is.</summary>
    public Level We(in Pins pins) =>
        (pins.Unknown & WeWires) != 0 ? Level.Unknown : (pins.Value & WeWires) == WeWires ? Level.High : Level.Low;

    /// <summary>Names the write enable among these wires, or "WE" if all of them are.</summary>
    public string WeAmong(ulong wires) =>
        (wires & WeWires) == WeWires ? "WE" : Label(Enables.First(enable => (wires & enable.Pin.Mask) != 0).Pin);

    /// <summary>As a message names a pin: "DT/OE" for <c>dt_oe_n</c>.</summary>
    public static string Label(Pin pin) =>
        pin.Name.Replace("_n", "", StringComparison.Ordinal).Replace('_', '/').ToUpperInvariant();
}

/// <summary>
/// The output buffer keeps its data for <paramref name="Hold"/>, and is high-Z after <paramref name="Off"/>.
/// </summary>
internal sealed record TurnOff(Delay Hold, Delay Off)
{
    public static TurnOff Of(string symbol, string edge, double[] hold, double[] off) =>
        new(Delay.Min(symbol, $"data hold from {edge}", hold), Delay.Max(symbol, $"high-Z from {edge}", off));
}

/// <summary>The output rows of the random port, and the delays that make a late write a read-modify-write.</summary>
internal sealed class ReadDelays
{
    public required Delay FromRas { get; init; }

    public required Delay FromCas { get; init; }

    public required Delay FromAddress { get; init; }

    public required Delay FromPrecharge { get; init; }

    public required Delay FromOe { get; init; }

    public Delay? LowZ { get; init; }

    public required TurnOff StrobeOff { get; init; }

    public required TurnOff OeOff { get; init; }

    /// <summary>Only with extended data out, where data outlasts CAS until the next CAS fall or a WE fall.</summary>
    public (Delay Hold, Delay WeOff)? Extended { get; init; }

    public required Delay CasToWe { get; init; }

    public required Delay AddressToWe { get; init; }

    public Delay? RasToWe { get; init; }

    public IEnumerable<Delay> All => new[]
    {
        FromRas, FromCas, FromAddress, FromPrecharge, FromOe, LowZ, Extended?.Hold, StrobeOff.Hold, StrobeOff.Off,
        OeOff.Hold, OeOff.Off, Extended?.WeOff, CasToWe, RasToWe, AddressToWe,
    }.OfType<Delay>();
}
