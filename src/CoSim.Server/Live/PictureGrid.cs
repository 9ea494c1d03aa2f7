using System.Numerics;
using CoSim.Core;

namespace CoSim.Server.Live;

/// <summary>Which word of a memory each pixel of its picture shows. A large memory is sampled, to bound the cost.</summary>
internal sealed class PictureGrid
{
    public const int MaxPixels = 512 * 512;

    private const int MaxSide = 1024;

    public PictureGrid(InstanceInfo chip)
    {
        // A part that has no rows is folded into a square.
        var isFolded = chip.Columns == chip.Words && chip.Words > 1;
        (Words, Columns) = (chip.Words, isFolded ? 1 << ((BitOperations.Log2((uint)chip.Words) + 1) / 2) : chip.Columns);
        while (Math.Max(Width, Height) > MaxSide || Pixels > MaxPixels)
        {
            (ColumnStep, RowStep) = Width > Height ? (2 * ColumnStep, RowStep) : (ColumnStep, 2 * RowStep);
        }
    }

    public int Words { get; }

    public int Columns { get; }

    public int Rows => Pieces(Words, Columns);

    public int ColumnStep { get; } = 1;

    public int RowStep { get; } = 1;

    public int Width => Pieces(Columns, ColumnStep);

    public int Height => Pieces(Rows, RowStep);

    public int Pixels => Width * Height;

    public static int Pieces(int whole, int piece) => (whole + piece - 1) / piece;
}
