using CoSim.Core;

namespace CoSim.Devices.Vram;

/// <summary>The CAS pulses of a RAS cycle: what each one reaches, and whether it is a read, a write or both.</summary>
internal sealed class ColumnCycle
{
    private readonly Die die;
    private readonly TimingChecker timing;
    private readonly RowCycle cycle;
    private readonly DataOut dataOut;
    private readonly SerialPort? serial;
    private readonly (Time Ras, Time Cas, Time Address, Time Precharge) accessFrom;
    private readonly (Time Ras, Time Cas, Time Address) toWe;
    private Time casRose;
    private Time columnValid;
    private Cell read;
    private bool hasPulsed;
    private bool isFirst;
    private bool isWritten;
    private bool isSlow;
    private bool oeWasLow;
    private bool isUnseen;

    public ColumnCycle(Die die, RowCycle cycle, DataOut dataOut, SerialPort? serial)
    {
        (this.die, timing, this.cycle, this.dataOut, this.serial) = (die, die.Timing, cycle, dataOut, serial);
        var delays = die.Design.Read;
        accessFrom = (die[delays.FromRas], die[delays.FromCas], die[delays.FromAddress], die[delays.FromPrecharge]);
        toWe = (die[delays.RasToWe], die[delays.CasToWe], die[delays.AddressToWe]);
        Access = new(die, cycle);
        Writes = new(die, cycle, Access, dataOut.Output);
    }

    public Access Access { get; }

    public WritePath Writes { get; }

    public bool CasIsLow { get; private set; }

    public Time CasFell { get; private set; }

    /// <summary>The address wires that CAS last sampled.</summary>
    public uint Wires { get; private set; }

    private bool ReachesData => Access.Target is not (Target.None or Target.Tap);

    /// <summary>A WE fall now would write.</summary>
    public bool IsWritable => CasIsLow && cycle.IsOpen && cycle.Accesses > 0 && ReachesData;

    private bool IsReadModifyWrite => isSlow && oeWasLow;

    private bool IsPlainRead => ReachesData && !isWritten;

    public void RasFalls(in Pins pins) => hasPulsed = pins.IsLow(die.Pins.Cas);

    public void RasRises(Time now)
    {
        if (cycle.Accesses > 0 && IsPlainRead)
        {
            timing.Open(Events.ReadRasRise, now);
        }

        if (cycle.Accesses > 0 && (IsPlainRead || IsReadModifyWrite) && dataOut.OeFell > cycle.RasFell)
        {
            timing.Open(Events.ReadOeFall, dataOut.OeFell);
        }
    }

    public void CasFalls(Time now, in Pins pins)
    {
        var isPage = cycle.IsOpen && hasPulsed;
        var target = Decode(now, pins);
        (CasIsLow, CasFell, hasPulsed) = (true, now, true);
        (isWritten, isSlow, isUnseen, oeWasLow) = (false, false, false, pins.IsLow(die.Pins.DtOe));
        Access.Start(target);
        if (target != Target.None)
        {
            Open(now, pins, isPage);
        }

        timing.Close(isPage ? Events.PageCasFall : Events.NewCasFall, now);
        if (target != Target.None || (cycle.IsOpen && cycle.Kind.IsIn(During.Transfers)))
        {
            timing.Open(Events.Strobe, now);
        }
    }

    public void CasRises(Time now)
    {
        (CasIsLow, casRose) = (false, now);
        cycle.NoticeSelfRefresh(now);
        timing.Mark(Events.CasRise, now);
        if (IsPlainRead)
        {
            timing.Open(Events.ReadCasRise, now);
        }
    }

    public void WeChanged(Time now, in Edges edges)
    {
        Writes.WeChanged(now, edges, turnsOff: dataOut.Holds && !CasIsLow);
        var wasHigh = Writes.PlanesAt(Level.High, edges.Before);
        var high = Writes.PlanesAt(Level.High, edges.After);
        if (high == VramDesign.AllPlanes)
        {
            timing.Open(Events.WeRise, now);
        }

        if ((wasHigh & ~high) is not (var left and not 0))
        {
            return;
        }

        var fell = left & Writes.PlanesAt(Level.Low, edges.After);
        if (IsWritable)
        {
            WriteLate(now, fell, isUnknown: fell != left, edges.After);
        }
        else if (CasIsLow && IsPlainRead)
        {
            timing.Close(Events.WeFallAfterRead, now);
        }
        else
        {
            timing.CloseIfMet(Events.WeFallAfterRead, now);
        }

        dataOut.WeFell(now);
    }

    public void OeFell(Time now)
    {
        oeWasLow |= IsWritable;
        NoticeReadModifyWrite();
        NoticeReadOut(now);
    }

    private Target Decode(Time now, in Pins pins)
    {
        if (!cycle.IsOpen)
        {
            return Target.None;
        }

        if (cycle.Kind.IsIn(During.Cbr) && !die.Design.HasCounterTest)
        {
            die.Check(Rules.CasInCbr).Fail(now, "CAS fell again inside a CBR refresh, where it accesses nothing.");
            return Target.None;
        }

        var dsf = die.Design.SamplesDsfAtCas ? pins.Level(die.Pins.Dsf) : Level.Unknown;
        return (cycle.Kind, dsf) switch
        {
            (Cycle.ReadWrite or Cycle.MaskedReadWrite, Level.High) => Target.Block,
            (Cycle.ReadWrite or Cycle.MaskedReadWrite, _) => Target.Word,
            (Cycle.LoadRegister, Level.Low) => Target.MaskRegister,
            (Cycle.LoadRegister, _) => Target.ColourRegister,
            _ when cycle.Kind.IsIn(During.Cbr) => Target.Word,
            _ when cycle.Kind.IsIn(During.Transfers) && !hasPulsed => Target.Tap,
            _ => Target.None,
        };
    }

