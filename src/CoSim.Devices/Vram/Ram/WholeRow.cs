using CoSim.Core;
using CoSim.Devices.Dram;

namespace CoSim.Devices.Vram;

/// <summary>
/// Reads and writes many columns of the open row at once, and holds the colour that block and flash writes use.
/// </summary>
internal sealed class WholeRow(
    VideoDesign design, DeviceContext context, Storage storage, RowCycle cycle, WriteMask mask, PowerUp powerUp)
{
    private readonly CellArray cells = storage.Cells;

    public Cell Colour { get; set; } = Cell.Unset(design.AllPlanes);

    /// <summary>
    /// Copies columns for a read transfer. Decayed <c>init=</c> contents break tREF only if nothing has written the row,
    /// since it is normal to transfer a row of which only a part is in use.
    /// </summary>
    public void Load(Time now, int first, Span<Cell> destination)
    {
        if (cycle.Row is not { } row)
        {
            foreach (ref var cell in destination)
            {
                cell = cell.Corrupt(cycle.Fault, design.AllPlanes);
            }

            return;
        }

        storage.Retention.ReportsLapse(row, now, default);
        powerUp.Transfer(now, (row * design.Columns) + first, destination.Length);
        for (var i = 0; i < destination.Length; i++)
        {
            destination[i] = cells.Read(row, cells.ReachedColumn(first + i));
        }
    }

    /// <summary>Writes columns through the mask. <paramref name="data"/> has a cell for each, or one for all.</summary>
    public void Store(int first, int count, ReadOnlySpan<Cell> data, uint planes)
    {
        if (cycle.Row is not { } row || (planes & mask.Touched) == 0)
        {
            return;
        }

        for (var i = 0; i < count; i++)
        {
            var column = cells.ReachedColumn(first + i);
            var wanted = mask.Apply(cells[row, column], data[data.Length == 1 ? 0 : i], planes).Corrupt(cycle.Fault, planes);
            cells[row, column] = cells.Written(wanted, planes & mask.Touched);
        }

        storage.Retention.Written(row);
        powerUp.Overwrite((row * design.Columns) + first, count);
    }

    /// <summary>Corrupts the planes that the cycle can write, in every column.</summary>
    public void Corrupt(Origin origin)
    {
        if (cycle.Row is { } row)
        {
            cells.Corrupt(row, origin, mask.Touched);
        }
    }

    /// <summary>
    /// Reports a colour that was never loaded. Returns those of <paramref name="planes"/> that are to be written.
    /// </summary>
    public uint UseColour(Time now, uint planes)
    {
        var unset = Colour.UnsetPlanes & planes & mask.Enabled;
        var isKept = unset != 0 && !context.Check(VideoRules.UnsetRegister).FailCorrupting(
            now, $"a write used bits {design.Hex(unset)} of the colour register, never loaded.",
            "Those bits are written as unknown.");
        return isKept ? planes & ~unset : planes;
    }
}
