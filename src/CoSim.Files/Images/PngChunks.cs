using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;
using CoSim.Core;

namespace CoSim.Files;

/// <summary>The container of a PNG: a signature, then named chunks that each have a checksum.</summary>
internal static class PngChunks
{
    private const int Overhead = 12;

    private static ReadOnlySpan<byte> Signature => [0x89, (byte)'P', (byte)'N', (byte)'G', 0x0D, 0x0A, 0x1A, 0x0A];

    /// <summary>The data of each of the wanted chunks. Several of one name are joined, and a missing one is empty.</summary>
    public static Dictionary<string, byte[]> Read(byte[] file, params string[] wanted)
    {
        if (!file.AsSpan().StartsWith(Signature))
        {
            throw new InputException("it is not a PNG file.");
        }

        var found = wanted.ToDictionary(name => name, _ => new List<byte>());
        for (var at = Signature.Length; ;)
        {
            var rest = file.AsSpan(at);
            if (rest.Length < Overhead || BinaryPrimitives.ReadUInt32BigEndian(rest) > rest.Length - Overhead)
            {
                throw new InputException($"byte {at}: the PNG is cut off.");
            }

            var chunk = rest.Slice(4, 4 + BinaryPrimitives.ReadInt32BigEndian(rest));
            if (Crc32.HashToUInt32(chunk) != BinaryPrimitives.ReadUInt32BigEndian(rest[(4 + chunk.Length)..]))
            {
                throw new InputException($"byte {at}: the PNG is damaged, since a checksum is wrong.");
            }

            if (chunk.StartsWith("IEND"u8))
            {
                return found.ToDictionary(entry => entry.Key, entry => entry.Value.ToArray());
            }

            found.GetValueOrDefault(Encoding.ASCII.GetString(chunk[..4]))?.AddRange(chunk[4..]);
            at += chunk.Length + 8;
        }
    }

    public static byte[] Write(params (string Name, byte[] Data)[] chunks)
    {
        List<byte> file = [.. Signature];
        foreach (var (name, data) in chunks.Append(("IEND", [])))
        {
            byte[] chunk = [.. Encoding.ASCII.GetBytes(name), .. data];
            file.AddRange([.. BigEndian((uint)data.Length), .. chunk, .. BigEndian(Crc32.HashToUInt32(chunk))]);
        }

        return [.. file];
    }

    public static byte[] BigEndian(uint number) =>
        [(byte)(number >> 24), (byte)(number >> 16), (byte)(number >> 8), (byte)number];
}
