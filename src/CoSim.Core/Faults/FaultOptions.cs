using System.Globalization;

namespace CoSim.Core;

/// <summary>Some bits that are held at fixed levels.</summary>
internal readonly record struct Stuck(uint Bits, uint Levels)
{
    public static Stuck At(uint bits, bool isHigh) => new(bits, isHigh ? bits : 0);

    /// <summary>Combines two faults. Where both hold the same bit, <paramref name="later"/> wins.</summary>
    public Stuck And(Stuck later) => new(Bits | later.Bits, later.Force(Levels));

    public uint Force(uint value) => (value & ~Bits) | Levels;

    /// <summary>A stuck bit is known, whatever was written.</summary>
    public Word Force(Word word) => word.With(Bits, new(Levels));
}

/// <summary>
/// The options that make a memory faulty, for <see cref="Part.Options"/>. Its rows and columns are powers of two. A static
/// memory has no multiplexed address and no decay. Only an SDRAM has several <paramref name="banks"/>, and its
/// <paramref name="rows"/> are those of all banks together.
/// </summary>
[Experimental(Unsettled.Id)]
public sealed class FaultOptions(int rows, int columns, int width, bool isDynamic, int banks = 1)
{
    private const int MaxRetentionMs = 1000;

    private static readonly (string Name, long Ps)[] Units = [("ns", 1000), ("us", 1000_000), ("ms", 1000_000_000)];

    private readonly int rowBits = Bits(rows, nameof(rows)) - Bits(banks, nameof(banks));
    private readonly int columnBits = Bits(columns, nameof(columns));

    internal static Option FlipRate { get; } = new(
        "flip_rate", "the chance that a written word is stored with one bit flipped", "0", "0 to 1, as in 0.001 or 1e-6",
        text => Decimal(text) <= 1);

    internal int Columns => columns;

    internal Option StuckBit => Option.List(
        "stuck_bit", "bits that always read as one level",
        $"ADDRESS:BIT:LEVEL, as in 0x12:3:1, with ADDRESS 0 to 0x{(rows * columns) - 1:X} or * and BIT 0 to {width - 1}",
        text => ParseBit(text) is not null);

    internal Option StuckAddress => Option.List(
        "stuck_address", "address lines that stay at one level",
        $"LINE:LEVEL, as in a3:1, with LINE a0 to a{PinCount - 1}"
            + (isDynamic ? $", row0 to row{rowBits - 1} or column0 to column{columnBits - 1}" : "")
            + (banks > 1 ? $", or ba0 to ba{int.Log2(banks) - 1}" : ""),
        text => ParseLine(text) is not null);

    internal Option WeakRow => Option.List(
        "weak_row", "rows that leak to zero after a time without refresh",
        $"ROW:TIME, as in 0x12:500us, with ROW 0 to 0x{rows - 1:X} and TIME in ns, us or ms, up to {MaxRetentionMs}ms",
        text => ParseRow(text) is not null);

    /// <summary>
    /// <c>stuck_bit</c>, <c>stuck_address</c>, <c>flip_rate</c> and, for a dynamic memory, <c>weak_row</c>.
    /// </summary>
    public IReadOnlyList<Option> All =>
        isDynamic ? [StuckBit, StuckAddress, WeakRow, FlipRate] : [StuckBit, StuckAddress, FlipRate];

    private int PinCount => isDynamic ? Math.Max(rowBits, columnBits + (SkipsA10 ? 1 : 0)) : columnBits;

    /// <summary>A10 of an SDRAM asks for auto precharge, so the column goes on at A11.</summary>
    private bool SkipsA10 => banks > 1 && columnBits > 10;

    internal static double FlipRateOf(Settings settings) => Decimal(settings[FlipRate])!.Value;

    /// <summary>What <c>stuck_bit</c> asks for. A null address means every word.</summary>
    internal IEnumerable<(int? Address, Stuck Bit)> StuckBits(Settings settings) =>
        settings.Items(StuckBit).Select(text => ParseBit(text)!.Value);

    /// <summary>What <c>stuck_address</c> asks for, as bits of a word's whole address.</summary>
    internal Stuck StuckLines(Settings settings) =>
        settings.Items(StuckAddress).Aggregate(default(Stuck), (lines, text) => lines.And(ParseLine(text)!.Value));

    /// <summary>
    /// The rows that <c>weak_row</c> names, each with how long it keeps its data. The device makes them leak.
    /// </summary>
    public IEnumerable<(int Row, Time Retention)> WeakRows(Settings settings) =>
        isDynamic ? settings.Items(WeakRow).Select(text => ParseRow(text)!.Value) : [];

    private static int Bits(int count, string what) => int.IsPow2(count)
        ? int.Log2(count)
        : throw new InputException($"FaultOptions needs a power of two of {what}, not {count}.");

    private static double? Decimal(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && number >= 0
            ? number
            : null;

    /// <summary>Parses a number below <paramref name="limit"/>, in decimal or in hex after 0x. Null if it is none.</summary>
    private static int? Below(int limit, string text)
    {
        var (digits, style) = text is ['0', 'x', .. var hex] ? (hex, NumberStyles.HexNumber) : (text, NumberStyles.None);
        return uint.TryParse(digits, style, CultureInfo.InvariantCulture, out var number) && number < limit
            ? (int)number
            : null;
    }

    private (int? Address, Stuck Bit)? ParseBit(string text) =>
        text.Split(':') is [var address, var bit, "0" or "1"] && Below(width, bit) is { } index
        && Below(rows * columns, address) is var word && (word is not null || address == "*")
            ? (word, Stuck.At(1u << index, text[^1] == '1'))
            : null;

    /// <summary>A DRAM's pin carries a bit of the row, and then one of the column.</summary>
    private Stuck? ParseLine(string text)
    {
        if (text.Split(':') is not [var line, "0" or "1"])
        {
            return null;
        }

        var name = line.TrimEnd("0123456789".ToCharArray());
        var bit = Below(PinCount, line[name.Length..]) is { } index ? 1u << index : 0;
        var (ofRow, ofColumn) = (isDynamic ? (bit & Word.Ones(rowBits)) << columnBits : 0, bit & Word.Ones(columnBits));
        var bits = name switch
        {
            "a" => ofRow | (SkipsA10 && bit >= 0x400 ? ((bit & ~0x400u) >> 1) & Word.Ones(columnBits) : ofColumn),
            "row" => ofRow,
            "column" when isDynamic => ofColumn,
            "ba" when bit < banks => bit << (rowBits + columnBits),
            _ => 0u,
        };
        return bits == 0 ? null : Stuck.At(bits, text[^1] == '1');
    }

    private (int Row, Time Retention)? ParseRow(string text) =>
        text.Split(':') is [var row, [.. var amount, _, _] time] && Below(rows, row) is { } index
        && Array.Find(Units, unit => unit.Name == time[^2..]).Ps * Decimal(amount) is { } ps
        && ps is >= 1 and <= MaxRetentionMs * 1e9
            ? (index, new((long)Math.Round(ps)))
            : null;
}
