using System.Collections;

namespace CoSim.Core;

/// <summary>The ports of a part, in the order of its Verilog module. They are packed from bit 0 upwards.</summary>
internal sealed class Pinout : IReadOnlyList<Pin>
{
    public const int MaxBits = 64;

    private readonly List<Pin> pins = [];

    public int Count => pins.Count;

    /// <summary>The number of wires.</summary>
    public int Bits { get; private set; }

    public Pin this[int index] => pins[index];

    public Pin Input(string name, string description, int width = 1) => Add(name, PinDirection.Input, width, description);

    public Pin Output(string name, string description, int width = 1) => Add(name, PinDirection.Output, width, description);

    public Pin Inout(string name, string description, int width = 1) => Add(name, PinDirection.Inout, width, description);

    public IEnumerator<Pin> GetEnumerator() => pins.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private Pin Add(string name, PinDirection direction, int width, string description)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(width, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(width, Math.Min(Word.MaxWidth, MaxBits - Bits));
        var pin = new Pin(Count, name, direction, Bits, width, description);
        pins.Add(pin);
        Bits += width;
        return pin;
    }
}
