namespace CoSim.Core;

/// <summary>Reports the controller driving a bus together with the chip, once for each time that it takes the bus.</summary>
internal sealed class ContentionWatch(Output output, Check check, bool seesHandOver)
{
    private Time checkedUntil;

    /// <summary>
    /// Runs after the device's step. The chip can have turned on since the last one, with no event of its own.
    /// </summary>
    public void Step(Time now, in Edges edges)
    {
        var (was, @is) = (edges.Before.IsDriven(output.Pin), edges.After.IsDriven(output.Pin));
        if (!was && !@is)
        {
            output.ContentionIsReported = false;
            return;
        }

        if (!output.ContentionIsReported && FirstClash(was ? checkedUntil : now, @is ? now + new Time(1) : now) is { } clash)
        {
            output.ContentionIsReported = true;
            check.Fail(clash, $"the controller drove {output.Pin.Name.ToUpperInvariant()} while the chip {Doing(clash)}.");
        }

        checkedUntil = now;
        if (!@is)
        {
            if (!output.ContentionIsReported)
            {
                check.Pass();
            }

            output.ContentionIsReported = output.HandOverIsJudged = false;
        }
    }

    private Time? FirstClash(Time from, Time until)
    {
        var drives = output.Schedule.Drives;
        var turningIsJudged = seesHandOver && output.HandOverIsJudged;
        for (var i = 0; i < drives.Length; i++)
        {
            var start = Time.Max(from, drives[i].Time);
            var end = i + 1 < drives.Length ? Time.Min(until, drives[i + 1].Time) : until;
            var state = drives[i].State;
            if (start < end && state != DriveState.Off && !(state == DriveState.Turning && turningIsJudged))
            {
                return start;
            }
        }

        return null;
    }

    private string Doing(Time time) =>
        output.Schedule.At(time).State == DriveState.Turning ? "was turning its output on or off" : "was driving it";
}
