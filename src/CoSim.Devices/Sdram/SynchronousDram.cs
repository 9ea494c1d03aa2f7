using System.Runtime.CompilerServices;
using CoSim.Core;
using CoSim.Devices.Dram;

namespace CoSim.Devices.Sdram;

/// <summary>
/// An SDRAM. Each rise of the clock samples the levels from just before its timestep, and CKE at that rise decides whether
/// the next rise counts. At a rise that only repeats an idle one, just the clock's own timing is checked.
/// </summary>
internal sealed class SynchronousDram : Device, IInspectableMemory
{
    private readonly SdramDesign design;
    private readonly SdramPins pins;
    private readonly DeviceContext context;
    private readonly Storage storage;
    private readonly HarmTable harms;
    private readonly Clock clock;
    private readonly Initialization initialization;
    private readonly CommandUnit unit;
    private readonly InputTiming inputs;
    private readonly Check unknownInput;
    private readonly OutputTrigger readCommand;
    private readonly Retention retention;
    private readonly Bursts bursts;
    private readonly ulong clk, dqm;
    private State state;
    private Time now;
    private Time paused;
    private Time ckeChanged;
    private bool ckeIsHigh;

    /// <summary>The last rise that counted before a clock suspend.</summary>
    private Time suspendedFrom;

    /// <summary>No pin has changed since a clock that left nothing to do.</summary>
    private bool isIdle;

    public SynchronousDram(SdramDesign design, SdramTable table, DeviceContext context)
    {
        (this.design, pins, this.context) = (design, design.Pins, context);
        (initialization, unknownInput) = (new(design.PowerUp, pins, context), context.Check(Rule.UnknownInput));
        storage =
            new(design.Shape, context, context.Check(table.RuleOf(Retention.Symbol, Bound.Max)!), initialization.PauseEnd);
        (harms, clock) = (new(storage.Provenance), new(table, context, storage.Provenance));
        unit = new(design, table, context, storage, clock, harms, initialization);
        inputs = new(pins, table, context, clock, unit.Checker, unit.Bursts);
        (retention, bursts, clk, dqm) = (storage.Retention, unit.Bursts, pins.Clk.Mask, pins.Dqm.Mask);
        readCommand = new(clk, pins.CommandWires, pins.Ras.Mask | pins.We.Mask);
        context.ChecksResumed += () =>
        {
            isIdle = false;
            clock.Resume(now);
            unit.Banks.Resume(paused, now);
            unit.Refresher.Resume(now);
        };
    }

    private enum State
    {
        /// <summary>The controller is taken to be in reset while its pins are unknown, or all low.</summary>
        Reset,

        /// <summary>Like <see cref="Reset"/>, with CKE low at the last clock.</summary>
        ResetDisabled,
        Running,
        ClockSuspend,
        PowerDown,
        SelfRefresh,
    }

    public override void Step(Time now, in Edges edges)
    {
        Advance(now);
        var edge = edges.Changes & clk & ~(edges.Before.Unknown | edges.After.Unknown);
        if ((edge & edges.After.Value) != 0)
        {
            clock.Rise(now);
            if (!isIdle)
            {
                Sample(edges.Before);
            }
        }
        else if (edge != 0)
        {
            clock.Fall(now);
        }
        else if ((edges.Changes & clk & edges.After.Unknown) != 0 && clock.IsTimed)
        {
            context.FailInput(now, "CLK went to X or Z.");
        }

        if ((edges.Changes & ~clk) is var wires and not 0)
        {
            isIdle = false;
            if (clock.Now.Edge <= 1)
            {
                initialization.WatchLevels(clock.Now with { Time = now }, edges.Before);
            }

            if (edges.Changed(pins.Cke))
            {
                CkeChanged(edges);
            }

            inputs.Changed(now, wires);
        }
    }

    public override Time LeastOutputDelay(in Edges edges) =>
        edges.Rose(pins.Clk) ? bursts.Reads.LeastDelay : Time.Never;

    public override OutputTrigger Trigger(in Pins levels) => bursts.IsReading ? new(clk, 0, 0) : readCommand;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Advance(Time now)
    {
        this.now = now;
        retention.Judge(now);
        unit.Banks.Judge(now);
    }

    public override void Pause(Time now)
    {
        paused = now;
        clock.JudgeStop(now);
        unit.Refresher.Pause(now);
    }

    public override ulong WiresThatMustBeKnown() =>
        (clock.IsTimed ? clk : 0) | (state == State.SelfRefresh ? pins.Cke.Mask : 0);

