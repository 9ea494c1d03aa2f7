using CoSim.Devices.Dram;
using static CoSim.Devices.Dram.Corruptions;
using static CoSim.Devices.Dram.Parameter;
using static CoSim.Devices.Vram.VideoCycles;
using static CoSim.Devices.Vram.VideoCorruptions;

namespace CoSim.Devices.Vram;

/// <summary>What each row of a video RAM's AC table spans, besides those of the <see cref="DramTable"/>.</summary>
internal static class VideoTable
{
    // The video RAM's own CycleKinds.
    private const string WithMask = "a masked one, since WE was low as RAS fell";
    private const string AnyTransfer = "a transfer, since DT/OE was low as RAS fell";
    private const string InputTransfer = "a transfer that makes SDQ an input, since DT/OE and WE were low as RAS fell";
    private const string RealTimeTransfer = "a real-time read transfer, since SC rose during it";
    private const string Flash = "a flash write, since WE was low and DSF high as RAS fell";
    private const string SplitTransfer = "a split transfer, since DT/OE was low and DSF high as RAS fell";

#pragma warning disable format
    public static IEnumerable<Parameter> Of(VideoDesign design)
    {
        var (d, e, port) = (design.Events, design.VideoEvents, design.Port);
        return
        [
            .. Common(d, e, design.Video), .. If(port == PortKind.Split, Split(d, e)),
            .. If(port == PortKind.Single, Single(d, e)),
            .. If(port == PortKind.DoubleBuffered, DoubleBuffered(d, e, design)),
            .. If(port != PortKind.DoubleBuffered, RealTime(e, port == PortKind.Split ? RealTimeTransfer : null)),
            .. If(port != PortKind.Split, SeSelects(d, e)),
        ];
    }

    private static Parameter[] Common(DramEvents d, VideoEvents e, VideoPins pins) =>
    [
        SetUp("tWSR tWS", "WE set-up to RAS",           e.WeChange,     e.WeSampled,   Stores),
        Min("tRWH tWH",  "WE hold from RAS",            e.WeSampled,    e.WeChange,    Stores),
        SetUp("tMS",     "mask set-up",                 e.MaskChange,   e.MaskSampled, Stores).In(WithMask),
        Min("tMH",       "mask hold",                   e.MaskSampled,  e.MaskChange,  Stores).In(WithMask),
        SetUp("tESR tES", "SE set-up to RAS",           e.SeChange,     d.RasFall,     Row, InputTransfers)
            .In(InputTransfer),
        Min("tSRS",      "last SC to RAS",              e.ScRise,       e.SerialPause, Tap),
        Min("tSRD",      "RAS rise to first SC",        e.SerialResume, e.ScRise,      Pointer),
        Min("tSC",       "SC pulse width",              e.ScRise,       e.ScFall,      Pointer, says: "SC was high"),
        Min("tSCP",      "SC precharge",                e.ScFall,       e.ScRise,      Pointer, says: "SC was low"),
        Min("tSCC",      "SC cycle time",               e.ScRise,       e.ScRise,      Pointer, says: "an SC cycle ran"),
        SetUp("tSDS tSIS", "serial input set-up",       e.SdqChange,    e.SerialWrite, SerialWord),
        Min("tSDH tSIH", "serial input hold",           e.SerialWrite,  e.SdqChange,   SerialWord),
        SetUp("tSWS",    "serial write enable set-up",  e.SeChange,     e.SerialWrite, SerialWord),
        Min("tSWH",      "serial write enable hold",    e.SerialWrite,  e.SeChange,    SerialWord),
        SetUp("tSWIS",   "serial write disable set-up", e.SeChange,     e.SerialSkip,  SerialWord),
        Min("tSWIH",     "serial write disable hold",   e.SerialSkip,   e.SeChange,    SerialWord),
        Min("tSE",       "SE pulse width",              e.SeFall,       e.SeRise,      SerialWord, says: "SE was low"),
        Min("tSEP",      "SE precharge",                e.SeRise,       e.SeFall,      SerialWord, says: "SE was high"),
        Min("tSDD tSID", "RAS to serial input",         e.SdqOffByRas,  e.SdqTaken).Turnaround().Optional(),
        SetUp("tSZE",    "SDQ released to SE",          e.SdqReleased,  e.SdqOnBySe).Turnaround().Optional(),
        Latest("tSCA",   "access time from SC", pins.Sc.Mask).Required(),
        Soonest("tSOH",  "serial output hold from SC"),
        Latest("tSEA",   "access time from SE", pins.Se.Mask).Required(),
        .. TurnOff("tSEZ", "SE rise"),
        .. TurnOff("tSDZ tSRZ", "the RAS fall that turns the port in"),
    ];

    /// <summary>
    /// The rows of a port whose read transfer takes effect as DT/OE rises. There is no <paramref name="kind"/> to name if
    /// every read transfer is a real-time one.
    /// </summary>
    private static Parameter[] RealTime(VideoEvents e, string? kind) =>
    [
        Min("tRTH tRDH", "real-time DT hold from RAS", e.TransferRasFall, e.RealTimeEnd, Register).In(kind),
        Min("tCTH tCDH", "real-time DT hold from CAS", e.TapSampled,      e.RealTimeEnd, Pointer).In(kind),
        Min("tATH",      "real-time DT hold from tap", e.TapValid,        e.RealTimeEnd, Pointer).In(kind),
        Min("tTSL",      "last SC to DT lead",         e.ScRise,          e.RealTimeEnd, Register).In(kind),
        Min("tTSD",      "DT to first SC",             e.TransferEnd,     e.ScRise,      Register),
        Min("tRSD",      "RAS to first SC",            e.TransferRasFall, e.ScRise,      Register),
        Min("tCSD",      "CAS to first SC",            e.TapSampled,      e.ScRise,      Pointer),
        Min("tASD",      "tap address to first SC",    e.TapValid,        e.ScRise,      Pointer),
    ];

