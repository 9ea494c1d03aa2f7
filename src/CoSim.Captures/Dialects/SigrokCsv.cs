using System.Text;
using System.Text.RegularExpressions;

namespace CoSim.Captures;

/// <summary>The CSV of sigrok-cli and PulseView, in which comments, labels and times are each optional.</summary>
internal sealed partial class SigrokCsv : IDialect<CsvHead>
{
    /// <summary>By default a column's caption is its unit, and a comment has the names.</summary>
    private const string Logic = "logic";

    public CaptureReader? TryOpen(CsvHead head, SamplePeriod? given)
    {
        var comment = head.Lines.Select(line => ChannelList().Match(line)).FirstOrDefault(match => match.Success);
        var listed = (comment?.Groups[2].Value ?? "").Split(',', ';', '\t').Select(name => name.Trim(' ', '"'))
            .Where(name => name != "").ToList();
        var table = head.Table(listed);
        var hasUnits = table.Captions?.Contains(Logic, StringComparer.OrdinalIgnoreCase);
        if (comment?.Groups[1].Value is { } count && listed.Count < int.Parse(count, provider: null) && hasUnits != false)
        {
            throw head.Text.Malformed($"sigrok's comment counts {count} channels and names {listed.Count}, so the columns "
                + "cannot be told apart. Put a row of their names above the samples.");
        }

        var times = new TimeColumn(head.Text, table.Captions, table.FirstRow, table.Separator, listed.Count);
        var (stated, isStuck) = (table.Period ?? head.Stated, times.Index == 0 && IsStuck(head.Text, table.Separator));

        // Only sigrok names the time column by its unit alone, or gives it no unit.
        var isUnitAlone = times.HoldsTimes && times.Caption == times.Unit && times.Unit.Length > 3;
        if (comment is null && head.Stated is null && hasUnits != true && !isStuck && !isUnitAlone
            && !(times.HoldsTimes && times.Unit == "") && !head.Lines[0].Contains("sigrok", StringComparison.Ordinal))
        {
            return null;
        }

        var named = SamplePeriod.PsIn(times.Unit);
        var period = given ?? stated ?? (isUnitAlone && times.Start is > 0 and < 1000 && named is { } unit
            ? new(times.Start * unit, "the file's first time, which sigrok cuts to a whole number")
            : null);
        var truePeriod = stated ?? (named is null || isUnitAlone ? given : null);
        var clock = isStuck
            ? times.RowCounter(period)
            : times.Clock(period, UnitOf(named, times.Start, truePeriod, isStated: stated is not null));
        string Name(string? caption, int channel) => caption?.Equals(Logic, StringComparison.OrdinalIgnoreCase) == false
            ? caption
            : listed.ElementAtOrDefault(channel) ?? $"D{channel}";
        var columns = table.Columns(times.Index, Name, PlainCsv.Column);
        return new CsvReader(head.Text, new("a sigrok CSV", period), clock, columns);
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

        var sigrok = SamplePeriod.Second;
        while (sigrok > period.Ps)
        {
            sigrok /= 1000;
        }

        return (named ?? sigrok) == sigrok && first == Math.Floor(period.Ps / sigrok)
            ? period.Ps / first
            : named ?? (isStated && first == Math.Floor(first) ? sigrok : null);
    }

    /// <summary>
    /// When sigrok-cli 0.7 converts a file, every time is 0. The rows can be counted instead, unless repeats were dropped.
    /// </summary>
    private static bool IsStuck(CaptureText text, byte separator)
    {
        const int Looked = 1 << 16;
        var rows = Encoding.UTF8.GetString(text.Ahead[..Math.Min(text.Ahead.Length, Looked)]).Split('\n')[..^1];
        var isStuck =
            rows.Length > 1 && rows.Take(100).All(row => row.StartsWith($"0{(char)separator}", StringComparison.Ordinal));
        return !isStuck || 10 * rows.Zip(rows[1..]).Count(pair => pair.First == pair.Second) > rows.Length
            ? isStuck
            : throw text.Malformed(
                "every time is 0, and repeated rows seem to be left out. Export it without dedup, or as VCD.");
    }

    [GeneratedRegex(@"Channels \(([0-9]{1,9})[0-9/]*\):(.*)", RegexOptions.IgnoreCase)]
    private static partial Regex ChannelList();
}
