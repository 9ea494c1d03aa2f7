using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;
using CoSim.Core;

namespace CoSim.Files;

/// <summary>The container of a PNG: a signature, then named chunks that each have a checksum.</summary>
internal static class PngChunks
{
    private const int Overhead = 12, PieceBytes = 1 << 16;

    private static ReadOnlySpan<byte> Signature => [0x89, (byte)'P', (byte)'N', (byte)'G', 0x0D, 0x0A, 0x1A, 0x0A];

    /// <summary>
    /// Checks the file, and gives the data of each of the wanted chunks, which must be small ones. Several of one name are
    /// joined, and a missing one is empty.
    /// </summary>
    public static Dictionary<string, byte[]> Read(Stream file, params string[] wanted)
    {
        var found = wanted.ToDictionary(name => name, _ => new List<byte>());
        foreach (var (name, data) in Pieces(file).Where(piece => found.ContainsKey(piece.Name)))
        {
            found[name].AddRange(
                found[name].Count + data.Length <= PieceBytes ? data.Span : throw PngRaster.Damaged($"its {name} is huge"));
        }

        return found.ToDictionary(entry => entry.Key, entry => entry.Value.ToArray());
    }

    /// <summary>Each chunk's data from the start of the file, in pieces that are valid until the next is taken.</summary>
    public static IEnumerable<(string Name, ReadOnlyMemory<byte> Data)> Pieces(Stream file)
    {
        var (piece, checksum, size, name) = (new byte[PieceBytes], new Crc32(), file.Length, "");
        file.Position = 0;
        if (!Signature.SequenceEqual(piece.AsSpan(0, file.ReadAtLeast(piece.AsSpan(0, 8), 8, throwOnEndOfStream: false))))
        {
            throw new InputException("it is not a PNG file.");
        }

        Memory<byte> Take(long count)
        {
            file.ReadExactly(piece, 0, (int)count);
            return piece.AsMemory(0, (int)count);
        }

        for (var at = file.Position; name != "IEND"; at = file.Position)
        {
            long left = size - at < Overhead ? 0 : BinaryPrimitives.ReadUInt32BigEndian(Take(4).Span);
            if (left > size - at - Overhead)
            {
                throw new InputException($"byte {at}: the PNG is cut off.");
            }

            checksum.Reset();
            checksum.Append(Take(4).Span);
            for (name = Encoding.ASCII.GetString(piece, 0, 4); left > 0; left -= PieceBytes)
            {
                var data = Take(Math.Min(left, PieceBytes));
                checksum.Append(data.Span);
                yield return (name, data);
            }

            if (checksum.GetCurrentHashAsUInt32() != BinaryPrimitives.ReadUInt32BigEndian(Take(4).Span))
            {
                throw new InputException($"byte {at}: the PNG is damaged, since a checksum is wrong.");
            }
        }
    }

    public static byte[] Write(params (string Name, byte[] Data)[] chunks)
    {
        using var file = new MemoryStream();
        Write(file, chunks.Select(chunk => (chunk.Name, (ReadOnlyMemory<byte>)chunk.Data)));
        return file.ToArray();
    }

    public static void Write(Stream file, IEnumerable<(string Name, ReadOnlyMemory<byte> Data)> chunks)
    {
        file.Write(Signature);
        foreach (var (name, data) in chunks.Append(("IEND", default)))
        {
            var (letters, checksum) = (Encoding.ASCII.GetBytes(name), new Crc32());
            checksum.Append(letters);
            checksum.Append(data.Span);
            file.Write([.. BigEndian((uint)data.Length), .. letters]);
            file.Write(data.Span);
            file.Write(BigEndian(checksum.GetCurrentHashAsUInt32()));
        }
    }

    public static byte[] BigEndian(uint number) =>
        [(byte)(number >> 24), (byte)(number >> 16), (byte)(number >> 8), (byte)number];
}
