using System.Buffers.Binary;
using System.IO.Compression;
using CoSim.Core;

namespace CoSim.Files;

/// <summary>
/// The samples of a PNG as they are stored. Picture libraries turn palette indices and 16-bit samples into 8-bit
/// colours, which loses the words.
/// </summary>
internal sealed record PngRaster(int Width, int Height, int Depth, PngColour Colour, bool IsInterlaced = false)
{
    private static readonly (int Left, int Top, int Across, int Down)[] Adam7 =
        [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2)];

    public int Channels =>
        Colour switch { PngColour.GreyAlpha => 2, PngColour.Rgb => 3, PngColour.RgbAlpha => 4, _ => 1 };

    public byte[] Header =>
        [.. PngChunks.BigEndian((uint)Width), .. PngChunks.BigEndian((uint)Height), (byte)Depth, (byte)Colour, 0, 0, 0];

    public static PngRaster Of(byte[] header)
    {
        var raster = header is [_, _, _, _, _, _, _, _, var depth, var colour, 0, 0, <= 1 and var interlace]
            ? new PngRaster(
                BinaryPrimitives.ReadInt32BigEndian(header), BinaryPrimitives.ReadInt32BigEndian(header.AsSpan(4)),
                depth, (PngColour)colour, interlace == 1)
            : null;
        return raster is { Width: > 0, Height: > 0 } and (
            { Colour: PngColour.Grey or PngColour.Palette, Depth: 1 or 2 or 4 or 8 }
            or { Colour: PngColour.Grey or PngColour.GreyAlpha or PngColour.Rgb or PngColour.RgbAlpha, Depth: 8 or 16 })
            ? raster
            : throw Damaged("its header is not valid");
    }

    public static InputException Damaged(string why) => new($"the PNG is damaged, since {why}.");

    /// <summary>Each pixel's channels, row by row. Only as much is inflated as the header calls for.</summary>
    public ushort[] Decode(byte[] data)
    {
        var samples = new ushort[Width * Height * Channels];
        using var stream = new ZLibStream(new MemoryStream(data), CompressionMode.Decompress);
        foreach (var (left, top, across, down) in IsInterlaced ? Adam7 : [(0, 0, 1, 1)])
        {
            var count = (Width - left + across - 1) / across * Channels;
            var (line, above) = (new byte[1 + (((count * Depth) + 7) / 8)], new byte[1 + (((count * Depth) + 7) / 8)]);
            for (var y = top; y < Height && count > 0; y += down, (line, above) = (above, line))
            {
                Inflate(stream, line);
                Unfilter(line[0], line.AsSpan(1), above.AsSpan(1));
                for (var index = 0; index < count; index++)
                {
                    var pixel = (y * Width) + left + (index / Channels * across);
                    samples[(pixel * Channels) + (index % Channels)] = Sample(line.AsSpan(1), index);
                }
            }
        }

        return samples;
    }

    /// <summary>The reverse of <see cref="Decode"/>, for a depth of 8 or 16 with no interlacing.</summary>
    public byte[] Encode(IReadOnlyList<ushort> samples)
    {
        var bytes = new byte[samples.Count * (Depth / 8)];
        for (var index = 0; index < samples.Count; index++)
        {
            bytes[index * (Depth / 8)] = (byte)(samples[index] >> 8);
            bytes[((index + 1) * (Depth / 8)) - 1] = (byte)samples[index];
        }

        return Pack(bytes, CompressionLevel.Optimal);
    }

    /// <summary>Compresses samples that are bytes already, row after row.</summary>
    public byte[] Pack(byte[] bytes, CompressionLevel effort)
    {
        const byte Unfiltered = 0;
        using var data = new MemoryStream();
        using (var stream = new ZLibStream(data, effort))
        {
            for (var (first, length) = (0, Width * Channels * Depth / 8); first < bytes.Length; first += length)
            {
                stream.WriteByte(Unfiltered);
                stream.Write(bytes.AsSpan(first, Math.Min(length, bytes.Length - first)));
            }
        }

        return data.ToArray();
    }

    private static void Inflate(ZLibStream stream, byte[] line)
    {
        try
        {
            stream.ReadExactly(line);
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException)
        {
            throw Damaged("its pixels cannot all be unpacked");
        }
    }

    private static int Paeth(int left, int above, int corner)
    {
        var (toLeft, toAbove) = (Math.Abs(above - corner), Math.Abs(left - corner));
        var toCorner = Math.Abs(left + above - (2 * corner));
        return toLeft <= toAbove && toLeft <= toCorner ? left : toAbove <= toCorner ? above : corner;
    }

    private void Unfilter(byte filter, Span<byte> line, ReadOnlySpan<byte> above)
    {
        var step = Math.Max(1, Channels * Depth / 8);
        for (var at = 0; at < line.Length; at++)
        {
            var (left, corner) = at < step ? (0, 0) : (line[at - step], above[at - step]);
            line[at] += (byte)(filter switch
            {
                0 => 0,
                1 => left,
                2 => above[at],
                3 => (left + above[at]) / 2,
                4 => Paeth(left, above[at], corner),
                _ => throw Damaged($"a row has the unknown filter {filter}"),
            });
        }
    }

    private ushort Sample(ReadOnlySpan<byte> line, int index) => Depth == 16
        ? BinaryPrimitives.ReadUInt16BigEndian(line[(2 * index)..])
        : (ushort)((line[index * Depth / 8] >> (8 - Depth - (index * Depth % 8))) & Word.Ones(Depth));
}

internal enum PngColour : byte
{
    Grey = 0,
    Rgb = 2,
    Palette = 3,
    GreyAlpha = 4,
    RgbAlpha = 6,
}
