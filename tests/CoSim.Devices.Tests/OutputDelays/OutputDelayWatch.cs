namespace CoSim.Devices.Tests;

/// <summary>Holds a session's only chip to its <see cref="Device.LeastOutputDelay"/>.</summary>
internal static class OutputDelayWatch
{
    /// <summary>Gives the chip a step, and returns the least output delay that it declared for it.</summary>
    public static Time Step(Session session, Time now, Pins pins, string context = "")
    {
        var leastDelay = session.LeastOutputDelay(0, pins);
        var until = leastDelay == Time.Never ? leastDelay : now + leastDelay;
        var states = session.Instances[0].Pins.DrivenLanes()
            .Select(lane => States(session.Output(0, lane.Index, lane.Lane), now, until));
        var before = states.ToList();
        session.Step(now, [new(0, pins)]);
        if (!before.SequenceEqual(states))
        {
            Assert.Fail($"an output changed within {leastDelay} of the step at {now}. {context}");
        }

        return leastDelay;
    }

    private static string States(Schedule schedule, Time from, Time until)
    {
        var state = schedule.At(from).State;
        var states = until > from ? $"{state}" : "";
        foreach (var drive in schedule.Drives)
        {
            if (drive.Time > from && drive.Time < until && drive.State != state)
            {
                states += $" {drive.Time.Ps}:{state = drive.State}";
            }
        }

        return states;
    }
}
