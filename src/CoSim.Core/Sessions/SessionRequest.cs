namespace CoSim.Core;

/// <summary>One chip that a simulation holds.</summary>
/// <param name="Name">Its hierarchical name.</param>
/// <param name="Part">The part's name.</param>
/// <param name="Grade">Null means the slowest.</param>
/// <param name="Options">Entries of <c>name=value</c>, separated by spaces.</param>
internal sealed record InstanceRequest(string Name, string Part, Grade? Grade = null, string Options = "");

/// <summary>What a session is opened with.</summary>
/// <param name="Instances">Later calls name a chip by its index here.</param>
/// <param name="Overrides">The text of <c>COSIM_OPTIONS</c>.</param>
/// <param name="SeesTurnaround">See <see cref="Settings.SeesTurnaround"/>.</param>
internal sealed record SessionRequest(
    IReadOnlyList<InstanceRequest> Instances, string Overrides = "", bool SeesTurnaround = true)
{
    public const int MaxInstances = 1024;
    public const int MaxNameLength = 4096;

    public const string OverridesVariable = "COSIM_OPTIONS";

    /// <summary>The chips. Each names the part that is really simulated, after any <see cref="Replacement"/>.</summary>
    public IReadOnlyList<InstanceRequest> Instances { get; init; } =
        Replacement.In(Overrides)?.Apply(Instances) ?? Instances;

    /// <summary>Whether any chip's options or the overrides waive a warning that belongs to the whole run.</summary>
    public bool Waives(string warning) =>
        Instances.SelectMany(instance => OptionEntry.Parse(instance.Options, instance.Name))
            .Concat(OptionEntry.Parse(Overrides, OverridesVariable))
            .Any(entry => IsWaiver(entry, warning));

    /// <summary>Whether one chip's own options, or the overrides that are aimed at it, waive a warning.</summary>
    public bool Waives(string warning, int chip) =>
        Instances[chip] is var instance && OptionEntry.Parse(instance.Options, instance.Name)
            .Concat(OptionEntry.Parse(Overrides, OverridesVariable).Where(one => one.Covers(instance.Name, instance.Part)))
            .Any(entry => IsWaiver(entry, warning));

    /// <summary>The design has no chip, and the overrides would make its chips strict.</summary>
    public bool IsStrictWithNoChip => Instances.Count == 0
        && "on".Equals(
            OptionEntry.Parse(Overrides, OverridesVariable).FindLast(entry => entry.Is(CommonOptions.Strict.Name))?.Value,
            StringComparison.OrdinalIgnoreCase);

    /// <summary>The simulation has other chips elsewhere, so an override that fits none of these is no mistake.</summary>
    public bool IsPartial { get; init; }

    /// <summary>For each instance, false if it has <c>lookahead=off</c>. A client can tell that without the part.</summary>
    public bool[] LooksAhead()
    {
        var overrides = OverrideEntries();
        return
        [
            .. Instances.Select(instance => OptionEntry.Parse(instance.Options, instance.Name).Concat(overrides)
                .LastOrDefault(entry => entry.Is(CommonOptions.Lookahead.Name) && entry.Covers(instance.Name, instance.Part))
                ?.Value.Equals("off", StringComparison.OrdinalIgnoreCase) != true),
        ];
    }

    /// <summary>Finds each instance's part, and applies its grade, its own options and then the overrides.</summary>
    public Settings[] Resolve(IReadOnlyList<Part> parts)
    {
        if (Instances.Count > MaxInstances)
        {
            throw new InputException($"the simulation holds {Instances.Count} chips. The limit is {MaxInstances}.");
        }

        var replacement = Replacement.In(Overrides);
        Settings[] all = [.. Instances.Select(instance => Resolve(instance, parts, replacement))];
        foreach (var entry in OverrideEntries())
        {
            Override(all, entry, replacement);
        }

        return Array.Find(all, one => one.Contradiction is not null) is { } odd
            ? throw new InputException($"{odd.Instance}: {odd.Contradiction}")
            : all;
    }

    private static string? TrySet(Settings settings, OptionEntry entry, Replacement? replacement) =>
        settings.TrySet(entry) is { } refusal && replacement?.MayIgnore(settings.Part, entry) != true ? refusal : null;

    private static bool IsWaiver(OptionEntry entry, string warning) =>
        entry.Is(CommonOptions.Waive) && entry.Value.Equals(warning, StringComparison.OrdinalIgnoreCase);

    private List<OptionEntry> OverrideEntries()
    {
        var entries = OptionEntry.Parse(Overrides, OverridesVariable);
        return Replacement.In(Overrides)?.Apply(entries) ?? entries;
    }

    private void Override(Settings[] all, OptionEntry entry, Replacement? replacement)
    {
        string?[] refusals =
            [.. all.Where(one => entry.Covers(one.Instance, one.Part.Name)).Select(one => TrySet(one, entry, replacement))];
        if (refusals.Contains(null) || all.Length == 0 || IsPartial)
        {
            return;
        }

        var scopes = all.Select(one => one.Part.Name).Distinct().Concat(all.Select(one => one.Instance));
        throw new InputException(refusals.Length > 0
            ? $"{OverridesVariable}: {string.Join(' ', refusals.Distinct())}"
            : $"{OverridesVariable}: '{entry.Scope}:' matches no chip. Parts and instances: {string.Join(", ", scopes)}.");
    }

    private Settings Resolve(InstanceRequest instance, IReadOnlyList<Part> parts, Replacement? replacement)
    {
        if (instance.Name.Length > MaxNameLength)
        {
            throw new InputException(
                $"an instance name has {instance.Name.Length} characters. The limit is {MaxNameLength}.");
        }

        var settings = new Settings(instance.Name, Part.Find(parts, instance.Part), SeesTurnaround);
        var entries = OptionEntry.Parse(instance.Options, instance.Name);
        if (instance.Grade is { } grade)
        {
            entries.Insert(0, new(null, CommonOptions.Grade, grade.Name));
        }

        foreach (var entry in entries)
        {
            var refusal = entry.Scope is null
                ? TrySet(settings, entry, replacement)
                : $"the prefix '{entry.Scope}:' belongs in {OverridesVariable}, not in an instance's own options.";
            if (refusal is not null)
            {
                throw new InputException($"{instance.Name}: {refusal}");
            }
        }

        return settings;
    }
}
