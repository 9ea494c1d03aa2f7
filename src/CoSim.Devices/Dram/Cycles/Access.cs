using System.Runtime.CompilerServices;
using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>
/// One column access: what a CAS fall selected, and what it wrote. It is kept until the next access, because some hold
/// times end later. This class selects one word of the open row, and a family with other kinds of access derives from it.
/// </summary>
internal class Access(DramDesign design, DeviceContext context, Storage storage, RowCycle cycle)
{
    public const int MaxColumns = 4;

    /// <summary>The data bits written so far, for each column from <see cref="Column"/> on.</summary>
    private PlanesByColumn written;

    /// <summary>How many neighbouring words of the row it reaches. It is zero for anything outside the array.</summary>
    public int Columns { get; protected init; } = 1;

    /// <summary>False if CAS only latches an address, so that nothing is read or written.</summary>
    public bool HasData { get; protected init; } = true;

    /// <summary>Whether a read gives the stored data. If not, it gives X.</summary>
    public bool IsReadable { get; protected init; } = true;

    public int? Row { get; private set; }

    /// <summary>The first of its columns.</summary>
    public Word Column { get; private set; }

    /// <summary>The address wires that CAS sampled. The others are neither read nor timed.</summary>
    public uint Wires { get; private set; }

    /// <summary>When those address wires last changed before CAS fell.</summary>
    public Time Valid { get; private set; }

    /// <summary>The data bits whose CAS has fallen in this access.</summary>
    public uint Planes { get; set; }

    /// <summary>Set by a violation that corrupts the word. It corrupts all that the access goes on to write.</summary>
    public Origin? Fault { get; private set; }

    /// <summary>The backdoor address, or -1 if there is none.</summary>
    public int Address
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Columns > 0 && Row is { } row && Column.IsKnown ? (row * design.Columns) + (int)Column.Value : -1;
    }

    /// <summary>The data bits that a write can change.</summary>
    public virtual uint Touched => uint.MaxValue;

    protected DeviceContext Context => context;

    protected RowCycle Cycle => cycle;

    protected virtual uint WantedWires => (uint)design.Columns - 1;

    protected virtual string Place => $"row 0x{Row:X3}, column 0x{Column.Value:X3}";

    /// <summary>The write mask, for the last field of its line in the cycle log.</summary>
    protected virtual Word Mask => default;

    protected virtual Cell this[int offset]
    {
        get => storage.Cells[Row!.Value, storage.Cells.ReachedColumn((int)Column.Value + offset)];
        set => storage.Cells[Row!.Value, storage.Cells.ReachedColumn((int)Column.Value + offset)] = value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Start(AddressBus address, in Pins pins, uint planes)
    {
        Wires = WantedWires;
        (Column, Valid) = (address.Sample(pins, Wires), address.Valid(Wires));
        (Row, Planes, Fault, written) = (cycle.Row, planes, null, default);
    }

    /// <summary>Takes the place of the read or write, for an access that has no data.</summary>
    public virtual void Latch(Time now)
    {
    }

    /// <summary>
    /// Checks the timing of any other pins that CAS samples. <paramref name="isFirst"/> says that this is the RAS cycle's
    /// first access.
    /// </summary>
    public virtual void Judge(Time now, in Pins pins, bool isFirst)
    {
    }

    public virtual Cell Fetch() => Address < 0
        ? Cell.Unset(design.AllPlanes)
        : storage.Cells.Read(Row!.Value, storage.Cells.ReachedColumn((int)Column.Value));

    /// <summary>Called before a write. Returns the data wires that the write will sample.</summary>
    public virtual uint Prepare(Time now, uint planes)
    {
        // In a counter test, a capture that starts mid-run does not show the counter's row, so any row may have been
        // written.
        for (var row = 0; cycle.Kind.IsIn(During.Cbr) && Row is null && Column.IsKnown && row < design.Rows; row++)
        {
            storage.Cells.Corrupt(row, (int)Column.Value, Origin.Unseen, planes);
        }

        return planes;
    }

    /// <summary>
    /// Stores the written word. <paramref name="lost"/> has the sampled bits that cannot be trusted, and why.
    /// </summary>
    public virtual void Write(Time now, uint planes, Word data, (uint Planes, Origin? Origin) lost) =>
        Store(0, new(data), planes & ~data.Unknown, lost);

    /// <summary>
    /// Names the access in the cycle log. <paramref name="type"/> says whether it has read, written or both.
    /// </summary>
    public virtual void Log(AccessType type, Word data) => context.Cycles.Become(
        cycle.Kind.IsIn(During.Cbr) ? design.Types.CounterTest : cycle.Accesses > 1 ? type.InPage : type.First,
        cycle.Address, Column, data, Mask);

    /// <summary>Corrupts these data bits in what the access has written.</summary>
    public string CorruptWritten(Origin origin, uint planes)
    {
        var outcome = Harm.Nothing;
        for (var offset = 0; offset < MaxColumns; offset++)
        {
            if ((written[offset] & planes) is var bits and not 0)
            {
                (this[offset], outcome) =
                    (this[offset].Corrupt(origin, bits), $"The data written to {Place} is now unknown.");
            }
        }

        return outcome;
    }

    /// <summary>Corrupts what the access wrote, or the word that it read.</summary>
    public string Corrupt(Origin origin)
    {
        Fault = origin;
        if (((ReadOnlySpan<uint>)written).ContainsAnyExcept(0u))
        {
            return CorruptWritten(origin, Planes);
        }

        if (Address < 0 || Columns > 1)
        {
            return "What the access reads or writes is unknown.";
        }

        this[0] = this[0].Corrupt(origin, Planes);
        return Planes == design.AllPlanes
            ? $"The word at {Place} is now unknown."
            : $"Bits {design.Hex(Planes)} of the word at {Place} are now unknown.";
    }

    /// <summary>Corrupts every word that a write with unknown bits in its column address could have reached.</summary>
    public void CorruptCandidates(Origin origin, uint planes)
    {
        if (Row is { } row)
        {
            foreach (var column in CellArray.Candidates(Column with { Unknown = Column.Unknown | ((uint)Columns - 1) }))
            {
                storage.Cells.Corrupt(row, storage.Cells.ReachedColumn(column), origin, planes & Touched);
            }
        }
    }

    protected virtual Cell Merge(Cell old, Cell data, uint planes) => old.With(planes, data);

    /// <summary>Writes <paramref name="planes"/> of one column, and makes <paramref name="lost"/> unknown.</summary>
    protected void Store(int offset, Cell data, uint planes, (uint Planes, Origin? Origin) lost)
    {
        if (Columns > 0 && Address < 0)
        {
            return;
        }

        var (touched, fault) = ((planes | lost.Planes) & Touched, Fault ?? cycle.Fault);
        var cell = Merge(this[offset], data, planes).Corrupt(lost.Origin, lost.Planes & touched).Corrupt(fault, touched);
        written[offset] |= touched;
        if (Columns > 0 && touched != 0)
        {
            // Unknown data over a word that was never written changes no bit, but the reason why it is unknown changes.
            if ((cell.UnsetPlanes & touched) != 0)
            {
                cell = cell with { Origin = lost.Origin ?? fault ?? Origin.WrittenUnknown };
            }

            cell = storage.Cells.Written(cell, touched);
            storage.Retention.Written(Row!.Value);
        }

        this[offset] = cell;
    }

    [InlineArray(MaxColumns)]
    private struct PlanesByColumn
    {
        private uint first;
    }
}
