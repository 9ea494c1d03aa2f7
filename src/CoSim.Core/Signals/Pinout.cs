using System.Collections;

namespace CoSim.Core;

/// <summary>The ports of a part, in the order of its Verilog module. They are packed from bit 0 upwards.</summary>
public sealed class Pinout : IReadOnlyList<Pin>
{
    internal const int MaxBits = 64;

    private readonly List<Pin> pins = [];

    public int Count => pins.Count;

    /// <summary>The number of wires.</summary>
    internal int Bits { get; private set; }

    public Pin this[int index] => pins[index];

    public Pin Input(string name, string description, int width = 1) => Add(name, PinDirection.Input, width, description);

    public Pin Output(string name, string description, int width = 1) => Add(name, PinDirection.Output, width, description);

    public Pin Inout(string name, string description, int width = 1) => Add(name, PinDirection.Inout, width, description);

    public IEnumerator<Pin> GetEnumerator() => pins.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private Pin Add(string name, PinDirection direction, int width, string description)
    {
        if (width is < 1 or > Word.MaxWidth || Bits + width > MaxBits)
        {
            throw new InputException(width is < 1 or > Word.MaxWidth
                ? $"the pin '{name}' has {width} wires, and a pin can have 1 to {Word.MaxWidth}."
                : $"the pin '{name}' makes {Bits + width} wires, and a part can have {MaxBits}.");
        }

        var pin = new Pin(Count, name, direction, Bits, width, description);
        pins.Add(pin);
        Bits += width;
        return pin;
    }
}
