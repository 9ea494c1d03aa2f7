using System.Numerics;

namespace CoSim.Devices.Ks7308;

/// <summary>The seven bytes of a serial write, with the first bit sent at the top.</summary>
internal readonly record struct WriteFrame(ulong Bits)
{
    public const int Length = 56;

    /// <summary>Bits 6 to 1 of the stop byte. Bit 0 is P, and the datasheet leaves bit 7 blank.</summary>
    public const int StopCode = 0b0110_0100;
    public const int StopCodeMask = 0b0111_1110;

    private const int Ud = 0b100;

    public int StopByte => Byte(7);

    public int Ones => BitOperations.PopCount(Bits);

    public int OnesInSixBytesAndP => BitOperations.PopCount(Bits >> 8) + (StopByte & 1);

    public LineSettings Settings => new(
        ReadStart: Address(high: 2, low: 3), CountsDown: (Byte(2) & Ud) != 0, WriteStart: Address(high: 4, low: 5),
        HdCount: Byte(6), IsCorrupt: false);

    public override string ToString() => string.Join(' ', $"{Bits:X14}".Chunk(2).Select(digits => new string(digits)));

    /// <summary>The datasheet numbers the bytes from 1.</summary>
    private int Byte(int number) => (byte)(Bits >> (Length - (8 * number)));

    private int Address(int high, int low) => ((Byte(high) & 0b11) << 8) | Byte(low);
}
