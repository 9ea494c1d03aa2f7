using CoSim.Core;
using static CoSim.Core.Rule;
using static CoSim.Devices.Vram.Events;
using static CoSim.Devices.Vram.Harms;

namespace CoSim.Devices.Vram;

/// <summary>
/// The limits of the KM428C258, in nanoseconds for grades -6, -7 and -8. Of the rows that one edge breaks, the
/// first here is reported first.
/// </summary>
internal static class Km428c258Timing
{
    private static Cycles WithAddress => During.RowCycles | During.CbrStop;

#pragma warning disable format
    public static Rule[] Rows =>
    [
        // The RAS cycle.
        Min("tRP",    "RAS precharge",                RasRise,        RasFall,    [40, 50, 60], Row, says: "RAS was high"),
        Min("tRAS",   "RAS pulse width",              RasFall,        RasRise,    [60, 70, 80], Row,
            During.OneAccess, says: "RAS was low"),
        Max("tRAS",   "RAS pulse width",              RasFall,        RasRise,    [10_000], Row,
            During.OneAccess, says: "RAS was low"),
        Min("tRASP",  "RAS pulse width in page mode", RasFall,        RasRise,    [60, 70, 80], Row,
            During.Page, says: "RAS was low"),
        Max("tRASP",  "RAS pulse width in page mode", RasFall,        RasRise,    [100_000], Row,
            During.Page, says: "RAS was low"),
        Min("tRC",    "random cycle time",            RasFall,        RasFall,    [110, 130, 150], Row,
            says: "a RAS cycle ran"),
        Min("tRWC",   "read-modify-write cycle time", RmwRasFall,     RasFall,    [155, 175, 200], Row),
        Min("tCRP",   "CAS to RAS precharge",         CasRise,        RasFall,    [ 5,  5,  5], Row, During.RowCycles),
        Min("tRPC",   "RAS rise to CAS fall in CBR",  RasRise,        CbrCasFall, [10, 10, 10], Row),
        Min("tCSR",   "CAS set-up in CBR",            CbrCasFall,     RasFall,    [10, 10, 10], Row, During.Cbr),
        Min("tCHR",   "CAS hold in CBR",              RasFall,        CasRise,    [10, 10, 10], Row, During.Cbr),
        // The datasheet asks for this wait without a figure. Related parts need about one tRC.
        Min("tRPS",   "self refresh to next RAS",     SelfRefreshEnd, RasFall,    [110, 130, 150], Row),
        Rules.RefreshPeriod(ms: 8),

        // What RAS samples. SE selects nothing on this part, so its rows spoil nothing.
        Zero("tASR", "row address set-up", RowValid,    RasFall,     WithAddress),
        Min("tRAH",  "row address hold",   RasFall,     RowChange,   [10, 10, 10], Row, WithAddress),
        Zero("tWSR", "WE set-up to RAS",   WeChange,    WeSampled),
        Min("tRWH",  "WE hold from RAS",   WeSampled,   WeChange,    [10, 10, 15], Stores),
        Zero("tMS",  "mask set-up",        MaskChange,  MaskSampled),
        Min("tMH",   "mask hold",          MaskSampled, MaskChange,  [15, 15, 15], Stores),
        Zero("tFSR", "DSF set-up to RAS",  DsfChange,   RasFall),
        Min("tRFH",  "DSF hold from RAS",  RasFall,     DsfChange,   [10, 10, 15], Row),
        Zero("tTHS", "DT high set-up",     DtOeChange,  RasFall,     During.RamCycles),
        Min("tTHH",  "DT high hold",       RasFall,     DtOeChange,  [10, 10, 15], Row, During.RamCycles),
        Zero("tTLS", "DT low set-up",      DtOeChange,  RasFall,     During.Transfers),
        Min("tTLH",  "DT low hold",        RasFall,     DtOeChange,  [10, 10, 15], Row, During.Transfers),
        Zero("tESR", "SE set-up to RAS",   SeChange,    RasFall,     During.MaskedWriteTransfer),
        Min("tREH",  "SE hold from RAS",   RasFall,     SeChange,    [10, 10, 15], during: During.MaskedWriteTransfer),

        // The column access.
        Min("tRCD",   "RAS to CAS delay",             RasFall,       FirstAccess,      [20, 20, 20], Column),
        Min("tRAD",   "RAS to column address",        RasFall,       FirstColumnValid, [15, 15, 15], Column),
        Min("tCAS",   "CAS pulse width",              Strobe,        CasRise,          [10, 15, 20], Column,
            says: "CAS was low"),
        Max("tCAS",   "CAS pulse width",              Strobe,        CasRise,          [10_000], Column,
            says: "CAS was low"),
        Min("tCSH",   "CAS hold from RAS",            RasForAccess,  CasRise,          [60, 70, 80], Column),
        Min("tRSH",   "RAS hold from CAS",            Strobe,        RasRise,          [15, 20, 20], Column),
        Min("tCP",    "CAS precharge in a page",      CasRise,       PageCasFall,      [10, 10, 10], Column,
            says: "CAS was high"),
        Min("tPC",    "page cycle time",              Strobe,        PageCasFall,      [30, 35, 40], Column,
            During.Page, says: "a page cycle ran"),
        Zero("tASC",  "column address set-up",        ColumnValid,   ColumnSampled),
        Min("tCAH",   "column address hold",          ColumnSampled, ColumnChange,     [15, 15, 15], Column),
        Min("tAR",    "column address hold from RAS", RasForColumn,  ColumnChange,     [50, 55, 60], Column),
        Min("tRAL",   "column address to RAS lead",   ColumnValid,   RasRise,          [30, 35, 40], Column),
        Min("tCPN",   "CAS precharge",                CasRise,       NewCasFall,       [10, 10, 10], Column,
            says: "CAS was high"),
        Min("tPRWC",  "page read-modify-write time",  RmwCasFall,    PageCasFall,      [80, 85, 90], Column),
        Zero("tFSC",  "DSF set-up to CAS",            DsfChange,     DsfSampled),
        Min("tCFH",   "DSF hold from CAS",            DsfSampled,    DsfChange,        [10, 15, 15], Column),
        Min("tFHR",   "column DSF hold from RAS",     RasForDsf,     DsfChange,        [45, 55, 60], Column),

        // Reads and writes.
        Zero("tRCS", "read command set-up",           WeRise,      ReadCasFall),
        Min("tRCH",  "read hold from CAS, or tRRH",   ReadCasRise, WeFallAfterRead, [ 0,  0,  0], Column),
        Min("tRRH",  "read hold from RAS, or tRCH",   ReadRasRise, WeFallAfterRead, [ 0,  0,  0], Column),
        Min("tROH",  "RAS hold from DT/OE",           ReadOeFall,  RasRise,         [15, 20, 20], ReadData),
        Min("tOEH",  "DT/OE hold from WE",            LateWrite,   DtOeFall,        [15, 15, 15], Column),
        Min("tOED",  "DT/OE to data input",           DqOffByOe,   DqTaken,         [15, 15, 15]).HandOver(),
        Zero("tDZC", "DQ released to CAS, or tDZO",   DqReleased,  DqOnByCas).HandOver(),
        Zero("tDZO", "DQ released to DT/OE, or tDZC", DqReleased,  DqOnByOe).HandOver(),
        .. Writes(Lanes.LowerNibble),
        .. Writes(Lanes.UpperNibble),

        // Transfers.
        Min("tRTH",  "real-time DT hold from RAS", TransferRasFall, RealTimeEnd,  [50, 60, 65], Register),
        Min("tCTH",  "real-time DT hold from CAS", TapSampled,      RealTimeEnd,  [15, 20, 25], Pointer),
        Min("tATH",  "real-time DT hold from tap", TapValid,        RealTimeEnd,  [20, 25, 35], Pointer),
        Min("tTSL",  "last SC to DT lead",         ScRise,          RealTimeEnd,  [ 5,  5,  5], Register),
        Min("tTSD",  "DT to first SC",             TransferEnd,     ScRise,       [10, 10, 15], Register),
        Min("tRSD",  "RAS to first SC",            TransferRasFall, ScRise,       [60, 70, 80], Register),
        Min("tCSD",  "CAS to first SC",            TapSampled,      ScRise,       [25, 30, 35], Pointer),
        Min("tASD",  "tap address to first SC",    TapValid,        ScRise,       [30, 35, 40], Pointer),
        Min("tTRP",  "DT to RAS precharge",        TransferEnd,     RasFall,      [40, 50, 60], Row),
        Min("tTP",   "DT precharge",               TransferEnd,     DtOeFall,     [20, 20, 20], Register,
            says: "DT/OE was high"),
        Min("tSRS",  "last SC to RAS",             ScRise,          SerialPause,  [30, 30, 30], Tap),
        Min("tSRD",  "RAS rise to first SC",       SerialResume,    ScRise,       [20, 20, 25], Pointer),
        Min("tSTS",  "split transfer set-up",      Boundary,        SplitRasFall, [20, 25, 25], Destination),
        Min("tSTH",  "split transfer hold",        SplitRasRise,    Boundary,     [20, 25, 25], Destination),

        // The serial port.
        Min("tSC",    "SC pulse width",              ScRise,      ScFall,      [ 5,  7,  7], Pointer, says: "SC was high"),
        Min("tSCP",   "SC precharge",                ScFall,      ScRise,      [ 5,  7,  7], Pointer, says: "SC was low"),
        Min("tSCC",   "SC cycle time",               ScRise,      ScRise,      [18, 22, 25], Pointer,
            says: "an SC cycle ran"),
        Zero("tSDS",  "serial input set-up",         SdqChange,   SerialWrite),
        Min("tSDH",   "serial input hold",           SerialWrite, SdqChange,   [10, 15, 15], SerialWord),
        Zero("tSWS",  "serial write enable set-up",  SeChange,    SerialWrite),
        Min("tSWH",   "serial write enable hold",    SerialWrite, SeChange,    [10, 15, 15], SerialWord),
        Zero("tSWIS", "serial write disable set-up", SeChange,    SerialSkip),
        Min("tSWIH",  "serial write disable hold",   SerialSkip,  SeChange,    [10, 15, 15], SerialWord),
        Min("tSE",    "SE pulse width",              SeFall,      SeRise,      [20, 20, 25], SerialWord, says: "SE was low"),
        Min("tSEP",   "SE precharge",                SeRise,      SeFall,      [20, 20, 25], SerialWord,
            says: "SE was high"),
        Min("tSDD",   "RAS to serial input",         SdqOffByRas, SdqTaken,    [30, 40, 50]).HandOver(),
        Zero("tSZS",  "SDQ released to first SC",    SdqReleased, SdqOnBySc).HandOver(),
        Zero("tSZE",  "SDQ released to SE",          SdqReleased, SdqOnBySe).HandOver(),
    ];

    private static Rule[] Writes(Lane lane) =>
    [
        Min("tWP",   "write pulse width",            lane.WeFall,           lane.WeRise,      [10, 15, 15], lane.Written),
        Min("tWCH",  "write hold from CAS",          lane.EarlyWrite,       lane.WeRise,      [10, 15, 15], lane.Written),
        Min("tWCR",  "write hold from RAS",          lane.RasForEarlyWrite, lane.WeRise,      [45, 55, 60], lane.Written),
        Min("tCWL",  "write to CAS lead",            lane.WeFall,           CasRise,          [15, 15, 20], lane.Written),
        Min("tRWL",  "write to RAS lead",            lane.WeFall,           RasRise,          [15, 15, 20], lane.Written),
        Zero("tDS",  "data set-up",                  lane.DataChange,       lane.DataSampled),
        Min("tDH",   "data hold",                    lane.DataSampled,      lane.DataChange,  [15, 15, 15], lane.Written),
        Min("tDHR",  "data hold from RAS",           lane.RasForData,       lane.DataChange,  [50, 55, 60], lane.Written),
        Min("tWPZ",  "WE pulse that ends read data", lane.TurnOff,          lane.WeRise,      [10, 10, 10]),
    ];
#pragma warning restore format
}
