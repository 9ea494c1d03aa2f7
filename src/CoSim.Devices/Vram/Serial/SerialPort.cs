using System.Runtime.CompilerServices;
using CoSim.Core;
using CoSim.Devices.Dram;
using static CoSim.Devices.Vram.VideoCycles;

namespace CoSim.Devices.Vram;

/// <summary>What a serial port works with.</summary>
internal sealed record PortParts(
    VideoDesign Design, Figures Figures, DeviceContext Context, RowCycle Row, WholeRow WholeRow, Provenance Provenance,
    PowerUp PowerUp, DataOut DataOut);

/// <summary>
/// What every serial port has: a register, a pointer that each SC rise advances, a tap latch, a direction, and the transfers
/// that make SDQ an input. A subclass adds the read transfers, and says where the pointer goes after the last word.
/// </summary>
internal abstract class SerialPort
{
    private readonly PowerUp powerUp;
    private readonly ulong watched;
    private Memory<Cell> loaded;
    private Time? pausedAt;
    private Time lastRise = Time.LongAgo;
    private int clocksDue;
    private bool wasDtOeAmiss;
    private bool pauseIsBroken;
    private bool mayBeTransfer;
    private bool isFirstWord;
    private bool isExplained;

    protected SerialPort(PortParts parts)
    {
        (Design, _, Context, Row, WholeRow, Provenance, powerUp, _) = parts;
        (Pins, Events, Timing, Out) =
            (Design.Video, Design.VideoEvents, Context.Timing, new(Design, parts.Figures, Context));
        (Register, Last, Tap) = (NewRegister(), Design.Columns - 1, new(Design.Columns - 1));
        clocksDue = Context.Settings.SkipsPowerUp ? 0 : Design.PowerUpClocks;
        watched = Pins.Sc.Mask | Pins.Se.Mask | Design.Pins.Ras.Mask | Design.Pins.Oe.Mask;
    }

    protected enum Direction
    {
        /// <summary>No transfer has come yet. The port counts as an input, but SC does nothing.</summary>
        None,
        In,
        Out,
    }

    public SerialOut Out { get; }

    /// <summary>The word that the last SC rise reached.</summary>
    public int LastAddress { get; private set; }

    protected VideoDesign Design { get; }

    protected VideoPins Pins { get; }

    protected VideoEvents Events { get; }

    public ulong WiresThatMustBeKnown =>
        (lastRise != Time.LongAgo || Facing != Direction.None ? Pins.Sc.Mask : 0) | (Out.IsConnected ? Pins.Se.Mask : 0);

    protected DeviceContext Context { get; }

    protected TimingChecker Timing { get; }

    protected RowCycle Row { get; }

    protected WholeRow WholeRow { get; }

    protected Provenance Provenance { get; }

    /// <summary>The register that SC reaches.</summary>
    protected Cell[] Register { get; set; }

    /// <summary>The last address of the register, and so the mask of an address.</summary>
    protected int Last { get; }

    /// <summary>The word that the next SC rise reaches.</summary>
    protected Position Pointer { get; set; } = Position.Unset;

    protected Direction Facing { get; private set; }

    /// <summary>
    /// SDQ may already be an output: the capture starts mid-run, and no transfer in it has set the direction.
    /// </summary>
    protected bool MayFaceOut => Facing == Direction.None && !Context.Settings.Capture.IsFromPowerUp;

    protected TapLatch Tap { get; }

    public void Levels(Time now, in Edges edges)
    {
        Out.Bus.NoteRelease(now, edges);
        if (edges.Changed(Pins.Sdq))
        {
            Timing.Mark(Events.SdqChange, now);
        }

        if (edges.Changed(Pins.Se))
        {
            SeChanged(now, edges);
        }
    }

    /// <summary>SC has changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clock(Time now, in Edges edges)
    {
        if (edges.Rose(Pins.Sc))
        {
            ScRose(now, edges.After);
        }
        else if (edges.Fell(Pins.Sc))
        {
            Timing.Mark(Events.ScFall, now);
        }
        else if (!edges.After[Pins.Sc].IsKnown && (WiresThatMustBeKnown & Pins.Sc.Mask) != 0)
        {
            Context.FailInput(now, "SC went to X or Z.", Facing == Direction.None ? null : VideoCorruptions.Pointer);
        }
    }

    /// <summary>RAS is about to start a cycle of any kind. <see cref="Row"/> is still the last one.</summary>
    public virtual void RasFalls(Time now, in Pins levels) =>
        (loaded, mayBeTransfer) = (default, !levels.IsHigh(Design.Pins.Oe));

    /// <summary>RAS has started a cycle of any kind.</summary>
    public void Begin(Time now, in Pins levels)
    {
        if (Row.Kind.IsIn(During.Transfers))
        {
            BeginTransfer(now);
        }

        Start(now, levels);
        if (Row.Kind.IsIn(InputTransfers))
        {
            Pause(now);
            if (Facing == Direction.Out)
            {
                Out.Disconnect(now);
            }
        }
    }

