using CoSim.Core;

namespace CoSim.Bridge;

/// <summary>
/// Plays one output's schedule into a simulator. Data applied exactly at its access time would race a flop that
/// samples then, so data and high-Z come 1 ps early, and everything else 1 ps late.
/// </summary>
internal sealed class OutputPlayer(Pin pin, Schedule schedule)
{
    public static readonly Time Nudge = new(1);

    public Pin Pin { get; } = pin;

    /// <summary>What is on the simulator's pins.</summary>
    public Drive Shown { get; private set; }

    /// <summary>When <see cref="Shown"/> last changed.</summary>
    public Time ShownSince { get; private set; } = Time.LongAgo;

    /// <summary>Moves <see cref="Shown"/> to <paramref name="now"/>, and returns the time of its next change.</summary>
    public Time Play(Time now)
    {
        var drives = schedule.Drives;
        var next = Time.Never;
        var index = drives.Length - 1;
        for (; index > 0; index--)
        {
            var isEarly = drives[index - 1].State != DriveState.Data && drives[index].State is DriveState.Data or DriveState.Off;
            var time = isEarly ? drives[index].Time - Nudge : drives[index].Time + Nudge;
            if (time <= now)
            {
                break;
            }

            next = Time.Min(next, time);
        }

        if (drives[index].State != Shown.State || drives[index].Word != Shown.Word)
        {
            (Shown, ShownSince) = (drives[index], now);
        }

        return next;
    }
}
