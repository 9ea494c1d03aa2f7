using System.Runtime.CompilerServices;
using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>When each address wire last changed. A strobe is timed only against the wires that it samples.</summary>
internal sealed class AddressBus(Pin pin, Time start)
{
    /// <summary>When each wire last changed. The entries of the wires in <see cref="last"/> are out of date.</summary>
    private readonly Time[] changed = [.. Enumerable.Repeat(start, pin.Width)];
    private (uint Wires, Time Time) last;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Changed(Time now, uint wires)
    {
        for (var rest = last.Wires & ~wires; rest != 0; rest &= rest - 1)
        {
            changed[uint.TrailingZeroCount(rest)] = last.Time;
        }

        last = (wires, now);
    }

    /// <summary>The last change on any of these wires.</summary>
    public Time Valid(uint wires)
    {
        if ((wires & last.Wires) != 0)
        {
            return last.Time;
        }

        var valid = start;
        for (; wires != 0; wires &= wires - 1)
        {
            valid = Time.Max(valid, changed[uint.TrailingZeroCount(wires)]);
        }

        return valid;
    }

    public Word Sample(in Pins pins, uint wires) => default(Word).With(wires, pins[pin]);
}
