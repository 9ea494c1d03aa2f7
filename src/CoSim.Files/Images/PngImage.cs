using System.IO.Compression;
using CoSim.Core;

namespace CoSim.Files;

/// <summary>
/// A memory as a picture: a pixel for a word and a row for a row. Black is 0, white is all ones, and a transparent
/// pixel is an unknown word.
/// </summary>
internal static class PngImage
{
    /// <summary>The word of a pixel, or null if it is transparent.</summary>
    private delegate uint? Meaning(ReadOnlySpan<ushort> channels, int row, int column);

    public static IEnumerable<PlacedWord> Read(Stream file, MemoryShape shape)
    {
        var chunks = PngChunks.Read(file, "IHDR", "PLTE", "tRNS", "sBIT");
        var raster = PngRaster.Of(chunks["IHDR"]);
        if (raster.Width > shape.Columns || raster.Height > shape.Rows)
        {
            throw new InputException($"the picture is {raster.Width} x {raster.Height} pixels, "
                + $"and the memory has room for {shape.Columns} x {shape.Rows}.");
        }

        IEnumerable<PlacedWord> Words(Meaning meaning, MemoryShape into)
        {
            var channels = raster.Channels;
            foreach (var (row, first, step, samples) in raster.Decode(file))
            {
                for (var (at, column) = (0, first); at < samples.Length; at += channels, column += step)
                {
                    var value = meaning(samples.AsSpan(at, channels), row, column);
                    yield return new((row * into.Columns) + column, into.WordOf(value ?? 0, value is null ? into.Ones : 0));
                }
            }
        }

        if (raster.Colour == PngColour.Palette)
        {
            return Words(OfPalette(chunks["PLTE"], chunks["tRNS"], shape), shape);
        }

        var levels = Words(OfGrey(raster, chunks["tRNS"], raster.Depth), shape with { Width = raster.Depth });
        var areWords = raster.Depth > shape.Width && chunks["sBIT"] is [] && AreWords(levels, raster.Depth, shape);
        return Words(OfGrey(raster, chunks["tRNS"], areWords ? raster.Depth : shape.Width), shape);
    }

    public static void Write(Stream file, IEnumerable<Word> words, MemoryShape shape)
    {
        var colour = words.All(word => word.IsKnown) ? PngColour.Grey : PngColour.GreyAlpha;
        var raster = new PngRaster(shape.Columns, shape.Rows, shape.Width <= 8 ? 8 : 16, colour);
        byte[] bits = [.. Enumerable.Repeat((byte)Math.Min(shape.Width, raster.Depth), raster.Channels)];
        var pixels = PngRaster.Pack(Lines(words, raster, shape), CompressionLevel.Optimal).Select(data => ("IDAT", data));
        PngChunks.Write(file, pixels.Prepend(("sBIT", bits)).Prepend(("IHDR", raster.Header)));
    }

    private static IEnumerable<byte[]> Lines(IEnumerable<Word> words, PngRaster raster, MemoryShape shape)
    {
        var (line, at) = (new byte[shape.Columns * raster.Channels * (raster.Depth / 8)], 0);
        foreach (var word in words)
        {
            var level = Rescale(word.Value, shape.Width, raster.Depth);
            for (var shift = raster.Depth - 8; shift >= 0; shift -= 8)
            {
                line[at++] = (byte)(level >> shift);
            }

            for (var alpha = raster.Colour == PngColour.Grey ? 0 : raster.Depth; alpha > 0; alpha -= 8)
            {
                line[at++] = word.IsKnown ? byte.MaxValue : byte.MinValue;
            }

            if (at == line.Length)
            {
                yield return line;
                at = 0;
            }
        }
    }

    /// <summary>Drops low bits, or repeats the high ones below, as the PNG standard suggests.</summary>
    private static uint Rescale(uint level, int from, int to) =>
        to <= from ? level >> (from - to) : (level << (to - from)) | Rescale(level, from, to - from);

    /// <summary>Optimisers give a grey picture a palette in any order, so its indices mean nothing.</summary>
    private static Meaning OfPalette(byte[] palette, byte[] alphas, MemoryShape shape)
    {
        bool IsClear(int index) => index < alphas.Length && alphas[index] == 0;
        var isGrey = palette.Chunk(3).Where((_, index) => !IsClear(index)).All(rgb => rgb.All(part => part == rgb[0]));
        return (channels, _, _) => channels[0] is var index && index >= palette.Length / 3
            ? throw PngRaster.Damaged($"its palette has no entry {index}")
            : IsClear(index) ? null
            : isGrey ? Rescale(palette[3 * index], 8, shape.Width)
            : index;
    }

    /// <summary>The level of a pixel, scaled to <paramref name="width"/> bits.</summary>
    private static Meaning OfGrey(PngRaster raster, byte[] transparent, int width)
    {
        var hasAlpha = raster.Colour is PngColour.GreyAlpha or PngColour.RgbAlpha;
        ushort[] key = [.. transparent.Chunk(2).Select(bytes => (ushort)((bytes[0] << 8) | bytes[^1]))];
        return (channels, row, column) => (hasAlpha ? channels[^1] == 0 : channels.SequenceEqual(key)) ? null
            : channels is not [var red, var green, var blue, ..] || (red == green && green == blue)
                ? Rescale(channels[0], raster.Depth, width)
            : throw new InputException($"the pixel in row {row}, column {column} is not grey. "
                + "Save the picture in greys, or with a palette, whose indices then are the words.");
    }

    /// <summary>
    /// Whether the pixels are the words themselves, and need no scaling. Scripts often put words into 16-bit samples as
    /// they are, and scaling would turn those into nearly 0.
    /// </summary>
    private static bool AreWords(IEnumerable<PlacedWord> levels, int depth, MemoryShape shape)
    {
        var opaque = levels.Where(level => level.Word.IsKnown).Select(level => level.Word.Value);
        return opaque.All(level => level <= shape.Ones)
            && opaque.Any(level => Rescale(Rescale(level, depth, shape.Width), shape.Width, depth) != level);
    }
}
