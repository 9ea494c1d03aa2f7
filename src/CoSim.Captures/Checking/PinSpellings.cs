using CoSim.Core;

namespace CoSim.Captures;

/// <summary>Tells which wires of a part a signal's name stands for, in any case and in the usual spellings.</summary>
internal sealed class PinSpellings
{
    private const string NotMarks = "/~!#*'";

    /// <summary>The likeliest first. D0 is no data pin, because that is what analysers call their first channel.</summary>
    private static readonly Dictionary<string, string[]> Aliases = new()
    {
        ["dt_oe_n"] = ["oedt", "troe", "trgoe", "trg", "oe", "dt"],
        ["we_n"] = ["wbwe"],
        ["wel_n"] = ["wblwel", "wbl", "lwe"],
        ["weu_n"] = ["wbuweu", "wbu", "uwe", "weh"],
        ["se_n"] = ["soe"],
        ["a"] = ["addr", "address", "adr", "ma"],
        ["dq"] = ["wdq", "io"],
        ["sdq"] = ["sio"],
        ["sc"] = ["sclk"],
        ["wck"] = ["wclk"],
        ["rck"] = ["rclk"],
        ["wen"] = ["we"],
        ["rst_n"] = ["reset"],
        ["scs_n"] = ["cs"],
        ["sck"] = ["sclk"],
        ["si"] = ["sdi", "mosi"],
        ["so"] = ["sdo", "miso"],
        ["di"] = ["din"],
        ["dout"] = ["do"],
    };

    private readonly Dictionary<string, (Pin[] Pins, int Rank, bool IsBare)> known = [];

    public PinSpellings(Pinout pins)
    {
        foreach (var pin in pins)
        {
            var own = Plain(pin.Name.EndsWith("_n", StringComparison.Ordinal) ? pin.Name[..^2] : pin.Name);
            Add([pin], [own, .. Aliases.GetValueOrDefault(pin.Name, [])], rank: 1);
        }

        // Most boards join the two write enables.
        if (pins.Where(pin => pin.Name is "wel_n" or "weu_n").ToArray() is [_, _] both)
        {
            Add(both, ["we", .. Aliases["we_n"]], rank: 20);
        }
    }

    /// <summary>The pins that a name stands for, and the bit if it ends in a number.</summary>
    public (Pin[] Pins, int? Bit, int Rank)? Find(string name)
    {
        // A controller's output. Without the _n, we_o and adr_o are likelier to be those of its Wishbone port.
        var plain = Plain(name.EndsWith("_n_o", StringComparison.OrdinalIgnoreCase) ? name[..^2] : name);
        var stem = plain.TrimEnd("0123456789".ToCharArray());
        if (!known.TryGetValue(stem, out var found)
            || (stem != plain && (found.Pins[0].Width == 1 || plain.Length > stem.Length + 2)))
        {
            return null;
        }

        // In RTL, a reset that is not marked as active low is active high.
        var isUnmarked = found.IsBare && !name.Any(NotMarks.Contains);
        return isUnmarked && found.Pins[0].Name == "rst_n" ? null : (
            found.Pins, stem == plain ? null : int.Parse(plain.AsSpan(stem.Length), provider: null),
            name.Equals(found.Pins[0].Name, StringComparison.OrdinalIgnoreCase) ? 0 : found.Rank + (isUnmarked ? 1 : 0));
    }

    /// <summary>
    /// The leads of a channel that is named <paramref name="name"/>. A vector as wide as its pin is connected from left to
    /// right, as a port is. A narrower one goes by its bit numbers, and can give wires beyond the pin's.
    /// </summary>
    public IEnumerable<(Pin Pin, int Bit, int Place, int Rank)> Bits(Channel channel, string name)
    {
        if (channel.Width == 0 || Find(name) is not var (pins, bit, rank))
        {
            return [];
        }

        var (pin, (left, right)) = (pins[0], channel.Range ?? (channel.Width - 1, 0));
        var width = channel.IsUnsized ? bit is null ? pin.Width : 1 : channel.Width;
        return pin.Width == 1 ? width == 1 || width == pins.Length ? pins.Select((one, i) => (one, 0, i % width, rank)) : []
            : bit is { } number ? width == 1 ? [(pin, number, 0, rank + 1)] : []
            : width == pin.Width ? Enumerable.Range(0, width).Select(i => (pin, i, i, rank))
            : width < pin.Width && channel.Range is not null
                ? Enumerable.Range(Math.Min(left, right), width).Select(i => (pin, i, channel.PlaceOf(i)!.Value, rank + 1))
            : [];
    }

    private static string Plain(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    private void Add(Pin[] pins, string[] stems, int rank)
    {
        var isActiveLow = pins[0].Name.EndsWith("_n", StringComparison.Ordinal) || pins[0].Name == "wen";
        foreach (var (index, stem) in stems.Index())
        {
            known.TryAdd(stem, (pins, rank + (2 * index), isActiveLow));
            string[] marked =
                isActiveLow ? [$"{stem}n", $"n{stem}", $"{stem}b", $"{stem}l", $"{stem}bar", $"not{stem}"] : [];
            Array.ForEach(marked, name => known.TryAdd(name, (pins, rank + (2 * index), false)));
        }
    }
}
