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
