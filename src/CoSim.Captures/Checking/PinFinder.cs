using CoSim.Core;

namespace CoSim.Captures;

/// <summary>Finds a chip's pins among the signals of a capture.</summary>
internal sealed class PinFinder(Part part, PinSpellings spellings, MapFlags map, IReadOnlyList<Channel> channels)
{
    /// <summary>How many nested scopes are followed side by side, to see whether they are the same nets.</summary>
    private const int MaxFollowed = 8;

    /// <summary>A message names only a few scopes, and a long path for each of very many could fill the memory.</summary>
    private const int MaxSorted = 1000;

    /// <summary>
    /// The scopes that have more pins than the one with the map's signals, and were not used because they tie with each
    /// other.
    /// </summary>
    public List<PinMapping> PassedOver { get; private set; } = [];

    /// <summary>Other nets that are as many of the pins, and lost only by how their names are spelt.</summary>
    public List<PinMapping> Rivals { get; private set; } = [];

    /// <summary>
    /// The best mapping, and after it any in scopes around or beside it that may be the same nets. A VCD can give a port
    /// another code than its net, so only comparing their levels can tell.
    /// </summary>
    public List<PinMapping> Find(string? scope)
    {
        var all = All();
        var best = Best(scope is null ? all : Within(all, scope));
        var distinct = best.Where(one => one == best[0] || !one.HasTheNetsOf(best[0])).ToList();
        var mayBeOne = !best[0].IsModel && best.Count <= MaxFollowed && best.Exists(outer => best.All(outer.Holds))
            && best.All(one => one.Wires == best[0].Wires);
        if (distinct.Count > 1 && !mayBeOne)
        {
            var mapped = map.Scopes.ToHashSet();
            PassedOver = best;
            var own = all.FindAll(one => mapped.Contains(one.Scope));
            best = distinct = scope is null && own is [var only] && !best.Contains(only) ? own : throw Several(best);
        }

        var merit = Merit(best[0]);
        Rivals = scope is not null || merit.IsModel ? []
            : all.FindAll(one => Merit(one).Pins == merit.Pins && Merit(one) != merit && !one.HasTheNetsOf(best[0]));
        return best[0].Clash is var (one, other)
            ? throw new InputException($"both {one.Channel.Label} and {other.Channel.Label} could be "
                + $"{part.Pins.Names(1UL << one.Wire)}. Say which with --map.")
            : distinct;
    }

    public static string Names(IEnumerable<PinMapping> mappings) =>
        MapFlags.Listing(mappings.Take(MaxSorted).Select(one => Short(one.Name)).Order(StringComparer.Ordinal));

    public InputException Several(IEnumerable<PinMapping> mappings) =>
        new($"several scopes have the pins of {part.Name}: {Names(mappings)}. Choose one with --scope.");

    public InputException NoPins(ulong missing = ulong.MaxValue, string advice = "") => new(
        $"too few pins of {part.Name} were found to check any rule. Name them with --map PIN=SIGNAL. {advice}"
        + $"Not found: {part.Pins.Names(missing)}. Signals: {MapFlags.Listing(channels.Select(Describe))}.");

    /// <summary>A path as the simulation names it, without the scope that Verilator puts around all.</summary>
    public static string Short(string path) => path.StartsWith("TOP.", StringComparison.Ordinal) ? path[4..] : path;

    private static string Describe(Channel channel) => MapFlags.PathOf(channel) + (channel.Width == 0 ? " (not logic)" : "");

