using CoSim.Core;

namespace CoSim.Devices.Vram;

/// <summary>What a timing row can spoil. A fault in one write enable's lane spoils <see cref="Lane.Written"/>.</summary>
internal static class Harms
{
    /// <summary>With everything that the cycle takes from the row or puts into it.</summary>
    public static readonly Harm Row = new("the row");

    /// <summary>In a transfer, the start address of the serial port.</summary>
    public static readonly Harm Column = new("the word");

    public static readonly Harm Stores = new("all that the cycle writes");
    public static readonly Harm ReadData = new("the data being read");
    public static readonly Harm Pointer = new("the serial pointer");

    /// <summary>The pointer that the transfer under way is about to set.</summary>
    public static readonly Harm Tap = new("the new serial pointer");

    public static readonly Harm Register = new("the serial register");
    public static readonly Harm SerialWord = new("the serial word");
    public static readonly Harm Destination = new("the transfer's destination");

    public static bool IsSerial(Harm harm) =>
        harm == Pointer || harm == Tap || harm == Register || harm == SerialWord || harm == Destination;
}
