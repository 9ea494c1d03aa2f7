namespace CoSim.Core;

internal enum PinDirection
{
    Input,
    Output,
    Inout,
}

/// <summary>One port of a part: a wire or a bus, and its place in the packed <see cref="Pins"/>.</summary>
internal sealed record Pin(int Index, string Name, PinDirection Direction, int Offset, int Width, string Description)
{
    public ulong Mask { get; } = (ulong)Word.Ones(Width) << Offset;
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
