using CoSim.Core;

namespace CoSim.Bridge;

/// <summary>
/// Reads one output for a harness. Unlike in a simulator, no flop races with the output, so no change has to be made 1 ps
/// early.
/// </summary>
internal sealed class OutputReader(OutputPort port)
{
    private PinLevel shown;
    private Time shownAt = Time.LongAgo;

    /// <summary>
    /// The level at this time. Reading again at the same time gives the same answer, so that an output never changes at
    /// the instant of its cause.
    /// </summary>
    public PinLevel Read(Time now)
    {
        if (now != shownAt)
        {
            (shown, shownAt) = (LevelAt(now), now);
        }

        return shown;
    }

    public Time NextChange(Time now)
    {
        var next = Time.Never;
        foreach (var lane in port.Lanes)
        {
            next = Time.Min(next, NextChange(now, lane));
        }

        return next;
    }

    /// <summary>
    /// The next real change of level. A schedule can hold entries that change nothing, and those can differ with a server,
    /// so they are skipped.
    /// </summary>
    private Time NextChange(Time now, Schedule schedule)
    {
        var present = Read(now);
        foreach (var drive in schedule.Drives)
        {
            // A change shows either at its own time or just after.
            var time = Time.Max(now + OutputPlayer.Nudge, drive.Time);
            if (LevelAt(time) != present)
            {
                return time;
            }

            if (LevelAt(time += OutputPlayer.Nudge) != present)
            {
                return time;
            }
        }

        return Time.Never;
    }

    private PinLevel LevelAt(Time time)
    {
        var (word, driven) = port.Sample(time);
        return new(word.Value, word.Unknown, driven);
    }
}
