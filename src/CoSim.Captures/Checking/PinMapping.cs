using CoSim.Core;

namespace CoSim.Captures;

/// <summary>A connection from one bit of a channel to one wire of the chip.</summary>
internal sealed record Lead(int Wire, Channel Channel, int Place, bool IsInverted = false)
{
    /// <summary>For a lead that was found by name: 0 for the pin's own, and more for a less likely spelling.</summary>
    public int Rank { get; init; }

    public Probe Probe => new(Channel.Net, Place, Wire, IsInverted);
}

/// <summary>One way to connect a chip to a capture: the signals of one scope, or those in it that share a prefix.</summary>
internal sealed record PinMapping(string Scope, string Prefix, IReadOnlyList<Lead> Leads)
{
    /// <summary>The scope is an instance of one of CoSim's own modules.</summary>
    public bool IsModel { get; init; }

    /// <summary>Two signals that fit one wire equally well.</summary>
    public (Lead, Lead)? Clash { get; init; }

    /// <summary>Signals whose names fit a wire too, but less well than that of its lead.</summary>
    public IReadOnlyList<Lead> Outranked { get; init; } = [];

    public ulong Wires { get; } = Leads.Aggregate(0UL, (wires, lead) => wires | (1UL << lead.Wire));

    /// <summary>What <c>--scope</c> takes.</summary>
    public string Name => Prefix.Length == 0 ? Scope : $"{Scope}.{Prefix}*".TrimStart('.');

    public bool HasTheNetsOf(PinMapping other) =>
        Leads.Select(lead => lead.Probe).SequenceEqual(other.Leads.Select(lead => lead.Probe));

    public bool Holds(PinMapping other) =>
        $"{other.Scope}.".StartsWith($"{Scope}.", StringComparison.Ordinal) && Prefix == other.Prefix;

    /// <summary>"ras_n=/RAS", for each pin that is not simply a signal of its own name.</summary>
    public IEnumerable<string> Describe(Pinout pins) =>
        from pin in pins
        let leads = Leads.Where(lead => (pin.Mask >> lead.Wire & 1) != 0).Reverse().ToList()
        where leads.Any(lead => lead.Channel.Name != pin.Name || lead.IsInverted || lead.Channel.Scope != Scope)
        let signals = leads.Select(lead => (lead.IsInverted ? "!" : "") + lead.Channel.Label).Distinct()
        select $"{pins.Names(pin.Mask & Wires)}={string.Join('+', signals)}";
}
