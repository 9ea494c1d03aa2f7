using CoSim.Core;
using static CoSim.Devices.Dram.Corruptions;
using static CoSim.Devices.Dram.CycleKinds;
using static CoSim.Devices.Dram.Parameter;

namespace CoSim.Devices.Dram;

/// <summary>What each row of a DRAM's AC table spans, and what a violation corrupts.</summary>
internal static class DramTable
{
    private const string TestMode = "the test mode is not modelled";

#pragma warning disable format
    public static IEnumerable<Parameter> Of(DramDesign design, Datasheet sheet) =>
    [
        .. RasCycle(design, design.Events, sheet), .. Columns(design, design.Events, sheet),
        .. Reads(design, design.Events), .. design.WriteLanes.SelectMany(lane => Writes(design, design.Events, lane)),
        .. Outputs(design, DramPins.Label(design.Pins.Oe), design.PageMode != PageMode.Fast),
        Note("tT",    "edges take no time in a simulation"),
        Note("tWCS",  "it only tells an early write from a late one"),
        Note("tRCD",  "past it, tCAC sets the access time", Bound.Max),
        Note("tRAD",  "past it, tAA sets the access time", Bound.Max),
        Note("tCHS",  "CAS is not timed in a self refresh"),
        Note("tWTS",  TestMode), Note("tWTH", TestMode),
        Note("tTAA",  TestMode), Note("tTCPA", TestMode), Note("tTRAC", TestMode),
    ];

    private static IEnumerable<Parameter> RasCycle(DramDesign design, DramEvents e, Datasheet sheet)
    {
        During Width(Bound bound) => During.OneAccess | (sheet.Gives("tRASP", bound) ? During.None : During.Page);
        var start = sheet.Gives("tWC", Bound.Min) ? e.ReadRasFall : e.RasFall;
        const string Low = "RAS was low";
        return
        [
            Min("tRP",    "RAS precharge",                e.RasRise,      e.RasFall, Row, says: "RAS was high"),
            Min("tRAS",   "RAS pulse width",              e.RasFall,      e.RasRise, Row, Width(Bound.Min), Low),
            Max("tRAS",   "RAS pulse width",              e.RasFall,      e.RasRise, Row, Width(Bound.Max), Low),
            Min("tRASP",  "RAS pulse width in page mode", e.RasFall,      e.RasRise, Row, During.Page, Low)
                .In(InPage).Optional(),
            Max("tRASP",  "RAS pulse width in page mode", e.RasFall,      e.RasRise, Row, During.Page, Low)
                .In(InPage).Optional(),
            Min("tRWS",   "read-modify-write RAS width",  e.RmwRasFall,   e.RasRise, Row, says: Low).In(Rmw).Optional(),
            Max("tRWS",   "read-modify-write RAS width",  e.RmwRasFall,   e.RasRise, Row, says: Low).In(Rmw).Optional(),
            Min("tRC",    "random cycle time",            start,          e.RasFall, Row, says: "a RAS cycle ran"),
            Min("tWC",    "write cycle time",             e.WriteRasFall, e.RasFall, Row,
                says: "a write cycle ran").In(Write).Optional(),
            Min("tRWC tRMW", "read-modify-write cycle time", e.RmwRasFall, e.RasFall, Row).In(Rmw),
            Min("tCRP",   "CAS to RAS precharge",         e.CasRise,      e.RasFall, Row, During.RowCycles),
            SetUp("tASR", "row address set-up",           e.RowValid,     e.RasFall, Row, During.Addressed),
            Min("tRAH",   "row address hold",             e.RasFall,      e.RowChange, Row, During.Addressed),
            Measured(Retention.Symbol, "refresh period of each row", Row,
                design.Requires.Lasting | PinRequirements.Whole(design.Pins.Address.Mask)),
            .. If(design.HasCbr,
                Min("tRPC", "RAS rise to CAS fall in CBR", e.RasRise,    e.CbrCasFall, Row).In(Cbr),
                Min("tCSR", "CAS set-up in CBR",           e.CbrCasFall, e.RasFall,    Row, During.Cbr).In(Cbr),
                Min("tCHR", "CAS hold in CBR",             e.RasFall,    e.CasRise,    Row, During.Cbr).In(Cbr),
                Min("tWRP", "WE high set-up in CBR",       e.WeRise,     e.CbrRasFall, Row).In(Cbr).Optional(),
                Min("tWRH", "WE high hold in CBR",         e.CbrRasFall, e.WeFall,     Row).In(Cbr).Optional(),
                Threshold("tRASS", "RAS low time that makes a CBR a self refresh").Optional()),
            .. If(design.HasSelfRefresh,
                Min("tRPS", "self refresh to next RAS", e.SelfRefreshEnd, e.RasFall, Row).In(SelfRefresh)),
        ];
    }

