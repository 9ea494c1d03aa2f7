using System.Globalization;
using System.Text.RegularExpressions;
using CoSim.Core;
using CoSim.Files;

namespace CoSim.Captures;

/// <summary>
/// What <c>--map PIN=SIGNAL</c> says: the wires that follow a named signal, have a fixed level, or are left out.
/// </summary>
internal sealed partial class MapFlags
{
    private readonly Part part;
    private readonly PinSpellings spellings;
    private readonly IReadOnlyList<Channel> channels;
    private readonly List<Signal> signals = [];

    public MapFlags(Part part, PinSpellings spellings, IReadOnlyList<Channel> channels, IEnumerable<string> arguments)
    {
        (this.part, this.spellings, this.channels) = (part, spellings, channels);
        foreach (var entry in arguments.SelectMany(argument => BetweenEntries().Split(argument)))
        {
            Add(entry.Trim());
        }
    }

    /// <summary>Every wire that the map speaks of.</summary>
    public ulong Wires { get; private set; }

    public ulong TiedWires { get; private set; }

    public Pins Ties { get; private set; }

    /// <summary>The scopes that hold a signal of the map.</summary>
    public IEnumerable<string> Scopes => signals.SelectMany(one => one.ByScope).Select(fits => fits.Key);

    public static string PathOf(Channel channel) => $"{channel.Scope}.{channel.Name}".TrimStart('.');

    /// <summary>A path of Vivado or Quartus, with the dots of a scope.</summary>
    public static string Dotted(string path) => path.Replace('/', '.').Replace('|', '.');

    /// <summary>A few of the signals, for a message.</summary>
    public static string Listing(IEnumerable<string> names)
    {
        const int Most = 24;
        var first = names.Distinct().Take(Most + 1).ToList();
        return first.Count == 0 ? "none" : string.Join(", ", first.Take(Most)) + (first.Count > Most ? " and more" : "");
    }

    /// <summary>
    /// The map's connections, with each name looked up in this scope first. Null if a name could mean several nets.
    /// </summary>
    public List<Lead>? In(string scope)
    {
        var leads = new List<Lead>();
        foreach (var signal in signals)
        {
            var (_, wires, isInverted, fits) = signal;
            var local = signal.ByScope[scope].ToList();
            if (local.Count > 0 ? !Signal.AreOneNet(local) : !signal.IsOneNet)
            {
                return null;
            }

            var (channel, places) = local.Count > 0 ? local[0] : fits[0];
            leads.AddRange(wires.Select((wire, i) => new Lead(wire, channel, places[i % places.Length], isInverted)));
        }

        return leads;
    }

    public InputException Ambiguous() => new(signals.Find(one => one.Fits.Count > 1) is { Fits: { } fits } signal
        ? $"--map {signal.Entry}: several signals have that name: {Listing(fits.Select(fit => PathOf(fit.Channel)))}. "
            + "Give its whole path."
        : "no pin was found.");

    private static InputException Refusal(string entry, string why) => new($"--map {entry}: {why}");

    /// <summary>The numbers of a range from its right end, which is the order of wires and of places.</summary>
    private static int[] Numbers((int Left, int Right) range) =>
    [
        .. Enumerable.Range(0, Math.Min(Math.Abs(range.Left - range.Right), Pinout.MaxBits) + 1)
            .Select(i => range.Right + (range.Left >= range.Right ? i : -i)),
    ];

    private static uint? LevelOf(string text, int width) => text.ToLowerInvariant() switch
    {
        "low" or "gnd" => 0,
        "high" or "vcc" => Word.Ones(width),
        ['0', 'x', .. var hex] => uint.TryParse(hex, NumberStyles.AllowHexSpecifier, null, out var level) ? level : null,
        _ when text.Length == width && uint.TryParse(text, NumberStyles.AllowBinarySpecifier, null, out var level) => level,
        _ => uint.TryParse(text, NumberStyles.None, null, out var level) ? level : null,
    };

