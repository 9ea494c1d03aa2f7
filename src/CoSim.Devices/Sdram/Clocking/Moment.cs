using CoSim.Core;

namespace CoSim.Devices.Sdram;

/// <summary>An instant, with the number of the clock's rise there.</summary>
internal readonly record struct Moment(Time Time, long Edge)
{
    public static Moment None => new(Time.LongAgo, -1);
}
