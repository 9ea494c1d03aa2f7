using CoSim.Core;

namespace CoSim.Devices.Ks7308;

/// <summary>Checks that each level of VD or WEN lasts for enough RCK rises. A short one still acts.</summary>
internal sealed class LevelHold(Pin pin, int needed, Check check, VideoClock rck, Capture capture)
{
    private (Time Time, long Rises, bool MayHaveOneMore)? start;

    public void Reset() => start = null;

    /// <summary>Comes after the clock's own step, because a rise at the instant of a change saw the old level.</summary>
    public void Step(Time now, in Inputs inputs)
    {
        var rose = inputs.Rose(pin);
        if (!rose && !inputs.Fell(pin))
        {
            return;
        }

        if (start is var (from, risesBefore, mayHaveOneMore) && rck.HasRun)
        {
            Judge(from, now, rck.Rises - risesBefore, rose ? "low" : "high", mayHaveOneMore);
        }

        // In a sampled capture, a clock rise in the same sample can have come after the change.
        start = (now, rck.Rises, capture.SamplePeriod > Time.Zero && inputs.Rose(Ks7308Pins.Rck));
    }

    private void Judge(Time from, Time to, long rises, string level, bool mayHaveOneMore)
    {
        if (rises >= needed)
        {
            check.Pass();
            return;
        }

        var span = $"{rises} RCK {(rises == 1 ? "rise" : "rises")} (from {from} to {to})";
        var what = $"{pin.Name.ToUpperInvariant()} was {level} for {span}, needs {needed}.";
        if (mayHaveOneMore && rises + 1 == needed)
        {
            check.AddUncertain(to, null, what);
        }
        else
        {
            check.Fail(to, what);
        }
    }
}
