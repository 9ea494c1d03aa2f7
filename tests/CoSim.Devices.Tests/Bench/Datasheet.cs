using nietras.SeparatedValues;

namespace CoSim.Devices.Tests;

/// <summary>One row of a parameter table. Times are in nanoseconds; a limit counted in clocks stays as printed.</summary>
internal sealed record Parameter(string Symbol, string Kind, int? Grade, double? Min, double? Max, string Unit)
{
    /// <summary>The diagrams that test it: those of its symbol, unless the column <c>drawn_as</c> names others.</summary>
    public string[] DrawnAs { get; init; } = [Symbol];
}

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

    /// <summary>Each minimum and each maximum in the rows of one kind.</summary>
    public IEnumerable<(Parameter Row, Bound Bound, double Ns)> Figures(string kind) =>
        from row in Rows
        where row.Kind == kind
        from figure in new[] { (Bound: Bound.Min, Ns: row.Min), (Bound: Bound.Max, Ns: row.Max) }
        where figure.Ns is not null
        select (row, figure.Bound, figure.Ns.Value);

    private static Parameter Parse(SepReader.Row row)
    {
        var unit = row["unit"].ToString();
        var scale = unit switch { "ms" => 1e6, "us" => 1e3, _ => 1 };
        var parsed = new Parameter(
            row["symbol"].ToString(), row["kind"].ToString(), -row["grade"].TryParse<int>(),
            row["min"].TryParse<double>() * scale, row["max"].TryParse<double>() * scale, unit);
        return row.TryGet("drawn_as", out var names) && !names.Span.IsEmpty
            ? parsed with { DrawnAs = names.ToString().Split(' ') }
            : parsed;
    }

    private IEnumerable<Parameter> Of(string symbol, int? grade) =>
        Rows.Where(row => row.Symbol == symbol && row.Grade == grade);
}
