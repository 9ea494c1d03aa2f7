using System.Runtime.InteropServices;

namespace CoSim.Core;

/// <summary>
/// A device's promise about its outputs, which lets a client queue timesteps instead of asking about each. Whatever
/// steps follow, legal or not, the outputs do as scheduled and as prepared until one of them wakes the device.
/// </summary>
/// <param name="now">The time of the device's last step or backdoor call.</param>
/// <param name="controls">The wires that wake the device when they become unknown, or known again.</param>
internal sealed class Lookahead(Time now, ulong controls)
{
    public const string Feature = "lookahead";

    /// <summary>The most answers that are prepared for one output.</summary>
    public const int MaxAnswers = 1024;

    public ulong Controls { get; } = controls;

    public List<Wake> Wakes { get; } = [];

    public List<PreparedAnswers> Prepared { get; } = [];

    public void WakeOn(Pattern when) => WakeOn(when, Time.Never);

    public void WakeOn(Pattern when, Time until)
    {
        if (until > now)
        {
            Wakes.Add(new(when, until));
        }
    }

    /// <summary>
    /// Wakes on a timestep that follows one of another kind too closely, or that comes before <paramref name="until"/>.
    /// </summary>
    public void WakeAfter(Pattern first, Pattern when, Time within, Time until) =>
        Wakes.Add(new(when, until, first, within));

    /// <summary>Wakes on any edge of a clock that would break a row between its two events.</summary>
    public void WakeOnClockFaults(Pin clock, TimingChecker timing, TimingEvent rose, TimingEvent fell)
    {
        var (rise, fall) = (Pattern.Rise(clock), Pattern.Fall(clock));
        WakeAfter(rise, rise, timing.Between(rose, rose).Limit, timing.Deadline(rose));
        WakeAfter(fall, rise, timing.Between(fell, rose).Limit, now);
        WakeAfter(rise, fall, timing.Between(rose, fell).Limit, timing.Deadline(fell));
    }

    /// <summary>
    /// How long the outputs stay as scheduled after this timestep: <see cref="Time.Never"/> if it changes nothing, the
    /// first delay of the answer that it would take, or null if it wakes the device.
    /// </summary>
    public Time? Reaction(Time time, in Edges edges)
    {
        if (((edges.Before.Unknown ^ edges.After.Unknown) & Controls) != 0)
        {
            return null;
        }

        var (changes, after, reaction) = (edges.Changes, edges.After, Time.Never);
        foreach (ref readonly var wake in CollectionsMarshal.AsSpan(Wakes))
        {
            if (time < wake.Until && wake.When.Matches(changes, after))
            {
                return null;
            }
        }

        foreach (var answers in Prepared)
        {
            if (!(answers.IsSpent && answers.IsFinal) && answers.Matches(changes, after))
            {
                if (answers.IsSpent)
                {
                    return null;
                }

                reaction = Time.Min(reaction, answers.Shape[0].Time);
            }
        }

        return reaction;
    }

    /// <summary>
    /// Plays a timestep on the schedules, which are indexed by pin. Returns false, and does nothing, if it wakes the
    /// device.
    /// </summary>
    public bool TryPlay(Time time, in Edges edges, Schedule[] schedules)
    {
        if (Reaction(time, edges) is null)
        {
            return false;
        }

        var (changes, after) = (edges.Changes, edges.After);
        foreach (ref var wake in CollectionsMarshal.AsSpan(Wakes))
        {
            if (wake.After.Matches(changes, after))
            {
                wake = wake with { Until = time + wake.Within };
            }
        }

        foreach (var answers in Prepared)
        {
            if (!answers.IsSpent && answers.Matches(changes, after))
            {
                answers.ApplyNext(time, schedules[answers.Pin]);
            }
        }

        return true;
    }
}
