using System.Text;
using System.Text.RegularExpressions;

namespace CoSim.Captures;

/// <summary>
/// All that comes before the first row of samples: titles, sigrok's comments and the column names, each of them optional.
/// </summary>
internal sealed partial class CsvHeader
{
    public const int MaxLines = 1000;
    public const int MaxColumns = 4096;
    public const int MaxLineLength = 1 << 18;

    private readonly List<byte[]> titles = [];
    private List<string>? listed;
    private int stated;

    /// <summary>Leaves the first row to be read.</summary>
    public CsvHeader(CaptureText text)
    {
        long? first = null;
        while (FirstRow.Count == 0)
        {
            if (!text.TryLine(out var line) || titles.Count == MaxLines || line.Length > MaxLineLength)
            {
                throw SigrokVoltage.IsIn(line) ? text.Malformed(SigrokVoltage.CsvAdvice) : text.Malformed(
                    "this is no VCD, and no row of samples such as 0.001,1,0 follows to make it a CSV capture.", first);
            }

            first ??= text.LineNumber;
            Take(line);
        }

        text.Unread();
        var rows = titles.Where(title => !IsComment(title) && !title.AsSpan().StartsWith("META "u8))
            .Select(title => CsvCells.Of(title, Separator))
            .Where(cells => cells.Count >= Math.Min(2, FirstRow.Count)).TakeLast(2).ToList();
        if (rows.Append(FirstRow).Any(cells => cells.Count > MaxColumns))
        {
            throw text.Malformed($"the file has more than the limit of {MaxColumns} columns.");
        }

        // A row of units can follow the names.
        var hasUnits = rows is [var names, var units] && names.Count == FirstRow.Count && names.Exists(CsvClock.IsCaption)
            && !units.Exists(CsvClock.IsCaption);
        Captions = hasUnits ? rows[0] : rows.LastOrDefault();
        if (Listed.Count < stated && Captions?.Contains("logic", StringComparer.OrdinalIgnoreCase) != false)
        {
            throw text.Malformed($"sigrok's comment counts {stated} channels and names {Listed.Count}, so the columns "
                + "cannot be told apart. Put a row of their names above the samples.");
        }
    }

    public byte Separator { get; private set; }

    public List<string> FirstRow { get; private set; } = [];

    /// <summary>The row of column names, if there is one.</summary>
    public List<string>? Captions { get; }

    /// <summary>The channels that sigrok's comment names.</summary>
    public IReadOnlyList<string> Listed => listed ?? [];

    public SamplePeriod? Period { get; private set; }

    /// <summary>A row of a semicolon-separated file can start with an empty cell, but then no space follows.</summary>
    private bool IsComment(ReadOnlySpan<byte> line) =>
        line.TrimStart((byte)'"') is [(byte)';', .. var rest] && (Separator != ';' || rest is [(byte)' ', ..]);

    private static bool IsValue(string cell) =>
        Value().IsMatch(cell) || CsvCells.LevelOf(Encoding.UTF8.GetBytes(cell)) != 0;

    private void Take(ReadOnlySpan<byte> line)
    {
        foreach (var separator in "\t;|, "u8)
        {
            // A column of notes or labels may stand beside the samples.
            var cells = CsvCells.Of(line, Separator = separator).FindAll(cell => cell.Length > 0);
            var values = cells.Count(IsValue);
            var isRow = values > 1 && (values == cells.Count || (separator != ' ' && HoldsLevels(cells, values)));
            if ((isRow || line is [(byte)'0' or (byte)'1']) && !IsComment(line) && !cells.SequenceEqual(Listed))
            {
                (Separator, FirstRow) = (isRow ? separator : (byte)',', CsvCells.Of(line, separator));
                return;
            }
        }

        titles.Add(line.ToArray());
        var comment = Encoding.UTF8.GetString(line);
        Period ??= SamplePeriod.InComment(comment);
        if (ChannelList().Match(comment) is { Success: true } match)
        {
            stated = int.Parse(match.Groups[1].Value, provider: null);
            listed = [.. match.Groups[2].Value.Split(',', ';', '\t').Select(name => name.Trim(' ', '"'))];
            listed.RemoveAll(name => name.Length == 0);
        }
    }

    /// <summary>Channels that are named by their numbers make a row of captions look like one of samples.</summary>
    private static bool HoldsLevels(List<string> cells, int values) =>
        2 * values > cells.Count && !CsvClock.IsCaption(cells[0])
        && cells.Count(cell => cell is "0" or "1") >= Math.Max(2, values - 2);

    [GeneratedRegex(@"^(?:[-+]?(?:[0-9]*[.,])?[0-9]+(?:e[-+]?[0-9]+)?|0x[0-9a-f]+|[0-9]{4}-[0-9-]{5}[T ][0-9:.,+Z-]+)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Value();

    [GeneratedRegex(@"Channels \(([0-9]{1,9})[0-9/]*\):(.*)", RegexOptions.IgnoreCase)]
    private static partial Regex ChannelList();
}