    private void Add(string entry)
    {
        if (entry.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } pin, { Length: > 0 } signal])
        {
            throw Refusal(entry, "it needs the form PIN=SIGNAL, such as ras_n=D0, a[3:0]=addr[5:2] or dsf=0.");
        }

        var (wires, isJoined) = WiresOf(entry, pin);
        var mask = wires.Aggregate(0UL, (all, wire) => all | (1UL << wire));
        Wires |= (Wires & mask) == 0 ? mask : throw Refusal(entry, $"{part.Pins.Names(Wires & mask)} is mapped twice.");
        if (TryConnect(entry, wires, isJoined, signal, isInverted: false)
            || (signal[0] is '!' or '~' && TryConnect(entry, wires, isJoined, signal[1..], isInverted: true)))
        {
            return;
        }

        if (LevelOf(signal, isJoined ? 1 : wires.Length) is { } level)
        {
            Tie(entry, wires, mask, isJoined && level == 1 ? Word.Ones(wires.Length) : level);
        }
        else if (!signal.Equals("none", StringComparison.OrdinalIgnoreCase))
        {
            var whole = Named(Channel.Split(signal.TrimStart('!', '~')).Name);
            throw Refusal(entry, whole is [({ Advice: { } advice } bus, _), ..]
                ? $"the file does not say that {bus.Name} is a bus, or in which radix. {advice}"
                : $"the capture has no signal '{signal}'. Its signals: {Listing(channels.Select(PathOf))}.");
        }
    }

    /// <summary>Returns false if the capture has no such signal.</summary>
    private bool TryConnect(string entry, int[] wires, bool isJoined, string signal, bool isInverted)
    {
        void Connect(int[] some, List<(Channel Channel, int?[]? Places)> named) =>
            signals.Add(new(entry, some, isInverted, named.ConvertAll(one => Fit(entry, one, some.Length, isJoined))));

        var whole = Named(signal);
        if (SingleBits(signal, whole) is { Count: > 1 } bits)
        {
            _ = bits.Count == wires.Length ? 0 : throw Unequal(entry, wires.Length, signal, bits.Count);
            foreach (var (wire, bit) in wires.Zip(bits))
            {
                Connect([wire], bit);
            }

            return true;
        }

        if (whole.Count > 0)
        {
            Connect(wires, whole);
        }

        return whole.Count > 0;
    }

    /// <summary>The channels of each bit, from the right, of a bus that the capture has only as single bits.</summary>
    private List<List<(Channel Channel, int?[]? Places)>> SingleBits(
        string text, List<(Channel Channel, int?[]? Places)> whole)
    {
        var (name, range) = Channel.Split(text);
        var numbers = range is not null && whole.Count == 0 ? Numbers(range.Value)
            : range is null && whole.TrueForAll(one => one.Channel is { Width: 1, Range: not null })
                ? [.. whole.Select(one => one.Channel.Range!.Value.Left).Distinct().Order().Take(Pinout.MaxBits + 1)]
            : [];
        var bits = numbers.Select(number => Named($"{name}[{number}]") is [_, ..] bit ? bit : Named($"{name}{number}"))
            .ToList();
        return bits.TrueForAll(bit => bit.Count > 0) ? bits : [];
    }

    private void Tie(string entry, int[] wires, ulong mask, uint level)
    {
        if ((mask & ~part.Pins.Wires(PinDirection.Input)) != 0 || level > Word.Ones(wires.Length))
        {
            throw Refusal(entry, level > Word.Ones(wires.Length)
                ? $"{level} does not fit in {ReportWords.Count(wires.Length, "bit")}."
                : "only an input can be tied to a level. Use PIN=none to leave a pin out.");
        }

        var value = wires.Index().Aggregate(0UL, (all, one) => all | ((ulong)(level >> one.Index & 1) << one.Item));
        (TiedWires, Ties) = (TiedWires | mask, Ties.With(mask, new(value, 0, 0)));
    }

    private (int[] Wires, bool IsJoined) WiresOf(string entry, string text)
    {
        var (name, range) = Channel.Split(text);
        if (spellings.Find(name) is not var (pins, bit, _))
        {
            throw Refusal(entry, $"{part.Name} has no pin '{name}'. Valid pins: {part.Pins.Names(ulong.MaxValue)}.");
        }

        var bits = Numbers(range ?? (bit is { } one ? (one, one) : (pins[0].Width - 1, 0)));
        return bits.All(number => number >= 0 && number < pins[0].Width)
            ? ([.. pins.SelectMany(pin => bits.Select(number => pin.Offset + number))], pins.Length > 1)
            : throw Refusal(entry, $"{pins[0].Name} has the bits 0 to {pins[0].Width - 1}.");
    }

    /// <summary>
    /// The channels that match a name or the end of a path, each with the bits asked for. Case is ignored unless it is
    /// needed to tell them apart.
    /// </summary>
    private List<(Channel Channel, int?[]? Places)> Named(string text)
    {
        var (name, range) = Channel.Split(text);
        bool Is(Channel channel, string wanted, StringComparison comparison) => wanted.EndsWith(channel.Name, comparison)
            && (wanted.Length == channel.Name.Length
                || Dotted($".{PathOf(channel)}").EndsWith(Dotted($".{wanted}"), comparison));
        List<(Channel, int?[]?)> Search(StringComparison comparison) =>
        [
            .. channels.Where(channel => Is(channel, text, comparison)).Select(channel => (channel, (int?[]?)null)),
            .. channels.Where(channel => range is not null && Is(channel, name, comparison))
                .Select(channel => (channel, Array.ConvertAll(Numbers(range!.Value), channel.PlaceOf)))
                .Where(one => !one.Item2.Contains(null)),
        ];
        return Search(StringComparison.Ordinal) is { Count: > 0 } exact ? exact : Search(StringComparison.OrdinalIgnoreCase);
    }

    private static (Channel, int[]) Fit(string entry, (Channel Channel, int?[]? Places) signal, int wires, bool isJoined)
    {
        var width = signal.Places?.Length ?? (signal.Channel.IsUnsized ? wires : signal.Channel.Width);
        return width == wires || (isJoined && width == 1)
            ? (signal.Channel, signal.Places?.Select(place => place!.Value).ToArray() ?? [.. Enumerable.Range(0, width)])
            : throw (width == 0
                ? Refusal(entry, $"{signal.Channel.Name} is no logic signal. {signal.Channel.Advice}".TrimEnd())
                : Unequal(entry, wires, signal.Channel.Label, width));
    }

    private static InputException Unequal(string entry, int wires, string signal, int width) => Refusal(
        entry, $"the pin has {ReportWords.Count(wires, "bit")} and {signal} gives {width}. "
            + "Name the bits, as in a[3:0]=addr[5:2].");

    [GeneratedRegex(",(?=[^,]*=)")]
    private static partial Regex BetweenEntries();

    private sealed record Signal(string Entry, int[] Wires, bool IsInverted, List<(Channel Channel, int[] Places)> Fits)
    {
        public ILookup<string, (Channel Channel, int[] Places)> ByScope { get; } = Fits.ToLookup(fit => fit.Channel.Scope);

        public bool IsOneNet { get; } = AreOneNet(Fits);

        public static bool AreOneNet(List<(Channel Channel, int[] Places)> fits) =>
            fits.TrueForAll(fit => fit.Channel.Net == fits[0].Channel.Net);
    }
}