    private static IEnumerable<Parameter> Columns(DramDesign design, DramEvents e, Datasheet sheet)
    {
        // If the datasheet has no tCPN, tCP also covers the CAS precharge outside a page, unless the part file says
        // otherwise.
        var isAnyPrecharge = !sheet.Gives("tCPN", Bound.Min);
        var pageEdge = sheet.Choice("page_cycle", ["falls", "rises", "both"], "falls");
        const string High = "CAS was high", Ran = "a page cycle ran";
        return
        [
            Min("tRCD",   "RAS to CAS delay",             e.RasFall,       e.FirstAccess,      Column),
            Min("tRAD",   "RAS to column address",        e.RasFall,       e.FirstColumnValid, Column),
            Min("tCP_page", "CAS precharge in a page",    e.CasRise,       e.PageCasFall,      Column,
                says: High).In(InPage).Optional(),
            Min("tCP",    isAnyPrecharge ? "CAS precharge" : "CAS precharge in a page",
                                                          e.CasRise,       e.PageCasFall,      Column, says: High)
                .In(isAnyPrecharge ? null : InPage),
            .. If(isAnyPrecharge,
                Min("tCP", "CAS precharge",               e.CasRise,       e.NewCasFall,       Column, says: High)),
            Min("tCPN",   "CAS precharge",                e.CasRise,       e.NewCasFall,       Column,
                says: High).Optional(),
            .. If(pageEdge != "rises",
                Min("tPC tHPC", "page cycle time",        e.Strobe,        e.PageCasFall,      Column, During.Page, Ran)
                    .In(InPage)),
            .. If(pageEdge != "falls",
                Min("tPC tHPC", "page cycle time",        e.StrobeEnd,     e.StrobeEnd,        Column, During.Page, Ran)
                    .In(InPage)),
            Min("tPRWC tHPRWC tPCM", "page read-modify-write time", e.RmwCasFall, e.PageCasFall, Column).In(Rmw),
            Min("tRHCP tCPRH", "RAS hold from CAS precharge", e.PagePrecharge, e.RasRise,      Column).In(InPage),
            SetUp("tASC", "column address set-up",        e.ColumnValid,   e.ColumnSampled,    Column),
            Min("tCAH",   "column address hold",          e.ColumnSampled, e.ColumnChange,     Column),
            Min("tAR",    "column address hold from RAS", e.RasForColumn,  e.ColumnChange,     Column),
            Min("tRAL",   "column address to RAS lead",   e.ColumnValid,   e.RasRise,          Column),
            Min("tRAL_read", "column address to RAS lead in a read", e.ReadColumnValid, e.RasRise, Column).Optional(),
            .. design.CasLanes.SelectMany(lane => Strobes(e, lane, $"{DramPins.Label(lane.Pin)} was low")),
        ];
    }

    private static Parameter[] Strobes(DramEvents e, CasLane lane, string low) =>
    [
        Min("tCAS tHCAS", "CAS pulse width",      lane.Strobe,    lane.Rise, Column, says: low),
        Max("tCAS tHCAS", "CAS pulse width",      lane.Strobe,    lane.Rise, Column, says: low),
        Min("tCSH", "CAS hold from RAS",          e.RasForAccess, lane.Rise, Column),
        Min("tRSH", "RAS hold from CAS",          lane.Strobe,    e.RasRise, Column),
        Min("tCAL", "column address to CAS lead", e.ColumnValid,  lane.Rise, Column),
        Min("tCAL_read", "column address to CAS lead in a read", e.ReadColumnValid, lane.Rise, Column).Optional(),
    ];

    private static IEnumerable<Parameter> Reads(DramDesign design, DramEvents e)
    {
        var (pins, oe) = (design.Pins, DramPins.Label(design.Pins.Oe));
        return
        [
            SetUp("tRCS", "read command set-up",         e.WeRise,      e.ReadCasFall,     Column),
            Min("tRCH",   "read hold from CAS, or tRRH", e.ReadCasRise, e.WeFallAfterRead, Column),
            Min("tRRH",   "read hold from RAS, or tRCH", e.ReadRasRise, e.WeFallAfterRead, Column),
            .. If(pins.HasOe,
                Min("tROH", $"RAS hold from {oe}",       e.ReadOeFall,  e.RasRise,         ReadData),
                Min("tORD", $"{oe} to next RAS",         e.DataOeFall,  e.RasFall,         ReadData).Optional(),
                Min("tOEH", $"{oe} hold from WE",        e.LateWrite,   e.OeFall,          Column).In(LateWrite)),
            .. If(pins.HasOe && design.PageMode == PageMode.Edo,
                Min("tOCH", $"{oe} low before CAS rise, to keep data", e.OeKeepsData, e.CasRise, ReadData),
                Min("tCHO", $"{oe} high after CAS rise, to end data",  e.CasEndsData, e.OeFall,  ReadData),
                Min("tOEP", $"{oe} high pulse width",    e.OeEndsData,  e.OeFall,          ReadData,
                    says: $"{oe} was high")),
            .. If(pins.HasCommonData, design.CasLanes.SelectMany(lane => Turnarounds(lane, pins.HasOe, oe))),
        ];
    }

