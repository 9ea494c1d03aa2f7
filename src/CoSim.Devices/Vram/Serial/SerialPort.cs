using CoSim.Core;

namespace CoSim.Devices.Vram;

/// <summary>
/// What every serial port has: a register, a pointer that each SC rise advances, a tap latch and a direction. A
/// subclass gives the read transfers, and what follows the last word.
/// </summary>
internal abstract class SerialPort
{
    private Memory<Cell> loaded;
    private Time? pausedAt;
    private bool pauseIsBroken;
    private Time lastRise = Time.LongAgo;
    private bool isFirstWord;
    private bool isExplained;
    private int lastAddress;

    protected SerialPort(Die die, RowCycle cycle, SerialDesign design)
    {
        (Die, Timing, Row, Design) = (die, die.Timing, cycle, design);
        Out = new(die, design);
        Register = NewRegister();
        Last = Register.Length - 1;
        Tap = new(Last);
    }

    protected enum Direction
    {
        /// <summary>No transfer has come yet. The port counts as an input, but SC does nothing.</summary>
        None,
        In,
        Out,
    }

    public SerialDesign Design { get; }

    public SerialOut Out { get; }

    public bool HasTransferred => Facing != Direction.None;

    /// <summary>The word that the last SC rise reached.</summary>
    public int LastAddress => lastAddress;

    protected Die Die { get; }

    protected TimingChecker Timing { get; }

    protected RowCycle Row { get; }

    /// <summary>The register that SC reaches.</summary>
    protected Cell[] Register { get; set; }

    /// <summary>The last address of the register, and so the mask of an address.</summary>
    protected int Last { get; }

    /// <summary>The word that the next SC rise reaches.</summary>
    protected Position Pointer { get; set; } = Position.Unset;

    protected Direction Facing { get; set; }

    /// <summary>The capture starts mid-run, and no transfer in it has shown which way the port faces.</summary>
    protected bool MayFaceOut => Facing == Direction.None && !Die.Capture.IsFromPowerUp;

    protected TapLatch Tap { get; }

    public void Levels(Time now, in Edges edges)
    {
        Out.Bus.NoteRelease(now, edges);
        if (edges.Changed(Design.Sdq))
        {
            Timing.Mark(Events.SdqChange, now);
        }

        if (edges.Changed(Design.Se))
        {
            SeChanged(now, edges);
        }
    }

    /// <summary>SC has changed.</summary>
    public void Clock(Time now, in Edges edges)
    {
        if (edges.Rose(Design.Sc))
        {
            ScRose(now, edges.After);
        }
        else if (edges.Fell(Design.Sc))
        {
            Timing.Mark(Events.ScFall, now);
        }
        else if (!edges.After[Design.Sc].IsKnown && (lastRise != Time.LongAgo || Facing != Direction.None))
        {
            Die.UnknownInput.Fail(now, "SC went to X or Z.", Facing == Direction.None ? null : Harms.Pointer);
        }
    }

    /// <summary>RAS is about to start a cycle of any kind. <see cref="Row"/> is still the last one.</summary>
    public virtual void RasFalls(Time now) => loaded = default;

    /// <summary>RAS has started a cycle of any kind.</summary>
    public void Begin(Time now, in Pins pins)
    {
        if (Row.Kind.IsIn(During.Transfers))
        {
            Tap.BeginTransfer();
            Die.PowerUp.Transfer(now);
            if (Die.Capture.Lacks(Design.Sc.Mask | Design.Se.Mask))
            {
                Cell.SpoilAll(Register, Origin.Unseen);
                Pointer = Die.Capture.Lacks(Design.Sc.Mask) ? Pointer.Spoil(Origin.Unseen) : Pointer;
            }
        }

        Start(now, pins);
    }

    public virtual void LatchTap(Time now, Word column, uint wires, Time valid)
    {
        Tap.Latch(wires, column.Value);
        TapChanged();
        if (!column.IsKnown)
        {
            Die.UnknownInput.Fail(
                now, $"bits 0x{column.Unknown:X3} of the tap address were X or Z when CAS fell.", Harms.Tap);
        }
    }

    /// <summary>DT/OE has left low: for high if <paramref name="isKnown"/>, else for X.</summary>
    public virtual void DtOeRose(Time now, bool isKnown)
    {
    }

    public abstract void RasRises(Time now);

    /// <summary>The run is over, and the limits that are still open are about to be judged.</summary>
    public virtual void Finish()
    {
    }

    /// <summary>At full speed, SE's hold time can fill the whole SC cycle that ends <paramref name="now"/>.</summary>
    public bool HoldsSeUntil(Time now) => now - lastRise <= Timing.Between(Events.SerialWrite, Events.SeChange).Limit;

    /// <summary>See <see cref="Device.Reaction"/>.</summary>
    public Time Reaction(in Edges edges)
    {
        if (edges.Changed(Design.Se) && (Out.IsConnected || !Out.Output.IsIdle))
        {
            return Time.Zero;
        }

        var nextWord = Out.Output.IsEnabled ? Out.Hold : Time.Never;
        var clock = edges.Rose(Design.Sc) ? Time.Min(ClockReaction(edges), nextWord) : Time.Never;
        return edges.Changed(Die.Pins.Ras) ? Time.Min(clock, RasReaction(edges)) : clock;
    }

