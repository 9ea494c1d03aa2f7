using System.Runtime.CompilerServices;

namespace CoSim.Core;

/// <summary>The settled pins on both sides of one timestep. A change to or from X is no rise and no fall.</summary>
internal readonly record struct Edges(Pins Before, Pins After)
{
    /// <summary>The wires whose level changed, counting changes to and from unknown.</summary>
    public ulong Changes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (Before.Value ^ After.Value) | (Before.Unknown ^ After.Unknown);
    }

    /// <summary>Nothing changed, not even who drives.</summary>
    public bool IsStill
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (Changes | (Before.Driven ^ After.Driven)) == 0;
    }

    public bool Changed(Pin pin) => (Changes & pin.Mask) != 0;

    public bool Rose(Pin pin) => Before.IsLow(pin) && After.IsHigh(pin);

    public bool Fell(Pin pin) => Before.IsHigh(pin) && After.IsLow(pin);

    /// <summary>The controller started to drive a bus.</summary>
    public bool Took(Pin pin) => !Before.IsDriven(pin) && After.IsDriven(pin);

    /// <summary>The controller let go of a bus.</summary>
    public bool Released(Pin pin) => Before.IsDriven(pin) && !After.IsDriven(pin);
}
