using System.Text;
using CsCheck;

namespace CoSim.Files.Tests;

/// <summary>Reports to test with.</summary>
internal static class Samples
{
    public const string Hostile =
        "</script><img src=x onerror=\"alert(1)\">]]><!-- &amp; ' \\ {0} \0\u001b\n\u2028\uFFFF é \U0001F600";

    private static readonly Gen<string> Text = Gen.OneOf("tb.a", "", Hostile);
    private static readonly Gen<Time> Instant = Gen.Long[0, 1L << 50].Select(ps => new Time(ps));

    private static readonly Gen<RuleReport[]> Rules = Gen.Select(Gen.Int[0, 30], Gen.Int[-5, 60], Gen.Int[0, 5], Instant)
        .Select((checks, worst, luck, time) => (checks, worst, luck, time))
        .Array[3]
        .Select(draws => draws.Zip(["tRP", "tRC", Hostile], (draw, name) => draw.luck switch
        {
            0 => Hidden(name),
            1 => Rule(name, null),
            _ => Rule(name, draw.worst, checks: draw.checks + 1) with { WorstTime = draw.time },
        }).ToArray());

    private static readonly Gen<DeviceReport> Device = Gen.Select(
        Text, Gen.Int[6, 7], Gen.Int[0, 1], Rules, Gen.Int[0, 9].Array[3], Text,
        (name, grade, margin, rules, counts, text) => Chip(rules) with
        {
            Instance = name,
            Grade = grade,
            Margin = Time.Ns(margin),
            Cycles = Cycles(counts[0], counts[1], counts[2]),
            Snippets =
            [
                .. rules.Where(rule => rule.Violated > 0).Select(rule => new WaveformSnippet(
                    rule.Rule, Time.Zero, Time.Ns(9), [new(text, 2, grade == 6, [new(Time.Zero, "0z"), new(new(1), "x1")])],
                    [new(Time.Zero, text)])),
            ],
        });

    public static Gen<RunReport> Report { get; } = Gen.Select(
        Device.Array[0, 3], Gen.Enum<RunResult>(), Instant,
        (devices, result, end) => result == RunResult.Pass ? Run(devices) : new RunReport(result, end, 3, devices));

    /// <summary>A minimum of 40 ns, broken at every check if <paramref name="worst"/> is less.</summary>
    public static RuleReport Rule(string name, int? worst, int checks = 1) => worst is { } ns
        ? new(name, Bound.Min, Time.Ns(40), Time.Ns(ns), checks, ns < 40 ? checks : 0, 0, 0, null)
        {
            WorstTime = Time.Us(ns + 5),
        }
        : new(name, Bound.Min, Time.Ns(40), null, 0, 0, 0, 0, null);

    public static RuleReport Hidden(string name) => Rule(name, null) with { NotChecked = "hidden" };

    /// <summary>Each cycle takes 100 ns.</summary>
    public static CycleCount[] Cycles(int reads, int pageReads, int refreshes) =>
    [
        new("read", CycleRole.Access, reads, Time.Ns(100 * reads)),
        new("page read", CycleRole.PageHit, pageReads, Time.Ns(100 * pageReads)),
        new("refresh", CycleRole.Refresh, refreshes, Time.Ns(100 * refreshes)),
    ];

    public static DeviceReport Chip(params RuleReport[] rules) => new(
        "tb.vram", "km428c258", 6,
        [
            .. rules.SelectMany(rule => Enumerable.Range(0, (int)Math.Min(rule.Violated, 10))
                .Select(_ => new Finding(rule.Rule, false, Time.Us(1), rule.Worst, rule.Limit, $"{rule.Rule} is short."))),
        ],
        rules);

    /// <summary>It lasts 10 µs.</summary>
    public static RunReport Run(params DeviceReport[] chips) =>
        new(chips.Any(chip => chip.Violations > 0) ? RunResult.Fail : RunResult.Pass, Time.Us(10), 0, chips);

    /// <summary>The runs are named 0, 1 and so on.</summary>
    public static RunReport Merge(params RunReport[] reports) =>
        Merge(reports.Select((report, name) => ($"{name}", report)));

    public static RunReport Merge(IEnumerable<(string Name, RunReport Report)> reports)
    {
        var merger = new ReportMerger();
        foreach (var (name, report) in reports)
        {
            merger.Add(name, report);
        }

        return merger.Merged;
    }

    public static string Json(RunReport report) => Encoding.UTF8.GetString(JsonReport.Render(report));

    public static string Xml(RunReport report) => Encoding.UTF8.GetString(JUnitReport.Render(report));

    public static string Html(RunReport report) => Encoding.UTF8.GetString(HtmlReport.Render(report));

    /// <summary>The same cases at every run.</summary>
    public static IEnumerable<T> Draw<T>(this Gen<T> gen, int count)
    {
        var random = new PCG(1, 7);
        return Enumerable.Range(0, count).Select(_ => gen.Generate(random, null, out var _));
    }
}
