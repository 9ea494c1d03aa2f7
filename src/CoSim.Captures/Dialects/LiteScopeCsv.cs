namespace CoSim.Captures;

/// <summary>What LiteScope saves: a row of names, a row of widths, and rows of binary numbers with no times.</summary>
internal sealed class LiteScopeCsv : IDialect<CsvHead>
{
    /// <summary>A clock that LiteScope's driver adds to every format. It writes each sample twice to show it.</summary>
    public const string Clock = "scope_clk";

    /// <summary>Titles can come before the names.</summary>
    private const int MaxTitles = 8;

    public CaptureReader? TryOpen(CsvHead head, SamplePeriod? given)
    {
        foreach (var names in Enumerable.Range(0, Math.Min(head.Lines.Count, MaxTitles)).Select(head.Row).Where(AreNames))
        {
            var rows = head.After(names)
                .SkipWhile(row => row.Cells.TrueForAll(cell => CsvCells.NumberIn(cell) is null)).ToList();
            if (rows is [var widths, var first, ..] && Fit(head, names, widths, first))
            {
                var instrument = Instrument.OnChip("a LiteScope CSV", given, head.Text);
                var row = instrument.Period!.Ps / (names.IndexOf(Clock) < 0 ? 1 : 2);
                head.SkipThrough(widths);
                var columns = names.Cells.Select((name, index) =>
                    name == "" ? null : new CsvColumn(name, new("", name, index, Width(widths[index])), Radix.Binary));
                return new CsvReader(head.Text, instrument, new(head.Text, names.Separator, -1, row), [.. columns]);
            }
        }

        return null;
    }

    /// <summary>The width in a cell, or 0 if it holds none.</summary>
    private static int Width(string cell) =>
        CsvCells.NumberIn(cell) is > 0 and <= CsvColumn.MaxBits and var width && width % 1 == 0 ? (int)width : 0;

    private static bool AreNames(CsvRow row) => row.Cells.Count > 0 && !row.Cells.Exists(cell =>
        cell is [>= '0' and <= '9', ..] || cell.Contains('(') || TimeColumn.IsCaption(cell));

    private static bool Holds(int width, string cell) => width == 1
        ? cell is "x" or "X" || CsvCells.NumberIn(cell) is 0 or 1
        : cell.Length > 0 && cell.Length <= width && !cell.AsSpan().ContainsAnyExcept("01xX");

    /// <summary>
    /// Whether these rows are LiteScope's names, widths and first sample. One column may be someone's notes. If all widths
    /// are 1, their row looks like a sample, and then the signs are <c>scope_clk</c>, or the spaces that only the sample
    /// rows have.
    /// </summary>
    private static bool Fit(CsvHead head, CsvRow names, CsvRow widths, CsvRow first)
    {
        var named = Enumerable.Range(0, names.Cells.Count).Where(column => names[column] != "").ToList();
        var held = named.FindAll(column => Holds(Width(widths[column]), first[column]));
        return widths.Cells.Count <= names.Cells.Count && held.Count >= named.Count - (named.Count > 2 ? 1 : 0)
            && (held.Contains(names.IndexOf(Clock))
                || held.Exists(column => Width(widths[column]) > 1 && first[column].Length > 1)
                || (head.Lines[widths.Line] is [.., ','] && head.Lines[first.Line] is [.., ',', ' ']));
    }
}