    public virtual string Spoil(Time now, Harm harm, Origin origin)
    {
        isExplained = true;
        if (harm == Harms.Tap)
        {
            Tap.Spoil(origin);
            TapChanged();
            return "The serial pointer that the transfer sets is unknown.";
        }

        if (Facing == Direction.None)
        {
            return Harm.Nothing;
        }

        Out.Output.Spoil(now);
        if (harm == Harms.Pointer)
        {
            Pointer = Pointer.Spoil(origin);
            return "The serial pointer is now unknown.";
        }

        if (harm != Harms.SerialWord)
        {
            Cell.SpoilAll(Register, origin);
            return "The serial register is now unknown.";
        }

        Cell.SpoilAll(Register.AsSpan(lastAddress, Facing == Direction.In ? 1 : 0), origin);
        return $"Serial word 0x{lastAddress:X3} is now unknown{(Facing == Direction.In ? "" : " on the pins")}.";
    }

    /// <summary>
    /// Spoils what this cycle has taken from a row that is now spoiled. Returns a sentence to append, if any.
    /// </summary>
    public string? SpoilWithRow(Time now, Origin origin)
    {
        Cell.SpoilAll(loaded.Span, origin);
        return Row.MayBeTransfer && Facing != Direction.None ? $" {Spoil(now, Harms.Pointer, origin)}"
            : loaded.IsEmpty ? null : " So are the words taken from it.";
    }

    protected abstract void Start(Time now, in Pins pins);

    /// <summary>Moves the pointer on, after an SC rise has reached its word.</summary>
    protected abstract void Advance(Time now, in Pins pins);

    /// <summary>Passes a new tap on to whatever has already been set from the latch in this transfer.</summary>
    protected abstract void TapChanged();

    /// <summary>How soon this SC rise could change an output, other than by bringing the next word.</summary>
    protected abstract Time ClockReaction(in Edges edges);

    protected abstract Time RasReaction(in Edges edges);

    protected Cell[] NewRegister()
    {
        var register = new Cell[Die.Design.Columns];
        Array.Fill(register, Cell.Unset);
        return register;
    }

    protected void Load(Time now, Cell[] register, int first, int count)
    {
        loaded = register.AsMemory(first, count);
        Row.Load(now, first, loaded.Span);
        isExplained = Row.Fault is not null;
    }

    /// <summary>Starts a transfer during which SC must not rise. <paramref name="why"/> is for a breach of that.</summary>
    protected void Pause(Time now, string? why = null)
    {
        Timing.Between(Events.ScRise, Events.SerialPause).Hint = why;
        (pausedAt, pauseIsBroken) = (now, false);
        Timing.Close(Events.SerialPause, now);
    }

    /// <summary>Ends a full transfer: the next SC rise reaches the tap.</summary>
    protected void Restart(Direction direction) =>
        (Facing, Pointer, pausedAt, isFirstWord) = (direction, Tap.Whole, null, true);

    /// <summary>Starts a transfer that leaves the port as an input.</summary>
    protected void TurnIn(Time now)
    {
        Pause(now);
        if (Facing == Direction.Out)
        {
            Out.Disconnect(now);
        }
    }

    private void SeChanged(Time now, in Edges edges)
    {
        Out.SeChanged(now, edges.After);
        Timing.Mark(Events.SeChange, now);
        if (edges.Rose(Design.Se) || edges.Fell(Design.Se))
        {
            Timing.Mark(edges.Rose(Design.Se) ? Events.SeRise : Events.SeFall, now);
        }
        else if (!edges.After[Design.Se].IsKnown && Out.IsConnected)
        {
            Die.UnknownInput.Fail(now, "SE went to X or Z while the serial port faced out.");
        }
    }

    private void ScRose(Time now, in Pins pins)
    {
        Die.PowerUp.ScRose(now, pins.IsHigh(Die.Pins.DtOe));
        Timing.Mark(Events.ScRise, now);
        if (pausedAt is { } pause)
        {
            // The last rise before a transfer has come after its start: a negative set-up time, reported once.
            if (!pauseIsBroken)
            {
                Timing.Close(Events.SerialPause, pause);
            }

            pauseIsBroken = true;
        }
        else if (Facing != Direction.None)
        {
            lastAddress = Pointer.Address;
            if (Facing == Direction.Out)
            {
                Read(now, pins);
            }
            else
            {
                Write(now, pins);
            }

            Advance(now, pins);
        }

        lastRise = now;
    }

    private void Read(Time now, in Pins pins)
    {
        var cell = Register[lastAddress].SpoilIf(Pointer.Doubt);
        Out.Show(now, cell.Word);

        // Running on past the written part of a row is normal. Starting outside it is worth a word.
        if (cell.Unknown != 0 && !isExplained && pins.IsLow(Design.Se)
            && (isFirstWord || cell.UnsetPlanes == 0))
        {
            isExplained = true;
            Die.Provenance.Explain(now, Pointer.Doubt is { } doubt ? cell with { Origin = doubt } : cell, null, lastAddress);
        }

        isFirstWord = false;
    }

    private void Write(Time now, in Pins pins)
    {
        var enable = pins.Level(Design.Se);
        Timing.Mark(enable == Level.Low ? Events.SerialWrite : Events.SerialSkip, now);
        if (enable == Level.Unknown)
        {
            Die.UnknownInput.Fail(now, "SE was X or Z when SC rose in a serial write.", Harms.SerialWord);
        }

        if (enable != Level.Low)
        {
            return;
        }

        var data = pins[Design.Sdq];
        var lost = data.IsKnown ? null : Die.BlameInput(
            now, $"bits 0x{data.Unknown:X2} of SDQ were X or Z when SC rose.",
            $"They are unknown in serial word 0x{lastAddress:X3}.");
        Register[lastAddress] = Register[lastAddress].With(~data.Unknown, Cell.Of(data)).SpoilIf(lost, data.Unknown);
        if (Pointer.Doubt is { } doubt)
        {
            Cell.SpoilAll(Register, doubt);
        }
    }
}
