using CoSim.Core;
using static CoSim.Core.CycleRole;

namespace CoSim.Devices.Ks7308;

/// <summary>The serial frames and video lines, as the log names them.</summary>
internal static class Ks7308Cycles
{
    private static readonly (string, int) ReadStart = ("read start", 10), WriteStart = ("write start", 10), Down = ("UD", 1);

#pragma warning disable format
    public static readonly CycleType Frame    = new("frame",                Uncounted);
    public static readonly CycleType Write    = new("write frame",          Other, ReadStart, Down, WriteStart, ("HD", 8));
    public static readonly CycleType Rejected = new("rejected write frame", Uncounted);
    public static readonly CycleType Ignored  = new("ignored frame",        Uncounted, ("SMOD", 8));
    public static readonly CycleType Line     = new("line",                 Other, ReadStart, Down, WriteStart, ("HD", 8));
    public static readonly CycleType Read     =
        new("read frame", Other, ("status", 2), ("read address", 10), ("write address", 10), ("HD", 8));
#pragma warning restore format

    public static readonly IReadOnlyList<CycleType> All = [Line, Write, Read, Rejected, Ignored, Frame];
}