    private static List<PinMapping> Within(List<PinMapping> all, string scope)
    {
        var wanted = Short(MapFlags.Dotted(scope).Trim('.'));
        Func<string, bool>[] tests =
        [
            name => name == wanted,
            name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase),
            name => $".{name}".EndsWith($".{wanted}", StringComparison.OrdinalIgnoreCase),
            name => name.StartsWith($"{wanted}.", StringComparison.OrdinalIgnoreCase),
        ];
        return tests.Select(test => all.FindAll(one => test(Short(one.Name)))).FirstOrDefault(found => found.Count > 0)
            ?? (all.Count == 0 ? all : throw new InputException(
                $"--scope {scope}: no such scope has a pin. Those that do: "
                + $"{MapFlags.Listing(all.Select(one => Short(one.Name)))}."));
    }

    /// <summary>The mappings that tie for best, the innermost scope first.</summary>
    private List<PinMapping> Best(List<PinMapping> mappings) =>
    [
        .. (mappings.GroupBy(Merit).MaxBy(equals => equals.Key) ?? throw NoPins())
            .OrderByDescending(one => one.Scope.AsSpan().Count('.')),
    ];

    private (int Pins, bool IsModel, bool IsUnprefixed, int Exact) Merit(PinMapping mapping) => (
        part.Pins.Count(pin => (pin.Mask & mapping.Wires) != 0), mapping.IsModel, mapping.Prefix.Length == 0,
        mapping.Leads.Count(lead => lead.Rank == 0 && lead.Channel.Scope == mapping.Scope));

    private List<PinMapping> All()
    {
        var models = channels.Where(channel => channel.Name.StartsWith("cosim_", StringComparison.OrdinalIgnoreCase))
            .Select(channel => channel.Scope).ToHashSet();
        var prefixes = channels.Select(channel => channel.Name).Distinct().ToDictionary(name => name, PrefixOf);
        var named = channels.Where(channel => prefixes[channel.Name] is not null)
            .ToLookup(channel => (channel.Scope, Prefix: prefixes[channel.Name]!));
        var places = named.Where(group => group.Key.Prefix is "" or [_, _, _, .., '/' or '|'] || group.Count() > 1)
            .Select(group => group.Key)
            .Union(map.Scopes.Select(scope => (Scope: scope, Prefix: ""))).ToList();
        var all = places.Select(place => Connect(place.Scope, place.Prefix, named[place], models.Contains(place.Scope)))
            .OfType<PinMapping>().ToList();
        return all.Count > 0 || places.Count == 0 ? all.FindAll(one => one.Leads.Count > 0) : throw map.Ambiguous();
    }

    /// <summary>"vram_" for <c>vram_ras_n</c>. Null if no end of the name is that of a pin.</summary>
    private string? PrefixOf(string name)
    {
        const int LongestPinName = 20;
        for (var start = 0; start < name.Length; start++)
        {
            if ((start == 0 || (name[start - 1] is '_' or '.' or ' ' or '/' or '|' && name.Length - start <= LongestPinName))
                && spellings.Find(name[start..]) is not null)
            {
                return name[..start];
            }
        }

        return null;
    }

    private PinMapping? Connect(string scope, string prefix, IEnumerable<Channel> named, bool isModel)
    {
        if (map.In(scope) is not { } mapped)
        {
            return null;
        }

        var bits = named.Where(channel => !mapped.Exists(lead => lead.Channel == channel))
            .SelectMany(channel => spellings.Bits(channel, channel.Name[prefix.Length..]), (channel, bit) => (channel, bit))
            .ToList();

        // Some schematics number a bus from 1.
        var fromOne = bits.GroupBy(one => one.bit.Pin, one => one.bit.Bit)
            .Where(numbers => numbers.Min() > 0 && numbers.Max() == numbers.Key.Width)
            .Select(numbers => numbers.Key).ToList();
        var byWire = (
            from one in bits
            let number = one.bit.Bit - (fromOne.Contains(one.bit.Pin) ? 1 : 0)
            let wire = one.bit.Pin.Offset + number
            where number >= 0 && number < one.bit.Pin.Width && (map.Wires >> wire & 1) == 0
            orderby one.bit.Rank
            group new Lead(wire, one.channel, one.bit.Place) { Rank = one.bit.Rank } by wire into leads
            select leads.DistinctBy(lead => lead.Probe).ToList()).ToList();
        var clash = byWire.Find(leads => leads is [var first, var second, ..] && first.Rank == second.Rank);
        return new(scope, prefix, [.. mapped.Concat(byWire.Select(leads => leads[0])).OrderBy(lead => lead.Wire)])
        {
            IsModel = isModel,
            Outranked = isModel ? [] : [.. byWire.SelectMany(leads => leads.Skip(1))],
            Clash = clash is null ? null : (clash[0], clash[1]),
        };
    }
}
