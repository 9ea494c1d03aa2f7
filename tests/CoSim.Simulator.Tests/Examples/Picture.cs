using System.Buffers.Binary;
using System.IO.Compression;
using StbImageSharp;

namespace CoSim.Simulator.Tests.Examples;

/// <summary>A PNG that a bench wrote. Each pixel is 0xRRGGBB.</summary>
internal sealed record Picture(int Width, int Height, int[] Pixels)
{
    private const int Magenta = 0xFF00FF;

    public int Unknown => Pixels.Count(pixel => pixel == Magenta);

    public static Picture Read(string path)
    {
        var file = File.ReadAllBytes(path);
        VerifyChecksums(file);
        var image = ImageResult.FromMemory(file, ColorComponents.RedGreenBlue);
        return new(image.Width, image.Height, [.. image.Data.Chunk(3).Select(rgb => rgb[0] << 16 | rgb[1] << 8 | rgb[2])]);
    }

    public int[] Region(int left, int top, int width, int height, bool mirrored = false) =>
    [
        .. from y in Enumerable.Range(top, height)
           from x in Enumerable.Range(0, width)
           select Pixels[y * Width + left + (mirrored ? width - 1 - x : x)],
    ];

    public int Differences(Picture other)
    {
        Assert.That((Width, Height), Is.EqualTo((other.Width, other.Height)));
        return Pixels.Zip(other.Pixels).Count(pair => pair.First != pair.Second);
    }

    /// <summary>The decoder skips each chunk's CRC and zlib's Adler-32, but browsers do not.</summary>
    private static void VerifyChecksums(byte[] file)
    {
        using var pixels = new MemoryStream();
        for (var at = 8; at < file.Length;)
        {
            var length = BinaryPrimitives.ReadInt32BigEndian(file.AsSpan(at));
            var chunk = file.AsSpan(at + 4, 4 + length);
            Assert.That(BinaryPrimitives.ReadUInt32BigEndian(file.AsSpan(at + 8 + length)), Is.EqualTo(Crc32(chunk)));
            pixels.Write(chunk.StartsWith("IDAT"u8) ? chunk[4..] : []);
            at += 12 + length;
        }

        pixels.Position = 0;
        using var inflated = new ZLibStream(pixels, CompressionMode.Decompress);
        inflated.CopyTo(Stream.Null);
    }

    /// <summary>A gzip stream ends with the same CRC of its data, then the length.</summary>
    private static uint Crc32(ReadOnlySpan<byte> data)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.NoCompression))
        {
            gzip.Write(data);
        }

        return BinaryPrimitives.ReadUInt32LittleEndian(packed.ToArray().AsSpan(^8));
    }
}
