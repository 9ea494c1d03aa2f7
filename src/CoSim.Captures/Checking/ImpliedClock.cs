using CoSim.Core;

namespace CoSim.Captures;

/// <summary>
/// The clock of a capture that has one sample for each clock and no signal for it. It is low as a sample begins, and rises
/// in the middle of it.
/// </summary>
internal sealed class ImpliedClock(Pin pin, SamplePeriod period)
{
    /// <summary>
    /// The most clocks in a capture. A limit is needed because one time in a VCD can imply any number of them.
    /// </summary>
    public const long MaxClocks = 10_000_000;

    /// <summary>How far a sample and its clock edge may differ, since both times are rounded.</summary>
    private static readonly Time Rounding = new(1);

    private readonly double periodPs = (double)period.Ps;
    private Time? origin;
    private long edges;
    private long edgesBefore;

    public Pin Pin => pin;

    /// <summary>The clock's level after the last edge.</summary>
    public Pins Level => new(edges % 2 == 0 ? pin.Mask : 0, 0, 0);

    private Time NextEdge => origin!.Value + new Time((long)Math.Round(edges * period.Ps / 2));

    /// <summary>The time of the next edge, or null if it does not come before this sample.</summary>
    public Time? TakeEdgeBefore(Time sample)
    {
        var edge = origin is null ? sample : NextEdge;
        if (origin is null || edge + Rounding >= sample)
        {
            return null;
        }

        edges += ((sample - origin.Value).Ps / periodPs) + (edgesBefore / 2) <= MaxClocks ? 1
            : throw new InputException($"a capture with no {pin.Name} can have at most {MaxClocks} samples.");
        return edge;
    }

    /// <summary>Takes the edge that comes with a sample. The first sample sets the phase.</summary>
    public void Meet(Time sample)
    {
        origin ??= sample;
        edges += NextEdge <= sample + Rounding ? 1 : 0;
    }

    /// <summary>A time by which the clock has risen in the last sample.</summary>
    public Time EndOf(Time sample) => origin is null ? sample : sample + new Time((long)(period.Ps * 3 / 4));

    /// <summary>The next sample starts a new stretch.</summary>
    public void Restart() => (origin, edges, edgesBefore) = (null, 0, edgesBefore + edges);
}
