using System.Text;
using System.Text.RegularExpressions;

namespace CoSim.Captures;

/// <summary>Finds where the samples of a CSV begin, under any titles and comments, and the names above them.</summary>
internal sealed partial class CsvTable
{
    private const int SampledRows = 32;

    private readonly List<byte[]> titles = [];
    private readonly List<List<string>> firstRows = [];

    /// <summary>Leaves the first row to be read. A row of the <paramref name="names"/> is not it.</summary>
    public CsvTable(CaptureText text, IReadOnlyList<string> names)
    {
        long? first = null;
        while (FirstRow.Count == 0)
        {
            if (!text.TryLine(out var line) || titles.Count == CsvHead.MaxLines || line.Length > CsvHead.MaxLineLength)
            {
                throw SigrokVoltage.IsIn(line) ? text.Malformed(SigrokVoltage.CsvAdvice) : text.Malformed(
                    "this is no VCD, and no row of samples such as 0.001,1,0 follows to make it a CSV capture.", first);
            }

            first ??= text.LineNumber;
            Take(line, names);
        }

        text.Unread();
        var rows = titles.Where(title => !IsComment(title) && !title.AsSpan().StartsWith("META "u8))
            .Select(title => CsvCells.Of(title, Separator))
            .Where(cells => cells.Count >= Math.Min(2, FirstRow.Count)).TakeLast(2).ToList();

        // A row of units can follow the names.
        var hasUnits = rows is [var above, var units] && above.Count == FirstRow.Count
            && above.Exists(TimeColumn.IsCaption) && !units.Exists(TimeColumn.IsCaption);
        Captions = hasUnits ? rows[0] : rows.LastOrDefault();
        var ahead = text.Ahead[..Math.Min(text.Ahead.Length, CsvHead.MaxLineLength)];
        foreach (var range in ahead.Split((byte)'\n'))
        {
            if (firstRows.Count < SampledRows && ahead[range].TrimEnd((byte)'\r') is var line && CsvReader.IsRow(line))
            {
                firstRows.Add(CsvCells.Of(line, Separator));
            }
        }
    }

    public byte Separator { get; private set; }

    public List<string> FirstRow { get; private set; } = [];

    /// <summary>The row of column names, if there is one.</summary>
    public List<string>? Captions { get; }

    /// <summary>What a title such as "Sample rate: 24 MHz" gives.</summary>
    public SamplePeriod? Period { get; private set; }

    /// <summary>
    /// The columns of samples. <paramref name="name"/> gets a column's caption and how many channels came before it, and
    /// <paramref name="column"/> gets its index, its name and its first few cells.
    /// </summary>
    public CsvColumn?[] Columns(
        int times, Func<string?, int, string> name, Func<int, string, List<string>, CsvColumn> column)
    {
        var (columns, channels) = (new CsvColumn?[Math.Max(FirstRow.Count, Captions?.Count ?? 0)], 0);
        for (var index = 0; index < Math.Min(columns.Length, CsvHead.MaxColumns); index++)
        {
            if (index != times && name(Captions?.ElementAtOrDefault(index), channels) is { Length: > 0 } caption)
            {
                columns[index] = column(index, caption, firstRows.ConvertAll(row => row.ElementAtOrDefault(index) ?? ""));
                channels++;
            }
        }

        return columns;
    }

    /// <summary>
    /// Whether a line is a comment that starts with a semicolon. In a semicolon-separated file a row can start with an
    /// empty cell, but then no space follows.
    /// </summary>
    private bool IsComment(ReadOnlySpan<byte> line) =>
        line.TrimStart((byte)'"') is [(byte)';', .. var rest] && (Separator != ';' || rest is [(byte)' ', ..]);

    private static bool IsValue(string cell) =>
        Value().IsMatch(cell) || CsvCells.LevelOf(Encoding.UTF8.GetBytes(cell)) != 0;

    private void Take(ReadOnlySpan<byte> line, IReadOnlyList<string> names)
    {
        foreach (var separator in "\t;|, "u8)
        {
            // A column of notes or labels may stand beside the samples.
            var cells = CsvCells.Of(line, Separator = separator).FindAll(cell => cell.Length > 0);
            var values = cells.Count(IsValue);
            var isRow = values > 1 && (values == cells.Count || (separator != ' ' && HoldsLevels(cells, values)));
            if ((isRow || line is [(byte)'0' or (byte)'1']) && !IsComment(line) && !cells.SequenceEqual(names))
            {
                (Separator, FirstRow) = (isRow ? separator : (byte)',', CsvCells.Of(line, separator));
                return;
            }
        }

        titles.Add(line.ToArray());
        Period ??= SamplePeriod.InComment(Encoding.UTF8.GetString(line));
    }

    /// <summary>
    /// Whether a row holds levels. This tells samples from captions where the channels are named by their numbers.
    /// </summary>
    private static bool HoldsLevels(List<string> cells, int values) =>
        2 * values > cells.Count && !TimeColumn.IsCaption(cells[0])
        && cells.Count(cell => cell is "0" or "1") >= Math.Max(2, values - 2);

    [GeneratedRegex(@"^(?:[-+]?(?:[0-9]*[.,])?[0-9]+(?:e[-+]?[0-9]+)?|0x[0-9a-f]+|[0-9]{4}-[0-9-]{5}[T ][0-9:.,+Z-]+)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Value();
}
