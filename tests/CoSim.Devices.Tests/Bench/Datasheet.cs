using nietras.SeparatedValues;

namespace CoSim.Devices.Tests;

/// <summary>One row of a parameter table. Times are in nanoseconds; a limit counted in clocks stays as printed.</summary>
internal sealed record Parameter(string Symbol, string Kind, int? Grade, double? Min, double? Max, string Unit);

/// <summary>
/// A part's parameter table from <c>tests/data/datasheets</c>. Tests take limits from here, not from a model.
/// </summary>
internal sealed class Datasheet
{
    public Datasheet(string part)
    {
        using var reader = Sep.New(',').Reader(options => options with { Unescape = true }).FromFile(PathOf($"{part}.csv"));
        Rows = [.. reader.Enumerate(Parse)];
    }

    public IReadOnlyList<Parameter> Rows { get; }

    /// <summary>Where the build has put a file from <c>tests/data</c>.</summary>
    public static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, "data", name);

    public double Min(string symbol, int? grade = null) => Of(symbol, grade).Single(row => row.Min is not null).Min!.Value;

    public double Max(string symbol, int? grade = null) => Of(symbol, grade).Single(row => row.Max is not null).Max!.Value;

    private static Parameter Parse(SepReader.Row row)
    {
        var unit = row["unit"].ToString();
        var scale = unit switch { "ms" => 1e6, "us" => 1e3, _ => 1 };
        return new(
            row["symbol"].ToString(), row["kind"].ToString(), -row["grade"].TryParse<int>(),
            row["min"].TryParse<double>() * scale, row["max"].TryParse<double>() * scale, unit);
    }

    private IEnumerable<Parameter> Of(string symbol, int? grade) =>
        Rows.Where(row => row.Symbol == symbol && row.Grade == grade);
}
