namespace CoSim.Devices.Tests;

/// <summary>A value on a pin in a timing diagram: a number, X, Z, or a word with some unknown bits.</summary>
internal readonly record struct Signal(uint Value, uint Unknown = 0, bool IsDriven = true)
{
    public static Signal X => new(0, uint.MaxValue);

    public static Signal Z => new(0, uint.MaxValue, IsDriven: false);

    public static implicit operator Signal(int value) => new((uint)value);

    public static implicit operator Signal(Word word) => new(word.Value, word.Unknown);

    public static Signal operator >>(Signal signal, int bits) =>
        signal with { Value = signal.Value >> bits, Unknown = signal.Unknown >> bits };

    /// <summary>A level that the controller does not drive: a pull-up, or another chip's data.</summary>
    public static Signal Pulled(int value) => new((uint)value, IsDriven: false);

    /// <summary>As Verilog prints it in binary, so that a failed test shows which bits differ.</summary>
    public string Bits(int width)
    {
        var (value, unknown, letter) = (Value, Unknown, IsDriven ? 'x' : 'z');
        return string.Concat(Enumerable.Range(0, width).Reverse()
            .Select(bit => (unknown >> bit & 1) != 0 ? letter : (char)('0' + (value >> bit & 1))));
    }
}
