using CoSim.Core;

namespace CoSim.Files;

/// <summary>
/// A memory as a picture: a pixel for a word and a row for a row. Black is 0, white is all ones, and a transparent
/// pixel is an unknown word.
/// </summary>
internal static class PngImage
{
    public static Word?[] Read(byte[] file, MemoryShape shape)
    {
        var chunks = PngChunks.Read(file, "IHDR", "PLTE", "tRNS", "sBIT", "IDAT");
        var raster = PngRaster.Of(chunks["IHDR"]);
        if (raster.Width > shape.Columns || raster.Height > shape.Rows)
        {
            throw new InputException($"the picture is {raster.Width} x {raster.Height} pixels, "
                + $"and the memory has room for {shape.Columns} x {shape.Rows}.");
        }

        var samples = raster.Decode(chunks["IDAT"]);
        var values = raster.Colour == PngColour.Palette
            ? OfPalette(samples, chunks["PLTE"], chunks["tRNS"], shape)
            : Scaled(Greys(raster, samples, chunks["tRNS"]), raster.Depth, statesItsBits: chunks["sBIT"] is not [], shape);
        var words = new Word?[shape.Words];
        foreach (var (pixel, value) in values.Index())
        {
            words[(pixel / raster.Width * shape.Columns) + (pixel % raster.Width)] =
                shape.WordOf(value ?? 0, value is null ? shape.Ones : 0);
        }

        return words;
    }

    public static byte[] Write(Word[] words, MemoryShape shape)
    {
        var isOpaque = Array.TrueForAll(words, word => word.IsKnown);
        var depth = shape.Width <= 8 ? 8 : 16;
        var raster = new PngRaster(shape.Columns, shape.Rows, depth, isOpaque ? PngColour.Grey : PngColour.GreyAlpha);
        var samples = new List<ushort>();
        foreach (var word in words)
        {
            samples.Add((ushort)Rescale(word.Value, shape.Width, depth));
            if (!isOpaque)
            {
                samples.Add((ushort)(word.IsKnown ? Word.Ones(depth) : 0));
            }
        }

        byte[] bits = [.. Enumerable.Repeat((byte)shape.Width, raster.Channels)];
        return PngChunks.Write(("IHDR", raster.Header), ("sBIT", bits), ("IDAT", raster.Encode(samples)));
    }

    /// <summary>Drops low bits, or repeats the high ones below, as the PNG standard suggests.</summary>
    private static uint Rescale(uint level, int from, int to) =>
        to <= from ? level >> (from - to) : (level << (to - from)) | Rescale(level, from, to - from);

    /// <summary>Optimisers give a grey picture a palette in any order, so its indices mean nothing.</summary>
    private static IEnumerable<uint?> OfPalette(ushort[] indices, byte[] palette, byte[] alphas, MemoryShape shape)
    {
        bool IsClear(int index) => index < alphas.Length && alphas[index] == 0;
        var isGrey = palette.Chunk(3).Where((_, index) => !IsClear(index)).All(rgb => rgb.All(part => part == rgb[0]));
        return indices.Select(index =>
            index >= palette.Length / 3 ? throw PngRaster.Damaged($"its palette has no entry {index}")
            : IsClear(index) ? default(uint?)
            : isGrey ? Rescale(palette[3 * index], 8, shape.Width)
            : index);
    }

    /// <summary>The level of each pixel, or null where it is transparent.</summary>
    private static uint?[] Greys(PngRaster raster, ushort[] samples, byte[] transparent)
    {
        var hasAlpha = raster.Colour is PngColour.GreyAlpha or PngColour.RgbAlpha;
        ushort[] key = [.. transparent.Chunk(2).Select(bytes => (ushort)((bytes[0] << 8) | bytes[^1]))];
        var levels = new uint?[raster.Width * raster.Height];
        for (var pixel = 0; pixel < levels.Length; pixel++)
        {
            var channels = samples.AsSpan(pixel * raster.Channels, raster.Channels);
            var colour = hasAlpha ? channels[..^1] : channels;
            levels[pixel] = (hasAlpha ? channels[^1] == 0 : colour.SequenceEqual(key)) ? null
                : !colour.ContainsAnyExcept(colour[0]) ? colour[0]
                : throw new InputException(
                    $"the pixel in row {pixel / raster.Width}, column {pixel % raster.Width} is not grey. "
                    + "Save the picture in greys, or with a palette, whose indices then are the words.");
        }

        return levels;
    }

    /// <summary>Scripts often put words in 16-bit samples as they are. Scaled, those would all be nearly black.</summary>
    private static IEnumerable<uint?> Scaled(uint?[] levels, int depth, bool statesItsBits, MemoryShape shape)
    {
        var opaque = levels.OfType<uint>();
        var areWords = depth > shape.Width && !statesItsBits && opaque.All(level => level <= shape.Ones)
            && opaque.Any(level => Rescale(Rescale(level, depth, shape.Width), shape.Width, depth) != level);
        return areWords ? levels : levels.Select(level => level is { } grey ? Rescale(grey, depth, shape.Width) : level);
    }
}
