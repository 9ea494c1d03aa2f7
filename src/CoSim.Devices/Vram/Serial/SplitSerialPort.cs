using CoSim.Core;

namespace CoSim.Devices.Vram;

/// <summary>
/// One register in two halves. A full read transfer takes effect as DT/OE rises, even while SC runs. A split transfer
/// serves the idle half, which the pointer enters at the next stop point.
/// </summary>
internal sealed class SplitSerialPort(Die die, RowCycle cycle, SerialDesign design) : SerialPort(die, cycle, design)
{
    private readonly int half = die.Design.Columns / 2;
    private readonly StopRegister stops = new(die);

    /// <summary>Where the pointer jumps at its next stop, once a split transfer has made the other half ready.</summary>
    private Position? jump;
    private Origin? splitFault;
    private Time casFell;
    private Time tapValid;

    /// <summary>A read transfer waits for DT/OE to rise.</summary>
    private bool isReading;
    private bool isRealTime;
    private bool owesDtOeRise;

    /// <summary>The last transfer, once it has taken effect.</summary>
    private Cycle? completed;

    private bool IsSplitting => Row.IsOpen && Row.Kind.IsIn(During.SplitTransfers);

    public override void RasFalls(Time now)
    {
        if (isReading)
        {
            CompleteRead(now);
            Timing.Await(Events.TransferEnd, Events.RasFall, now);
            owesDtOeRise = true;
        }

        base.RasFalls(now);
    }

    public override void LatchTap(Time now, Word column, uint wires, Time valid)
    {
        base.LatchTap(now, column, wires, valid);
        (casFell, tapValid) = (now, valid);
        if (completed == Cycle.ReadTransfer)
        {
            TimeTap();
        }
    }

    public override void DtOeRose(Time now, bool isKnown)
    {
        if (!isReading && !owesDtOeRise)
        {
            return;
        }

        if (isReading)
        {
            CompleteRead(now);
            TimeRead(now);
        }

        owesDtOeRise = false;
        Timing.Open(Events.TransferEnd, now);
        if (!isKnown)
        {
            Die.UnknownInput.Fail(now, "DT/OE went to X or Z in a read transfer.", Harms.Register);
        }
    }

    public override void RasRises(Time now)
    {
        if (Row.Kind.IsIn(During.Transfers) && !Tap.IsFresh)
        {
            Timing.Cancel(Events.TapSampled);
            Timing.Cancel(Events.TapValid);
            Die.Check(Rules.TransferWithoutCas).Fail(now, Tap.Whole.Doubt == Origin.NoPointer
                ? "a transfer had no CAS pulse, and no earlier one has given a tap address."
                : "a transfer had no CAS pulse, so it uses the last tap address.");
        }

        if (Row.Kind == Cycle.MaskedWriteTransfer)
        {
            Row.Store(0, Register.Length, Register);
            (completed, jump) = (Row.Kind, null);
            Restart(Direction.In);
            Timing.Open(Events.SerialResume, now);
        }
        else if (IsSplitting)
        {
            CompleteSplit(now);
            Timing.Open(Events.SplitRasRise, now);
        }
    }

    public override void Finish()
    {
        if (!Die.Context.History.WasHigh(Die.Pins.DtOe))
        {
            Timing.Between(Events.TransferEnd, Events.RasFall).Hint =
                "DT/OE was never high. It cannot be tied low, as low when RAS falls selects a transfer.";
        }
    }

    public override string Spoil(Time now, Harm harm, Origin origin)
    {
        splitFault = harm == Harms.Destination ? origin : splitFault;
        return harm == Harms.Destination && Row.Kind == Cycle.MaskedSplitWriteTransfer
            ? Row.Spoil(origin)
            : base.Spoil(now, harm, origin);
    }

    protected override void Start(Time now, in Pins pins)
    {
        completed = Row.Kind.IsIn(During.Transfers) ? null : completed;
        switch (Row.Kind)
        {
            case Cycle.CbrReset:
                stops.Reset();
                break;
            case Cycle.CbrStop:
                stops.Set(now, Die.Address(pins, RowCycle.StopWires));
                break;
            case Cycle.ReadTransfer:
                (isReading, isRealTime) = (true, false);
                Timing.Cancel(Events.TapSampled);
                Timing.Cancel(Events.TapValid);
                if (Facing != Direction.Out && !MayFaceOut)
                {
                    Pause(now, Facing == Direction.None
                        ? "The serial port faces in after power-up, so SC must be idle for the first read transfer."
                        : "A write transfer left the serial port facing in, so SC must be idle to turn it out.");
                }

                break;
            case Cycle.MaskedWriteTransfer:
                TurnIn(now);
                break;
            case Cycle.SplitReadTransfer or Cycle.MaskedSplitWriteTransfer:
                splitFault = null;
                Timing.Close(Events.SplitRasFall, now);
                break;
        }
    }

