using System.Buffers;
using CoSim.Core;
using CoSim.Files;

namespace CoSim.Captures;

/// <summary>The rows of a CSV: one for each sample, or for each change. Its dialect says what the columns hold.</summary>
internal sealed class CsvReader : CaptureReader
{
    private static readonly SearchValues<byte> Filler = SearchValues.Create(",;\t|\" "u8);

    private readonly CaptureText text;
    private readonly CsvClock clock;

    /// <summary>Null where a column is no channel.</summary>
    private readonly CsvColumn?[] columns;
    private readonly byte[] bits = new byte[CsvColumn.MaxBits + 3];
    private byte[] lastRow = [];
    private int lastLength;
    private decimal? lastInWindow;
    private Time? now;

    /// <summary>The next line of <paramref name="text"/> is the first row.</summary>
    public CsvReader(CaptureText text, Instrument instrument, CsvClock clock, CsvColumn?[] columns)
        : base(instrument, tick: 0)
    {
        (this.text, this.clock, this.columns) = (text, clock, columns);
        Channels = columns.Length <= CsvHead.MaxColumns
            ? [.. columns.OfType<CsvColumn>().Select(column => column.Channel)]
            : throw text.Malformed($"the file has more than the limit of {CsvHead.MaxColumns} columns.");
    }

    public override IReadOnlyList<Channel> Channels { get; }

    public override bool MarksUnrecordedWithX => true;

    /// <summary>A column that counts the samples of each window from its start, or -1.</summary>
    public int WindowColumn { get; init; } = -1;

    /// <summary>A column that is 1 in a row that holds no sample, or -1.</summary>
    public int GapColumn { get; init; } = -1;

    public static bool IsRow(ReadOnlySpan<byte> line) =>
        line.ContainsAnyExcept(Filler) && line is not [(byte)'#' or (byte)';', (byte)' ', ..]
        && !line.StartsWith("META "u8);

    protected override bool Read(Probes probes)
    {
        var wasGap = IsGap;
        while (CutOffAt is null && text.TryLine(out var line))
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

        CutOffAt ??= text.IsTruncated ? text.LineNumber : null;
        Time = clock.Column < 0 && now is not null ? clock.Counted() ?? throw TooLate() : Time;
        return false;
    }

    protected override InputException Malformed(string what) => text.Malformed(what);

    /// <summary>A last line with no line end can be whole. If it is not, the file was cut off there.</summary>
    private bool TryTake(ReadOnlySpan<byte> line, Probes probes)
    {
        try
        {
            Take(line, probes);
            return true;
        }
        catch (InputException) when (text.IsInUnendedLine && now is not null)
        {
            CutOffAt = text.LineNumber;
            return false;
        }
        catch (InputException) when (SigrokVoltage.IsIn(line))
        {
            throw text.Malformed(SigrokVoltage.CsvAdvice);
        }
    }

    private void Take(ReadOnlySpan<byte> line, Probes probes)
    {
        var (column, filled, isGap, time) = (0, 0, false, (Time?)null);
        foreach (var cell in new CsvCells(line, clock.Separator))
        {
            if (column == clock.Column)
            {
                time = clock.Of(cell) ?? throw TooLate();
            }
            else if (probes.Follows(column))
            {
                Set(probes, column, cell);
            }
            else if (column == GapColumn)
            {
                isGap = CsvCells.LevelOf(cell) == '1';
            }
            else if (column == WindowColumn && CsvCells.TryNumber(cell, out var inWindow))
            {
                (StartsWindow, lastInWindow) = (inWindow <= lastInWindow, inWindow);
            }

            column++;
            filled = cell.IsEmpty ? filled : column;
        }

        if (filled > columns.Length || column < columns.Length)
        {
            var cells = filled > columns.Length ? filled : column;
            throw text.Malformed($"the row has {cells} cells, needs {columns.Length}.");
        }

        if (time is null)
        {
            clock.Count();
            time = clock.Counted() ?? throw TooLate();
        }

        if (time <= now)
        {
            throw time < now ? WentBack(now.Value, time.Value) : text.Malformed(
                $"two rows have the time {time}. A spreadsheet may have rounded the times: use the analyser's own file.");
        }

        lastRow = lastRow.Length < line.Length ? new byte[line.Length] : lastRow;
        line.CopyTo(lastRow);
        (now, Time, IsGap, lastLength) = (time, time.Value, isGap, line.Length);
    }

    private void Set(Probes probes, int column, ReadOnlySpan<byte> cell)
    {
        var length = columns[column]!.Spell(cell, bits);
        if (length == 0 || !probes.TrySet(column, bits.AsSpan(0, length)))
        {
            throw text.Malformed(columns[column]!.Complaint(cell));
        }

        if (length > 1 && probes.AssumedWidths.TryGetValue(column, out var width) && length > width
            && bits.AsSpan(0, length - width).Contains((byte)'1'))
        {
            throw text.Malformed($"{CaptureText.Quote(cell)} in the column '{columns[column]!.Caption}' is wider than "
                + $"the pin of that name, which has {ReportWords.Count(width, "bit")}. Pick its bits with --map.");
        }
    }
}
