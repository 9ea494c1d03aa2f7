using System.Runtime.CompilerServices;
using CoSim.Core;

namespace CoSim.Bridge;

/// <summary>
/// The times at which the simulator will wake one chip. Neither simulator cancels a timer cheaply, so a new one is set
/// only if it is sooner than all that are running, and one that is no longer needed rings for nothing.
/// </summary>
internal sealed class Alarms
{
    private readonly Stack<Time> later = new();
    private Time soonest = Time.Never;

    /// <summary>Returns the delay of the timer that the simulator must start, or zero for none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Time Set(Time now, Time time) => time >= soonest ? Time.Zero : Start(now, time);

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
