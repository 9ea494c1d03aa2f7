using CoSim.Core;
using static CoSim.Core.Rule;
using static CoSim.Devices.Vram.Events;
using static CoSim.Devices.Vram.Harms;

namespace CoSim.Devices.Vram;

/// <summary>
/// The limits of the HM538123, in nanoseconds for grades -10, -12 and -15. Of the rows that one edge breaks, the
/// first here is reported first.
/// </summary>
internal static class Hm538123Timing
{
    private static Cycles WithDsf => During.RamCycles | During.SpecialReads;

#pragma warning disable format
    public static Rule[] Rows =>
    [
        // The RAS cycle.
        Min("tRP",     "RAS precharge",                RasRise,      RasFall,    [ 80,  90, 100], Row, says: "RAS was high"),
        Min("tRWS",    "read-modify-write RAS width",  RmwRasFall,   RasRise,    [165, 195, 240], Row, says: "RAS was low"),
        Max("tRWS",    "read-modify-write RAS width",  RmwRasFall,   RasRise,    [10_000], Row, says: "RAS was low"),
        Min("tRAS",    "RAS pulse width",              RasFall,      RasRise,    [100, 120, 150], Row, says: "RAS was low"),
        Max("tRAS",    "RAS pulse width",              RasFall,      RasRise,    [10_000], Row, says: "RAS was low"),
        Min("tRASFW",  "flash write RAS width",        FlashRasFall, RasRise,    [140, 165, 200], Row, says: "RAS was low"),
        Min("tRC",     "random cycle time",            RasFall,      RasFall,    [190, 220, 260], Row,
            says: "a RAS cycle ran"),
        Min("tRWC",    "read-modify-write cycle time", RmwRasFall,   RasFall,    [255, 295, 350], Row),
        Min("tRCFW",   "flash write cycle time",       FlashRasFall, RasFall,    [230, 265, 310], Row),
        Min("tCRP",    "CAS to RAS precharge",         CasRise,      RasFall,    [10, 10, 10], Row, During.RowCycles),
        Min("tCHHR",   "CAS high hold in flash write", FlashRasFall, NewCasFall, [20, 25, 30], Row),
        Min("tRPC",    "RAS rise to CAS fall in CBR",  RasRise,      CbrCasFall, [10, 10, 10], Row),
        Min("tCSR",    "CAS set-up in CBR",            CbrCasFall,   RasFall,    [10, 10, 10], Row, During.Cbr),
        Min("tCHR",    "CAS hold in CBR",              RasFall,      CasRise,    [20, 25, 30], Row, During.Cbr),
        Rules.RefreshPeriod(ms: 8),

        // What RAS samples.
        Zero("tASR", "row address set-up", RowValid,    RasFall,     During.RowCycles),
        Min("tRAH",  "row address hold",   RasFall,     RowChange,   [15, 15, 20], Row, During.RowCycles),
        Zero("tWS",  "WE set-up to RAS",   WeChange,    WeSampled),
        Min("tWH",   "WE hold from RAS",   WeSampled,   WeChange,    [15, 15, 20], Stores),
        Zero("tMS",  "mask set-up",        MaskChange,  MaskSampled),
        Min("tMH",   "mask hold",          MaskSampled, MaskChange,  [15, 15, 20], Stores),
        Zero("tSFS", "DSF set-up to RAS",  DsfChange,   RasFall,     WithDsf),
        Min("tSFH",  "DSF hold from RAS",  RasFall,     DsfChange,   [25, 25, 30], Row, WithDsf),
        Zero("tDTS", "DT set-up to RAS",   DtOeChange,  RasFall,     During.RowCycles),
        Min("tDTH",  "DT hold from RAS",   RasFall,     DtOeChange,  [15, 15, 20], Row, During.RowCycles),
        Zero("tES",  "SE set-up to RAS",   SeChange,    RasFall,     During.InputTransfers),
        Min("tEH",   "SE hold from RAS",   RasFall,     SeChange,    [15, 15, 20], Row, During.InputTransfers),

        // The column access.
        Min("tRCD",  "RAS to CAS delay",        RasFall,       FirstAccess,      [25, 25, 30], Column),
        Min("tRAD",  "RAS to column address",   RasFall,       FirstColumnValid, [20, 20, 25], Column),
        Min("tCAS",  "CAS pulse width",         Strobe,        CasRise,          [30, 35, 40], Column, says: "CAS was low"),
        Max("tCAS",  "CAS pulse width",         Strobe,        CasRise,          [10_000], Column, says: "CAS was low"),
        Min("tCSH",  "CAS hold from RAS",       RasForAccess,  CasRise,          [100, 120, 150], Column),
        Min("tRSH",  "RAS hold from CAS",       Strobe,        RasRise,          [30, 35, 40], Column),
        Min("tCP",   "CAS precharge in a page", CasRise,       PageCasFall,      [10, 15, 20], Column, says: "CAS was high"),
        Min("tPC",   "page cycle time",         Strobe,        PageCasFall,      [55, 65, 80], Column,
            During.Page, says: "a page cycle ran"),
        Zero("tASC", "column address set-up",   ColumnValid,   ColumnSampled),
        Min("tCAH",  "column address hold",     ColumnSampled, ColumnChange,     [20, 20, 25], Column),

        // Reads and writes.
        Zero("tRCS", "read command set-up",           WeRise,      ReadCasFall),
        Min("tRCH",  "read hold from CAS, or tRRH",   ReadCasRise, WeFallAfterRead, [ 0,  0,  0], Column),
        Min("tRRH",  "read hold from RAS, or tRCH",   ReadRasRise, WeFallAfterRead, [10, 10, 10], Column),
        Min("tOEH",  "DT/OE hold from WE",            LateWrite,   DtOeFall,        [10, 15, 20], Column),
        Min("tODD",  "DT/OE to data input",           DqOffByOe,   DqTaken,         [25, 30, 40]).HandOver(),
        Zero("tDZC", "DQ released to CAS, or tDZO",   DqReleased,  DqOnByCas).HandOver(),
        Zero("tDZO", "DQ released to DT/OE, or tDZC", DqReleased,  DqOnByOe).HandOver(),
        .. Writes(Lanes.WholeWord),

        // Transfers and the serial port. SC runs on through a special read transfer, so only its first new word is timed.
        Min("tSRS",   "last SC to RAS",              ScRise,         SerialPause,      [30, 40, 45], Tap),
        Min("tSRD",   "RAS rise to first SC",        SerialResume,   ScRise,           [25, 30, 35], Pointer),
        Min("tSRD",   "RAS rise to first SC",        SpecialRasRise, NewRegisterClock, [25, 30, 35], SerialWord),
        Min("tSID",   "RAS to serial input",         SdqOffByRas,    SdqTaken,         [50, 60, 75]).HandOver(),
        Max("tSZR",   "RAS to end of serial input",  SdqOnByRas,     SdqReleased,      [10, 10, 10]).HandOver(),
        Min("tSC",    "SC pulse width",              ScRise,         ScFall,           [10, 10, 10], Pointer,
            says: "SC was high"),
        Min("tSCP",   "SC precharge",                ScFall,         ScRise,           [10, 10, 10], Pointer,
            says: "SC was low"),
        Min("tSCC",   "SC cycle time",               ScRise,         ScRise,           [30, 40, 60], Pointer,
            says: "an SC cycle ran"),
        Zero("tSIS",  "serial input set-up",         SdqChange,      SerialWrite),
        Min("tSIH",   "serial input hold",           SerialWrite,    SdqChange,        [15, 20, 25], SerialWord),
        Zero("tSWS",  "serial write enable set-up",  SeChange,       SerialWrite),
        Min("tSWH",   "serial write enable hold",    SerialWrite,    SeChange,         [30, 35, 50], SerialWord),
        Zero("tSWIS", "serial write disable set-up", SeChange,       SerialSkip),
        Min("tSWIH",  "serial write disable hold",   SerialSkip,     SeChange,         [30, 35, 50], SerialWord),
    ];

    private static Rule[] Writes(Lane lane) =>
    [
        Min("tWP",   "write pulse width",   lane.WeFall,      lane.WeRise,      [15, 20, 25], lane.Written),
        Min("tWCH",  "write hold from CAS", lane.EarlyWrite,  lane.WeRise,      [25, 25, 30], lane.Written),
        Min("tCWL",  "write to CAS lead",   lane.WeFall,      CasRise,          [30, 35, 40], lane.Written),
        Min("tRWL",  "write to RAS lead",   lane.WeFall,      RasRise,          [30, 35, 40], lane.Written),
        Zero("tDS",  "data set-up",         lane.DataChange,  lane.DataSampled),
        Min("tDH",   "data hold",           lane.DataSampled, lane.DataChange,  [25, 25, 30], lane.Written),
    ];
#pragma warning restore format
}