    private void Open(Time now, in Pins pins, bool isPage)
    {
        // The counter test has no row phase, so nothing in it is timed from RAS fall.
        isFirst = !isPage;
        cycle.AddAccess();
        var all = (uint)die.Design.Columns - 1;
        Wires = Access.Target switch
        {
            Target.MaskRegister or Target.ColourRegister => 0,
            Target.Block => all & ~(Access.BlockColumns - 1u),
            _ => cycle.Kind.IsIn(During.SplitTransfers) ? all >> 1 : all,
        };
        columnValid = die.AddressValid(Wires);
        Access.Start(Access.Target, die.Address(pins, Wires));
        if (Access.Target == Target.Tap)
        {
            serial?.LatchTap(now, Access.Column, Wires, columnValid);
        }
        else
        {
            ReadOrWrite(now, pins, isPage);
        }

        TimeColumn(now);
        if (die.Design.SamplesDsfAtCas && cycle.Kind.IsIn(During.RamCycles))
        {
            TimeDsf(now, pins);
        }

        NoticeReadOut(now);
    }

    private void ReadOrWrite(Time now, in Pins pins, bool isPage)
    {
        timing.Cancel(Events.ReadCasRise);
        timing.Cancel(Events.ReadRasRise);
        if (Writes.PlanesAt(Level.Low, pins) is var planes and not 0)
        {
            isWritten = true;
            Writes.Write(now, planes, pins, isEarly: true, isFirst);
        }
        else
        {
            Read(now, pins, isPage);
        }

        if (die.Pins.We(pins) == Level.Unknown)
        {
            die.UnknownInput.Fail(now, "WE was X or Z when CAS fell.", Harms.Column);
        }
    }

    private void Read(Time now, in Pins pins, bool isPage)
    {
        var valid = Time.Max(now + accessFrom.Cas, isPage ? casRose + accessFrom.Precharge : cycle.RasFell + accessFrom.Ras);
        valid = Wires == 0 ? valid : Time.Max(valid, columnValid + accessFrom.Address);
        var hasData = Access.Target == Target.Word || (!Access.IsInArray && die.Design.RegisterCyclesOpenARow);
        read = Access.Fetch().SpoilIf(Access.IsInArray ? null : cycle.Fault);
        isUnseen = true;
        dataOut.Read(now, valid, hasData ? read.Word : read.Word.Spoil(VramDesign.AllPlanes), pins);
        timing.Close(Events.ReadCasFall, now);
        if (!Access.Column.IsKnown)
        {
            var what = $"bits 0x{Access.Column.Unknown:X3} of the column address were X or Z when CAS fell.";
            die.UnknownInput.Fail(now, what, Harms.ReadData);
        }
    }

    private void WriteLate(Time now, uint planes, bool isUnknown, in Pins pins)
    {
        if (planes != 0)
        {
            isSlow |= !isWritten && Access.Target == Target.Word && now - CasFell >= toWe.Cas
                && now - columnValid >= toWe.Address && (!isFirst || now - cycle.RasFell >= toWe.Ras);
            (isWritten, isUnseen) = (true, isUnseen && isSlow);
            Writes.Write(now, planes, pins, isEarly: false, isFirst);
            dataOut.WeFell(now);
            dataOut.LateWrite(now, keepsWord: isSlow, read.Word);
            NoticeReadModifyWrite();
        }

        if (isUnknown)
        {
            die.UnknownInput.Fail(now, "WE went to X or Z while CAS was low.", Harms.Column);
        }
    }

    private void NoticeReadModifyWrite()
    {
        if (IsReadModifyWrite && IsWritable)
        {
            timing.Open(Events.RmwRasFall, cycle.RasFell);
            timing.Open(Events.RmwCasFall, CasFell);
        }
    }

    /// <summary>A read counts as one only once DT/OE lets its word out.</summary>
    private void NoticeReadOut(Time now)
    {
        if (!isUnseen || !dataOut.Output.IsEnabled)
        {
            return;
        }

        isUnseen = false;
        die.PowerUp.Read(now, Access.Address);
        if (Access is { Target: Target.Word, Address: >= 0, Row: { } row, Fault: null } && cycle.Fault is null
            && !die.Retention.ReportsLapse(row, now, read) && read.Unknown != 0)
        {
            die.Provenance.Explain(now, read, row, (int)Access.Column.Value);
        }
    }

    private void TimeColumn(Time now)
    {
        if (Wires != 0)
        {
            timing.Open(Events.ColumnValid, columnValid);
            timing.Mark(Events.ColumnSampled, now);
        }

        if (!isFirst)
        {
            return;
        }

        timing.Close(Events.FirstAccess, now);
        timing.Open(Events.RasForAccess, cycle.RasFell);
        if (Wires != 0)
        {
            timing.Open(Events.RasForColumn, cycle.RasFell);
        }

        // With the same value for row and column, there is no edge to measure.
        if (columnValid > cycle.RasFell)
        {
            timing.Close(Events.FirstColumnValid, columnValid);
        }
    }

    private void TimeDsf(Time now, in Pins pins)
    {
        timing.Mark(Events.DsfSampled, now);
        if (isFirst)
        {
            timing.Open(Events.RasForDsf, cycle.RasFell);
        }

        if (!pins[die.Pins.Dsf].IsKnown)
        {
            die.UnknownInput.Fail(now, "DSF was X or Z when CAS fell.", Harms.Column);
        }
    }
}
