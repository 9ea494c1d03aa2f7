using CoSim.Core;

namespace CoSim.Devices.Vram;

/// <summary>One RAS cycle: its kind and row, the refresh that it gives, and the writes of a whole row.</summary>
internal sealed class RowCycle(Die die)
{
    /// <summary>A4 to A7 carry the stop code of a CBRS.</summary>
    public const uint StopWires = 0xF0;

    private readonly TimingChecker timing = die.Timing;
    private readonly uint allRowWires = (uint)die.Design.Rows - 1;
    private readonly Time selfRefreshAfter = die.Design.SelfRefreshAfter - die.Capture.SamplePeriod;
    private uint counter = (uint)die.Context.Settings.Number(die.Design.RefreshCounter);
    private Cell colour = Cell.Unset;
    private Word row;
    private int reachedRow;
    private uint flashPlanes;

    public Cycle Kind { get; private set; }

    /// <summary>The cycle is not known, and DT/OE does not rule a transfer out.</summary>
    public bool MayBeTransfer { get; private set; }

    /// <summary>RAS is low.</summary>
    public bool IsOpen { get; private set; }

    public Time RasFell { get; private set; }

    /// <summary>The row of cells that is open. Null if the cycle has no row, or its address was not known.</summary>
    public int? Row => HasRow && row.IsKnown ? reachedRow : null;

    /// <summary>False in a register cycle that ignores its address.</summary>
    public bool HasRow { get; private set; }

    /// <summary>The row as RAS sampled it, or as the refresh counter gave it.</summary>
    public Word Address => row;

    /// <summary>The address wires that RAS sampled.</summary>
    public uint Wires { get; private set; }

    public int Accesses { get; private set; }

    /// <summary>So far, the cycle has done nothing but refresh the row that it addressed.</summary>
    public bool IsRasOnly =>
        Accesses == 0 && Row is not null && Kind is Cycle.ReadWrite or Cycle.MaskedReadWrite or Cycle.LoadRegister;

    /// <summary>Set by a violation that spoils the row. It spoils all that the cycle goes on to write.</summary>
    public Origin? Fault { get; private set; }

    public WriteMask Mask { get; } = new(die);

    public ref Cell Colour => ref colour;

    /// <summary><paramref name="casFell"/> is when CAS fell for a CBR, or null in a hidden refresh.</summary>
    public void Open(Time now, in Pins pins, Time? casFell)
    {
        var decoded = die.Design.Decode(pins);
        var isCbr = pins.IsLow(die.Pins.Cas);
        Kind = isCbr && decoded == Cycle.Unknown ? Cycle.Cbr : decoded;
        (IsOpen, RasFell, Accesses, Fault) = (true, now, 0, null);
        MayBeTransfer = Kind == Cycle.Unknown && !pins.IsHigh(die.Pins.DtOe);
        timing.Current = Kind.Bit() | During.OneAccess.Bits;
        LatchRow(now, pins, isCbr);
        Mask.RasFell(now, Kind, pins);
        Mask.IsOld &= Kind != Cycle.CbrReset;
        if (decoded == Cycle.Unknown)
        {
            var what = $"{UnknownSelector(pins)} was X or Z when RAS fell, so the cycle is not known.";
            die.UnknownInput.Fail(now, what, isCbr ? null : Harms.Row);
        }

        if (isCbr && casFell is { } fell)
        {
            timing.Mark(Events.CbrCasFall, fell);
        }

        timing.Mark(Events.RasFall, now);
        timing.Cancel(Events.RmwCasFall);
        die.PowerUp.RasFell(now, Kind, pins.IsHigh(die.Pins.DtOe));
        Start(now, pins);
    }

    public void AddAccess()
    {
        if (++Accesses == 2)
        {
            timing.Current = Kind.Bit() | During.Page.Bits;
        }
    }

    /// <summary>
    /// Whether RAS has been low long enough for a self refresh. If so, the limits on RAS and CAS are lifted.
    /// </summary>
    public bool NoticeSelfRefresh(Time now)
    {
        if (!IsOpen || now - RasFell <= selfRefreshAfter || Accesses > 0 || !Kind.IsIn(During.Cbr))
        {
            return false;
        }

        LiftLimits(now);
        return true;
    }

    /// <summary>The capture ends, and the cycle may yet become a page or a self refresh.</summary>
    public void BreakOff(Time now)
    {
        if (IsOpen && Kind.IsIn(During.Cbr) && die.Design.SelfRefreshAfter != Time.Never)
        {
            LiftLimits(now);
        }
        else if (IsOpen && Kind.IsIn(During.ReadWrite | During.LoadRegister))
        {
            timing.Current = Kind.Bit() | During.Page.Bits;
        }
    }

    /// <summary>Returns whether it was a self refresh.</summary>
    public bool Close(Time now)
    {
        if (Kind == Cycle.FlashWrite)
        {
            Store(0, die.Design.Columns, new(in colour), flashPlanes);
        }

        var wasSelfRefresh = NoticeSelfRefresh(now);
        if (wasSelfRefresh)
        {
            timing.Open(Events.SelfRefreshEnd, now);
            die.RefreshRate.Restart();
        }
        else
        {
            NoteRefresh();
        }

        if (Kind.IsIn(During.Transfers))
        {
            die.Habits.TransferEnded(RasFell, Kind);
        }

        IsOpen = false;
        die.WeakRows?.Close(now);
        die.Retention.Suspend(false);
        die.PowerUp.RasRose();
        timing.Mark(Events.RasRise, now);
        return wasSelfRefresh;
    }

