using System.Collections;

namespace CoSim.Core;

/// <summary>The ports of a part, in the order of its Verilog module. They are packed from bit 0 upwards.</summary>
[SuppressMessage("ApiDesign", "RS0027", Justification = "Plugins built for 0.2.0 call the overloads without lanes.")]
public sealed class Pinout : IReadOnlyList<Pin>
{
    /// <summary>The most wires that a part can have.</summary>
    [Experimental(Unsettled.Id)]
    public const int MaxBits = 64;

    internal const int MaxLanes = 4;

    private readonly List<Pin> pins = [];

    public int Count => pins.Count;

    /// <summary>The number of wires.</summary>
    internal int Bits { get; private set; }

    public Pin this[int index] => pins[index];

    public Pin Input(string name, string description, int width = 1) => Add(name, PinDirection.Input, width, description);

    public Pin Output(string name, string description, int width = 1) => Add(name, PinDirection.Output, width, description);

    public Pin Inout(string name, string description, int width = 1) => Add(name, PinDirection.Inout, width, description);

    /// <summary>One port whose 1, 2 or 4 <see cref="Pin.Lanes"/> each have their own <see cref="Core.Output"/>.</summary>
    public Pin Output(string name, string description, int width, int lanes) =>
        Add(name, PinDirection.Output, width, description, lanes);

    /// <inheritdoc cref="Output(string, string, int, int)"/>
    public Pin Inout(string name, string description, int width, int lanes) =>
        Add(name, PinDirection.Inout, width, description, lanes);

    public IEnumerator<Pin> GetEnumerator() => pins.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private Pin Add(string name, PinDirection direction, int width, string description, int lanes = 1)
    {
        if (width is < 1 or > Word.MaxWidth || Bits + width > MaxBits)
        {
            throw new InputException(width is < 1 or > Word.MaxWidth
                ? $"the pin '{name}' has {width} wires, and a pin can have 1 to {Word.MaxWidth}."
                : $"the pin '{name}' makes {Bits + width} wires, and a part can have {MaxBits}.");
        }

        if (lanes is not (1 or 2 or MaxLanes) || width % lanes != 0)
        {
            throw new InputException(
                $"the pin '{name}' has {width} wires in {lanes} lanes. A pin can have 1, 2 or 4 lanes of equal width.");
        }

        var pin = new Pin(Count, name, direction, Bits, width, description, lanes);
        pins.Add(pin);
        Bits += width;
        return pin;
    }
}
