using System.Security.Cryptography;
using System.Text;

namespace CoSim.Simulators;

/// <summary>A hash that is short enough to name a folder.</summary>
internal static class Digest
{
    public static string Of(IEnumerable<string> words) =>
        Shorten(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', words))));

    public static string Of(Stream contents) => Shorten(SHA256.HashData(contents));

    private static string Shorten(byte[] hash) => Convert.ToHexStringLower(hash, 0, 12);
}