    /// <summary>Copies columns of the row for a read transfer.</summary>
    public void Load(Time now, int first, Span<Cell> destination)
    {
        if (Row is { } known)
        {
            die.Retention.ReportLapse(known, now);
            die.Cells.Read(known, first, destination);
        }
        else if (Fault is { } fault)
        {
            Cell.SpoilAll(destination, fault);
        }
    }

    /// <summary>
    /// Writes columns of the row through the mask. <paramref name="data"/> has a cell for each, or one for all.
    /// </summary>
    public void Store(int first, int count, ReadOnlySpan<Cell> data, uint planes = VramDesign.AllPlanes)
    {
        if (Row is not { } known || (planes & Mask.Touched) == 0)
        {
            return;
        }

        var cells = die.Cells[known];
        for (var i = 0; i < count; i++)
        {
            ref var cell = ref cells[die.Cells.ReachedColumn(first + i)];
            var wanted = Mask.Apply(cell, data[data.Length == 1 ? 0 : i], planes).SpoilIf(Fault, planes);
            cell = die.Cells.Written(wanted, planes & Mask.Touched);
        }

        die.Retention.Written(known);
    }

    /// <summary>
    /// Reports a colour that was never loaded. Returns those of <paramref name="planes"/> that are to be written.
    /// </summary>
    public uint UseColour(Time now, uint planes)
    {
        var unset = colour.UnsetPlanes & planes & Mask.Enabled;
        var isKept = unset != 0 && !die.Check(Rules.UnsetRegister).FailSpoiling(
            now, $"a write used bits 0x{unset:X2} of the colour register, never loaded.",
            "Those bits are written as unknown.");
        return isKept ? planes & ~unset : planes;
    }

    public string Spoil(Origin origin)
    {
        Fault = origin;
        if (!HasRow)
        {
            return "What the cycle puts in the colour register is unknown.";
        }

        if (!row.IsKnown && (Kind.IsIn(During.Cbr) || die.Capture.Lacks(die.Pins.Address.Mask)))
        {
            return "Its row, which the capture does not show, is now unknown.";
        }

        foreach (var candidate in CellArray.Candidates(row))
        {
            Cell.SpoilAll(die.Cells[die.Cells.ReachedRow(candidate)], origin);
        }

        return row.IsKnown ? $"Row 0x{row.Value:X3} is now unknown." : "Every row that the address could be is now unknown.";
    }

    private void NoteRefresh()
    {
        if (Kind.IsIn(During.Cbr))
        {
            die.RefreshRate.Cbr(RasFell);
        }
        else if (IsRasOnly)
        {
            die.RefreshRate.RasOnly(RasFell, (int)row.Value);
        }
        else if (Row is not null)
        {
            die.RefreshRate.Accessed((int)row.Value, Kind.IsIn(During.Transfers));
        }
    }

    private void LiftLimits(Time now)
    {
        timing.Current = Kind.Bit();
        timing.Cancel(Events.Strobe);
        die.Retention.RestartAll(now);
    }

    private void LatchRow(Time now, in Pins pins, bool isCbr)
    {
        Wires = Kind == Cycle.CbrStop ? StopWires : isCbr ? 0 : allRowWires;
        HasRow = Kind != Cycle.LoadRegister || die.Design.RegisterCyclesOpenARow;
        row = isCbr ? new(counter++ & allRowWires) : die.Address(pins, Wires);
        reachedRow = die.Cells.ReachedRow((int)row.Value);
        timing.Open(Events.RowValid, die.AddressValid(Wires));
        if (isCbr && die.Retention.Counter is { } unknown)
        {
            row = new(0, allRowWires);
            unknown.Step(now);
        }
        else if (Row is { } known)
        {
            die.Retention.Refresh(known, now);
            die.WeakRows?.Open(known, now);
            if (known != row.Value)
            {
                // The controller did its part, so a row that a stuck line cuts off must not be reported as starved.
                die.Retention.Refresh((int)row.Value, now);
            }
        }
        else if (HasRow)
        {
            die.UnknownInput.Fail(now, $"bits 0x{row.Unknown:X3} of the row address were X or Z when RAS fell.", Harms.Row);
        }

        die.Retention.Suspend(isCbr && die.Design.SelfRefreshAfter != Time.Never);
    }

    private void Start(Time now, in Pins pins)
    {
        switch (Kind)
        {
            case Cycle.FlashWrite:
                timing.Open(Events.FlashRasFall, now);
                die.PowerUp.Use(now, "a flash write came");
                Mask.Use(now, VramDesign.AllPlanes);
                flashPlanes = UseColour(now, VramDesign.AllPlanes);
                if ((pins.Value & die.Pins.WeWires) != 0)
                {
                    die.Check(Rules.FlashNibble).Fail(now, "only one WE was low, but a flash write reaches both nibbles.");
                }

                break;
            case Cycle.MaskedWriteTransfer or Cycle.MaskedSplitWriteTransfer:
                Mask.Use(now, VramDesign.AllPlanes);
                break;
            case not (Cycle.ReadWrite or Cycle.MaskedReadWrite or Cycle.Cbr or Cycle.CbrReset or Cycle.Unknown):
                Mask.JudgeWe();
                break;
        }
    }

    /// <summary>The first pin of the truth table that is not known. Only a write transfer can depend on SE.</summary>
    private string UnknownSelector(Pins pins)
    {
        var ram = die.Pins;
        Pin[] selectors = pins.IsLow(ram.Cas) ? [ram.Dsf] : [ram.Cas, ram.DtOe, ram.Dsf];
        var unknown = selectors.Concat(ram.Enables.Select(enable => enable.Pin)).FirstOrDefault(pin => !pins[pin].IsKnown);
        return unknown is null ? "SE" : RamPins.Label(unknown);
    }
}
