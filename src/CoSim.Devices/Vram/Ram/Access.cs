using CoSim.Core;

namespace CoSim.Devices.Vram;

/// <summary>
/// What the last CAS fall reached and wrote. It is kept until the next, for the hold times that end later.
/// </summary>
internal sealed class Access(Die die, RowCycle cycle)
{
    public const int BlockColumns = 4;

    /// <summary>The planes written so far, in one byte for each column from <see cref="Column"/> on.</summary>
    private uint written;

    public Target Target { get; private set; }

    public int? Row { get; private set; }

    /// <summary>In a block write, the first of its columns.</summary>
    public Word Column { get; private set; }

    /// <summary>Set by a violation that spoils the word. It spoils all that the access goes on to write.</summary>
    public Origin? Fault { get; private set; }

    public bool IsInArray => Target is Target.Word or Target.Block;

    /// <summary>The backdoor address, or -1 if there is none.</summary>
    public int Address =>
        IsInArray && Row is { } row && Column.IsKnown ? (row * die.Design.Columns) + (int)Column.Value : -1;

    public void Start(Target target, Word column) =>
        (Target, Row, Column, Fault, written) = (target, cycle.Row, column, null, 0);

    public Cell Fetch() => !IsInArray ? CellAt(0)
        : Address < 0 ? Cell.Unset
        : die.Cells.Read(Row!.Value, die.Cells.ReachedColumn((int)Column.Value));

    /// <summary>Writes <paramref name="planes"/> through the mask, and makes <paramref name="lost"/> unknown.</summary>
    public void Store(int offset, Cell data, uint planes, (uint Planes, Origin? Origin) lost)
    {
        if (IsInArray && Address < 0)
        {
            return;
        }

        var touched = (planes | lost.Planes) & cycle.Mask.Touched;
        ref var cell = ref CellAt(offset);
        cell = cycle.Mask.Apply(cell, data, planes).SpoilIf(lost.Origin, lost.Planes & touched)
            .SpoilIf(Fault ?? cycle.Fault, touched);
        written |= touched << (8 * offset);
        if (IsInArray && touched != 0)
        {
            // Unknown data over a fresh word changes no bit, but the word has now been written.
            if ((cell.UnsetPlanes & touched) != 0)
            {
                cell = cell with { Origin = lost.Origin ?? Fault ?? cycle.Fault ?? Origin.WrittenUnknown };
            }

            cell = die.Cells.Written(cell, touched);
            die.Retention.Written(Row!.Value);
        }
    }

    /// <summary>Spoils what has been written in some planes.</summary>
    public string SpoilWritten(Origin origin, uint planes = VramDesign.AllPlanes)
    {
        var bits = written & (planes * 0x0101_0101);
        for (var offset = 0; offset < BlockColumns; offset++)
        {
            if (((bits >> (8 * offset)) & 0xFF) is var inColumn and not 0)
            {
                CellAt(offset) = CellAt(offset).Spoil(inColumn, origin);
            }
        }

        return bits == 0 ? Harm.Nothing : $"The data written to {Place} is now unknown.";
    }

    /// <summary>Spoils what the access wrote, or the word that it read.</summary>
    public string Spoil(Origin origin)
    {
        Fault = origin;
        if (written != 0)
        {
            return SpoilWritten(origin);
        }

        if (Address < 0 || Target == Target.Block)
        {
            return Target == Target.None ? Harm.Nothing : "What the access reads or writes is unknown.";
        }

        CellAt(0) = CellAt(0).Spoil(VramDesign.AllPlanes, origin);
        return $"The word at {Place} is now unknown.";
    }

    /// <summary>For a write whose column address is not known.</summary>
    public void SpoilCandidates(Origin origin, uint planes)
    {
        if (Row is { } row)
        {
            var block = Target == Target.Block ? BlockColumns - 1u : 0;
            foreach (var column in CellArray.Candidates(Column with { Unknown = Column.Unknown | block }))
            {
                Cell.SpoilAll(die.Cells[row].Slice(die.Cells.ReachedColumn(column), 1), origin, planes);
            }
        }
    }

    private string Place => Target switch
    {
        Target.MaskRegister => "the mask register",
        Target.ColourRegister => "the colour register",
        Target.Block => $"row 0x{Row:X3}, columns 0x{Column.Value:X3} to 0x{Column.Value + BlockColumns - 1:X3}",
        _ => $"row 0x{Row:X3}, column 0x{Column.Value:X3}",
    };

    private ref Cell CellAt(int offset) => ref Target == Target.MaskRegister ? ref cycle.Mask.Register
        : ref Target == Target.ColourRegister ? ref cycle.Colour
        : ref die.Cells[Row!.Value][die.Cells.ReachedColumn((int)Column.Value + offset)];
}
