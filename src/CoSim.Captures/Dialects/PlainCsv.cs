using System.Text.RegularExpressions;

namespace CoSim.Captures;

/// <summary>What Saleae Logic exports, and what people write themselves: the captions say what each column holds.</summary>
internal sealed partial class PlainCsv : IDialect<CsvHead>
{
    private const string RadixAdvice = "Write a bus as 0x1F, or end the column's name with (hex), (dec) or (bin).";

    public CaptureReader TryOpen(CsvHead head, SamplePeriod? given)
    {
        var table = head.Table();
        var period = given ?? table.Period;
        var times = new TimeColumn(head.Text, table.Captions, table.FirstRow, table.Separator);
        var columns = table.Columns(times.Index, (caption, channel) => caption ?? $"D{channel}", Column);
        var format = times.Index < 0 ? "a CSV with no known column of times, so each row is a sample" : "a CSV";
        return new CsvReader(head.Text, new(format, period), times.Clock(period), columns);
    }

    /// <summary>Its <paramref name="caption"/> and its <paramref name="first"/> few cells tell what it holds.</summary>
    public static CsvColumn Column(int index, string caption, List<string> first)
    {
        var cells = first.FindAll(cell => cell is not ("X" or "x"));
        var mark = RadixMark().Match(caption);
        var channel = Channel.InColumn(index, mark.Success ? caption[..mark.Index] : caption);
        var radix = mark.Groups[1].Value.ToLowerInvariant() switch
        {
            var said when said == "hex" || cells is [['0', 'x' or 'X', ..], ..] => Radix.Hex,
            "bin" => Radix.Binary,
            "dec" => Radix.Unsigned,
            _ => Radix.Level,
        };
        channel = channel.Range is not null ? channel
            : radix != Radix.Level ? channel with { Width = CsvColumn.UnsizedBits, IsUnsized = true }
            : channel with { Width = AreVoltages(cells) ? 0 : 1, Advice = RadixAdvice };
        return new(caption, channel, radix) { Advice = radix == Radix.Level && channel.Width > 1 ? RadixAdvice : null };
    }

    /// <summary>
    /// Whether a column is analogue. One cell cannot tell: a voltage can be 0 or 1 for a moment, and one stray number
    /// among levels is a mistake in the file.
    /// </summary>
    private static bool AreVoltages(List<string> cells)
    {
        var numbers = cells.ConvertAll(cell => CsvCells.NumberIn(cell) ?? 0);
        return (numbers is [var start, ..] && start % 1 != 0) || 2 * numbers.Count(one => one is not (0 or 1)) > cells.Count;
    }

    [GeneratedRegex(@" ?[\[(](hex|dec|bin)[\])]$", RegexOptions.IgnoreCase)]
    private static partial Regex RadixMark();
}
