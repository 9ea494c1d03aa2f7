using CoSim.Core;

namespace CoSim.Bridge;

/// <summary>Reads one output for a harness. No flop races it, so no change has to come early.</summary>
internal sealed class OutputReader(Pin pin, Schedule schedule)
{
    private readonly uint ones = Word.Ones(pin.Width);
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

    /// <summary>A schedule can hold entries that change nothing, and a server's need not hold the same ones.</summary>
    public Time NextChange(Time now)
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

    private PinLevel LevelAt(Time time) => schedule.Sample(time) is { State: not DriveState.Off, Word: var word }
        ? new(word.Value, word.Unknown, ones)
        : new(0, ones, 0);
}
