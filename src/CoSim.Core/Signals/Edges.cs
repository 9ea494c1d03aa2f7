using System.Runtime.CompilerServices;

namespace CoSim.Core;

/// <summary>The settled pins on both sides of one timestep. A change to or from X is no rise and no fall.</summary>
public readonly record struct Edges
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Edges(Pins before, Pins after)
    {
        Before = before;
        After = after;
    }

    public Pins Before { get; }

    public Pins After { get; }

    /// <summary>The wires whose level changed, counting changes to and from unknown.</summary>
    internal ulong Changes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (Before.Value ^ After.Value) | (Before.Unknown ^ After.Unknown);
    }

    /// <summary>Nothing changed, not even who drives.</summary>
    internal bool IsStill
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (Changes | (Before.Driven ^ After.Driven)) == 0;
    }

    public bool Changed(Pin pin) => (Changes & pin.Mask) != 0;

    public bool Rose(Pin pin) => Before.IsLow(pin) && After.IsHigh(pin);

    public bool Fell(Pin pin) => Before.IsHigh(pin) && After.IsLow(pin);

    /// <summary>The controller started to drive a bus.</summary>
    internal bool Took(Pin pin) => !Before.IsDriven(pin) && After.IsDriven(pin);

    /// <summary>The controller let go of a bus.</summary>
    internal bool Released(Pin pin) => Before.IsDriven(pin) && !After.IsDriven(pin);
}
