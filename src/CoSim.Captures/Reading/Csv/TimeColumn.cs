using System.Text;
using System.Text.RegularExpressions;

namespace CoSim.Captures;

/// <summary>The column of a CSV that holds times, dates or sample numbers, as its caption tells.</summary>
internal sealed partial class TimeColumn
{
    private readonly CaptureText text;
    private readonly byte separator;
    private readonly decimal? firstDate;

    /// <summary>
    /// Finds the column. With no captions, it is the first if that holds something other than a level, or if there are
    /// more columns than <paramref name="channels"/>.
    /// </summary>
    public TimeColumn(CaptureText text, List<string>? captions, List<string> firstRow, byte separator, int channels = 0)
    {
        (this.text, this.separator) = (text, separator);
        var times = captions?.FindAll(IsCaption) ?? [];
        Index = times.Count > times.Distinct().Count()
            ? throw text.Malformed("each channel has its own column of times. Export them with one column for all.")
            : captions?.IndexOf(times.Find(name => char.ToLowerInvariant(name[0]) == 't') ?? times.FirstOrDefault("\n"))
                ?? ((channels > 0 && firstRow.Count > channels) || firstRow[0] is not ("0" or "1") ? 0 : -1);
        Caption = captions?.ElementAtOrDefault(Index) ?? "Time";
        Unit = Form().Match(Caption).Groups["unit"].Value;
        var first = Encoding.UTF8.GetBytes(firstRow.ElementAtOrDefault(Index) ?? "");
        (Start, firstDate) = (CsvCells.TryNumber(first, out var start) ? start : 0, CsvClock.SecondsOf(first));
    }

    /// <summary>-1 if there is none.</summary>
    public int Index { get; }

    public string Caption { get; }

    /// <summary>As the caption spells it, or empty.</summary>
    public string Unit { get; }

    /// <summary>The number in the first row.</summary>
    public decimal Start { get; }

    public bool HoldsTimes =>
        Index >= 0 && firstDate is null && !Caption.StartsWith("sample", StringComparison.OrdinalIgnoreCase);

    public static bool IsCaption(string caption) => caption.Length is > 0 and < 40 && Form().IsMatch(caption);

    /// <summary><paramref name="unit"/> gives the picoseconds in a unit of time, in place of the caption.</summary>
    public CsvClock Clock(SamplePeriod? period, decimal? unit = null) =>
        firstDate is not null ? new(text, separator, Index, SamplePeriod.Second) { FirstDate = firstDate }
        : !HoldsTimes ? new(text, separator, Index, Needed(period))
        : new(text, separator, Index, unit ?? SamplePeriod.PsIn(Unit) ?? throw text.Malformed(
            $"the column '{Caption}' does not give its unit. Name it 'Time [s]' or 'Time [ns]', "
            + "or for a file from sigrok add --sample-period."));

    /// <summary>A clock that takes no notice of the column.</summary>
    public CsvClock RowCounter(SamplePeriod? period) => new(text, separator, -1, Needed(period));

    private decimal Needed(SamplePeriod? period) => period is { Ps: > 0 } ? period.Ps : throw text.Malformed(
        "the file has no column of times and gives no sample rate. Add --sample-period, such as 10ns or 100MHz.");

    [GeneratedRegex(
        @"^(?:[#%] *)?(?:(?:time|timestamp|t)(?:[ _/]*[\[(]?(?<unit>[munµμpf]?s|sec|[a-z]*seconds)[\])]?)?"
        + @"|(?<unit>[a-z]*seconds)|samples?(?:[ _]?(?:number|index|#))?)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Form();
}
