using CoSim.Core;

namespace CoSim.Bridge;

/// <summary>
/// The times at which the simulator will wake one chip. Neither simulator cancels a timer cheaply, so a new one is set
/// only if it is sooner than all that are running, and one that is no longer needed rings for nothing.
/// </summary>
internal sealed class Alarms
{
    private readonly Stack<Time> running = new();
    private Time wanted = Time.Never;

    private Time Soonest => running.TryPeek(out var time) ? time : Time.Never;

    /// <summary>Returns whether the simulator must <see cref="Set"/> a timer for this.</summary>
    public bool Want(Time time)
    {
        if (time >= Soonest || time >= wanted)
        {
            return false;
        }

        wanted = time;
        return true;
    }

    /// <summary>The delay of the timer that the simulator now starts, or zero for none.</summary>
    public Time Set(Time now)
    {
        if (wanted == Time.Never)
        {
            return Time.Zero;
        }

        running.Push(wanted);
        wanted = Time.Never;
        return Soonest - now;
    }

    public void Rang(Time now)
    {
        while (Soonest <= now)
        {
            running.Pop();
        }
    }
}