    protected override void Advance(Time now, in Pins pins)
    {
        isRealTime |= isReading;
        if (Facing == Direction.Out && !Out.IsConnected)
        {
            Out.Connect(now, pins);
            if (!pins.IsHigh(Design.Se))
            {
                Out.Bus.ChipTakes(Events.SdqOnBySc, now, pins);
            }
        }

        if (completed == Cycle.ReadTransfer && !Tap.IsFresh && Row is { IsOpen: true, Kind: Cycle.ReadTransfer })
        {
            Timing.Await(Events.TapSampled, Events.ScRise, now);
        }

        var isBoundary = ((Pointer.Address + 1) & ((jump is null ? half : stops.Width) - 1)) == 0;
        (Pointer, jump) = isBoundary && jump is { } target
            ? (target with { Doubt = Pointer.Doubt ?? target.Doubt }, null)
            : (Pointer with { Address = (Pointer.Address + 1) & Last }, jump);
        if (isBoundary && Pointer.Doubt is null)
        {
            Timing.Mark(Events.Boundary, now);
            if (IsSplitting)
            {
                Timing.Await(Events.SplitRasRise, Events.Boundary, now);
            }
        }
    }

    protected override void TapChanged()
    {
        if (completed is Cycle.ReadTransfer or Cycle.MaskedWriteTransfer)
        {
            Pointer = Tap.Whole;
        }
        else if (completed is not null && jump is { } target)
        {
            jump = Tap.Within(target.Address & half, half);
        }
    }

    protected override Time ClockReaction(in Edges edges) =>
        !Out.IsConnected && (Facing == Direction.Out || isReading) && !edges.After.IsHigh(Design.Se)
            ? Time.Zero
            : Time.Never;

    protected override Time RasReaction(in Edges edges) =>
        edges.Fell(Die.Pins.Ras) && edges.After.IsLow(Die.Pins.DtOe)
        && Die.Design.Decode(edges.After) == Cycle.MaskedWriteTransfer
            ? Out.TurnInHold
            : Time.Never;

    private void CompleteRead(Time now)
    {
        Load(now, Register, 0, Register.Length);
        (isReading, completed, jump) = (false, Cycle.ReadTransfer, null);
        Restart(Direction.Out);
        Timing.Open(Events.TransferRasFall, Row.RasFell);
    }

    /// <summary>
    /// It is a real-time transfer if SC rose while it waited. A CAS fall that is yet to come is timed then.
    /// </summary>
    private void TimeRead(Time now)
    {
        if (Tap.IsFresh)
        {
            TimeTap();
        }

        if (isRealTime)
        {
            Timing.Close(Events.RealTimeEnd, now);
        }

        if (isRealTime && !Tap.IsFresh && Row.IsOpen)
        {
            Timing.Await(Events.TapSampled, Events.RealTimeEnd, now);
            Timing.Await(Events.TapValid, Events.RealTimeEnd, now);
        }
    }

    private void TimeTap()
    {
        Timing.Open(Events.TapSampled, casFell);
        Timing.Open(Events.TapValid, tapValid);
    }

    private void CompleteSplit(Time now)
    {
        var isRead = Row.Kind == Cycle.SplitReadTransfer;
        if (Pointer.Doubt == Origin.NoPointer)
        {
            const string What = "a split transfer came before any full transfer had set the serial pointer.";
            var consequence =
                isRead ? "The serial register is now unknown." : "The bits that it writes in its row are unknown.";
            SpoilBothHalves(isRead, Die.Provenance.Blame(Die.Check(Rules.SplitWithoutPointer), now, What, consequence));
            return;
        }

        if (isRead != (Facing == Direction.Out))
        {
            Die.Check(Rules.SplitDirection).Fail(now, isRead
                ? "a split read transfer came while the serial port faced in, and it stays so."
                : "a split write transfer came while the serial port faced out, and it stays so.");
        }

        var first = ~Pointer.Address & half;
        if (isRead)
        {
            Load(now, Register, first, half);
        }
        else
        {
            Row.Store(first, half, Register.AsSpan(first, half));
        }

        SpoilBothHalves(isRead, Pointer.Doubt ?? splitFault);
        (completed, jump) = (Row.Kind, Tap.Within(first, half));
        stops.Activate();
        Pointer = stops.IsKnown ? Pointer : Pointer.Spoil(Origin.Unseen);
    }

    /// <summary>For a split transfer that could have served either half.</summary>
    private void SpoilBothHalves(bool isRead, Origin? fault)
    {
        if (fault is { } origin && isRead)
        {
            Cell.SpoilAll(Register, origin);
        }
        else if (fault is { } cause && Row.Row is { } row)
        {
            Cell.SpoilAll(Die.Cells[row], cause, Row.Mask.Touched);
        }
    }
}
