using System.Text;

namespace CoSim.Captures;

/// <summary>The first lines of a CSV, which each dialect can look at before one of them takes the file.</summary>
internal sealed class CsvHead
{
    public const int MaxLines = 1000;
    public const int MaxColumns = 4096;
    public const int MaxLineLength = 1 << 18;

    private const int LookedAt = 1 << 20;
    private const int SampledRows = 32;

    private readonly List<byte[]> lines = [];
    private CsvTable? table;

    public CsvHead(CaptureText text, SamplePeriod? stated)
    {
        (Text, Stated) = (text, stated);
        var ahead = text.LookAhead(LookedAt);
        foreach (var range in ahead.Split((byte)'\n'))
        {
            if (lines.Count == MaxLines || ahead[range].Length > MaxLineLength)
            {
                break;
            }

            lines.Add(ahead[range].TrimEnd((byte)'\r').ToArray());
        }

        Lines = lines.ConvertAll(Encoding.UTF8.GetString);
    }

    public CaptureText Text { get; }

    /// <summary>The period that a line before the CSV itself gave.</summary>
    public SamplePeriod? Stated { get; }

    public List<string> Lines { get; }

    /// <summary>Finds the first row with a cell that starts with <paramref name="start"/>, in any case.</summary>
    public CsvRow? Find(string start) => Lines.Index()
        .Where(line => line.Item.Contains(start, StringComparison.OrdinalIgnoreCase)).Select(line => Row(line.Index))
        .FirstOrDefault(row => row.Cells.Exists(cell => cell.StartsWith(start, StringComparison.OrdinalIgnoreCase)));

    /// <summary>A row of names is split at whichever separator gives the most cells.</summary>
    public CsvRow Row(int line) => ",;\t|".Select(separator => Row(line, (byte)separator)).MaxBy(row => row.Cells.Count)!;

    /// <summary>The first few rows that hold anything, after one that gives their separator.</summary>
    public List<CsvRow> After(CsvRow row) =>
    [
        .. Enumerable.Range(row.Line + 1, lines.Count - row.Line - 1).Where(line => CsvReader.IsRow(lines[line]))
            .Take(SampledRows).Select(line => Row(line, row.Separator)),
    ];

    /// <summary>Takes the file, and leaves what comes after <paramref name="row"/> to be read.</summary>
    public void SkipThrough(CsvRow row)
    {
        for (var line = 0; line <= row.Line; line++)
        {
            Text.TryLine(out _);
        }
    }

    /// <summary>
    /// Reads up to the first row of samples, for the dialects that have no mark before it. A row that holds these
    /// <paramref name="names"/> is not taken for samples, even if they are numbers.
    /// </summary>
    public CsvTable Table(IReadOnlyList<string>? names = null) => table ??= new(Text, names ?? []);

    private CsvRow Row(int line, byte separator) => new(line, separator, CsvCells.Of(lines[line], separator));
}

/// <summary>One of the first lines of a CSV, numbered from 0.</summary>
internal sealed record CsvRow(int Line, byte Separator, List<string> Cells)
{
    /// <summary>Empty beyond the last cell.</summary>
    public string this[int column] => Cells.ElementAtOrDefault(column) ?? "";

    public int IndexOf(string cell) => Cells.FindIndex(one => one.Equals(cell, StringComparison.OrdinalIgnoreCase));
}