    /// <summary>The rows of a port on which SE, as RAS falls, tells a write transfer from a pseudo transfer.</summary>
    private static Parameter[] SeSelects(DramEvents d, VideoEvents e) =>
    [
        SetUp("tDTS", "DT set-up to RAS", e.DtOeChange, d.RasFall,    Row, During.RowCycles),
        Min("tDTH",   "DT hold from RAS", d.RasFall,    e.DtOeChange, Row, During.RowCycles),
        Min("tEH",    "SE hold from RAS", d.RasFall,    e.SeChange,   Row, InputTransfers).In(InputTransfer),
    ];

    private static Parameter[] Single(DramEvents d, VideoEvents e) =>
    [
        Min("tDTR",   "DT rise to RAS rise", e.TransferEnd,     e.TransferRasRise, Register),
        Min("tDTH",   "DT hold from RAS",    e.TransferRasRise, d.OeFall,          Register),
        SetUp("tSZD", "SDQ released to DT",  e.SdqReleased,     e.SdqOnByDtOe).Turnaround().Optional(),
        Soonest("tDLZ", "DT to serial output in low-Z"),
    ];

    /// <summary>
    /// The rows of a double-buffered port. SC keeps running through a special read transfer, so only the first word from the
    /// new register is timed against it.
    /// </summary>
    private static Parameter[] DoubleBuffered(DramEvents d, VideoEvents e, VideoDesign design) =>
    [
        Min("tRASFW", "flash write RAS width",        e.FlashRasFall,   d.RasRise,    Row, says: "RAS was low").In(Flash),
        Min("tRCFW",  "flash write cycle time",       e.FlashRasFall,   d.RasFall,    Row).In(Flash),
        Min("tCHHR",  "CAS high hold in flash write", e.FlashRasFall,   d.NewCasFall, Row).In(Flash),
        SetUp("tSFS", "DSF set-up to RAS",            e.DsfChange,      d.RasFall,    Row, RamCycles | SpecialReads),
        Min("tSFH",   "DSF hold from RAS",            d.RasFall,        e.DsfChange,  Row, RamCycles | SpecialReads),
        Min("tSRD",   "RAS rise to first SC",         e.SpecialRasRise, e.NewRegisterClock, SerialWord),
        Max("tSZR",   "RAS to end of serial input",   e.SdqOnByRas,     e.SdqReleased).Turnaround().Optional(),
        Soonest("tRLZ", "RAS to serial output in low-Z"),
        Latest("tRQD", "RAS to QSF low", design.Pins.Ras.Mask).Required(),
        Latest("tRQH", "RAS to QSF high (placeholder)", design.Pins.Ras.Mask).Required(),
        Latest("tSQD", "last SC to QSF high (placeholder)", design.Video.Sc.Mask).Required(),
    ];

    /// <summary>
    /// The rows of a split port. SE selects no cycle on it, so breaking SE's hold time, tREH, corrupts nothing.
    /// </summary>
    private static Parameter[] Split(DramEvents d, VideoEvents e) =>
    [
        SetUp("tFSR", "DSF set-up to RAS",        e.DsfChange,    d.RasFall,      Row),
        Min("tRFH",   "DSF hold from RAS",        d.RasFall,      e.DsfChange,    Row),
        SetUp("tTHS", "DT high set-up",           e.DtOeChange,   d.RasFall,      Row, RamCycles),
        Min("tTHH",   "DT high hold",             d.RasFall,      e.DtOeChange,   Row, RamCycles),
        SetUp("tTLS", "DT low set-up",            e.DtOeChange,   d.RasFall,      Row, During.Transfers).In(AnyTransfer),
        Min("tTLH",   "DT low hold",              d.RasFall,      e.DtOeChange,   Row, During.Transfers).In(AnyTransfer),
        Min("tREH",   "SE hold from RAS",         d.RasFall,      e.SeChange,     during: InputTransfers).In(InputTransfer),
        SetUp("tFSC", "DSF set-up to CAS",        e.DsfChange,    e.DsfSampled,   Column),
        Min("tCFH",   "DSF hold from CAS",        e.DsfSampled,   e.DsfChange,    Column),
        Min("tFHR",   "column DSF hold from RAS", e.RasForDsf,    e.DsfChange,    Column),
        Min("tTRP",   "DT to RAS precharge",      e.TransferEnd,  d.RasFall,      Row),
        Min("tTP",    "DT precharge",             e.TransferEnd,  d.OeFall,       Register, says: "DT/OE was high"),
        Min("tSTS",   "split transfer set-up",    e.Boundary,     e.SplitRasFall, Destination).In(SplitTransfer),
        Min("tSTH",   "split transfer hold",      e.SplitRasRise, e.Boundary,     Destination).In(SplitTransfer),
        SetUp("tSZS", "SDQ released to first SC", e.SdqReleased,  e.SdqOnBySc).Turnaround().Optional(),
    ];
#pragma warning restore format
}
