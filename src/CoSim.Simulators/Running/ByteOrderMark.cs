using CoSim.Files;

namespace CoSim.Simulators;

/// <summary>The bytes with which some Windows editors and shells start a text file.</summary>
internal static class ByteOrderMark
{
    public static bool Starts(string file) => Bytes(file) is [0xEF, 0xBB, 0xBF, ..] || SaysUtf16(file);

    public static bool SaysUtf16(string file) => Bytes(file) is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..];

    private static byte[] Bytes(string file) => RegularFile.IsAt(file) ? File.ReadAllBytes(file) : [];
}
