using CoSim.Core;
using CoSim.Devices.Dram;
using static CoSim.Devices.Vram.VideoCycles;

namespace CoSim.Devices.Vram;

/// <summary>
/// Two whole registers. A special read transfer fills the idle one, and the port switches to it after the last word.
/// QSF is high while the idle register is free.
/// </summary>
internal sealed class DoubleBufferedSerialPort : SerialPort
{
    private const string OfGrade = "grade";

    private readonly Output qsf;
    private readonly Check? newRegisterDelay;
    private readonly Check lateInput;
    private readonly AccessTime qsfFall, qsfRiseFromRas, qsfRiseFromSc;
    private readonly Time lowZ;
    private Cell[] idle;
    private Level flag = Level.Unknown;
    private AccessTime flagValid;
    private Time flagRoseBySc = Time.LongAgo;

    /// <summary>
    /// When RAS rose in the special read transfer that filled each register. It is <see cref="Time.Never"/> while that RAS
    /// is still low.
    /// </summary>
    private Time idleReady, activeReady = Time.LongAgo;

    /// <summary>Words read since the switch, or null if the last transfer did not fill the active register.</summary>
    private int? sinceSwitch;
    private bool isFirstOfRegister;
    private bool isIgnored;

    public DoubleBufferedSerialPort(PortParts parts)
        : base(parts)
    {
        var (figures, settings) = (parts.Figures, Context.Settings);
        AccessTime Chosen(string name) => Placeholder(figures, name) is var option && settings[option] == OfGrade
            ? figures.Access(name, settings)
            : new(Time.Ns(settings.Number(option)) + settings.Margin);
        (qsfFall, lowZ) = (figures.Access("tRQD", settings), figures.Min("tRLZ", settings));
        (qsfRiseFromRas, qsfRiseFromSc) = (Chosen("tRQH"), Chosen("tSQD"));
        (qsf, idle, flagValid) = (Context.Output(Pins.Qsf), NewRegister(), new(settings.Capture.Start));
        lateInput = Out.Bus.Include(Context.Check(VideoRules.LateSerialInput));
        newRegisterDelay = Timing.Between(Events.SpecialRasRise, Events.NewRegisterClock);
        qsf.Enable(flagValid.Time, flagValid);
    }

    private bool IsRowWaiting => flag == Level.Low && Facing == Direction.Out;

    /// <summary>Hitachi's datasheet leaves two QSF delays open, so they are options.</summary>
    public static Option[] Options(Figures figures) => [Placeholder(figures, "tRQH"), Placeholder(figures, "tSQD")];

    public override void LatchTap(Time now, Word column, uint wires, Time valid)
    {
        if (!isIgnored)
        {
            base.LatchTap(now, column, wires, valid);
        }
    }

    public override void EndTransfer(Time now)
    {
        base.EndTransfer(now);
        if (Row.Kind == SpecialReadInitialization)
        {
            Load(now, Register, 0, Register.Length);
            Restart(Direction.Out);
            Timing.Open(Events.SerialResume, now);
            Out.Output.Change(now, Time.Never, Register[Pointer.Address].Word);
        }
        else if (Row.Kind == SpecialReadTransfer && !isIgnored)
        {
            (idleReady, activeReady) = (now, Time.Min(now, activeReady));
            Timing.Open(Events.SpecialRasRise, now);
        }
    }

    public override string Corrupt(Time now, Harm harm, Origin origin) =>
        harm == VideoCorruptions.Tap && isIgnored ? Harm.Nothing : base.Corrupt(now, harm, origin);

    protected override void Start(Time now, in Pins levels)
    {
        if (!Row.Kind.IsIn(During.Transfers))
        {
            return;
        }

        isIgnored = Row.Kind == SpecialReadTransfer && (Facing != Direction.Out || flag != Level.High);
        sinceSwitch = isIgnored ? sinceSwitch : null;
        if (Row.Kind == SpecialReadInitialization)
        {
            Initialize(now, levels);
        }
        else if (Row.Kind == SpecialReadTransfer && !isIgnored)
        {
            FillIdle(now);
        }
        else if (isIgnored && !MayFaceOut)
        {
            Context.Check(VideoRules.IgnoredTransfer).Fail(now, Facing switch
            {
                Direction.Out => "a special read transfer came while QSF was not high, so it only refreshed its row.",
                Direction.In => "a special read transfer came while the serial port faced in, so it only refreshed its row.",
                _ => "a special read transfer came with no initialization before it, so it only refreshed its row.",
            });
        }
    }

