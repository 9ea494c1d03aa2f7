using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;
using CoSim.Core;

namespace CoSim.Files;

/// <summary>The rows of a CSV as sigrok and Saleae Logic export it: one for each sample, or for each change.</summary>
internal sealed partial class CsvReader : CaptureReader
{
    private const int NumberWidth = 64;

    private static readonly SearchValues<byte> Filler = SearchValues.Create(",;\t|\" "u8);

    private readonly byte separator;
    private readonly CsvClock clock;
    private readonly List<Channel> channels = [];

    /// <summary>For each column, how its numbers are written. Null for a single wire.</summary>
    private readonly NumberStyles?[] numbers;
    private readonly string[] names;
    private byte[] lastRow = [];
    private int lastLength;
    private Time? now;

    public CsvReader(CaptureText text, SamplePeriod? stated, SamplePeriod? given)
        : base(text)
    {
        var header = new CsvHeader(text);
        clock = new(text, header, header.Period ?? stated, given);
        (separator, Period) = (header.Separator, clock.Period);
        names = new string[Math.Max(header.FirstRow.Count, header.Captions?.Count ?? 0)];
        numbers = new NumberStyles?[names.Length];
        for (var column = 0; column < names.Length; column++)
        {
            var (caption, first) = (header.Captions?.ElementAtOrDefault(column), header.FirstRow.ElementAtOrDefault(column));

            // By default sigrok gives each column's unit, and the names in a comment.
            var hasName = caption is not null && !caption.Equals("logic", StringComparison.OrdinalIgnoreCase);
            names[column] = hasName ? caption! : header.Listed.ElementAtOrDefault(channels.Count) ?? $"D{channels.Count}";
            if (column != clock.Column && names[column].Length > 0)
            {
                channels.Add(Declare(column, first ?? ""));
            }
        }
    }

    public override IReadOnlyList<Channel> Channels => channels;

    public override bool Next(Probes probes)
    {
        var wasGap = IsGap;
        while (CutOffAt is null && Text.TryLine(out var line))
        {
            if (clock.CountsRows && lastLength > 0 && line.SequenceEqual(lastRow.AsSpan(0, lastLength)))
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

    private Channel Declare(int column, string first)
    {
        var radix = Radix().Match(names[column]);
        var (name, range) = Channel.Split(radix.Success ? names[column][..radix.Index] : names[column]);
        var width = range is var (left, right) ? Math.Abs(left - right) + 1 : 1;
        var isHex = first.StartsWith("0x", StringComparison.OrdinalIgnoreCase);
        numbers[column] = radix.Groups[1].Value.ToLowerInvariant() switch
        {
            var said when said == "hex" || isHex => NumberStyles.AllowHexSpecifier,
            "bin" => NumberStyles.AllowBinarySpecifier,
            "dec" => NumberStyles.None,
            _ => null,
        };
        var isAnalogue = CsvCells.TryNumber(System.Text.Encoding.UTF8.GetBytes(first), out var level) && level % 1 != 0;
        return numbers[column] is not null && range is null ? new("", name, column, NumberWidth) { IsUnsized = true }
            : new("", name, column, isAnalogue ? 0 : width, range);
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

        if (filled > names.Length || column < names.Length)
        {
            throw Text.Malformed($"the row has {(filled > names.Length ? filled : column)} cells, needs {names.Length}.");
        }

        if (time is null)
        {
            clock.Count();
            time = clock.Counted() ?? throw TooLate();
            lastRow = lastRow.Length < line.Length ? new byte[line.Length] : lastRow;
            line.CopyTo(lastRow);
            lastLength = line.Length;
        }

        if (time <= now)
        {
            throw time < now ? WentBack(now.Value, time.Value) : Text.Malformed(
                $"two rows have the time {time}. A spreadsheet may have rounded the times: use the analyser's own file.");
        }

        (now, Time, IsGap) = (time, time.Value, isGap);
    }

    private void Set(Probes probes, int column, ReadOnlySpan<byte> cell)
    {
        Span<byte> bits = stackalloc byte[NumberWidth];
        var length = 1;
        var digits = cell is [(byte)'0', (byte)'x' or (byte)'X', ..] ? cell[2..] : cell;
        if (numbers[column] is not { } style || cell is [(byte)'X' or (byte)'x'])
        {
            bits[0] = CsvCells.LevelOf(cell);
        }
        else if (ulong.TryParse(digits, style, null, out var number))
        {
            number.TryFormat(bits, out length, "B", CultureInfo.InvariantCulture);
        }

        if (bits[0] == 0 || !probes.TrySet(column, bits[..length]))
        {
            throw Text.Malformed($"{CaptureText.Quote(cell)} in the column '{names[column]}' is " + (numbers[column] is null
                ? "no logic level. It needs 0 or 1, or for a bus a number such as 0x1F."
                : "no number like the column's first."));
        }
    }

    [GeneratedRegex(@" ?[\[(](hex|dec|bin)[\])]$", RegexOptions.IgnoreCase)]
    private static partial Regex Radix();
}
