using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CoSim.Core;

namespace CoSim.Captures;

/// <summary>
/// Gives each row of a CSV its time: from a column of times, dates or sample numbers, or by counting rows.
/// </summary>
internal sealed partial class CsvClock
{
    private const decimal Second = 1e12m;

    private readonly CaptureText text;
    private readonly bool hasCommaCells;

    /// <summary>The picoseconds in one unit of the column, or in one row if there is no column.</summary>
    private readonly decimal unit;
    private readonly decimal most;
    private readonly decimal? firstDate;
    private long rows;

    public CsvClock(CaptureText text, CsvHeader header, SamplePeriod? stated, SamplePeriod? given)
    {
        (this.text, hasCommaCells, Period) = (text, header.Separator == ',', given ?? stated);
        Column = FindColumn(header);
        var caption = header.Captions?.ElementAtOrDefault(Column) ?? "Time";
        var first = Encoding.UTF8.GetBytes(header.FirstRow.ElementAtOrDefault(Column) ?? "");
        var named = Caption().Match(caption).Groups["unit"].Value;
        CsvCells.TryNumber(first, out var start);
        CountsRows = Column < 0 || IsStuck(header);
        if ((firstDate = SecondsOf(first)) is not null)
        {
            unit = Second;
        }
        else if (CountsRows || caption.StartsWith("sample", StringComparison.OrdinalIgnoreCase))
        {
            unit = Period is { Ps: > 0 } ? Period.Ps : throw text.Malformed(
                "the file has no column of times and gives no sample rate. Add --sample-period, such as 10ns or 100MHz.");
        }
        else
        {
            unit = UnitOf(SamplePeriod.PsIn(named), start, stated ?? given, isStated: stated is not null)
                ?? throw text.Malformed(
                    $"the column '{caption}' does not give its unit. Name it 'Time [s]' or 'Time [ns]', "
                    + "or for a file from sigrok add --sample-period.");

            // Only sigrok names the column by its unit alone, and its first time is one period.
            Period ??= caption == named && named.Length > 3 && start is > 0 and < 1000
                ? new(start * unit, "the file's first time")
                : null;
        }

        most = Time.Limit.Ps / unit;
    }

    /// <summary>-1 if there is none.</summary>
    public int Column { get; }

    public bool CountsRows { get; }

    public SamplePeriod? Period { get; }

    public static bool IsCaption(string caption) => caption.Length is > 0 and < 40 && Caption().IsMatch(caption);

    /// <summary>Counts a row of a file that has no column of times.</summary>
    public void Count() => rows++;

    /// <summary>The time of the row that was counted last. Null if it is beyond the limit.</summary>
    public Time? Counted() => Scaled(rows - 1);

    public Time? Of(ReadOnlySpan<byte> cell)
    {
        if (hasCommaCells && cell.Length >= 5 && cell[^4] == ',' && cell[0] != '0')
        {
            throw text.Malformed($"the comma in the time {CaptureText.Quote(cell)} could mark decimals or thousands. "
                + "Save the times with a decimal point and no grouping.");
        }

        var count = firstDate is not null ? SecondsOf(cell) - firstDate : CsvCells.TryNumber(cell, out var n) ? n : null;
        return Scaled(count ?? throw text.Malformed($"{CaptureText.Quote(cell)} is no time."));
    }

    /// <summary>
    /// sigrok counts in the largest of s, ms, us and so on that is no longer than a period. Version 0.5 starts at one
    /// period and cuts that to a whole number, so that at 24 MHz its 41 ns stand for 41.667 ns.
    /// </summary>
    private static decimal? UnitOf(decimal? named, decimal first, SamplePeriod? period, bool isStated)
    {
        if (period is not { Ps: >= 1 })
        {
            return named;
        }

        var sigrok = Second;
        while (sigrok > period.Ps)
        {
            sigrok /= 1000;
        }

        return (named ?? sigrok) == sigrok && first == Math.Floor(period.Ps / sigrok) && (isStated || named is null)
            ? period.Ps / first
            : named ?? (isStated && first == Math.Floor(first) ? sigrok : null);
    }

    /// <summary>Saleae's ISO 8601 times have more digits than .NET's, so the fraction is read apart.</summary>
    private static decimal? SecondsOf(ReadOnlySpan<byte> cell) =>
        cell.Length < 64 && Date().Match(Encoding.UTF8.GetString(cell)) is { Success: true, Groups: var parts }
        && DateTimeOffset.TryParse(
            parts[1].Value + parts[3].Value, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date)
            ? date.ToUnixTimeSeconds() + decimal.Parse($"0.{parts[2].Value}0", CultureInfo.InvariantCulture)
            : null;

    private Time? Scaled(decimal count) => Math.Abs(count) <= most ? new((long)Math.Round(count * unit)) : null;

    /// <summary>
    /// When sigrok-cli 0.7 converts a file, every time is 0. The rows can be counted instead, unless repeats were dropped.
    /// </summary>
    private bool IsStuck(CsvHeader header)
    {
        const int Looked = 1 << 16;
        var rows = Encoding.UTF8.GetString(text.Ahead[..Math.Min(text.Ahead.Length, Looked)]).Split('\n')[..^1];
        var isStuck = Column == 0 && rows.Length > 1
            && rows.Take(100).All(row => row.StartsWith($"0{(char)header.Separator}", StringComparison.Ordinal));
        return !isStuck || 10 * rows.Zip(rows[1..]).Count(pair => pair.First == pair.Second) > rows.Length
            ? isStuck
            : throw text.Malformed(
                "every time is 0, and repeated rows seem to be left out. Export it without dedup, or as VCD.");
    }

    private int FindColumn(CsvHeader header)
    {
        if (header.Captions is not { } captions)
        {
            var hasOneMore = header.Listed.Count > 0 && header.FirstRow.Count > header.Listed.Count;
            return hasOneMore || header.FirstRow[0] is not ("0" or "1") ? 0 : -1;
        }

        var times = captions.FindAll(IsCaption);
        return times.Count > times.Distinct().Count()
            ? throw text.Malformed("each channel has its own column of times. Export them with one column for all.")
            : captions.IndexOf(times.Find(name => char.ToLowerInvariant(name[0]) == 't') ?? times.FirstOrDefault("\n"));
    }

    [GeneratedRegex(
        @"^(?:[#%] *)?(?:(?:time|timestamp|t)(?:[ _/]*[\[(]?(?<unit>[munµμpf]?s|sec|[a-z]*seconds)[\])]?)?"
        + @"|(?<unit>[a-z]*seconds)|samples?(?:[ _]?(?:number|index|#))?)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Caption();

    [GeneratedRegex("^([0-9]{4}-[0-9-]{5}[T ][0-9:]{8})(?:[.,]([0-9]{1,15}))?(Z|[-+][0-9:]{4,5})?$")]
    private static partial Regex Date();
}
