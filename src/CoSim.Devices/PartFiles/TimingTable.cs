using CoSim.Core;

namespace CoSim.Devices;

/// <summary>Reads <c>[timing]</c>, and merges it with the rows of the base. The file's own figures win.</summary>
internal sealed class TimingTable(GradeList grades)
{
    public const int MaxRows = 256;
    public const int MaxSymbolLength = 32;

    private const string Example = "{ min = 40 }";

    private static readonly string[] Fields = ["min", "max", "as", "not_checked"];

    private readonly List<string> lacking = [];

    public List<TimingRow> Read(TomlEntry? timing, IReadOnlyList<TimingRow> inherited)
    {
        var own = timing?.Table("[timing]") ?? new TomlTable();
        var added = own.Entries.Where(entry => !inherited.Any(row => entry.Is(row.Symbol))).ToList();
        if (inherited.Count + added.Count > MaxRows)
        {
            throw timing!.Error($"the table has {inherited.Count + added.Count} rows. The limit is {MaxRows}.");
        }

        List<TimingRow> rows =
        [
            .. inherited.Select(row => own[row.Symbol] is { } entry ? Read(entry, row) : Inherit(row)),
            .. added.Select(entry => Read(entry, new TimingRow(Symbol(entry.Key, entry), entry.Place))),
        ];
        return lacking.Count == 0 ? rows : throw grades.Lacks(lacking);
    }

    private TimingRow Inherit(TimingRow row) => row with
    {
        Min = Inherit(row.Min, $"{row.Symbol} min", row.NotChecked),
        Max = Inherit(row.Max, $"{row.Symbol} max", row.NotChecked),
        Clocks = InheritClocks(row),
        Depth = row.Depth + 1,
    };

    private int[]? InheritClocks(TimingRow row) => grades.AreInherited ? grades.Inherit(row.Clocks) : null;

    private Time[]? Inherit(IReadOnlyList<Time>? figures, string name, string? notChecked)
    {
        if (grades.AreInherited)
        {
            return grades.Inherit(figures);
        }

        if (figures is not null && notChecked is null)
        {
            lacking.Add(name);
        }

        return null;
    }

    /// <summary>
    /// Reads a row, and takes what it leaves out from <paramref name="under"/>, the base's row. The base's
    /// <c>not_checked</c> is not taken, since the new figures would then never be checked.
    /// </summary>
    private TimingRow Read(TomlEntry entry, TimingRow under)
    {
        var fields = entry.Value as TomlTable ?? throw entry.Error(
            $"{under.Symbol} must be a row such as {Example}, not {entry.Shown}. Other keys must stand above [timing].");
        fields.AllowOnly(Fields, $" in {under.Symbol}");
        var notChecked = fields["not_checked"]?.Text();
        (int Clocks, Time Time)[]? Given(string bound) => fields[bound] is { } given
            ? Read(given, $"{under.Symbol} {bound}", canBeNegative: notChecked is not null)
            : null;
        var (min, max) = (Given("min"), Given("max"));
        if (max?.Any(figure => figure.Clocks > 0) == true && notChecked is null)
        {
            throw entry.Error($"{under.Symbol} max must be a time. Only a min can count clocks.");
        }

        var row = new TimingRow(under.Symbol, entry.Place)
        {
            As = fields["as"] is { } alias ? Symbol(alias.Text(), alias) : under.As,
            Min = min?.Select(figure => figure.Time).ToArray() ?? Inherit(under.Min, $"{under.Symbol} min", notChecked),
            Max = max?.Select(figure => figure.Time).ToArray() ?? Inherit(under.Max, $"{under.Symbol} max", notChecked),
            Clocks = min is null ? InheritClocks(under)
                : min.Any(figure => figure.Clocks > 0) ? [.. min.Select(figure => figure.Clocks)]
                : null,
            NotChecked = notChecked,
        };
        return lacking.Count == 0 && Flaw(row) is { } flaw ? throw row.Error($"{row.Symbol} {flaw}.") : row;
    }

    private (int Clocks, Time Time)[] Read(TomlEntry given, string name, bool canBeNegative)
    {
        var figures = given.Items.Select(item => Figure.ReadWithClocks(item with { Key = name }, canBeNegative)).ToArray();
        return figures.Length == grades.Names.Count ? figures
            : given.Value is not TomlEntry[]? [.. grades.Names.Select(_ => figures[0])]
            : throw given.Error(
                $"{name} lists {figures.Length} figure{(figures.Length == 1 ? "" : "s")}. Give one for each grade "
                + $"({string.Join(", ", grades.Names)}), or one for all without brackets.");
    }

    private string? Flaw(TimingRow row) => row switch
    {
        { NotChecked: null, Min: null, Max: null } => $"needs min, max or not_checked, as in {Example}",
        { NotChecked: null } when (row.Min ?? []).Concat(row.Max ?? []).Any(time => time < Time.Zero) =>
            "has a negative figure in its base, so it needs not_checked",
        _ => grades.Names.Zip(row.Min ?? [], row.Max ?? []).Where(one => one.Second > one.Third && one.Second != Time.Never)
            .Select(one => $"has min {one.Second} above max {one.Third} at grade {one.First}. "
                + "A bare number is nanoseconds, and any other unit is written as in \"10 us\"").FirstOrDefault(),
    };

    private static string Symbol(string symbol, TomlEntry entry) =>
        symbol.Length <= MaxSymbolLength && VerilogName.IsIdentifier(symbol.Replace('-', '_'))
            ? symbol
            : throw entry.Error(
                $"'{TomlEntry.Cut(symbol)}' is no symbol. "
                + $"Use up to {MaxSymbolLength} letters, digits, '_' and '-', a letter first.");
}
