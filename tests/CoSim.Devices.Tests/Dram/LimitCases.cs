using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Dram;

/// <summary>A diagram in which one span lasts <c>x</c> nanoseconds and every other limit is met.</summary>
/// <param name="Symbols">The span's name in each datasheet that has it, or in a table's column <c>drawn_as</c>.</param>
/// <param name="Draw">Draws it.</param>
/// <param name="LateAs">For a limit of zero that cannot be measured once broken, the rules that tell of it.</param>
/// <param name="Tied">The limits that the datasheet itself ties to this one, so that they break with it.</param>
internal sealed record LimitCase(
    string Symbols, Func<RamBench, double, RamBench> Draw, string LateAs = null, string Tied = "")
{
    /// <summary>The cases that a row of a table is drawn as. Each of its names must have one.</summary>
    public static IEnumerable<LimitCase> Of(Parameter row, LimitCase[] all, string suffix = "") =>
        row.DrawnAs.SelectMany(name => Array.FindAll(all, one => one.Symbols.Split(' ').Contains(name + suffix)) is
            [_, ..] found ? found : throw new InvalidOperationException($"No diagram draws {name}{suffix}.")).Distinct();
}

internal static class LimitCases
{
#pragma warning disable format
    public static LimitCase[] All { get; } =
    [
        // The RAS cycle.
        new("tRP",         (b, x) => b.Ras().Next(800 + x).Ras()),
        new("tRAS",        (b, x) => b.Ras(x)),
        new("tRASP",       (b, x) => x > 1000 ? b.Ras(x).Cas().Cas(900, 1000, 800) : ShortPage(b, x),
            Tied: "tCSH tPC tHPC tCAS tCAL tRSH tRHCP"),
        new("tRC",         (b, x) => b.Ras(b.Min("tRAS")).Next(x).Ras()),
        new("tWC",         (b, x) => b.Ras(b.T("tRAS")).FirstCas(b.T("tRAS")).We(5, 50).Dq(1, 5, 50).Next(x).Ras()),
        new("tRWC",        (b, x) => FastRmw(b, Math.Max(FastWe(b) + b.T("tRWL"), b.T("tRWS"))).Next(x).Ras()),
        new("tRWS",        (b, x) => FastRmw(b, x), Tied: "tRAS"),
        new("tRASFW",      (b, x) => b.LoadColour(1).Dsf().Mask(1).Ras(x)),
        new("tRCFW",       (b, x) => b.LoadColour(1).Dsf().Mask(1).Ras(b.Min("tRASFW")).Next(x).Ras()),
        new("tCHHR",       (b, x) => b.LoadColour(1).Dsf().Mask(1).Ras().Low("cas_n", x, 700)),
        new("tCRP",        (b, x) => b.Ras().Cas(up: 1500 - x).Next().Ras()),
        new("tRPC",        (b, x) => b.Ras().Low("cas_n", 800 + x, 1600).Next().Ras()),
        new("tCSR",        (b, x) => b.Low("cas_n", -x, 100).Ras()),
        new("tCHR",        (b, x) => b.Low("cas_n", -100, x).Ras()),
        new("tWRP",        (b, x) => b.We(-200, -x).Cbr()),
        new("tWRH",        (b, x) => b.We(x).Cbr()),
        new("tREF",        (b, x) => b.Write(1).Next(x - 1500).Ras()),

        // What RAS samples.
        new("tASR",        (b, x) => b.Low("ras_n", 0, 800).Set(-x, "a", Row), "tRAH"),
        new("tRAH",        (b, x) => b.Ras().Set(x, "a", 0)),
        new("tWSR tWS",    (b, x) => b.We(-x, 650).Dq(0xFF, -50).Ras().Cas(), "tRWH tWH"),
        new("tRWH tWH",    (b, x) => b.We(x).Dq(1).Ras().Cas()),
        new("tMS",         (b, x) => b.We(-50).Dq(1, -50).Set(-x, "dq", 3).Ras().Cas(), "tMH"),
        new("tMH",         (b, x) => b.Mask(0xFF, until: x).Write(1)),
        new("tFSR tSFS",   (b, x) => b.High("dsf", -x, 900).Ras(), "tRFH tSFH"),
        new("tRFH tSFH",   (b, x) => b.Dsf(until: x).Ras()),
        new("tTHS",        (b, x) => b.Oe(-100, -x).Ras().Cas(), "tTLH"),
        new("tTHH tDTH",   (b, x) => b.Oe(x).Ras()),
        new("tTLS tDTS",   (b, x) => b.Oe(-x).Ras().Cas(), "tTHH tDTH"),
        new("tTLH",        (b, x) => b.Dt(x).Ras().Cas()),
        new("tDTH/write",  (b, x) => b.Mask(0).Dt(x).Ras().Cas()),
        new("tDTH/read",   (b, x) => b.Oe(800 + x, 900).Transfer()),
        new("tESR tES",    (b, x) => b.Set(-x, "se_n", 1).Mask(0).Transfer(), "tREH tEH"),
        new("tREH tEH",    (b, x) => b.Set(x, "se_n", 1).Mask(0).Transfer()),

        // The column access.
        new("tRCD",        (b, x) => b.Ras().Cas(x, address: b.T("tRAD tRAH"))),
        new("tRAD",        (b, x) => b.Ras().Cas(address: x)),
        new("tCAS",        (b, x) => b.Ras().Cas(up: 200 + x)),
        new("tCSH",        (b, x) => b.Ras().FirstCas(x)),
        new("tRSH",        (b, x) => b.Ras(200 + x).Cas()),
        new("tCP",         (b, x) => b.Ras().Cas(up: 400).Cas(400 + x, address: 350)),
        new("tCPN",        (b, x) => b.Ras().Cas(up: 900).Low("cas_n", 900 + x, 1600).Next().Ras()),
        new("tPC",         (b, x) => b.Ras().Cas(up: 200 + b.Min("tCAS")).Cas(200 + x)),
        new("tPC/rises",   (b, x) => b.Ras().Cas(up: 400).Cas(400 + b.T("tCP"), 400 + x)),
        new("tPC/both",    (b, x) => b.Ras().Cas(up: 200 + b.T("tCAS")).Cas(200 + x, 200 + x + b.T("tCAS"))),
        new("tPRWC tHPRWC", (b, x) => LateWrite(b.Ras().Oe(190, 205), 200, 100, 200 + b.T("tCWD")).Cas(200 + x)),
        new("tRHCP",       (b, x) => b.Ras(400 + x).Cas(up: 400).Cas(400 + b.T("tCP"))),
        new("tASC",        (b, x) => b.Ras().Cas(address: 200 - x), "tCAH"),
        new("tCAH",        (b, x) => b.Ras().Cas().Set(200 + x, "a", 0)),
        new("tAR",         (b, x) => b.Ras().Cas(25, address: 20).Set(x, "a", 0)),
        new("tRAL",        (b, x) => b.Ras(200 + x).Cas(205, address: 200)),
        new("tCAL",        (b, x) => b.Ras().Cas(205, 200 + x, 200)),
        new("tFSC",        (b, x) => b.Ras().Cas().High("dsf", 200 - x, 900), "tCFH"),
        new("tCFH",        (b, x) => b.Ras().Cas().High("dsf", 200 + x, 900)),
        new("tFHR",        (b, x) => b.Ras().Cas(25, address: 20).High("dsf", x, 900)),

        // Reads and writes.
        new("tRCS",        (b, x) => b.Ras().Cas().We(100, 200 - x).Dq(1), "tWCH"),
        new("tRCH",        (b, x) => b.Ras().Cas().We(700 + x, 900).Dq(1, to: 900), "tCWL"),
        new("tRRH",        (b, x) => b.Ras().Cas(up: 900).We(800 + x, 1000).Dq(1, to: 900), "tRWL"),
        new("tROH",        (b, x) => b.Ras().Cas(up: 900).Oe(800 - x, 900)),
        new("tORD",        (b, x) => b.Ras().Cas(up: 1480).Oe(1500 - x, 1480).Next().Ras()),
        new("tOCH",        (b, x) => b.Ras().Cas().Oe(700 - x)),
        new("tCHO",        (b, x) => b.Ras().Cas().Oe(up: 400).Oe(700 + x)),
        new("tOEP",        (b, x) => b.Ras().Cas().Oe(up: 400).Oe(400 + x)),
        new("tWP",         (b, x) => b.Ras().Cas().We(300, 300 + x).Dq(1)),
        new("tWCH",        (b, x) => b.Ras().Cas().We(up: 200 + x).Dq(1)),
        new("tWCH/late",   (b, x) => b.Ras().Cas().We(201, 200 + x).Dq(1)),
        new("tWCR",        (b, x) => b.Ras().Cas(25, address: 20).We(20, x).Dq(1, 20)),
        new("tCWL",        (b, x) => b.Ras().Cas(up: 300 + x).We(300).Dq(1)),
        new("tRWL",        (b, x) => b.Ras(300 + x).Cas().We(300).Dq(1)),
        new("tDS",         (b, x) => b.Ras().Cas().We().Dq(1).Set(200 - x, "dq", 0xEEEE), "tDH"),
        new("tDS",         (b, x) => b.Ras().Cas().We(300).Dq(1).Set(300 - x, "dq", 0xEEEE), "tDH"),
        new("tDH",         (b, x) => b.Ras().Cas().We().Dq(1, to: 200 + x)),
        new("tDH",         (b, x) => b.Ras().Cas().We(300).Dq(1, to: 300 + x)),
        new("tDHR",        (b, x) => b.Ras().Cas(25, address: 20).We(20).Dq(1, 20, x)),
        new("tWPZ tWPE",   (b, x) => b.Ras().Cas(up: 400).Oe().We(500, 500 + x)),
        new("tOEH",        (b, x) => b.Ras().Cas().We(230).Dq(1, to: 230 + b.Min("tDH")).Oe(230 + x)),
        new("tOED tODD",   (b, x) => b.Ras().Cas().Oe(up: 400).Dq(1, 400 + x).We(500)),
        new("tCDD",        (b, x) => b.Ras().Cas(up: 400).Oe().Dq(1, 400 + x)),
        new("tDZC",        (b, x) => b.Ras().Cas().Oe().Dq(1, 100, 200 - x)),
        new("tDZO",        (b, x) => b.Ras().Cas().Oe(300).Dq(1, 100, 300 - x)),

        // Transfers.
        new("tRTH",        (b, x) => b.Transfer().Sc(5).Dt(x).Ras().FirstCas()),
        new("tRDH",        (b, x) => b.Dt(x).Ras().FirstCas()),
        new("tCDH",        (b, x) => b.Dt(200 + x).Ras().Cas()),
        new("tDTR",        (b, x) => b.Dt(800 - x).Ras().Cas()),
        new("tCTH",        (b, x) => b.Transfer().Sc(5).Dt(200 + x).Ras().Cas()),
        new("tATH",        (b, x) => b.Transfer().Sc(5).Dt(200 + x).Ras().Cas(address: 200)),
        new("tTSL",        (b, x) => b.Transfer().Sc(600 - x).Transfer()),
        new("tTSD",        (b, x) => b.Sc(600 + x).Transfer()),
        new("tRSD",        (b, x) => b.Dt(20).Ras().Cas(25, address: 20).Sc(x)),
        new("tCSD",        (b, x) => b.Dt(20).Ras().Cas().Sc(200 + x)),
        new("tASD",        (b, x) => b.Dt(20).Ras().Cas(address: 200).Sc(200 + x)),
        new("tTRP",        (b, x) => b.Dt(1500 - x).Ras().Cas().Next().Ras()),
        new("tTP",         (b, x) => b.Oe(600 + x, 900).Transfer()),
        new("tSRS",        (b, x) => b.Sc(-x).TurnIn()),
        new("tSRS/read",   (b, x) => b.TurnIn().Drive("sdq", -100, 100, 1).Sc(-x).Transfer()),
        new("tSRD",        (b, x) => b.Sc(800 + x).Drive("sdq", 700, 1000, 1).Mask(0).Transfer()),
        new("tSTS",        (b, x) => b.Transfer(tap: 255).Sc(-x).Dsf().Transfer()),
        new("tSTH",        (b, x) => b.Transfer(tap: 255).Sc(800 + x).Dsf().Transfer()),

        // The serial port.
        new("tSC",         (b, x) => b.Transfer().Sc(0, x)),
        new("tSCP",        (b, x) => b.Transfer().Sc(0, 100).Sc(100 + x)),
        new("tSCC",        (b, x) => b.Transfer().Sc(0, 10).Sc(x)),
        new("tSE",         (b, x) => b.Transfer().High("se_n", 0, 100).Set(100 + x, "se_n", 1)),
        new("tSEP",        (b, x) => b.Transfer().High("se_n", 0, x)),
        new("tSDS tSIS",   (b, x) => b.TurnIn().Drive("sdq", -50, 100, 1).Set(-x, "sdq", 2).Sc(0), "tSDH tSIH"),
        new("tSDH tSIH",   (b, x) => b.TurnIn().Drive("sdq", -50, x, 1).Sc(0)),
        new("tSWS",        (b, x) => b.TurnIn().High("se_n", -100, -x).ShiftIn(1), "tSWIH"),
        new("tSWH",        (b, x) => b.TurnIn().Set(x, "se_n", 1).ShiftIn(1)),
        new("tSWIS",       (b, x) => b.TurnIn().Set(-x, "se_n", 1).ShiftIn(1), "tSWH"),
        new("tSWIH",       (b, x) => b.TurnIn().High("se_n", -100, x).Sc(0)),
        new("tSDD tSID",   (b, x) => b.Transfer().Clock(1).Set(x, "sdq", 1).Mask(0).Transfer()),
        new("tSZS",        (b, x) => b.TurnIn().Drive("sdq", 0, 1500 - x, 1).Transfer().Sc(0)),
        new("tSZD",        (b, x) => b.TurnIn().Drive("sdq", 0, 600 - x, 1).Transfer()),
        new("tSZE",        (b, x) => b.Transfer().Clock(1).High("se_n", 0, 200).Drive("sdq", 100, 200 - x, 1)),
        new("tSZR",        (b, x) => b.TurnIn().Drive("sdq", -100, x, 1).Transfer()),
    ];
#pragma warning restore format

    /// <summary>No page fits in the least tRASP, so this one breaks column limits as well.</summary>
    private static RamBench ShortPage(RamBench b, double x) => b.Ras(x).Cas(20, 30, 15).Cas(40, 200, 15);

    private static double FastWe(RamBench b) =>
        Math.Max(b.T("tRWD"), Math.Max(b.T("tRAD") + b.T("tAWD"), b.T("tRCD") + b.T("tCWD")));

    private static RamBench FastRmw(RamBench b, double rasUp) =>
        LateWrite(b.Ras(rasUp).Oe(30, 50), b.T("tRCD"), b.T("tRAD tRAH"), FastWe(b));

    /// <summary>A CAS pulse that ends as soon after its WE fall as it may.</summary>
    private static RamBench LateWrite(RamBench b, double cas, double address, double we)
    {
        var end = we + b.T("tCWL tWP tDH");
        return b.Cas(cas, end, address).We(we, end).Dq(1, we, end);
    }
}