    public override void Finish(Time now)
    {
        clock.Finish(now);
        if (state == State.SelfRefresh && ckeIsHigh)
        {
            unit.Refresher.LeaveSelfRefresh(ckeChanged);
        }

        unit.Refresher.Finish(now, unit.HasHadCommands);
        bursts.Reads.Finish(now);
        var history = context.History;
        var cause = unit.HasHadCommands || !history.HasMoved(pins.Ras) ? null
            : !history.HasMoved(pins.Clk) ? "clk never moved"
            : !history.WasHigh(pins.Cke) ? history.Describe(pins.Cke)
            : history.IsOpen(pins.Cs) ? history.Describe(pins.Cs)
            : null;
        if (cause is not null)
        {
            context.Check(Rule.OpenPin).Fail(now, $"{cause}, so the chip took no command.");
        }
    }

    public override int SourceOf(Pin output) =>
        bursts.Reads.Source is ({ } row, var column) ? (row * design.Shape.Columns) + column : -1;

    public override Word Peek(Time now, int address) => storage.Peek(now, address);

    public override void Poke(Time now, int address, Word word) => storage.Poke(now, address, word);

    public override void Load(Time now, int address, ReadOnlySpan<Word> words) => storage.Load(now, address, words);

    public void Inspect(Time now, int first, int step, Span<Word?> words) => storage.Inspect(now, first, step, words);

    public override string Spoil(Harm harm, Rule rule, Time time) => harms.Apply(harm, rule, time);

    private void CkeChanged(in Edges edges)
    {
        var level = edges.After.Level(pins.Cke);
        if (state == State.SelfRefresh)
        {
            JudgeCkeInSelfRefresh(level, edges.Fell(pins.Cke));
        }

        (ckeChanged, ckeIsHigh) = (now, level == Level.High);
    }

    /// <summary>CKE is asynchronous in self refresh, so it must stay low there even if no clock sees it.</summary>
    private void JudgeCkeInSelfRefresh(Level level, bool fell)
    {
        if (level == Level.High && design.SelfRefreshExitNeedsClock && clock.StoppedFor(now) is { } span)
        {
            context.Check(SdramRules.StoppedClock).Suspect(now, "CKE rose to end self refresh when CLK had not risen "
                + $"for {span}. The datasheet wants a stable clock before that.");
        }
        else if (level == Level.Unknown)
        {
            context.FailInput(now, "CKE went to X or Z in self refresh.");
        }
        else if (fell)
        {
            context.Check(SdramRules.IllegalCommand).Fail(
                now, $"CKE was high for {now - ckeChanged} in self refresh, with no rise of CLK to end it properly.");
        }
    }

    /// <summary>The truth table of CKE.</summary>
    private void Sample(in Pins levels)
    {
        var (before, cke) = (state, levels.Level(pins.Cke));
        initialization.Watch(clock.Now, levels);
        if (state <= State.ResetDisabled && !Wakes(cke, levels))
        {
            isIdle = clock.Now.Edge > 1;
            return;
        }

        var wires = state == State.Running ? Run(cke, levels) : Rest(cke, levels);
        if (cke == Level.Unknown)
        {
            context.FailInput(now, "CKE was X or Z at the clock's rise, and is taken as unchanged.", unit.Checker.Harm);
        }

        inputs.Sample(wires);
        if (state != before)
        {
            if (before == State.SelfRefresh && design.SelfRefreshExitNeedsClock && clock.HadRunt)
            {
                context.Check(SdramRules.StoppedClock).Suspect(now, "the period of CLK before the rise that ended self "
                    + "refresh had a pulse shorter than tCH or tCL. The datasheet wants a stable clock there.");
            }

            clock.Enter(isTimed: state <= State.ClockSuspend, isSuspended: state == State.ClockSuspend);
        }
        else if (state != State.Running
            || (unit.Checker.Current.Kind == CommandKind.Nop && !bursts.IsBusy && now >= unit.RefreshEnd))
        {
            isIdle = clock.Now.Edge > 1;
        }
    }

    private bool Wakes(Level cke, in Pins levels)
    {
        Command.Decode(pins, levels, out var command);
        var isReset = cke != Level.High || (command.Unknown & pins.CommandWires) != 0
            || command is { Kind: CommandKind.LoadModeRegister, Address: 0 };
        state = isReset ? cke == Level.Low ? State.ResetDisabled : State.Reset
            : state == State.Reset ? State.Running
            : State.PowerDown;
        initialization.LacksNop = state == State.Running && command.Kind != CommandKind.Nop && clock.Now.Edge > 1;
        return !isReset;
    }

