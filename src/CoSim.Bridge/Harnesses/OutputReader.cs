using CoSim.Core;

namespace CoSim.Bridge;

/// <summary>Reads one output for a harness. No flop races it, so no change has to come early.</summary>
internal sealed class OutputReader(OutputPort port)
{
    private PinLevel shown;
    private Time shownAt = Time.LongAgo;

    /// <summary>The first answer for a time stands, so that no output changes at the instant of its cause.</summary>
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

    /// <summary>A schedule can hold entries that change nothing, and a server's need not hold the same ones.</summary>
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