    /// <summary>The rules of bus turnaround. A datasheet may leave them out, since contention is reported anyway.</summary>
    private static IEnumerable<Parameter> Turnarounds(CasLane lane, bool hasOe, string oe) => ((Parameter[])
    [
        Min("tCDD",   "CAS to data input",           lane.OffByCas, lane.Taken),
        SetUp("tDZC", "DQ released to CAS, or tDZO", lane.Released, lane.OnByCas),
        .. If(hasOe,
            Min("tOED tODD", $"{oe} to data input",  lane.OffByOe,  lane.Taken),
            SetUp("tDZO", $"DQ released to {oe}, or tDZC", lane.Released, lane.OnByOe)),
    ]).Select(row => row.Turnaround().Optional());

    private static Parameter[] Writes(DramDesign design, DramEvents e, WriteLane lane) =>
    [
        Min("tWP",   "write pulse width",   lane.WeFall,           lane.WeRise,      lane.Written),
        Min("tWCH",  "write hold from CAS", lane.EarlyWrite,       lane.WeRise,      lane.Written).In(EarlyWrite),
        Min("tWCH_any", "write hold from CAS", lane.CasForWrite,   lane.WeRise,      lane.Written).In(Write).Optional(),
        Min("tWCR",  "write hold from RAS", lane.RasForEarlyWrite, lane.WeRise,      lane.Written).In(EarlyWrite),
        Min("tCWL",  "write to CAS lead",   lane.WeFall,           lane.Cas.Rise,    lane.Written).In(Write),
        Min("tRWL",  "write to RAS lead",   lane.WeFall,           e.RasRise,        lane.Written).In(Write),
        SetUp("tDS", "data set-up",         lane.DataChange,       lane.DataSampled, lane.Written),
        Min("tDH",   "data hold",           lane.DataSampled,      lane.DataChange,  lane.Written),
        Min("tDHR",  "data hold from RAS",  lane.RasForData,       lane.DataChange,  lane.Written),
        .. If(design.PageMode != PageMode.Fast, Min("tWPZ tWPE", "WE pulse that ends read data", lane.TurnOff, lane.WeRise)),
    ];

    private static Parameter[] Outputs(DramDesign design, string oe, bool isEdo) =>
    [
        Latest("tRAC",      "access time from RAS", design.Pins.Ras.Mask).Required(),
        Latest("tCAC",      "access time from CAS", design.Pins.CasWires).Required(),
        Latest("tAA",       "access time from the column address", design.Pins.Address.Mask),
        Latest("tCPA tACP", "access time from CAS precharge", design.Pins.CasWires),
        Soonest("tCLZ",     "CAS to output in low-Z"),
        Soonest("tOH",      "data hold from CAS rise"),
        .. TurnOff("tOFF tOFF1 tCEZ", design.PageMode == PageMode.GatedEdo ? "the later of RAS and CAS rise" : "CAS rise"),
        .. If(design.Pins.HasOe,
        [
            Latest("tOEA tOAC tOE", $"access time from {oe}", design.Pins.Oe.Mask).Required(),
            Soonest("tOHO",         $"data hold from {oe} rise"),
            .. TurnOff("tOEZ tOFF2 tOD", $"{oe} rise"),
        ]),
        .. If(isEdo,
        [
            Soonest("tDOH tCOH", "output hold from the next CAS fall"),
            .. TurnOff("tREZ tOFR", "RAS rise, with CAS high").Select(row => row.Optional()),
            .. TurnOff("tWEZ tWHZ", "WE fall"),
        ]),
        Threshold("tCWD",       "CAS to WE in a read-modify-write"),
        Threshold("tRWD",       "RAS to WE in a read-modify-write"),
        Threshold("tAWD",       "column to WE in a read-modify-write"),
        Threshold("tCPWD tCPW", "CAS precharge to WE in a page read-modify-write"),
    ];
#pragma warning restore format
}
