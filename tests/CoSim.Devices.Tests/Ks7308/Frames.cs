using System.Numerics;

namespace CoSim.Devices.Tests.Ks7308;

/// <summary>The bytes that a host sends, built from the datasheet's register diagrams.</summary>
internal static class Frames
{
    public static int[] Read => [0x08, 0, 0, 0, 0, 0];

    public static int[] Write(int read = 0, int write = 0, int hd = 0, bool down = false, int stop = 0x64) =>
        WithParity([0x04, (down ? 4 : 0) | (read >> 8), read & 0xFF, write >> 8, write & 0xFF, hd, stop]);

    /// <summary>Sets P, the last bit, so that the frame holds an even number of ones.</summary>
    public static int[] WithParity(int[] bytes) =>
        [.. bytes[..^1], bytes[^1] ^ (bytes.Sum(one => BitOperations.PopCount((uint)one)) & 1)];

    public static int[] FlipP(int[] bytes) => [.. bytes[..^1], bytes[^1] ^ 1];

    public static int Bit(int[] bytes, int index) =>
        index < bytes.Length * 8 ? (bytes[index / 8] >> (7 - (index % 8))) & 1 : 0;
}
