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

    /// <summary>A mask of the wires that face one way.</summary>
    public static ulong Wires(this IEnumerable<Pin> pins, PinDirection direction) =>
        pins.Where(pin => pin.Direction == direction).Aggregate(0UL, (wires, pin) => wires | pin.Mask);
}
