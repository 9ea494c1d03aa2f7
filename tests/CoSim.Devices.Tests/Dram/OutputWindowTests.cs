using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Dram;

/// <summary>
/// Looks at the pins on both sides of every output time in the parameter tables, at each grade and on each lane. It does the
/// same for the times that make a write a read-modify-write.
/// </summary>
internal sealed class OutputWindowTests
{
    private static readonly Signal First = Pattern(Row, Column);
    private static readonly Signal Second = Pattern(Row, Column + 1);

#pragma warning disable format
    /// <summary>Each draws a legal diagram, and expects an output to change <c>x</c> ns after an edge in it.</summary>
    private static readonly LimitCase[] Windows =
    [
        // Access times: X, and then the word.
        new("tRAC.max",          (b, x) => b.Ras().FirstCas().Oe(25).ExpectFrom(x, "dq", First)),
        new("tCAC.max",          (b, x) => b.Ras().Cas().Oe().ExpectFrom(200 + x, "dq", First)),
        new("tAA.max",           (b, x) => b.Ras().Cas(address: 200).Oe().ExpectFrom(200 + x, "dq", First)),
        new("tCPA.max tACP.max", (b, x) => Page(b, 400 + b.T("tCP")).ExpectFrom(400 + x, "dq", Second)),
        new("tOEA.max tOAC.max", (b, x) => TurnsOn(b.Ras().Cas().Oe(300), 300, "dq").ExpectFrom(300 + x, "dq", First)),
        new("tSCA.max",          (b, x) => b.Transfer().Sc(0).Sc(100).ExpectFrom(x, "sdq", First)
            .ExpectFrom(100 + x, "sdq", Second)),
        new("tSEA.max",          (b, x) => TurnsOn(b.Transfer().High("se_n", -100, 300).Clock(2), 100, "sdq")
            .ExpectFrom(100 + x, "sdq", Second)),
        new("tRQD.max",          (b, x) => b.Transfer().Dsf().Dt().Ras().Cas().ExpectFrom(x, "qsf", 0)),

        // Turn-on times: Z, and then X.
        new("tCLZ.min",          (b, x) => TurnsOn(b.Ras().Cas().Oe(), 200 + x, "dq")),
        new("tRLZ.min",          (b, x) => TurnsOn(b.TurnIn().Dt().Ras().Cas(), x, "sdq")),
        new("tDLZ.min",          (b, x) => TurnsOn(b.TurnIn().Dt().Ras().Cas(), 600 + x, "sdq")),

        // Hold times: the word, and then X.
        new("tDOH.min",          (b, x) => Page(b, 500).ExpectUntil(500 + x, "dq", First)),
        new("tSOH.min",          (b, x) => b.Transfer().Sc(0).Sc(100).ExpectUntil(100 + x, "sdq", First)),

        // Turn-off times: the word until the minimum, X until the maximum, and then Z.
        .. TurnOff("tOFF tOFF1 tCEZ tOH", "dq", 900, b => b.Ras().Cas(up: 900).Oe(up: 1000), heldFor: "tOH"),
        .. TurnOff("tREZ",                "dq", 800, b => b.Ras().Cas().Oe(up: 1000)),
        .. TurnOff("tOEZ tOFF2 tOHO",     "dq", 400, b => b.Ras().Cas().Oe(up: 400), heldFor: "tOHO"),
        .. TurnOff("tWEZ",                "dq", 500, b => b.Ras().Cas(up: 400).Oe().We(500, 550)),
        .. TurnOff("tSEZ",                "sdq", 0,  b => b.Transfer().Clock(1).Set(0, "se_n", 1)),
        .. TurnOff("tSDZ tSRZ",           "sdq", 0,  b => b.Transfer().Clock(1).Mask(0).Dt().Ras().Cas()),
    ];

    /// <summary>Each draws a read, and a WE fall <c>x</c> ns after the edge that decides what the cycle is.</summary>
    private static readonly LimitCase[] DelaysToWe =
    [
        new("tRWD",       (b, x) => Modify(b.FirstCas().Oe(25, 30), x)),
        new("tCWD",       (b, x) => Modify(b.Cas().Oe(190, 205), 200 + x)),
        new("tAWD",       (b, x) => Modify(b.Cas(address: 200).Oe(190, 205), 200 + x)),
        new("tCPWD tCPW", (b, x) => Modify(b.Cas(up: 400).Cas(400 + b.T("tCP")).Oe(390, 415), 400 + x)),
    ];
#pragma warning restore format

    [TestCaseSource(nameof(Outputs))]
    public void AnOutput_ChangesExactlyAtItsTime(string part, int grade, string symbol, Bound bound)
    {
        var (row, _, ns) = Figure(part, "output", grade, symbol, bound);
        foreach (var window in LimitCase.Of(row, Windows, bound == Bound.Min ? ".min" : ".max"))
        {
            foreach (var lane in new RamBench(part).Lanes)
            {
                window.Draw(new RamBench(part, grade).Fill(Row).On(lane), ns).ExpectFindings();
            }
        }
    }

    [TestCaseSource(nameof(Thresholds))]
    public void AWrite_IsAReadModifyWriteFromExactlyItsDelay(string part, int grade, string symbol, Bound bound)
    {
        var (row, _, ns) = Figure(part, "reference", grade, symbol, bound);
        long LongCycles(double delay, int? lane) =>
            LimitCase.Of(row, DelaysToWe).Single().Draw(new RamBench(part, grade).On(lane), delay).Chip.End()
                .Rules.Single(rule => rule.Rule == "tRWC").Checked;

        Assert.That(
            new RamBench(part).Lanes.Select(lane => (LongCycles(ns - Ps, lane), LongCycles(ns, lane))),
            Is.All.EqualTo((0L, 1L)));
    }

    private static IEnumerable<object[]> Outputs() => Cases("output", (_, _) => true);

    private static IEnumerable<object[]> Thresholds() =>
        Cases("reference", (row, bound) => bound == Bound.Min && row.Symbol != "tWCS");

    private static IEnumerable<object[]> Cases(string kind, Func<Parameter, Bound, bool> isWanted) =>
        from part in Parts
        from figure in Sheet(part).Figures(kind)
        where isWanted(figure.Row, figure.Bound)
        select new object[] { part, figure.Row.Grade, figure.Row.Symbol, figure.Bound };

    private static (Parameter, Bound, double) Figure(string part, string kind, int grade, string symbol, Bound bound) =>
        Sheet(part).Figures(kind).Single(one => (one.Row.Grade, one.Row.Symbol, one.Bound) == (grade, symbol, bound));

    /// <summary><paramref name="heldFor"/> is a row of its own that some tables give for the hold time.</summary>
    private static LimitCase[] TurnOff(
        string symbols, string pin, double edge, Func<RamBench, RamBench> draw, string heldFor = "") =>
    [
        new($"{symbols.Replace(" ", ".min ")}.min",
            (b, x) => draw(b).ExpectUntil(edge + Math.Max(x, b.T(heldFor)), pin, First)),
        new($"{symbols.Replace(" ", ".max ")}.max", (b, x) => draw(b).ExpectFrom(edge + x, pin, Signal.Z)),
    ];

    private static RamBench TurnsOn(RamBench b, double at, string pin) =>
        b.Expect(at - Ps, pin, Signal.Z).Expect(at, pin, Signal.X);

    private static RamBench Page(RamBench b, double second) =>
        b.Ras().Cas(up: 400).Cas(second, address: 300, column: Column + 1).Oe();

    private static RamBench Modify(RamBench b, double we) => b.Ras().We(we).Dq(1, we).Next().Ras();
}
