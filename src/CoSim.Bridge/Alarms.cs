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
    public Time Set(Time now, Time time)
    {
        if (time >= soonest)
        {
            return Time.Zero;
        }

        if (soonest != Time.Never)
        {
            later.Push(soonest);
        }

        soonest = time;
        return time - now;
    }

    public void Rang(Time now)
    {
        while (soonest <= now)
        {
            soonest = later.Count > 0 ? later.Pop() : Time.Never;
        }
    }
}
