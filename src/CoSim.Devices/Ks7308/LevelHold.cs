using CoSim.Core;

namespace CoSim.Devices.Ks7308;

/// <summary>Checks that each level of VD or WEN lasts for enough RCK rises. A short one still acts.</summary>
internal sealed class LevelHold(Pin pin, int needed, Check check, VideoClock rck)
{
    private (Time Time, long Rises)? start;

    public void Reset() => start = null;

    /// <summary>Comes after the clock's own step, because a rise at the instant of a change saw the old level.</summary>
    public void Step(Time now, in Inputs inputs)
    {
        var rose = inputs.Rose(pin);
        if (!rose && !inputs.Fell(pin))
        {
            return;
        }

        if (start is var (from, risesBefore) && rck.HasRun)
        {
            Judge(from, now, rck.Rises - risesBefore, rose ? "low" : "high");
        }

        start = (now, rck.Rises);
    }

    private void Judge(Time from, Time to, long rises, string level)
    {
        if (rises >= needed)
        {
            check.Pass();
            return;
        }

        var span = $"{rises} RCK {(rises == 1 ? "rise" : "rises")} (from {from} to {to})";
        check.Fail(to, $"{pin.Name.ToUpperInvariant()} was {level} for {span}, needs {needed}.");
    }
}