    protected override void Advance(Time now, in Pins levels)
    {
        if (isFirstOfRegister || now < activeReady + newRegisterDelay?.Limit)
        {
            TimeNewRegister(now);
        }

        sinceSwitch++;
        if (IsRowWaiting && Pointer.Doubt is not null)
        {
            SetFlag(now + Out.Hold, Level.Unknown, default);
        }

        if (Pointer.Address != Last || !IsRowWaiting)
        {
            Pointer = Pointer with { Address = (Pointer.Address + 1) & Last };
            return;
        }

        (Register, idle, Pointer) = (idle, Register, Tap.Whole);
        (activeReady, sinceSwitch, isFirstOfRegister, flagRoseBySc) = (idleReady, 0, true, now);
        SetFlag(now, Level.High, qsfRiseFromSc);
    }

    protected override void TapChanged()
    {
        if (sinceSwitch is { } words)
        {
            Pointer = Tap.Whole with { Address = (Tap.Whole.Address + words) & Last };
        }
    }

    protected override void Restart(Direction direction)
    {
        base.Restart(direction);
        (sinceSwitch, isFirstOfRegister, activeReady) = (0, false, Time.LongAgo);
    }

    /// <summary>
    /// While a row waits, any SC rise can change QSF: it may break a limit, which makes the pointer and so QSF unknown.
    /// </summary>
    protected override Time ClockDelay(in Edges edges) =>
        !IsRowWaiting ? Time.Never : Pointer.Address == Last ? Time.Zero : Out.Hold;

    protected override Time StrobeDelay(in Edges edges) =>
        (edges.Changed(Design.Pins.Ras) && Row is { IsOpen: true, Kind: SpecialReadInitialization })
        || (edges.Fell(Design.Pins.Ras) && Design.Decode(edges.After).IsIn(During.Transfers)) ? Time.Zero : Time.Never;

    private static Option Placeholder(Figures figures, string name)
    {
        var description = $"{name} in ns: {figures[name, Bound.Max]!.Description}";
        var ns = Option.Number(name.ToLowerInvariant(), description, max: 10_000);
        return new(ns.Name, description, OfGrade, $"{OfGrade}, {ns.Values}", text => text == OfGrade || ns.Accepts(text));
    }

    private void Initialize(Time now, in Pins levels)
    {
        Pause(now);
        SetFlag(now, Level.High, qsfRiseFromRas);
        Out.Output.Change(now, Time.Never, Register[Pointer.Address].Word);
        if (Out.IsConnected)
        {
            return;
        }

        Out.Connect(now + lowZ, levels);
        var release = Timing.Between(Events.SdqOnByRas, Events.SdqReleased);
        if (levels.IsDriven(Pins.Sdq))
        {
            Out.Output.TurnaroundIsJudged |= release is { IsLive: true };
            Timing.Open(Events.SdqOnByRas, now);
            lateInput.Fail(now, "the controller still drove SDQ as RAS fell for a special read initialization.");
        }
        else
        {
            release?.Pass();
        }
    }

    private void FillIdle(Time now)
    {
        if (now < flagRoseBySc + qsfRiseFromSc.Time)
        {
            Context.Check(VideoRules.QsfRising)
                .Fail(now, "a special read transfer started before QSF was sure to be high. It is accepted.");
        }

        Load(now, idle, 0, idle.Length);
        idleReady = Time.Never;
        SetFlag(now, Level.Low, qsfFall);
    }

    /// <summary>
    /// Checks tSRD for the first word after the registers swap. Every word that is read before tSRD has passed is unknown.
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
        if (newRegisterDelay is { Corrupts: true } && now < activeReady + newRegisterDelay.Limit)
        {
            Out.Output.Spoil(now);
        }
    }

    private void SetFlag(Time now, Level level, AccessTime delay)
    {
        if (level != flag)
        {
            (flag, flagValid) = (level, AccessTime.Later(flagValid, delay.From(now)));
            qsf.Change(now, flagValid, level == Level.Unknown ? new(1, 1) : new(level == Level.High ? 1u : 0));
        }
    }
}
