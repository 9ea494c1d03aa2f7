using System.Runtime.CompilerServices;

namespace CoSim.Core;

/// <summary>The levels that each wire has had. At the end of a run they show what a bench forgot to connect.</summary>
[Experimental(Unsettled.Id)]
public sealed class PinHistory
{
    private ulong high;
    private ulong low;

    internal PinHistory()
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Add(in Pins pins) => (high, low) = (high | pins.Value, low | ~(pins.Value | pins.Unknown));

    /// <summary>Any of its wires has been high.</summary>
    public bool WasHigh(Pin pin) => (high & pin.Mask) != 0;

    /// <summary>Any of its wires has been low.</summary>
    public bool WasLow(Pin pin) => (low & pin.Mask) != 0;

    /// <summary>It has been X or Z all along.</summary>
    public bool IsOpen(Pin pin) => ((high | low) & pin.Mask) == 0;

    /// <summary>The wires of a bus that have been X or Z all along.</summary>
    public ulong OpenWires(Pin pin) => ~(high | low) & pin.Mask;

    /// <summary>Any of its wires has been both high and low.</summary>
    public bool HasMoved(Pin pin) => (high & low & pin.Mask) != 0;

    /// <summary>The start of a message about a pin that was never high.</summary>
    public string Describe(Pin pin) => $"{pin.Name} was {(IsOpen(pin) ? "X or Z for the whole run" : "never high")}";
}
