using CoSim.Core;

namespace CoSim.Devices.Vram;

/// <summary>The QSF pin and its delays, and the least time from an initialization's RAS fall to SDQ turning on.</summary>
internal sealed record DoubleBufferDesign(Pin Qsf, Time QsfFall, Time QsfRiseFromRas, Time QsfRiseFromSc, Time LowZ);

/// <summary>
/// Two whole registers. A special read transfer fills the idle one, and the port switches to it after the last word.
/// QSF is high while the idle register is free.
/// </summary>
internal sealed class DoubleBufferedSerialPort : SerialPort
{
    private readonly DoubleBufferDesign design;
    private readonly Output qsf;
    private readonly Check newRegisterDelay;
    private Cell[] idle;
    private Level flag = Level.Unknown;
    private Time flagValid;
    private Time flagRoseBySc = Time.LongAgo;

    /// <summary>When the special read transfers behind the two registers ended. Never while RAS is still low.</summary>
    private Time idleReady, activeReady = Time.LongAgo;

    /// <summary>Words read since the switch, or null if the last transfer did not fill the active register.</summary>
    private int? sinceSwitch;
    private bool isFirstOfRegister;
    private bool isIgnored;

    public DoubleBufferedSerialPort(Die die, RowCycle cycle, SerialDesign serial, DoubleBufferDesign design)
        : base(die, cycle, serial)
    {
        (this.design, qsf, idle) = (design, die.Context.Output(design.Qsf), NewRegister());
        newRegisterDelay = Timing.Between(Events.SpecialRasRise, Events.NewRegisterClock);
        flagValid = die.Capture.Start;
        qsf.Enable(flagValid, flagValid);
    }

    private bool IsRowWaiting => flag == Level.Low && Facing == Direction.Out;

    public override void LatchTap(Time now, Word column, uint wires, Time valid)
    {
        if (!isIgnored)
        {
            base.LatchTap(now, column, wires, valid);
        }
    }

    public override void RasRises(Time now)
    {
        switch (Row.Kind)
        {
            case Cycle.SpecialReadInitialization:
                Load(now, Register, 0, Register.Length);
                Resume(now, Direction.Out);
                Out.Output.Change(now, Time.Never, Register[Pointer.Address].Word);
                break;
            case Cycle.WriteTransfer or Cycle.PseudoTransfer:
                Row.Store(0, Register.Length, Register, Row.Kind == Cycle.WriteTransfer ? VramDesign.AllPlanes : 0);
                Resume(now, Direction.In);
                break;
            case Cycle.SpecialReadTransfer when !isIgnored:
                (idleReady, activeReady) = (now, Time.Min(now, activeReady));
                Timing.Open(Events.SpecialRasRise, now);
                break;
        }
    }

    public override string Spoil(Time now, Harm harm, Origin origin) =>
        harm == Harms.Tap && isIgnored ? Harm.Nothing : base.Spoil(now, harm, origin);

    protected override void Start(Time now, in Pins pins)
    {
        if (!Row.Kind.IsIn(During.Transfers))
        {
            return;
        }

        isIgnored = Row.Kind == Cycle.SpecialReadTransfer && (Facing != Direction.Out || flag != Level.High);
        sinceSwitch = isIgnored ? sinceSwitch : null;
        if (Row.Kind == Cycle.SpecialReadInitialization)
        {
            Initialize(now, pins);
        }
        else if (Row.Kind != Cycle.SpecialReadTransfer)
        {
            TurnIn(now);
        }
        else if (!isIgnored)
        {
            FillIdle(now);
        }
        else if (!MayFaceOut)
        {
            Die.Check(Rules.IgnoredTransfer).Fail(now, Facing switch
            {
                Direction.Out => "a special read transfer came while QSF was not high, so it only refreshed its row.",
                Direction.In => "a special read transfer came while the serial port faced in, so it only refreshed its row.",
                _ => "a special read transfer came with no initialization before it, so it only refreshed its row.",
            });
        }
    }

