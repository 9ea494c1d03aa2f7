using CoSim.Core;
using static CoSim.Devices.Ks7308.Ks7308Corruptions;
using static CoSim.Devices.Ks7308.Ks7308Pins;

namespace CoSim.Devices.Ks7308;

/// <summary>
/// The KS7308. This class holds what acts without a clock, reset and the test pins, and hands the rest to the ports.
/// <code>
///   DI, WEN, WCK --> WritePort --> bank A or B --> ReadPort --> DO, HOE     (RCK; HD swaps the banks)
///                        ^                            ^
///   SCSN, SCK, SI, SO -- SerialPort --> Registers ----+                     (VD loads them)
/// </code>
/// Not modelled: the three test modes, and the input-level test on TOPC, NTTO and ACTO.
/// </summary>
internal sealed class LineMemory : Device, IInspectableMemory
{
    /// <summary>The wires that change on every pixel. Most timesteps hold nothing else.</summary>
    private readonly ulong pixelWires = Wck.Mask | Rck.Mask | Di.Mask;
    private readonly Registers registers = new();
    private readonly Banks banks;
    private readonly VideoPath video;
    private readonly SerialPort serial;
    private readonly TimingChecker timing;
    private readonly DeviceContext context;
    private readonly Check unknownInput;
    private readonly Check testMode;
    private Pins held = Pins.Floating;
    private State state;
    private bool isInTestMode;
    private bool hasRun;
    private bool isBrokenOff;

    public LineMemory(DeviceContext context)
    {
        banks = new(new(context.Settings), CellFaults.Of(Ks7308Options.Faults, context.Settings));
        video = new(context, banks, registers);
        serial = new(context, registers, video);
        (timing, this.context) = (context.Timing, context);
        unknownInput = context.Check(Rule.UnknownInput);
        testMode = context.Check(Ks7308Rules.TestMode);
        foreach (var output in Ks7308Pins.All.Where(pin => pin.Direction == PinDirection.Output).Select(context.Output))
        {
            output.Enable(Time.LongAgo, Time.LongAgo);
        }

        LoseState(Time.LongAgo);
        var capture = context.Settings.Capture;
        if (context.Settings.SkipsPowerUp || capture.Lacks(RstN.Mask))
        {
            Reset(Time.LongAgo);
            (state, hasRun) = (State.Running, true);
        }

        if (!capture.IsFromPowerUp || capture.Lacks(RstN.Mask))
        {
            registers.Forget();
            video.Write.Reset(Time.LongAgo);
        }
    }

    private enum State
    {
        /// <summary>As before the first reset: the outputs are X, and nothing is stored or reported.</summary>
        Unknown,
        InReset,
        Running,
    }

    public override void Step(Time now, in Edges edges)
    {
        var inputs = Inputs.Of(edges, held);
        held = inputs.Held.After;

        // A clock edge at the instant when reset ends still finds the chip in reset.
        var wasRunning = state == State.Running;
        var controlsChanged = (edges.Changes & ~pixelWires) != 0;
        if (controlsChanged)
        {
            StepReset(now, inputs);
            StepTestMode(now, inputs);
        }

        if (state == State.Running && wasRunning)
        {
            video.StepClocks(now, inputs);
            JudgeClockLevels(now, inputs);
        }

        if (state == State.Running && controlsChanged)
        {
            video.StepSyncs(now, inputs);
            serial.Step(now, inputs);
        }

        MarkDataChanges(now, inputs);
    }

    public override void Finish(Time now)
    {
        Omissions.Judge(now, context, hasRun);
        if (!isBrokenOff)
        {
            Omissions.JudgeSettings(now, context, registers);
            Omissions.JudgeWrites(now, context, banks, video);
        }
    }

    public override ulong WiresThatMustBeKnown() =>
        RstN.Mask | (state == State.Unknown ? 0 : Test.Mask)
        | (state == State.Running ? Wck.Mask | Rck.Mask | ScsN.Mask : 0);

    public override void BreakOff(Time now) => isBrokenOff = true;

    /// <summary>The datasheet gives no output hold time, so whatever changes an output does so at once.</summary>
    public override Time LeastOutputDelay(in Edges edges)
    {
        var levels = new Edges(held, edges.After);
        var isClocked = levels.Rose(Rck) || (serial.IsReplying && (levels.Fell(Sck) || levels.Rose(ScsN)));
        var mayEnterTestMode = edges.Changed(Test) || held[Test].Value != 0;
        return (isClocked && state == State.Running) || edges.Changed(RstN) || mayEnterTestMode ? Time.Zero : Time.Never;
    }

