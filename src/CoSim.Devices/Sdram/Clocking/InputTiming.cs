using System.Numerics;
using System.Runtime.CompilerServices;
using CoSim.Core;

namespace CoSim.Devices.Sdram;

/// <summary>
/// The set-up and hold times. A wire is timed only at a clock that uses it. If it changes at the very instant of the rise,
/// the chip takes its old level, as a flip-flop would, and its hold time cannot be judged.
/// </summary>
internal sealed class InputTiming
{
    /// <summary>A summary repeats the option at its end.</summary>
    private const string NoDelay =
        "a pin changes at the very instant of the clock's rise; delay all but the clock, as in delay=clk:0,*:3";

    private const string SameSample = "a pin changes in the same sample as the clock's rise";

    private const int Wires = 64;

    /// <summary>
    /// How many changes are kept: at least one for each wire, so that the changes of a skewed bus cannot push out another
    /// pin's.
    /// </summary>
    private const int Kept = Wires;

    private readonly SdramPins pins;
    private readonly Clock clock;
    private readonly CommandChecker commands;
    private readonly Time start;

    /// <summary>Why a hold time is not checked. A capture cannot be given delays.</summary>
    private readonly string unseen;

    private Changes changes;
    private Groups groupOfWire;
    private int newest;

    /// <summary>The wires that have changed since a clock last used them.</summary>
    private ulong fresh;

    /// <summary>The wires that the last clock used, and whose hold time is still to be judged.</summary>
    private ulong held;

    /// <summary>The wires whose hold time is still to be judged from an earlier clock, and when that clock rose.</summary>
    private (ulong Wires, Time Rose) dropped;

    public InputTiming(
        SdramPins pins, SdramTable table, DeviceContext context, Clock clock, CommandChecker commands, Bursts bursts)
    {
        (this.pins, this.clock, this.commands, start) = (pins, clock, commands, context.Settings.Capture.Start);
        unseen = context.Settings.Capture.IsSimulation ? NoDelay : SameSample;
        Group Of(ulong wires, string setUp, string hold, Harm harm) =>
            new(wires, context.Check(table.RuleOf(setUp)!), context.Check(table.RuleOf(hold)!), harm);
        Group[] groups =
        [
            Of(pins.Cke.Mask, "tCKS", "tCKH", commands.Harm),
            Of(pins.CommandWires, "tCMS", "tCMH", commands.Harm),
            Of(pins.Ba.Mask | pins.A.Mask, "tAS", "tAH", commands.Harm),
            Of(pins.Dqm.Mask, "tCMS", "tCMH", bursts.MaskHarm),
            Of(pins.Dq.Mask, "tDS", "tDH", bursts.DataHarm),
        ];
        for (var wire = 0; wire < Wires; wire++)
        {
            groupOfWire[wire] = Array.Find(groups, group => (group.Wires >> wire & 1) != 0);
        }
    }

    /// <summary>
    /// The clock has risen, and used these wires. It need not be called for an idle clock that uses the same ones again.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Sample(ulong wires)
    {
        dropped = (held & ~wires) is var unused and not 0 ? (unused, clock.Before) : (dropped.Wires & ~wires, dropped.Rose);
        held = wires;
        var due = wires & fresh;
        fresh &= ~wires;
        while (due != 0)
        {
            var group = FirstOf(due);
            JudgeSetUp(group, due & group.Wires);
            due &= ~group.Wires;
        }
    }

    /// <summary>
    /// Notes that these wires changed. Call it after the clock's rise of the same timestep. A pin's first level is no
    /// change.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Changed(Time now, ulong wires)
    {
        if (now > start)
        {
            changes[++newest & (Kept - 1)] = (now, wires);
            fresh |= wires;
        }

        for (var due = wires & (held | dropped.Wires); due != 0;)
        {
            var group = FirstOf(due);
            var moved = due & group.Wires;
            due &= ~moved;
            if ((moved & held) == 0)
            {
                JudgeHold(group, moved, dropped.Rose, now);
            }
            else
            {
                JudgeHold(group, moved & held, clock.Now.Time, now);
                held &= ~(now > clock.Now.Time ? group.Wires : moved);
            }

            dropped.Wires &= ~group.Wires;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Group FirstOf(ulong wires) => groupOfWire[BitOperations.TrailingZeroCount(wires) & (Wires - 1)]!;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void JudgeSetUp(Group group, ulong wires)
    {
        for (var age = 0; age < Kept; age++)
        {
            ref readonly var change = ref changes[(newest - age) & (Kept - 1)];
            if ((change.Wires & wires) != 0)
            {
                var now = clock.Now.Time;
                if (clock.IsJudged(change.Time) && !group.SetUp.Meets(now - change.Time, now))
                {
                    Fail(group.SetUp, group.Harm, change.Wires & wires, now, now - change.Time, "before");
                }

                return;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void JudgeHold(Group group, ulong wires, Time rose, Time now)
    {
        if (now == rose)
        {
            group.Hold.Skipped ??= group.Hold.IsLive ? unseen : null;
        }
        else if (clock.IsJudged(rose) && !group.Hold.Meets(now - rose, now))
        {
            Fail(group.Hold, group.Harm, wires, now, now - rose, "after");
        }
    }

    private void Fail(Check check, Harm harm, ulong wires, Time now, Time span, string side)
    {
        var edge = commands.Current.Kind == CommandKind.Nop ? "the clock's rise" : $"the clock of {commands.Current}";
        check.FailSpan(now, span, $"{pins.Label(wires)} changed {span} {side} {edge} (at {clock.Now.Time})", harm);
    }

    private sealed record Group(ulong Wires, Check SetUp, Check Hold, Harm Harm);

    [InlineArray(Kept)]
    private struct Changes
    {
        private (Time Time, ulong Wires) first;
    }

    [InlineArray(Wires)]
    private struct Groups
    {
        private Group? first;
    }
}