    protected override void Advance(Time now, in Pins pins)
    {
        if (isFirstOfRegister || now < activeReady + newRegisterDelay.Limit)
        {
            TimeNewRegister(now);
        }

        sinceSwitch++;
        if (IsRowWaiting && Pointer.Doubt is not null)
        {
            SetFlag(now + Out.Hold, Level.Unknown, Time.Zero);
        }

        if (Pointer.Address != Last || !IsRowWaiting)
        {
            Pointer = Pointer with { Address = (Pointer.Address + 1) & Last };
            return;
        }

        (Register, idle, Pointer) = (idle, Register, Tap.Whole);
        (activeReady, sinceSwitch, isFirstOfRegister, flagRoseBySc) = (idleReady, 0, true, now);
        SetFlag(now, Level.High, design.QsfRiseFromSc);
    }

    protected override void TapChanged()
    {
        if (sinceSwitch is { } words)
        {
            Pointer = Tap.Whole with { Address = (Tap.Whole.Address + words) & Last };
        }
    }

    /// <summary>Any clock can break a limit and lose the pointer, and with it the level of a low QSF.</summary>
    protected override Time ClockReaction(in Edges edges) =>
        !IsRowWaiting ? Time.Never : Pointer.Address == Last ? Time.Zero : Out.Hold;

    protected override Time RasReaction(in Edges edges) => (Row.IsOpen && Row.Kind == Cycle.SpecialReadInitialization)
        || (edges.Fell(Die.Pins.Ras) && Die.Design.Decode(edges.After).IsIn(During.Transfers)) ? Time.Zero : Time.Never;

    private void Initialize(Time now, in Pins pins)
    {
        Pause(now);
        SetFlag(now, Level.High, design.QsfRiseFromRas);
        Out.Output.Change(now, Time.Never, Register[Pointer.Address].Word);
        if (Out.IsConnected)
        {
            return;
        }

        Out.Connect(now + design.LowZ, pins);
        if (pins.IsDriven(Design.Sdq))
        {
            Out.Output.HandOverIsJudged = true;
            Timing.Open(Events.SdqOnByRas, now);
            Die.Check(Rules.LateSerialInput)
                .Fail(now, "the controller still drove SDQ as RAS fell for a special read initialization.");
        }
        else
        {
            Timing.Between(Events.SdqOnByRas, Events.SdqReleased).Pass();
        }
    }

    private void FillIdle(Time now)
    {
        if (now < flagRoseBySc + design.QsfRiseFromSc)
        {
            Die.Check(Rules.QsfRising)
                .Fail(now, "a special read transfer started before QSF was sure to be high. It is accepted.");
        }

        Load(now, idle, 0, idle.Length);
        idleReady = Time.Never;
        SetFlag(now, Level.Low, design.QsfFall);
    }

    private void Resume(Time now, Direction direction)
    {
        (sinceSwitch, isFirstOfRegister, activeReady) = (0, false, Time.LongAgo);
        Restart(direction);
        Timing.Open(Events.SerialResume, now);
    }

    /// <summary>
    /// The first word of a new register is timed. It and those after it are unknown until the delay has passed.
    /// </summary>
    private void TimeNewRegister(Time now)
    {
        if (isFirstOfRegister && activeReady == Time.Never)
        {
            Timing.Await(Events.SpecialRasRise, Events.NewRegisterClock, now);
        }
        else if (isFirstOfRegister)
        {
            Timing.Open(Events.SpecialRasRise, activeReady);
            Timing.Close(Events.NewRegisterClock, now);
        }

        isFirstOfRegister = false;
        if (now < activeReady + newRegisterDelay.Limit && newRegisterDelay.Corrupts)
        {
            Out.Output.Spoil(now);
        }
    }

    private void SetFlag(Time now, Level level, Time delay)
    {
        if (level != flag)
        {
            (flag, flagValid) = (level, Time.Max(flagValid, now + delay));
            qsf.Change(now, flagValid, level == Level.Unknown ? new(1, 1) : new(level == Level.High ? 1u : 0));
        }
    }
}
