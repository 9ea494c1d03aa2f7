using System.Runtime.CompilerServices;

namespace CoSim.Core;

/// <summary>Reports the controller driving a bus together with the chip, once for each time that it takes the bus.</summary>
internal sealed class ContentionWatch(Output output, Check check, bool seesTurnaround)
{
    private readonly ulong wires = output.Pin.Mask;
    private bool seesTurnaround = seesTurnaround;
    private Time checkedUntil;

    /// <summary>From now on the steps show each time that the controller takes or releases these wires.</summary>
    public void SeeTurnaround(ulong shown)
    {
        if ((shown & wires) != 0)
        {
            seesTurnaround = true;
            output.TurnaroundChecks.ForEach(rule => rule.Reveal());
        }
    }

    /// <summary>
    /// Looks for contention. Call it after the device's step. The chip's output may have turned on between two steps, with
    /// no change of a pin.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Step(Time now, in Edges edges)
    {
        if (((edges.Before.Driven | edges.After.Driven) & wires) != 0)
        {
            Watch(now, (edges.Before.Driven & wires) != 0, (edges.After.Driven & wires) != 0);
        }
    }

    private void Watch(Time now, bool was, bool @is)
    {
        if (!output.ContentionIsReported && !output.IsIdle
            && FirstClash(was ? checkedUntil : now, @is ? now + new Time(1) : now) is { } clash)
        {
            Report(clash);
        }

        checkedUntil = now;
        if (!@is)
        {
            if (!output.ContentionIsReported)
            {
                check.Pass();
            }

            output.ContentionIsReported = output.TurnaroundIsJudged = false;
            output.TurnOffIsJudgedUntil = Time.LongAgo;
        }
    }

    private Time? FirstClash(Time from, Time until)
    {
        var drives = output.Schedule.Drives;
        var judgedUntil = !seesTurnaround ? Time.LongAgo
            : output.TurnaroundIsJudged ? Time.Never
            : output.TurnOffIsJudgedUntil;
        for (var i = 0; i < drives.Length; i++)
        {
            var state = drives[i].State;
            var start = Time.Max(from, drives[i].Time);
            start = state == DriveState.Turning ? Time.Max(start, judgedUntil) : start;
            var end = i + 1 < drives.Length ? Time.Min(until, drives[i + 1].Time) : until;
            if (start < end && state != DriveState.Off)
            {
                return start;
            }
        }

        return null;
    }

    private void Report(Time clash)
    {
        if (!check.IsLive)
        {
            // The rest of this turn-on or turn-off belongs to the pause too, but a fight that goes on does not.
            output.TurnOffIsJudgedUntil = Time.Never;
            return;
        }

        output.ContentionIsReported = true;
        var doing = output.Schedule.At(clash).State == DriveState.Turning ? "turning its output on or off" : "driving it";
        check.Fail(clash, $"the controller drove {output.Pin.Name.ToUpperInvariant()} while the chip was {doing}.");
    }
}
