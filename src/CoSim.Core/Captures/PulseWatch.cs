namespace CoSim.Core;

/// <summary>Notices a pulse of a single sample, which shows that the analyser is slow enough to miss others.</summary>
[Experimental(Unsettled.Id)]
public sealed class PulseWatch(Time period)
{
    private (Time Time, ulong Changes) last = (Time.LongAgo, 0);

    /// <summary>
    /// The wires that changed both in this sample and in the one before. The test allows half a period more, because a
    /// file's times can be rounded.
    /// </summary>
    public ulong Step(Time now, in Edges edges)
    {
        var changes = edges.Changes & ~(edges.Before.Unknown | edges.After.Unknown);
        var twice = (now - last.Time).Ps < period.Ps + (period.Ps / 2) ? changes & last.Changes : 0;
        last = changes == 0 ? last : (now, changes);
        return twice;
    }
}
