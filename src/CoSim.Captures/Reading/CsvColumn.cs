using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CoSim.Files;

namespace CoSim.Captures;

/// <summary>A column of samples in a CSV: a wire, a bus of numbers, or voltages, which no pin can follow.</summary>
internal sealed partial class CsvColumn
{
    public const int MaxBits = 64;

    private readonly string caption;

    /// <summary>How its numbers are written. Null for a single wire.</summary>
    private readonly NumberStyles? style;

    /// <summary>Its <paramref name="caption"/> and its <paramref name="first"/> few cells tell what it holds.</summary>
    public CsvColumn(int index, string caption, IEnumerable<string> first)
    {
        this.caption = caption;
        var cells = first.Where(cell => cell is not ("X" or "x")).ToList();
        var radix = Radix().Match(caption);
        var (name, range) = Channel.Split(radix.Success ? caption[..radix.Index] : caption);
        var width = range is var (left, right) ? Math.Abs(left - right) + 1 : 1;
        style = radix.Groups[1].Value.ToLowerInvariant() switch
        {
            var said when said == "hex" || cells is [['0', 'x' or 'X', ..], ..] => NumberStyles.AllowHexSpecifier,
            "bin" => NumberStyles.AllowBinarySpecifier,
            "dec" => NumberStyles.None,
            _ => null,
        };
        Channel = style is not null && range is null
            ? new("", name, index, MaxBits) { IsUnsized = true }
            : new("", name, index, range is null && AreVoltages(cells) ? 0 : width, range);
    }

    public Channel Channel { get; }

    /// <summary>Spells a cell as a VCD would, and returns how many bits that took. It is 0 if the cell is wrong.</summary>
    public int Spell(ReadOnlySpan<byte> cell, Span<byte> bits)
    {
        if (style is null || cell is [(byte)'X' or (byte)'x'])
        {
            return (bits[0] = CsvCells.LevelOf(cell)) == 0 ? 0 : 1;
        }

        var digits = cell is [(byte)'0', (byte)'x' or (byte)'X', ..] ? cell[2..] : cell;
        return ulong.TryParse(digits, style.Value, null, out var number)
            && number.TryFormat(bits, out var length, "B", CultureInfo.InvariantCulture) && length <= Channel.Width
                ? length
                : 0;
    }

    public string Complaint(ReadOnlySpan<byte> cell) => $"{CaptureText.Quote(cell)} in the column '{caption}' is " + (
        style is not null ? $"no number of up to {ReportWords.Count(Channel.Width, "bit")} like the column's first."
        : Channel.Width > 1 ? "no logic level. Write a bus as 0x1F, or end the column's name with (hex), (dec) or (bin)."
        : "no logic level. It needs 0 or 1.");

    /// <summary>A voltage can be 0 or 1 for a moment, and one stray number among levels is a mistake in the file.</summary>
    private static bool AreVoltages(List<string> cells)
    {
        var numbers = cells.ConvertAll(cell => CsvCells.TryNumber(Encoding.UTF8.GetBytes(cell), out var one) ? one : 0);
        return (numbers is [var start, ..] && start % 1 != 0) || 2 * numbers.Count(one => one is not (0 or 1)) > cells.Count;
    }

    [GeneratedRegex(@" ?[\[(](hex|dec|bin)[\])]$", RegexOptions.IgnoreCase)]
    private static partial Regex Radix();
}
