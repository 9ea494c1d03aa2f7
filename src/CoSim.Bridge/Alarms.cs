using System.Runtime.CompilerServices;
using CoSim.Core;

namespace CoSim.Bridge;

/// <summary>
/// The times at which the simulator will wake one chip. Neither simulator can cancel a timer cheaply. So a new one is
/// started only if it is sooner than all that are running, and one that is no longer needed is left to expire.
/// </summary>
internal sealed class Alarms
{
    /// <summary>
    /// The longest timer that is started on a guess. A running timer slows each of the simulator's timesteps, so a longer
    /// one costs more than it saves.
    /// </summary>
    private static Time LongestGuess => new(100_000);

    private readonly Stack<Time> later = new();
    private Time soonest = Time.Never;

    /// <summary>
    /// The last time given to <see cref="Expect"/>, its distance from the one before, and whether the distance before that
    /// was the same.
    /// </summary>
    private (Time Time, Time Interval, bool IsRegular) expected;

    /// <summary>Like <see cref="Set"/>, for a change of the outputs that a pin's change may bring.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Time Expect(Time now, Time time)
    {
        if (time - expected.Time is { Ps: not 0 } interval)
        {
            expected = (time, interval, interval == expected.Interval && interval <= LongestGuess);
        }

        return Set(now, time);
    }

    /// <summary>
    /// The time that <see cref="Expect"/> will get next if its times stay evenly spaced, as in a burst. Otherwise never.
    /// If a timer is already running for that time, Verilator need not start a process for it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Time Guess(Time now) =>
        expected.IsRegular && expected.Time + expected.Interval is var next && next > now ? next : Time.Never;

    /// <summary>
    /// Returns the delay of the timer that the simulator must start, or zero for none. One that is due at this very instant
    /// stands in for no other, since it rings before the chip has seen this timestep.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Time Set(Time now, Time time)
    {
        Rang(now);
        return time >= soonest ? Time.Zero : Start(now, time);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Rang(Time now)
    {
        while (soonest <= now)
        {
            soonest = later.Count > 0 ? later.Pop() : Time.Never;
        }
    }

    private Time Start(Time now, Time time)
    {
        if (soonest != Time.Never)
        {
            later.Push(soonest);
        }

        soonest = time;
        return time - now;
    }
}
