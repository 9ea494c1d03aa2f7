namespace CoSim.Core;

/// <summary>
/// One part in the place of another with the same ports, for a run of <c>cosim run --sweep --alternatives</c>. It travels as
/// an entry of the overrides, so the design needs no new build and a server sees it too. The entry is private to CoSim.
/// </summary>
/// <param name="Old">The part whose module the design holds.</param>
/// <param name="New">The part that is simulated behind that module.</param>
internal sealed record Replacement(string Old, string New)
{
    /// <summary>No part can have an option of this name, since it is no identifier.</summary>
    private const string Name = "replaced-by";

    public string Entry => $"{Old}:{Name}={New}";

    public static Replacement? In(string overrides) =>
        overrides.Contains(Name, StringComparison.Ordinal)
        && OptionEntry.Parse(overrides, SessionRequest.OverridesVariable).Find(entry => entry.Is(Name))
            is { Scope: { } old } found
            ? new(old, found.Value)
            : null;

    /// <summary>
    /// Whether one part can stand behind the other's module. The module fixes the order of the wires, the lanes that are
    /// driven, and the width of a word in its tasks.
    /// </summary>
    public static bool Fits(Part old, Part other) =>
        other.Name != old.Name && other.WordWidth == old.WordWidth && Ports(other).SequenceEqual(Ports(old));

    public InstanceRequest[] Apply(IEnumerable<InstanceRequest> instances) =>
        [.. instances.Select(instance => IsOld(instance.Part) ? instance with { Part = New } : instance)];

    /// <summary>The overrides, with those that name the old part applied to the new one.</summary>
    public List<OptionEntry> Apply(IEnumerable<OptionEntry> overrides) =>
    [
        .. overrides.Where(entry => !entry.Is(Name))
            .Select(entry => IsOld(entry.Scope) ? entry with { Scope = New } : entry),
    ];

    /// <summary>
    /// Whether an option can be left out for the new part. Each maker has its own grades and symbols, so it is no mistake
    /// if the new part lacks one.
    /// </summary>
    public bool MayIgnore(Part part, OptionEntry entry) => part.Name == New
        && (entry.Is(CommonOptions.Grade) || entry.Is(CommonOptions.Waive) || entry.Is(CommonOptions.Limit.Name));

    private static IEnumerable<(string, PinDirection, int, int)> Ports(Part part) =>
        part.Pins.Select(pin => (pin.Name, pin.Direction, pin.Width, pin.Lanes.Count));

    private bool IsOld(string? part) => Old.Equals(part, StringComparison.OrdinalIgnoreCase);
}
