using System.Runtime.CompilerServices;

namespace CoSim.Core;

/// <summary>What the rest of the board puts on a chip's pins. The chip's own outputs are no part of it.</summary>
public readonly record struct Pins
{
    /// <summary>From three sets of wires, in which each pin has its <see cref="Pin.Mask"/>.</summary>
    [Experimental(Unsettled.Id)]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Pins(ulong value, ulong unknown, ulong driven) => (Value, Unknown, Driven) = (value, unknown, driven);

    /// <summary>The level of each known wire.</summary>
    [Experimental(Unsettled.Id)]
    public ulong Value { get; internal init; }

    /// <summary>Wires at X or Z.</summary>
    [Experimental(Unsettled.Id)]
    public ulong Unknown { get; internal init; }

    /// <summary>
    /// Wires that the controller is seen to drive. Z is unknown and not driven. A pull-up, or another chip's data, is
    /// known and not driven. Only turnaround and contention checks depend on it.
    /// </summary>
    [Experimental(Unsettled.Id)]
    public ulong Driven { get; internal init; }

    /// <summary>Every wire at Z, as before time 0.</summary>
    [Experimental(Unsettled.Id)]
    public static Pins Floating => new(0, ulong.MaxValue, 0);

    public Word this[Pin pin]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new((uint)((Value & pin.Mask) >> pin.Offset), (uint)((Unknown & pin.Mask) >> pin.Offset));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Level Level(Pin pin) =>
        (Unknown & pin.Mask) != 0 ? Core.Level.Unknown : (Value & pin.Mask) != 0 ? Core.Level.High : Core.Level.Low;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsHigh(Pin pin) => (Value & ~Unknown & pin.Mask) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsLow(Pin pin) => ((Value | Unknown) & pin.Mask) == 0;

    /// <summary>Whether the controller is seen to drive any wire of a pin.</summary>
    [Experimental(Unsettled.Id)]
    public bool IsDriven(Pin pin) => (Driven & pin.Mask) != 0;

    /// <summary>The wires whose level or drive differs in <paramref name="other"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ulong Differences(in Pins other) => (Value ^ other.Value) | (Unknown ^ other.Unknown) | (Driven ^ other.Driven);

    internal Pins Drive(Pin pin, Word word) =>
        With(pin.Mask, new((ulong)word.Value << pin.Offset, (ulong)word.Unknown << pin.Offset, pin.Mask));

    internal Pins Release(Pin pin) => With(pin.Mask, Floating);

    /// <summary>These pins with some wires taken from <paramref name="other"/>. Unknown wires get the value 0.</summary>
    [Experimental(Unsettled.Id)]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Pins With(ulong wires, in Pins other) => new(
        (Value & ~wires) | (other.Value & ~other.Unknown & wires),
        (Unknown & ~wires) | (other.Unknown & wires),
        (Driven & ~wires) | (other.Driven & wires));
}
