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
    private readonly ReadPath reads;
    private readonly Narrator narrator;
    private readonly Time margin;
    private readonly (Time Ras, Time Cas, Time Address) toWe;
    private Time casRose;
    private bool hasPulsed;
    private bool isFirst;
    private bool isWritten;
    private bool isSlow;
    private bool keepsWord;
    private bool oeWasLow;

    public ColumnCycle(Die die, RowCycle cycle, DataOut dataOut, SerialPort? serial, Narrator narrator, EdgeRaces races)
    {
        (this.narrator, margin) = (narrator, die.Context.Settings.Margin);
        (this.die, timing, this.cycle, this.dataOut, this.serial) = (die, die.Timing, cycle, dataOut, serial);
        var delays = die.Design.Read;

        // In a capture, a write is a read-modify-write only where the samples and the recorded wires prove it.
        var (period, fromAddress) = (die.Capture.SamplePeriod, die[delays.AddressToWe]);
        var fromCas = Time.Max(die[delays.CasToWe], die.Capture.Lacks(die.Pins.Address.Mask) ? fromAddress : Time.Zero);
        toWe = (die[delays.RasToWe] + period, fromCas + period, fromAddress + period);
        (Access, Latch) = (new(die, cycle), new(die, cycle));
        reads = new(die, cycle, Access, Latch, dataOut, narrator);
        Writes = new(die, cycle, Access, dataOut.Output, races);
    }

    public Access Access { get; }

    public ColumnLatch Latch { get; }

    public WritePath Writes { get; }

    public bool CasIsLow { get; private set; }

    public Time CasFell { get; private set; }

    private bool ReachesData => Access.Target is not (Target.None or Target.Tap);

    /// <summary>CAS has stayed low since it reached a word or a register.</summary>
    public bool HoldsAnAccess => CasIsLow && ReachesData;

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
        reads.End();

        // The counter test comes after a CAS pulse, so it is never first and nothing in it is timed from RAS fall.
        (CasIsLow, CasFell, hasPulsed, isFirst) = (true, now, true, !isPage);
        (isWritten, isSlow, keepsWord, oeWasLow) = (false, false, false, pins.IsLow(die.Pins.DtOe));
        Access.Start(target, target == Target.None ? default : Latch.Sample(target, pins));
        if (target != Target.None)
        {
            cycle.AddAccess();
            narrator.CasFell(now);
            Open(now, pins);
            Latch.Judge(now, pins, isFirst);
            reads.NoticeOutput(now);
        }

        // Further pulses in a cycle that ignores CAS, such as a flash write, are no page and are not timed.
        var isStrobe = target != Target.None || (cycle.IsOpen && cycle.Kind.IsIn(During.Transfers));
        if (isStrobe || !isPage)
        {
            timing.Close(isPage ? Events.PageCasFall : Events.NewCasFall, now);
        }

        if (isStrobe)
        {
            timing.Open(Events.Strobe, now);
        }
    }

    public void CasRises(Time now, in Pins before)
    {
        (CasIsLow, casRose) = (false, now);
        cycle.NoticeSelfRefresh(now);
        timing.Mark(Events.CasRise, now);
        reads.CasRose(IsPlainRead, before);
        if (IsPlainRead)
        {
            timing.Open(Events.ReadCasRise, now);
        }
    }

    /// <summary>The chip no longer holds the word of a read.</summary>
    public void StrobesEnded() => reads.End();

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
        else if (IsPlainRead && (CasIsLow || now - casRose < margin))
        {
            // Either hold will do. The one from CAS is zero but for a margin, and it counts only while RAS is low.
            if (!cycle.IsOpen)
            {
                timing.Cancel(Events.ReadCasRise);
            }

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
        reads.NoticeOutput(now);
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

    private void Open(Time now, in Pins pins)
    {
        if (Access.Target == Target.Tap)
        {
            serial?.LatchTap(now, Access.Column, Latch.Wires, Latch.Valid);
            narrator.Tapped(Access.Column);
            return;
        }

        timing.Cancel(Events.ReadCasRise);
        timing.Cancel(Events.ReadRasRise);
        if (Writes.PlanesAt(Level.Low, pins) is var planes and not 0)
        {
            isWritten = true;
            Writes.Write(now, planes, pins, isEarly: true, isFirst);
            narrator.Wrote(Access, pins[die.Pins.Dq], planes, CycleTypes.EarlyWrite);
        }
        else
        {
            reads.Read(now, pins, isFirst ? null : casRose);
            narrator.Fetched(Access, reads.Word);
        }

        if (die.Pins.We(pins) == Level.Unknown)
        {
            die.UnknownInput.Fail(now, $"{die.Pins.WeAmong(pins.Unknown)} was X or Z when CAS fell.", Harms.Column);
        }
    }

    private void WriteLate(Time now, uint planes, bool isUnknown, in Pins pins)
    {
        if (planes != 0)
        {
            if (!isWritten && Access.Target == Target.Word)
            {
                // A margin can take the read data away, but not the longer cycle time of a read-modify-write.
                var spare = Time.Min(now - CasFell - toWe.Cas, now - Latch.Valid - toWe.Address);
                spare = isFirst ? Time.Min(spare, now - cycle.RasFell - toWe.Ras) : spare;
                (isSlow, keepsWord) = (spare >= Time.Zero, spare >= margin);
            }

            isWritten = true;
            Writes.Write(now, planes, pins, isEarly: false, isFirst);
            dataOut.WeFell(now);
            dataOut.LateWrite(now, keepsWord, reads.Word);
            narrator.Wrote(Access, pins[die.Pins.Dq], planes, IsReadModifyWrite ? CycleTypes.Modify : CycleTypes.LateWrite);
            if (!keepsWord)
            {
                reads.Discard();
            }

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
}
