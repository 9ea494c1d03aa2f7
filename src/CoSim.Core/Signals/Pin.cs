namespace CoSim.Core;

public enum PinDirection
{
    Input,
    Output,
    Inout,
}

/// <summary>One port of a part: a wire or a bus, and its place in the packed <see cref="Pins"/>.</summary>
public sealed class Pin
{
    internal Pin(int index, string name, PinDirection direction, int offset, int width, string description)
    {
        (Index, Name, Direction, Offset, Width, Description) = (index, name, direction, offset, width, description);
        Mask = (ulong)Word.Ones(width) << offset;
    }

    public string Name { get; }

    public PinDirection Direction { get; }

    public int Width { get; }

    public string Description { get; }

    internal int Index { get; }

    internal int Offset { get; }

    internal ulong Mask { get; }

    public override string ToString() => Name;
}

internal static class PinLists
{
    /// <summary>The outputs and inouts.</summary>
    public static IEnumerable<Pin> Driven(this IEnumerable<Pin> pins) =>
        pins.Where(pin => pin.Direction != PinDirection.Input);

    /// <summary>"dsf, a[8:4]": the pins and parts of pins that these wires belong to.</summary>
    public static string Names(this IEnumerable<Pin> pins, ulong wires) => string.Join(", ", pins.SelectMany(pin =>
        (wires & pin.Mask) == pin.Mask ? [pin.Name] : Runs((wires & pin.Mask) >> pin.Offset).Select(run => pin.Name + run)));

    /// <summary>A mask of the wires that face one way.</summary>
    public static ulong Wires(this IEnumerable<Pin> pins, PinDirection direction) =>
        pins.Where(pin => pin.Direction == direction).Aggregate(0UL, (wires, pin) => wires | pin.Mask);

    private static IEnumerable<string> Runs(ulong bits)
    {
        while (bits != 0)
        {
            var high = (int)ulong.Log2(bits);
            var low = high + 1 - (int)ulong.LeadingZeroCount(~(bits << (63 - high)));
            yield return high == low ? $"[{high}]" : $"[{high}:{low}]";
            bits &= (1UL << low) - 1;
        }
    }
}
