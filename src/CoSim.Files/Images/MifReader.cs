using CoSim.Core;

namespace CoSim.Files;

/// <summary>Reads Quartus's Memory Initialization File: some settings, and then addresses with their words.</summary>
internal sealed class MifReader(KeywordScanner scanner, MemoryShape shape)
{
    /// <summary>
    /// How many times over a file may fill the memory. A range is short to write, so a small file could otherwise take
    /// hours to load.
    /// </summary>
    private const int MaxFills = 16;

    private const string Settings = "DEPTH, WIDTH, ADDRESS_RADIX, DATA_RADIX or CONTENT BEGIN";

    private int addressRadix = 16, dataRadix = 16;
    private int width = shape.Width;
    private uint depth = uint.MaxValue;
    private long given;

    private string Outside => field ??= depth <= shape.Words
        ? $"is outside the file's DEPTH of {depth} words."
        : $"is outside the memory, which has {shape.Words} words.";

    private string TooWide => field ??= $"does not fit in a word of {width} bits.";

    /// <summary>Xilinx's tools give the same extension to <c>$readmemb</c> text.</summary>
    public static IEnumerable<PlacedWord> Read(Stream file, MemoryShape shape) =>
        KeywordScanner.Of(file) is var scanner && scanner.Token is ['0' or '1' or '@', ..]
            ? HexReader.ReadBits(file, shape)
            : new MifReader(scanner, shape).Words();

    private IEnumerable<PlacedWord> Words()
    {
        while (!scanner.Skip("CONTENT"))
        {
            ReadSetting();
        }

        scanner.Expect("BEGIN");
        List<Word> words = [];
        while (!scanner.Skip("END"))
        {
            var (first, last) = Addresses();
            var room = (last ?? Math.Min(depth, shape.Words) - 1) - first + 1;
            scanner.Expect(":");
            words.Clear();
            do
            {
                words.Add(words.Count < room ? Data() : throw scanner.Refusal(
                    last is null ? Outside : "is one word more than its range has. Is a ; missing before it?"));
            }
            while (!scanner.Is(";"));

            var count = last is null ? words.Count : room;
            if ((given += count) > (long)MaxFills * shape.Words)
            {
                throw scanner.Refusal($"ends an entry that fills the memory more than {MaxFills} times over.");
            }

            scanner.Next();
            for (var index = 0; index < count; index++)
            {
                yield return new((int)first + index, words[index % words.Count]);
            }
        }

        scanner.Skip(";");
        if (!scanner.Is(""))
        {
            throw scanner.Refusal("comes after END.");
        }
    }

    private void ReadSetting()
    {
        var name = scanner.Token.ToUpperInvariant();
        if (name is not ("DEPTH" or "WIDTH" or "ADDRESS_RADIX" or "DATA_RADIX"))
        {
            throw scanner.Refusal($"is not {Settings}. A comment needs -- before it.");
        }

        scanner.Next();
        scanner.Expect("=");
        if (scanner.Token is ['0', ..] && !scanner.Token.AsSpan().ContainsAnyExcept('0'))
        {
            throw scanner.Refusal($"is no {name}.");
        }

        switch (name)
        {
            case "DEPTH":
                depth = scanner.Number(10, uint.MaxValue, "is too large.");
                break;
            case "WIDTH":
                width = (int)scanner.Number(10, (uint)shape.Width, $"is a WIDTH above the chip's {shape.Width} bits.");
                break;
            case "ADDRESS_RADIX":
                addressRadix = Radix();
                break;
            default:
                dataRadix = Radix();
                break;
        }

        scanner.Expect(";");
    }

    private int Radix() =>
        scanner.Skip("BIN") ? 2
        : scanner.Skip("OCT") ? 8
        : scanner.Skip("DEC") || scanner.Skip("UNS") ? 10
        : scanner.Skip("HEX") ? 16
        : throw scanner.Refusal("is not a radix. Valid radixes: BIN, OCT, DEC, UNS, HEX.");

    /// <summary>One address, or a range such as <c>[0..F]</c>.</summary>
    private (long First, long? Last) Addresses()
    {
        if (!scanner.Skip("["))
        {
            return (Address(), null);
        }

        var first = Address();
        scanner.Expect(".");
        scanner.Expect(".");
        var last = Address();
        if (last < first)
        {
            throw scanner.Refusal("ends a range whose last address is below its first.");
        }

        scanner.Expect("]");
        return (first, last);
    }

    private uint Address() => scanner.Number(addressRadix, Math.Min(depth, (uint)shape.Words) - 1, Outside);

    /// <summary>A negative word is in two's complement, at the file's width.</summary>
    private Word Data()
    {
        var (isNegative, ones) = (dataRadix == 10 && scanner.Skip("-"), Word.Ones(width));
        var value = scanner.Number(dataRadix, isNegative ? (ones / 2) + 1 : ones, TooWide);
        return new(isNegative ? (0 - value) & ones : value);
    }
}
