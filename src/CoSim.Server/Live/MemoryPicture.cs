using System.IO.Compression;
using CoSim.Core;
using CoSim.Files;

namespace CoSim.Server.Live;

/// <summary>A chip's memory as a PNG. Black is 0 and white is all ones. Page/live.css has the key to the others.</summary>
/// <param name="Png">The file.</param>
/// <param name="Revision">The <see cref="LiveRun.Revision"/> that it shows.</param>
internal sealed record MemoryPicture(byte[] Png, long Revision)
{
    private const int White = 253, Unknown = 254, Blank = 255;

    private static readonly byte[] Palette =
    [
        .. Enumerable.Range(0, White + 1).SelectMany(level => Enumerable.Repeat((byte)(level * 255 / White), 3)),
        0xE5, 0x39, 0x35,
        0xCF, 0xE0, 0xF5,
    ];

    /// <summary>The only part of a picture for which the simulation has to wait.</summary>
    public static byte[] Sample(IInspectableMemory memory, InstanceInfo chip, Time now)
    {
        var grid = new PictureGrid(chip);
        var (pixels, next, scale) = (new byte[grid.Pixels], 0, (double)White / Word.Ones(chip.WordWidth));
        for (var first = 0; next < pixels.Length; first += grid.RowStep * grid.Columns)
        {
            for (var address = first; address < first + grid.Columns; address += grid.ColumnStep)
            {
                pixels[next++] = (byte)(address >= grid.Words || memory.Inspect(now, address) is not { } word ? Blank
                    : word.IsKnown ? Math.Min(White, (int)((word.Value * scale) + 0.5))
                    : Unknown);
            }
        }

        return pixels;
    }

    public static MemoryPicture Of(byte[] pixels, PictureGrid grid, long revision)
    {
        var raster = new PngRaster(grid.Width, grid.Height, 8, PngColour.Palette);
        var data = raster.Pack(pixels, CompressionLevel.Fastest);
        return new(PngChunks.Write(("IHDR", raster.Header), ("PLTE", Palette), ("IDAT", data)), revision);
    }
}
