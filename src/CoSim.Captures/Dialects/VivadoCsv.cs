namespace CoSim.Captures;

/// <summary>
/// What Vivado's <c>write_hw_ila_data -csv_file</c> writes: a row of names, in later versions a row of radixes, and a row
/// for each sample.
/// </summary>
internal sealed class VivadoCsv : IDialect<CsvHead>
{
    private const string Samples = "Sample in Buffer";
    private const string RadixMark = "Radix - ";

    public CaptureReader? TryOpen(CsvHead head, SamplePeriod? given)
    {
        if (head.Find(Samples) is not { } names || names.IndexOf(Samples) < 0)
        {
            return null;
        }

        var instrument = Instrument.OnChip("a Vivado ILA CSV", given, head.Text);
        var rows = head.After(names);
        var (samples, window, gap) = (names.IndexOf(Samples), names.IndexOf("Sample in Window"), names.IndexOf("GAP"));
        var radixes = rows is [var first, ..] && Named(first[samples]) == Radix.Unsigned ? first : null;
        head.SkipThrough(radixes ?? names);
        CsvColumn Column(int index)
        {
            var channel = Channel.InColumn(index, names[index]).WithPath('/');
            var radix = radixes is null ? Seen(channel.Width, rows.ConvertAll(row => row[index])) : Named(radixes[index]);
            return new(names[index], channel, radix)
            {
                Advice = "In Vivado, set the probe's radix to Hexadecimal, and export it again.",
            };
        }

        // A design's own signal can be called gap too. The ILA's is in capitals, and comes straight after TRIGGER.
        gap = gap == names.IndexOf("TRIGGER") + 1 && names[gap] == "GAP" ? gap : -1;
        CsvColumn?[] columns =
        [
            .. names.Cells.Select((name, index) =>
                index == samples || index == window || index == gap || name == "" ? null : Column(index)),
        ];
        return new CsvReader(head.Text, instrument, new(head.Text, names.Separator, samples, instrument.Period!.Ps), columns)
        {
            WindowColumn = window,
            GapColumn = gap,
        };
    }

    private static Radix Named(string cell) =>
        cell.Replace(RadixMark, "", StringComparison.OrdinalIgnoreCase).ToUpperInvariant() switch
        {
            "HEX" => Radix.Hex,
            "BINARY" => Radix.Binary,
            "OCTAL" => Radix.Octal,
            "UNSIGNED" => Radix.Unsigned,
            "SIGNED" => Radix.Signed,
            _ => Radix.Unknown,
        };

    /// <summary>Hex, which is the default, and binary have all their leading zeros. Decimal has none.</summary>
    private static Radix Seen(int width, List<string> cells) =>
        cells.TrueForAll(cell => cell.Length == width) && width > 1 ? Radix.Binary
        : cells.TrueForAll(cell => cell.Length == (width + 3) / 4) || cells.Exists(cell => cell.Any(char.IsAsciiLetter))
            ? Radix.Hex
        : Radix.Unknown;
}
