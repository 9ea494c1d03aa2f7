using CoSim.Core;

namespace CoSim.Captures;

/// <summary>Tells which wires of a part a signal's name stands for, in any case and in the usual spellings.</summary>
internal sealed class PinSpellings
{
    private const string NotMarks = "/~!#*'";

    /// <summary>Added to the rank of a net that joins several pins, so that a pin's own signal is preferred.</summary>
    private const int JoinedRank = 20;

    /// <summary>Added to the rank of a name from synthesis, so that any name which the user gave is preferred.</summary>
    private const int SynthesisedRank = 40;

    private static readonly char[] Digits = [.. "0123456789"];

    private static readonly string[] NetEndings = ["_OBUF", "_IBUF", "~reg0", "~output", "~input"];

    private readonly Dictionary<string, (Pin[] Pins, int Rank, bool IsBare)> known = [];

    public PinSpellings(Pinout pins)
    {
        var owners = pins.SelectMany(Aliases, (pin, alias) => (pin, alias)).ToLookup(one => one.alias, one => one.pin);
        foreach (var pin in pins)
        {
            var own = Plain(pin.Name.EndsWith("_n", StringComparison.Ordinal) ? pin.Name[..^2] : pin.Name);
            foreach (var (index, stem) in Aliases(pin).Where(alias => owners[alias].Count() == 1).Prepend(own).Index())
            {
                Add([pin], stem, rank: 1 + (2 * index));
            }
        }

        foreach (var (index, joined) in owners.Where(owner => owner.Count() > 1).Index())
        {
            Add([.. joined], joined.Key, rank: JoinedRank + (2 * index));
        }
    }

    /// <summary>The pins that a name stands for, and the bit if it ends in a number.</summary>
    public (Pin[] Pins, int? Bit, int Rank)? Find(string name)
    {
        // Synthesis names a port's net after its buffer or its register.
        var ending = Array.Find(NetEndings, end => name.EndsWith(end, StringComparison.OrdinalIgnoreCase));
        name = name[..^(ending?.Length ?? 0)];

        // The ending _o marks a controller's output. It is dropped only after _n, because we_o and adr_o more likely
        // belong to a Wishbone port.
        var plain = Plain(name.EndsWith("_n_o", StringComparison.OrdinalIgnoreCase) ? name[..^2] : name);
        var stem = known.ContainsKey(plain) ? plain : plain.TrimEnd(Digits);
        if (!known.TryGetValue(stem, out var found)
            || (stem != plain && (found.Pins[0].Width == 1 || plain.Length > stem.Length + 2)))
        {
            return null;
        }

        var isUnmarked = found.IsBare && !name.Any(NotMarks.Contains);
        var rank =
            name.Equals(found.Pins[0].Name, StringComparison.OrdinalIgnoreCase) ? 0 : found.Rank + (isUnmarked ? 1 : 0);
        return isUnmarked && found.Pins[0].Polarity == Polarity.ActiveLowIfMarked ? null : (
            found.Pins, stem == plain ? null : int.Parse(plain.AsSpan(stem.Length), provider: null),
            rank + (ending is null ? 0 : SynthesisedRank));
    }

    /// <summary>
    /// The leads of a channel that is named <paramref name="name"/>. A vector as wide as its pin is connected from left to
    /// right, as a port is. A narrower one goes by its bit numbers, and can give wires beyond the pin's.
    /// </summary>
    public IEnumerable<(Pin Pin, int Bit, int Place, int Rank)> Bits(Channel channel, string name)
    {
        if (channel.Width == 0 || channel.NeedsMap || Find(name) is not var (pins, bit, rank))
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

    private static IEnumerable<string> Aliases(Pin pin) => pin.Aliases.Select(Plain).Where(alias => alias != "").Distinct();

    private void Add(Pin[] pins, string stem, int rank)
    {
        var isActiveLow = pins[0].Polarity != Polarity.ActiveHigh;
        known.TryAdd(stem, (pins, rank, isActiveLow));

        // In the name of a numbered pin, the mark for active low can stand before the number, as in cas_n0.
        var word = stem.TrimEnd(Digits);
        string[] marked = isActiveLow
            ? [$"{stem}n", $"n{stem}", $"{stem}b", $"{stem}l", $"{stem}bar", $"not{stem}", $"{word}n{stem[word.Length..]}"]
            : [];
        Array.ForEach(marked, name => known.TryAdd(name, (pins, rank, false)));
    }
}