    public override int SourceOf(Pin output) => video.Read.Source;

    public override Word Peek(Time now, int address) => banks.Peek(address);

    public void Inspect(Time now, int first, int step, Span<Word?> words) =>
        banks.Inspected.Inspect(now, first, step, words);

    public override void Poke(Time now, int address, Word word) => banks.Poke(address, word);

    public override string Spoil(Harm harm, Rule rule, Time time) =>
        harm == WrittenWord ? video.Write.CorruptWord()
        : harm == WrittenBits ? video.Write.DescribeUnknownBits()
        : harm == WriteBurst ? video.Write.CorruptBurst()
        : harm == WriteLine ? video.Write.CorruptLine()
        : harm == ReadLine ? video.Read.CorruptLine(time)
        : harm == SerialFrame ? serial.Corrupt(time)
        : harm == WaitingWrite ? CorruptWaitingWrite()
        : harm == BothBanks ? CorruptBanks()
        : harm == ChipState ? LoseState(time)
        : throw new ArgumentOutOfRangeException(nameof(harm), harm, null);

    private void StepReset(Time now, in Inputs inputs)
    {
        switch (state, inputs.Raw.After.Level(RstN))
        {
            case (not State.InReset, Level.Low):
                Reset(now);
                break;
            case (State.InReset, Level.High):
                (state, hasRun) = (State.Running, true);
                video.LeaveReset(now, inputs);
                break;
            case (not State.Unknown, Level.Unknown) when inputs.BecameUnknown(RstN):
                unknownInput.Fail(now, "RSTN became X or Z.", ChipState);
                break;
        }
    }

    private void Reset(Time now)
    {
        state = State.InReset;
        registers.Reset();
        video.Reset(now);
        serial.Reset(now);
    }

    private void StepTestMode(Time now, in Inputs inputs)
    {
        if (state == State.Unknown)
        {
            return;
        }

        if (inputs.BecameUnknown(Test))
        {
            unknownInput.Fail(now, "TEST became X or Z.", BothBanks);
        }

        // A mode that was entered while the checks were paused is reported once they are back.
        var mode = context.ChecksAreOn ? inputs.Held.After[Test].Value : 0;
        if (isInTestMode == (mode != 0))
        {
            return;
        }

        isInTestMode = mode != 0;
        video.Write.IsBlocked = video.Read.IsBlocked = isInTestMode && testMode.Corrupts;
        if (isInTestMode)
        {
            testMode.Fail(now, $"TEST is {mode:B2}, a factory test mode. Normal operation needs 00.");
        }

        if (video.Read.IsBlocked)
        {
            video.Read.Blank(now);
        }
    }

    private void JudgeClockLevels(Time now, in Inputs inputs)
    {
        if (inputs.BecameUnknown(Wck))
        {
            unknownInput.Fail(now, "WCK became X or Z.", WriteBurst);
        }

        if (inputs.BecameUnknown(Rck))
        {
            unknownInput.Fail(now, "RCK became X or Z.", ReadLine);
        }
    }

    /// <summary>
    /// Marks changes of DI and SI. It runs last, because a change at the same instant as a clock edge counts as after that
    /// edge.
    /// </summary>
    private void MarkDataChanges(Time now, in Inputs inputs)
    {
        if (inputs.Raw.Changed(Di) && !inputs.IsFirst)
        {
            timing.Mark(Ks7308Events.DiChange, now);
        }

        if (inputs.Raw.Changed(Si) && !inputs.IsFirst)
        {
            timing.Mark(Ks7308Events.SiChange, now);
        }
    }

    private string CorruptWaitingWrite()
    {
        if (!registers.IsWaiting)
        {
            return Harm.Nothing;
        }

        registers.CorruptWaiting();
        return "The settings that were waiting for VD are now unknown.";
    }

    private string CorruptBanks()
    {
        banks.CorruptAll();
        return "Both banks are now unknown.";
    }

    private string LoseState(Time now)
    {
        state = State.Unknown;
        video.Read.LoseState(now);
        serial.LoseState(now);
        return "Everything but the memory is unknown until the next reset.";
    }
}
