namespace CoSim.Captures;

/// <summary>
/// What Quartus exports from Signal Tap: a list of the groups, a row of names, a row of X and a row for each sample. A
/// group has a column of its own, and one for each of its bits.
/// </summary>
internal sealed class SignalTapCsv : IDialect<CsvHead>
{
    private const string TimeMark = "time unit:";

    public CaptureReader? TryOpen(CsvHead head, SamplePeriod? given)
    {
        if (head.Find(TimeMark) is not { Cells.Count: > 1 } names
            || !((head.Find("Groups:") ?? head.Find("Data:"))?.Line < names.Line))
        {
            return null;
        }

        var times = names.Cells.FindIndex(cell => cell.StartsWith(TimeMark, StringComparison.OrdinalIgnoreCase));
        var rows = head.After(names);
        var step = StepOf(rows.ConvertAll(row => CsvCells.NumberIn(row[times])))
            ?? throw head.Text.Malformed("the time does not go up from row to row.", head.Text.LineNumber + rows[1].Line);
        step *= HasAcquisitionClock(rows, times) ? 2 : 1;
        var unit = SamplePeriod.PsIn(names[times][TimeMark.Length..].Trim());
        var instrument = Instrument.OnChip("a Signal Tap CSV", given, head.Text, step * unit);
        var groups = Enumerable.Range(0, names.Line).Select(head.Row).Where(row => row[0].EndsWith('='))
            .ToLookup(row => row[0][..^1].Trim(), StringComparer.OrdinalIgnoreCase);
        var captions = names.Cells.ToHashSet(StringComparer.OrdinalIgnoreCase);
        CsvColumn? Column(string name, int index) =>
            index == times || name == "" ? null
            : groups[name].FirstOrDefault() is not { } group ? new(name, ChannelOf(name, index), Radix.Level)
            : group.Cells.Skip(1).SkipLast(1).All(captions.Contains) ? null
            : new(name, ChannelOf(name, index) with { Width = group.Cells.Count - 2 }, RadixOf(group))
            {
                Advice = "In Signal Tap, set the bus's display format to hexadecimal, and export it again.",
            };
        head.SkipThrough(names);
        var clock = new CsvClock(head.Text, names.Separator, times, instrument.Period!.Ps / step);
        return new CsvReader(head.Text, instrument, clock, [.. names.Cells.Select(Column)]);
    }

    /// <summary>
    /// The time between two rows. It is the least step after the first, since the row of X can be shorter than a sample,
    /// and someone may have deleted rows.
    /// </summary>
    private static decimal? StepOf(List<decimal?> times)
    {
        var sane = times.Skip(times.Count > 2 ? 1 : 0).Where(time => time is >= 0 and < 1e15m).ToList();
        return times.Count < 2 ? 1 : sane.Zip(sane.Skip(1), (a, b) => b - a).Where(step => step >= 1e-12m).Min();
    }

    /// <summary>
    /// Whether the file lists the acquisition clock, and so has two rows for each sample. That clock toggles in every row,
    /// even in the first, where the other signals are X.
    /// </summary>
    private static bool HasAcquisitionClock(List<CsvRow> rows, int times) =>
        rows is [var first, _, _, ..] && first.Cells.Exists(cell => cell is "X" or "x")
        && Enumerable.Range(0, first.Cells.Count).Any(column => column != times
            && rows.Zip(rows.Skip(1), (a, b) => a[column] + b[column]).All(pair => pair is "01" or "10"));

    private static Channel ChannelOf(string name, int column) => Channel.InColumn(column, name).WithPath('|');

    private static Radix RadixOf(CsvRow group) => group.Cells[^1].ToLowerInvariant() switch
    {
        "hex" => Radix.Hex,
        "bin" => Radix.Binary,
        "oct" => Radix.Octal,
        _ => Radix.Unknown,
    };
}
