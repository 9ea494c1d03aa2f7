using System.Runtime.InteropServices;

namespace CoSim.Core;

/// <summary>One lane of an output as the controller sees it, a board delay after the chip's pin.</summary>
/// <param name="source">The schedule at the chip.</param>
/// <param name="delay">The time to the controller, which is also the time back for a bus.</param>
/// <param name="hidesController">Whether the stand-in of a bus that is turning off would hide the controller's data.</param>
internal sealed class DelayedOutput(Schedule source, Time delay, bool hidesController)
{
    /// <summary>
    /// The shortest turn-off. It lets a word that ends as the turn-off starts last until a flop has sampled it at that
    /// instant.
    /// </summary>
    private static readonly Time LeastTurnOff = new(2);

    private readonly List<Drive> drives = [];
    private long revision = -1;

    public Schedule Schedule { get; } = new();

    /// <summary>Brings the delayed schedule up to date. Call it after each call to the chip.</summary>
    public void Follow(Time now)
    {
        if (revision == source.Revision)
        {
            return;
        }

        // Drives that have ended at the chip may not have reached the controller yet, so those are kept.
        revision = source.Revision;
        var oldest = source.Drives[0];
        Schedule.Forget(now);
        drives.Clear();
        foreach (var drive in Schedule.Drives)
        {
            var isInstant = drive.State == DriveState.Data && oldest.State != DriveState.Data;
            if (drive.Time < oldest.Time + delay || (drive.Time == oldest.Time + delay && isInstant))
            {
                drives.Add(drive);
            }
        }

        foreach (var drive in source.Drives)
        {
            drives.Add(drive with { Time = Arrival(drive) });
        }

        Schedule.Replace(CollectionsMarshal.AsSpan(drives));
    }

    /// <summary>
    /// When a drive reaches the controller. The simulator has one net for both ends of a trace, and a controller may start
    /// to drive one delay before the chip is off, since its level takes that long to arrive. So the wrong data that stands
    /// in for X during the turn-off must end by then.
    /// </summary>
    private Time Arrival(Drive drive) =>
        hidesController && drive.State == DriveState.Off && drives is [.., { State: DriveState.Turning } turning]
            ? Time.Min(drive.Time + delay, Time.Max(turning.Time + LeastTurnOff, drive.Time - delay))
            : drive.Time + delay;
}
