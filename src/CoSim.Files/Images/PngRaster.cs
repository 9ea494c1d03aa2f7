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

    /// <summary>
    /// Each line of pixels in the order of the file, valid until the next is taken. Only as much is inflated as the header
    /// calls for.
    /// </summary>
    public IEnumerable<PngLine> Decode(Stream file)
    {
        using var stream = new ZLibStream(new PngPixelStream(file), CompressionMode.Decompress);
        foreach (var (left, top, across, down) in IsInterlaced ? Adam7 : [(0, 0, 1, 1)])
        {
            var samples = new ushort[(Width - left + across - 1) / across * Channels];
            var bytes = 1 + ((((long)samples.Length * Depth) + 7) / 8);
            var (line, above) = (new byte[bytes], new byte[bytes]);
            for (var y = top; y < Height && samples.Length > 0; y += down, (line, above) = (above, line))
            {
                Inflate(stream, line);
                Unfilter(line[0], line.AsSpan(1), above.AsSpan(1));
                for (var index = 0; index < samples.Length; index++)
                {
                    samples[index] = Sample(line.AsSpan(1), index);
                }

                yield return new(y, left, across, samples);
            }
        }
    }

    /// <summary>Compresses rows of bytes, with no interlacing, into pieces that are valid until the next is taken.</summary>
    public static IEnumerable<ReadOnlyMemory<byte>> Pack(IEnumerable<byte[]> lines, CompressionLevel effort)
    {
        const int Unfiltered = 0, PieceBytes = 1 << 16;
        using var data = new MemoryStream();
        using (var stream = new ZLibStream(data, effort, leaveOpen: true))
        {
            foreach (var line in lines)
            {
                stream.WriteByte(Unfiltered);
                stream.Write(line);
                if (data.Length >= PieceBytes)
                {
                    yield return data.GetBuffer().AsMemory(0, (int)data.Length);
                    data.SetLength(0);
                }
            }
        }

        yield return data.GetBuffer().AsMemory(0, (int)data.Length);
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
        for (var at = 0; at < line.Length && filter != 0; at++)
        {
            var (left, corner) = at < step ? (0, 0) : (line[at - step], above[at - step]);
            line[at] += (byte)(filter switch
            {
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
        : (ushort)((line[(int)((long)index * Depth / 8)] >> (8 - Depth - ((index * Depth) & 7))) & Word.Ones(Depth));
}

/// <summary>Some pixels of one row, a fixed step apart, with the channels of each in turn.</summary>
internal readonly record struct PngLine(int Row, int FirstColumn, int Step, ushort[] Samples);

internal enum PngColour : byte
{
    Grey = 0,
    Rgb = 2,
    Palette = 3,
    GreyAlpha = 4,
    RgbAlpha = 6,
}