    public virtual void LatchTap(Time now, Word column, uint wires, Time valid)
    {
        Tap.Latch(wires, column.Value);
        TapChanged();
        if (!column.IsKnown)
        {
            var what = $"bits 0x{column.Unknown:X3} of the tap address were X or Z when CAS fell.";
            Context.UnknownBits(Design.Pins.Address, column.Unknown).Fail(now, what, VideoCorruptions.Tap);
        }
    }

    /// <summary>DT/OE has left low.</summary>
    public virtual void DtOeRose(Time now, in Pins levels)
    {
    }

    /// <summary>The RAS of a transfer is about to rise.</summary>
    public virtual void EndTransfer(Time now)
    {
        if (Row.Kind.IsIn(InputTransfers))
        {
            WholeRow.Store(0, Register.Length, Register, Row.Kind == PseudoTransfer ? 0 : Design.AllPlanes);
            Restart(Direction.In);
            Timing.Open(Events.SerialResume, now);
        }
    }

    /// <summary>
    /// The run is over. An open pin is worth a warning if the others show that the port was meant to work.
    /// </summary>
    public virtual void Finish(Time now, PinHistory history)
    {
        void WarnIf(bool isMissed, Pin pin, string result)
        {
            if (isMissed && Facing != Direction.None && history.IsOpen(pin))
            {
                Context.Check(Rule.OpenPin).Fail(now, $"{history.Describe(pin)}, so {result}.");
            }
        }

        WarnIf(history.WasLow(Pins.Se), Pins.Sc, "the serial port never moved");
        WarnIf(history.HasMoved(Pins.Sc), Pins.Se, "the serial data was unknown");
    }

    /// <summary>
    /// Whether SE's hold time fills the whole SC cycle that ends <paramref name="now"/>, as it can with SC at full speed.
    /// </summary>
    public bool HoldsSeUntil(Time now) => now - lastRise <= Timing.Between(Events.SerialWrite, Events.SeChange)?.Limit;

    /// <summary>See <see cref="Device.LeastOutputDelay"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Time LeastDelay(in Edges edges)
    {
        if ((edges.Changes & watched) == 0)
        {
            return Time.Never;
        }

        if (edges.Changed(Pins.Se) && (Out.IsConnected || !Out.Output.IsIdle))
        {
            return Time.Zero;
        }

        var nextWord = Out.Output.IsEnabled ? Out.Hold : Time.Never;
        var clock = edges.Rose(Pins.Sc) ? Time.Min(ClockDelay(edges), nextWord) : Time.Never;
        return (edges.Changes & Design.Pins.Strobes) != 0 ? Time.Min(clock, StrobeDelay(edges)) : clock;
    }

    public virtual string Corrupt(Time now, Harm harm, Origin origin)
    {
        isExplained = true;
        if (harm == VideoCorruptions.Tap)
        {
            Tap.Corrupt(origin);
            TapChanged();
            return "The serial pointer that the transfer sets is unknown.";
        }

        if (Facing == Direction.None)
        {
            return Harm.Nothing;
        }

        Out.Output.Spoil(now);
        if (harm == VideoCorruptions.Pointer)
        {
            Pointer = Pointer.Corrupt(origin);
            return "The serial pointer is now unknown.";
        }

        if (harm != VideoCorruptions.SerialWord)
        {
            Corrupt(Register, origin);
            return "The serial register is now unknown.";
        }

        Corrupt(Register.AsSpan(LastAddress, Facing == Direction.In ? 1 : 0), origin);
        return $"Serial word 0x{LastAddress:X3} is now unknown{(Facing == Direction.In ? "" : " on the pins")}.";
    }

    /// <summary>
    /// Corrupts what this cycle has taken from a row that is now corrupt. Returns a sentence to append, if any.
    /// </summary>
    public string? CorruptWithRow(Time now, Origin origin)
    {
        Corrupt(loaded.Span, origin);
        return mayBeTransfer && Row.Kind == Cycle.Unknown && Facing != Direction.None
            ? $" {Corrupt(now, VideoCorruptions.Pointer, origin)}"
            : loaded.IsEmpty ? null : " So are the words taken from it.";
    }

    protected abstract void Start(Time now, in Pins levels);

    /// <summary>Moves the pointer on, after an SC rise has reached its word.</summary>
    protected abstract void Advance(Time now, in Pins levels);

    /// <summary>
    /// The tap has been latched or corrupted. Updates whatever this transfer has already set from it, such as the pointer.
    /// </summary>
    protected abstract void TapChanged();

    /// <summary>How soon this SC rise could change an output, other than by bringing the next word.</summary>
    protected virtual Time ClockDelay(in Edges edges) => Time.Never;

    /// <summary>How soon these edges of RAS or DT/OE could change an output.</summary>
    protected virtual Time StrobeDelay(in Edges edges) =>
        edges.Fell(Design.Pins.Ras) && edges.After.IsLow(Design.Pins.Oe) && Design.Decode(edges.After).IsIn(InputTransfers)
            ? Out.TurnInHold
            : Time.Never;

