using System.Globalization;
using nietras.SeparatedValues;

namespace CoSim.Devices.Tests.Sdram;

/// <summary>
/// One grade's column of <c>sdram.csv</c>. A figure is found by what it spans, whatever its maker calls it.
/// </summary>
internal sealed record SdramSheet(string Part, string Grade)
{
    public const string Micron = "mt48lc16m16a2";
    public const string Winbond = "w9825g6kh";
    public const string Alliance = "as4c32m16sb";
    public const string Issi = "is42s16320d";

    private static readonly Row[] Rows = Read();

    public static IEnumerable<SdramSheet> All =>
        Rows.Where(row => row.Symbol == "grades")
            .SelectMany(row => row.Figures.Select(grade => new SdramSheet(row.Part, grade)));

    public static IEnumerable<SdramSheet> Slowest => All.GroupBy(sheet => sheet.Part, (_, grades) => grades.Last());

    /// <summary>The symbols of the part's limits and delays.</summary>
    public IEnumerable<string> Symbols => Rows.Where(row => row.Part == Part && row.Figures.Length > 1 && row.Unit != "")
        .Select(row => row.Symbol).Distinct();

    public int[] Latencies => Has("tCK2") ? [2, 3] : [3];

    /// <summary>In nanoseconds, or as printed if it is no time.</summary>
    public double this[string span] => double.Parse(Figure(span)!, CultureInfo.InvariantCulture)
        * Find(span)!.Unit switch { "ms" => 1e6, "us" => 1e3, _ => 1 };

    public static SdramSheet Of(string part) => Slowest.Single(sheet => sheet.Part == part);

    public bool Has(string span) => Figure(span) is not (null or "-");

    public bool IsInClocks(string span) => Find(span)!.Unit == "tCK";

    public string Symbol(string span) => Find(span)!.Symbol;

    public double Ns(string span, double period) => IsInClocks(span) ? this[span] * period : this[span];

    /// <summary>From the last word of a WRITE to its auto precharge.</summary>
    public double WriteRecovery(double period) => Math.Max(Has("tWRA") ? period + this["tWRA"] : 0, Ns("tWR", period));

    public override string ToString() => $"{Part}-{Grade}";

    private static Row[] Read()
    {
        using var reader = Sep.New(',').Reader().FromFile(Datasheet.PathOf("sdram.csv"));
        return
        [
            .. reader.Enumerate(row => new Row(
                row["part"].ToString(), row["symbol"].ToString(), row["spans"].ToString().Split(' '), row["unit"].ToString(),
                row["figures"].ToString().Split(' '))),
        ];
    }

    private Row? Find(string span) => Array.Find(Rows, row => row.Part == Part && row.Spans.Contains(span));

    private string? Figure(string span) =>
        Find(span)?.Figures is { } all ? all[all.Length == 1 ? 0 : Array.IndexOf(Find("grades")!.Figures, Grade)] : null;

    private sealed record Row(string Part, string Symbol, string[] Spans, string Unit, string[] Figures);
}
