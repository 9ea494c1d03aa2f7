using CoSim.Core;
using static CoSim.Core.Rule;
using static CoSim.Devices.Ks7308.Ks7308Events;
using static CoSim.Devices.Ks7308.Ks7308Corruptions;

namespace CoSim.Devices.Ks7308;

/// <summary>The AC tables of the KS7308, in nanoseconds, and the rules of its prose.</summary>
internal static class Ks7308Rules
{
#pragma warning disable format
    public static readonly Delay Tac   = Delay.Max("tac",   "RCK rise to DO and HOE valid", 40).After(Ks7308Pins.Rck.Mask);
    public static readonly Delay Tsac  = Delay.Max("tsac",  "SCK fall to SO valid",         500).After(Ks7308Pins.Sck.Mask);
    public static readonly Delay Tsdft = Delay.Max("tsdft", "SCSN rise to SO high-Z",       20);

    private static readonly Rule[] Timed =
    [
        Min("tcpw", "clock cycle time",   from: WckRise,  to: WckRise,   [54],   WriteBurst,  says: "a WCK cycle ran"),
        Min("tcpw", "clock cycle time",   from: RckRise,  to: RckRise,   [54],   ReadLine,    says: "an RCK cycle ran"),
        Min("tchp", "clock high time",    from: WckRise,  to: WckFall,   [20],   WriteBurst,  says: "WCK was high"),
        Min("tchp", "clock high time",    from: RckRise,  to: RckFall,   [20],   ReadLine,    says: "RCK was high"),
        Min("tclp", "clock low time",     from: WckFall,  to: WckRise,   [20],   WriteBurst,  says: "WCK was low"),
        Min("tclp", "clock low time",     from: RckFall,  to: RckRise,   [20],   ReadLine,    says: "RCK was low"),
        Min("tdh",  "write data hold",    from: DiSample, to: DiChange,  [0],    WrittenWord),
        Min("tds",  "write data set-up",  from: DiChange, to: DiSample,  [10],   WrittenWord),
        Min("tscy", "serial clock cycle", from: SckRise,  to: SckRise,   [2000], SerialFrame, says: "an SCK cycle ran"),
        Min("twh",  "serial clock high",  from: SckRise,  to: SckFall,   [700],  SerialFrame, says: "SCK was high"),
        Min("twl",  "serial clock low",   from: SckFall,  to: SckRise,   [700],  SerialFrame, says: "SCK was low"),
        Min("tsdh", "serial data hold",   from: SiSample, to: SiChange,  [30],   SerialFrame),
        Min("tsds", "serial data set-up", from: SiChange, to: SiSample,  [30],   SerialFrame),
        Min("tscn", "SCSN set-up",        from: ScsnFall, to: SckChange, [30],   SerialFrame),
        Min("tshd", "SCSN hold",          from: SckRise,  to: ScsnRise,  [30],   SerialFrame),

        MinClocks("tvdh", "VD level hold",  from: VdRise,  to: VdFall,  4, RckRises, says: "VD was high"),
        MinClocks("tvdh", "VD level hold",  from: VdFall,  to: VdRise,  4, RckRises, says: "VD was low"),
        MinClocks("tweh", "WEN level hold", from: WenRise, to: WenFall, 5, RckRises, says: "WEN was high"),
        MinClocks("tweh", "WEN level hold", from: WenFall, to: WenRise, 5, RckRises, says: "WEN was low"),
    ];

    public static readonly Rule TcpwMax = Warning("tcpw", "clock cycle time in a serial frame: the SCK period in use")
        with { Bound = Bound.Max, IsCounted = true };

    public static readonly Rule TestMode   = new("test-mode",          "TEST is not 00") { Harm = BothBanks };
    public static readonly Rule Prohibited = new("prohibited-command", "SMOD has both RE and WE set");

    // The chip has a defined answer to each of these, and a host may provoke one to test its own error handling.
    public static readonly Rule Parity       = Warning("parity",            "a write frame has odd parity");
    public static readonly Rule StopByte     = Warning("stop-byte",         "a write frame ends in a wrong stop byte");
    public static readonly Rule FrameLength  = Warning("frame-length",      "a write frame is not 56 bits long");
    public static readonly Rule Overlap      = Warning("overlapping-write", "a write starts before VD has loaded the last");
    public static readonly Rule ReservedBits = Warning("reserved-bits",     "bit 1 or 0 of SMOD is set");
    public static readonly Rule MissedHd     = Warning("missed-hd",         "a clock does not rise during an HD pulse");
    public static readonly Rule LineOverrun  = Warning("line-overrun",      "over 1024 words are written in one line");

    public static readonly Rule NeverReset   = Warning("never-reset",   "the chip is clocked, but RSTN never pulses low");
    public static readonly Rule IgnoredFrame = Warning("ignored-frame", "the SMOD of a frame does nothing");
    public static readonly Rule NeverLoaded  = Warning("never-loaded",  "settings are written, and VD never loads any");
    public static readonly Rule UnknownRead  = Warning("unknown-read",  "a line is read from a word that was never written");
#pragma warning restore format

    public static readonly IReadOnlyList<Rule> All =
    [
        .. Timed, TcpwMax, UnknownInput, TestMode, Prohibited,
        Parity, StopByte, FrameLength, Overlap, ReservedBits, MissedHd, LineOverrun, NeverReset, OpenPin,
        IgnoredFrame, NeverLoaded, UnknownRead,
    ];

    private static Rule Warning(string name, string description) => new(name, description) { IsWarning = true };
}