    protected Cell[] NewRegister() => [.. Enumerable.Repeat(Cell.Unset(Design.AllPlanes), Design.Columns)];

    protected void Corrupt(Span<Cell> cells, Origin origin)
    {
        foreach (ref var cell in cells)
        {
            cell = cell.Corrupt(origin, Design.AllPlanes);
        }
    }

    protected void Load(Time now, Cell[] register, int first, int count)
    {
        loaded = register.AsMemory(first, count);
        WholeRow.Load(now, first, loaded.Span);
        isExplained = Row.Fault is not null;
    }

    /// <summary>
    /// Starts a transfer during which SC must not rise. If it does, <paramref name="why"/> is added to the message.
    /// </summary>
    protected void Pause(Time now, string? why = null)
    {
        Timing.Between(Events.ScRise, Events.SerialPause)?.Hint = why;
        (pausedAt, pauseIsBroken) = (now, false);
        Timing.Close(Events.SerialPause, now);
    }

    /// <summary>Ends a full transfer: the next SC rise reaches the tap.</summary>
    protected virtual void Restart(Direction direction) =>
        (Facing, Pointer, pausedAt, isFirstWord) = (direction, Tap.Whole, null, true);

    private void BeginTransfer(Time now)
    {
        Tap.BeginTransfer();
        powerUp.Use(now, "a transfer came");
        if (clocksDue > 0)
        {
            var advice = wasDtOeAmiss ? " A cycle counts only if DT/OE is high as SC rises." : "";
            powerUp.Report(now, "a transfer came", clocksDue, Design.PowerUpClocks, "SC", advice);
        }

        if (Context.Settings.Capture is var capture && capture.Lacks(Pins.Sc.Mask | Pins.Se.Mask))
        {
            Corrupt(Register, Origin.Unseen);
            Pointer = capture.Lacks(Pins.Sc.Mask) ? Pointer.Corrupt(Origin.Unseen) : Pointer;
        }
    }

    private void SeChanged(Time now, in Edges edges)
    {
        Out.SeChanged(now, edges.After);
        Timing.Mark(Events.SeChange, now);
        if (edges.Rose(Pins.Se) || edges.Fell(Pins.Se))
        {
            Timing.Mark(edges.Rose(Pins.Se) ? Events.SeRise : Events.SeFall, now);
        }
        else if (!edges.After[Pins.Se].IsKnown && Out.IsConnected)
        {
            Context.FailInput(now, "SE went to X or Z while the serial port faced out.");
        }
    }

    private void ScRose(Time now, in Pins levels)
    {
        if (clocksDue > 0 && now >= powerUp.PauseEnd)
        {
            var counts = levels.IsHigh(Design.Pins.Oe) || !Design.PowerUp.NeedsOeHigh;
            (clocksDue, wasDtOeAmiss) = (clocksDue - (counts ? 1 : 0), wasDtOeAmiss || !counts);
        }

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
            LastAddress = Pointer.Address;
            if (Facing == Direction.Out)
            {
                Read(now, levels);
            }
            else
            {
                Write(now, levels);
            }

            Advance(now, levels);
        }

        lastRise = now;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Read(Time now, in Pins levels)
    {
        var cell = Register[LastAddress].Corrupt(Pointer.Doubt, Design.AllPlanes);
        Out.Show(now, cell.Word);

        // Running on past the written part of a row is normal. Starting outside it is worth a word.
        if (cell.Unknown != 0 && !isExplained && levels.IsLow(Pins.Se) && (isFirstWord || cell.UnsetPlanes == 0))
        {
            isExplained = true;
            Provenance.Explain(now, Pointer.Doubt is { } doubt ? cell with { Origin = doubt } : cell, null, LastAddress);
        }

        isFirstWord = false;
    }

    private void Write(Time now, in Pins levels)
    {
        var enable = levels.Level(Pins.Se);
        Timing.Mark(enable == Level.Low ? Events.SerialWrite : Events.SerialSkip, now);
        if (enable == Level.Unknown)
        {
            Context.FailInput(now, "SE was X or Z when SC rose in a serial write.", VideoCorruptions.SerialWord);
        }

        if (enable != Level.Low)
        {
            return;
        }

        var data = levels[Pins.Sdq];
        var lost = data.IsKnown ? null : Provenance.Blame(
            Context.UnknownBits(Pins.Sdq, data.Unknown).If(!Context.Settings.Capture.Lacks(Pins.Se.Mask)), now,
            $"bits {Design.Hex(data.Unknown)} of SDQ were X or Z when SC rose.",
            $"They are unknown in serial word 0x{LastAddress:X3}.");
        Register[LastAddress] = Register[LastAddress].With(~data.Unknown, new(data)).Corrupt(lost, data.Unknown);
        if (Pointer.Doubt is { } doubt)
        {
            Corrupt(Register, doubt);
        }
    }
}