    /// <summary>A clock with CKE high at the one before. Returns the wires that it used.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Run(Level cke, in Pins levels)
    {
        ref var command = ref unit.Checker.Current;
        Command.Decode(pins, levels, out command);
        var isNop = command.Kind == CommandKind.Nop;
        if ((levels.Value & dqm) != 0)
        {
            bursts.LogMaskOfLastWord(levels);
        }

        if (!isNop || now >= unit.RefreshEnd)
        {
            context.Cycles.End(now);
        }

        var suspendsBurst = cke == Level.Low && (bursts.IsBusy || bursts.MayBeBusy || unit.Banks.IsRecovering);
        bursts.BeginClock();
        if (!isNop)
        {
            unit.Execute(command, levels);
        }

        var data = bursts.IsBusy ? bursts.Transfer(levels) : 0;
        if (command.Unknown != 0)
        {
            unit.ReportUnknown(command);
        }
        else if (!isNop)
        {
            unknownInput.Pass();
        }

        if ((data & (levels.Value | levels.Unknown) & dqm) != 0)
        {
            NoticeMask(levels);
        }

        if (cke == Level.Low)
        {
            TakeCkeLow(command.Kind, suspendsBurst);
        }

        if (state == State.PowerDown)
        {
            context.Cycles.Begin(now, design.Types.PowerDown);
        }

        return pins.Cke.Mask | command.Wires | data;
    }

    /// <summary>This clock has counted, and the next will not.</summary>
    private void TakeCkeLow(CommandKind kind, bool suspendsBurst)
    {
        state = kind == CommandKind.SelfRefresh ? State.SelfRefresh
            : kind != CommandKind.Nop || bursts.IsBusy || unit.Banks.IsRecovering ? State.ClockSuspend
            : !design.HasActivePowerDown && unit.Banks.HasOpenRow ? State.ClockSuspend
            : State.PowerDown;
        suspendedFrom = now;
        if (kind == CommandKind.Nop || (kind == CommandKind.BurstTerminate && design.AllowsBurstTerminateInRefresh)
            || (kind == CommandKind.LoadModeRegister && design.EarlyPowerDown == EarlyPowerDown.Forbid))
        {
            unit.JudgeCkeLow();
        }
        else if (kind is CommandKind.Active or CommandKind.Precharge or CommandKind.BurstTerminate
            && design.SuspendsOnlyBursts && !suspendsBurst)
        {
            unit.Checker.Judge("CKE was low, with no burst to suspend", null);
        }
    }

    /// <summary>This clock has used DQM, which is not low.</summary>
    private void NoticeMask(in Pins levels)
    {
        bursts.LogMaskOfThisWord(levels);
        if ((levels.Unknown & dqm) is var wires and not 0)
        {
            context.FailInput(now, $"{pins.Label(wires)} was X or Z during a burst.", bursts.MaskHarm);
        }
    }

    /// <summary>A clock with CKE low at the one before. CKE is asynchronous in power-down and self refresh.</summary>
    private ulong Rest(Level cke, in Pins levels)
    {
        Command.Decode(pins, levels, out var command);
        unit.Checker.Current = default;
        var before = state;
        state = cke == Level.High ? State.Running : state;
        if (before == State.ClockSuspend)
        {
            if (clock.Before == suspendedFrom)
            {
                context.Cycles.Begin(now, design.Types.ClockSuspend);
            }

            if (state != before)
            {
                unit.Banks.Stalled(suspendedFrom);
            }

            bursts.Suspend();
            return pins.Cke.Mask;
        }

        if (state == before)
        {
            return 0;
        }

        context.Cycles.End(now);
        if (before == State.SelfRefresh)
        {
            unit.LeaveSelfRefresh(ckeChanged);
        }

        // If a burst may be running, what looked like a power-down may have been a clock suspend, and any command may
        // follow that.
        if (command.Kind != CommandKind.Nop && (before == State.SelfRefresh || !bursts.MayBeBusy))
        {
            var mode = before == State.SelfRefresh ? "self refresh" : "power-down";
            context.Check(SdramRules.IllegalCommand).Fail(
                now, $"{command} came at the clock that ends {mode}, which needs a NOP. The chip ignores it.");
        }
        else if (command.Unknown != 0)
        {
            unit.ReportUnknown(command);
        }

        var timesCke = before == State.PowerDown || design.SelfRefreshExitIsClocked;
        return (command.Wires & pins.CommandWires) | (timesCke ? pins.Cke.Mask : 0);
    }
}
