using CoSim.Core;

namespace CoSim.Captures;

/// <summary>Connects one bit of a net, counted from its rightmost, to one wire of a chip.</summary>
internal readonly record struct Probe(int Net, int Place, int Wire, bool IsInverted = false);

/// <summary>The levels that a reader has found on the wires of a chip, for each of several ways to connect it.</summary>
internal sealed class Probes
{
    private readonly (int Set, int Place, ulong Wire, ulong Flip)[]?[] byNet;
    private readonly Pins[] levels;
    private ulong atZ;

    public Probes(IReadOnlyList<IReadOnlyList<Probe>> sets)
    {
        var all = sets.SelectMany((probes, set) => probes.Select(probe => (Set: set, Probe: probe))).ToList();
        levels = [.. sets.Select(_ => Pins.Floating)];
        byNet = new (int, int, ulong, ulong)[]?[all.Select(one => one.Probe.Net + 1).DefaultIfEmpty().Max()];
        foreach (var net in all.GroupBy(one => one.Probe.Net))
        {
            byNet[net.Key] =
                [.. net.Select(one => (one.Set, one.Probe.Place, 1UL << one.Probe.Wire, one.Probe.IsInverted ? ~0UL : 0))];
        }
    }

    /// <summary>One for each set. A recording does not show who drives a wire, so none is marked as driven.</summary>
    public ReadOnlySpan<Pins> Levels => levels;

    /// <summary>The wires of the first set that are unknown, but not at Z.</summary>
    public ulong AtX => levels[0].Unknown & ~atZ;

    /// <summary>For each net with no declared width that was taken for a whole pin by its name, that pin's width.</summary>
    public IReadOnlyDictionary<int, int> AssumedWidths { get; init; } = new Dictionary<int, int>();

    public bool Follows(int net) => (uint)net < (uint)byNet.Length && byNet[net] is not null;

    /// <summary>
    /// Takes a followed net's bits, leftmost first and extended as in a VCD. Returns false if one is no level.
    /// </summary>
    public bool TrySet(int net, ReadOnlySpan<byte> bits)
    {
        foreach (var (set, place, wire, flip) in byNet[net]!)
        {
            var letter = place < bits.Length ? bits[^(place + 1)] : IsKnown(bits[0]) ? (byte)'0' : bits[0];
            var (value, unknown) = (0UL, 0UL);
            if (IsKnown(letter))
            {
                value = (letter is (byte)'1' or (byte)'H' or (byte)'h' ? ~flip : flip) & wire;
            }
            else if ("xXzZuUwW-"u8.Contains(letter))
            {
                unknown = wire;
                atZ = set > 0 ? atZ : (letter | 0x20) == 'z' ? atZ | wire : atZ & ~wire;
            }
            else
            {
                return false;
            }

            levels[set] = new((levels[set].Value & ~wire) | value, (levels[set].Unknown & ~wire) | unknown, 0);
        }

        return true;
    }

    /// <summary>VHDL's weak levels count as levels.</summary>
    private static bool IsKnown(byte letter) => (letter | 1) == '1' || (letter | 0x20) is 'h' or 'l';
}
