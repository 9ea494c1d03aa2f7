namespace CoSim.Core;

/// <summary>The figures that <c>limit=</c> gives one instance, in place of its part's limits and delays.</summary>
internal sealed class LimitOverrides(Part part)
{
    private const int MaxSeconds = 10;

    private readonly Dictionary<(string Symbol, Bound Bound), Time> figures = [];

    public Time? this[string symbol, Bound bound] => figures.TryGetValue((symbol, bound), out var figure) ? figure : null;

    /// <summary>All that can be replaced, in the order of the part's tables.</summary>
    private IEnumerable<Row> Rows => ReadRules.After(part)
        .Where(rule => rule.Limits.Count > 0 || rule.Counts.Count > 0 || rule.LacksFigure)
        .Select(rule => new Row(rule.Name, rule.Bound, rule.Limits, IsRule: true))
        .Concat(part.Delays.Select(delay => new Row(delay.Symbol, delay.Bound, delay.Times, IsRule: false)))
        .DistinctBy(row => (row.Symbol, row.Bound));

    /// <summary>Takes one <c>SYMBOL:TIME</c> and returns null, or returns why it cannot.</summary>
    public string? TrySet(string item)
    {
        if (item.Equals(Option.None, StringComparison.OrdinalIgnoreCase))
        {
            figures.Clear();
            return null;
        }

        var (rows, colon) = (Rows.ToList(), item.LastIndexOf(':'));
        if (Find(rows, colon < 0 ? item : item[..colon]) is not { } row)
        {
            var alias = item.Split(':', '.')[0];
            var meant = part.Rules.Select(rule => (Symbol: rule.Name, rule.Aliases))
                .Concat(part.Delays.Select(delay => (delay.Symbol, delay.Aliases)))
                .Where(one => one.Aliases.Contains(alias, StringComparer.OrdinalIgnoreCase)).ToList();
            if (meant.Count > 0)
            {
                return meant.Select(one => TrySet(one.Symbol + item[alias.Length..])).FirstOrDefault(why => why is not null);
            }

            var symbols = string.Join(", ", rows.Select(one => Spelling(rows, one)).DefaultIfEmpty(Option.None));
            return $"'{item}' in limit= names no limit or delay of {part.Name}. Valid symbols: {symbols}.";
        }

        var ps = Time.ParseNanoseconds(item[(colon + 1)..]) * 1000;
        var need = colon < 0 || ps is null
            ? $"a time, as in {row.Symbol}:45 for nanoseconds, or with the unit ps, ns, us, ms or s"
            : Math.Abs(ps.Value) > MaxSeconds * 1e12m ? $"a time of at most {MaxSeconds} s"
            : !decimal.IsInteger(ps.Value) ? "a whole number of picoseconds"
            : ps < 0 && row is not { IsRule: true, Bound: Bound.Min } ? "a time of 0 or more"
            : null;
        if (need is null)
        {
            figures[(row.Symbol, row.Bound)] = new((long)ps!);
        }

        return need is null ? null : $"'{item}' in limit= needs {need}.";
    }

    /// <summary>
    /// The limits that were replaced. <paramref name="ofGrade"/> picks the instance's grade from a row of figures.
    /// </summary>
    public ReplacedLimit[] List(Func<IReadOnlyList<Time>, Time?> ofGrade) =>
    [
        .. from row in figures.Count == 0 ? [] : Rows
           where figures.ContainsKey((row.Symbol, row.Bound))
           select new ReplacedLimit(row.Symbol, row.Bound, figures[(row.Symbol, row.Bound)], ofGrade(row.Times)),
    ];

    /// <summary>
    /// Why the figures contradict each other, or null. The likely cause is a symbol that set a minimum where the maximum
    /// was meant.
    /// </summary>
    public string? Contradiction(Func<IReadOnlyList<Time>, Time?> ofGrade)
    {
        foreach (var symbol in figures.Keys.Select(key => key.Symbol))
        {
            Time? Figure(Bound bound) => this[symbol, bound]
                ?? ofGrade(Rows.FirstOrDefault(row => (row.Symbol, row.Bound) == (symbol, bound))?.Times ?? []);
            if (Figure(Bound.Min) > Figure(Bound.Max))
            {
                return $"limit= puts the minimum of {symbol}, {Figure(Bound.Min)}, above its maximum, {Figure(Bound.Max)}. "
                    + $"'{symbol}' means the minimum, and '{symbol}.max' the maximum.";
            }
        }

        return null;
    }

    /// <summary>Finds a row by its symbol. An exact match comes first, since two symbols can differ only in case.</summary>
    private static Row? Find(List<Row> rows, string name)
    {
        Row? Find(StringComparison comparison) => rows.Find(row =>
            name.Equals(Spelling(rows, row), comparison) || name.Equals($"{row.Symbol}.{row.Side}", comparison));
        return Find(StringComparison.Ordinal) ?? Find(StringComparison.OrdinalIgnoreCase);
    }

    private static string Spelling(List<Row> rows, Row row) =>
        row.Bound == Bound.Max && rows.Exists(other => (other.Symbol, other.Bound) == (row.Symbol, Bound.Min))
            ? $"{row.Symbol}.{row.Side}"
            : row.Symbol;

    private sealed record Row(string Symbol, Bound Bound, IReadOnlyList<Time> Times, bool IsRule)
    {
        public string Side => Bound == Bound.Max ? "max" : "min";
    }
}
