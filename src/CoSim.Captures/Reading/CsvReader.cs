using System.Buffers;
using CoSim.Core;

namespace CoSim.Captures;

/// <summary>The rows of a CSV as sigrok and Saleae Logic export it: one for each sample, or for each change.</summary>
internal sealed class CsvReader : CaptureReader
{
    private const int SampledRows = 32;

    private static readonly SearchValues<byte> Filler = SearchValues.Create(",;\t|\" "u8);

    private readonly byte separator;
    private readonly CsvClock clock;
    private readonly List<Channel> channels = [];

    /// <summary>Null for the times, and for a column with no name.</summary>
    private readonly CsvColumn?[] columns;
    private byte[] lastRow = [];
    private int lastLength;
    private Time? now;

    public CsvReader(CaptureText text, SamplePeriod? stated, SamplePeriod? given)
        : base(text)
    {
        var header = new CsvHeader(text);
        clock = new(text, header, header.Period ?? stated, given);
        (separator, Period) = (header.Separator, clock.Period);
        columns = new CsvColumn?[Math.Max(header.FirstRow.Count, header.Captions?.Count ?? 0)];
        var rows = FirstRows();
        for (var column = 0; column < columns.Length; column++)
        {
            // By default sigrok gives each column's unit, and the names in a comment.
            var caption = header.Captions?.ElementAtOrDefault(column);
            var hasName = caption is not null && !caption.Equals("logic", StringComparison.OrdinalIgnoreCase);
            var name = hasName ? caption! : header.Listed.ElementAtOrDefault(channels.Count) ?? $"D{channels.Count}";
            if (column != clock.Column && name.Length > 0)
            {
                columns[column] = new(column, name, rows.Select(row => row.ElementAtOrDefault(column) ?? ""));
                channels.Add(columns[column]!.Channel);
            }
        }
    }

    public override IReadOnlyList<Channel> Channels => channels;

    public override bool Next(Probes probes)
    {
        var wasGap = IsGap;
        while (CutOffAt is null && Text.TryLine(out var line))
        {
            // A row that is repeated with its time says nothing new.
            if (lastLength > 0 && line.SequenceEqual(lastRow.AsSpan(0, lastLength)))
            {
                clock.Count();
            }
            else if (IsRow(line) && TryTake(line, probes) && !(IsGap && wasGap))
            {
                return true;
            }
        }

        CutOffAt ??= Text.IsTruncated ? Text.LineNumber : null;
        Time = clock.CountsRows && now is not null ? clock.Counted() ?? throw TooLate() : Time;
        return false;
    }

    private static bool IsRow(ReadOnlySpan<byte> line) =>
        line.ContainsAnyExcept(Filler) && line is not [(byte)'#' or (byte)';', (byte)' ', ..]
        && !line.StartsWith("META "u8);

    private List<List<string>> FirstRows()
    {
        var rows = new List<List<string>>();
        var ahead = Text.Ahead[..Math.Min(Text.Ahead.Length, CsvHeader.MaxLineLength)];
        foreach (var range in ahead.Split((byte)'\n'))
        {
            if (rows.Count < SampledRows && ahead[range].TrimEnd((byte)'\r') is var line && IsRow(line))
            {
                rows.Add(CsvCells.Of(line, separator));
            }
        }

        return rows;
    }

    /// <summary>A last line with no line end can be whole. If it is not, the file was cut off there.</summary>
    private bool TryTake(ReadOnlySpan<byte> line, Probes probes)
    {
        try
        {
            Take(line, probes);
            return true;
        }
        catch (InputException) when (Text.IsInUnendedLine && now is not null)
        {
            CutOffAt = Text.LineNumber;
            return false;
        }
        catch (InputException) when (SigrokVoltage.IsIn(line))
        {
            throw Text.Malformed(SigrokVoltage.CsvAdvice);
        }
    }

    private void Take(ReadOnlySpan<byte> line, Probes probes)
    {
        var (column, filled, isGap, time) = (0, 0, false, (Time?)null);
        foreach (var cell in new CsvCells(line, separator))
        {
            if (column == clock.Column && !clock.CountsRows)
            {
                time = clock.Of(cell) ?? throw TooLate();
            }
            else if (probes.Follows(column))
            {
                // Saleae Logic writes X where it has no data.
                isGap |= cell is [(byte)'X' or (byte)'x'];
                Set(probes, column, cell);
            }

            column++;
            filled = cell.IsEmpty ? filled : column;
        }

        if (filled > columns.Length || column < columns.Length)
        {
            var cells = filled > columns.Length ? filled : column;
            throw Text.Malformed($"the row has {cells} cells, needs {columns.Length}.");
        }

        if (time is null)
        {
            clock.Count();
            time = clock.Counted() ?? throw TooLate();
        }

        if (time <= now)
        {
            throw time < now ? WentBack(now.Value, time.Value) : Text.Malformed(
                $"two rows have the time {time}. A spreadsheet may have rounded the times: use the analyser's own file.");
        }

        lastRow = lastRow.Length < line.Length ? new byte[line.Length] : lastRow;
        line.CopyTo(lastRow);
        (now, Time, IsGap, lastLength) = (time, time.Value, isGap, line.Length);
    }

    private void Set(Probes probes, int column, ReadOnlySpan<byte> cell)
    {
        Span<byte> bits = stackalloc byte[CsvColumn.MaxBits];
        var length = columns[column]!.Spell(cell, bits);
        if (length == 0 || !probes.TrySet(column, bits[..length]))
        {
            throw Text.Malformed(columns[column]!.Complaint(cell));
        }
    }
}
