namespace CoSim.Core;

/// <summary>One <c>[SCOPE:]name=value</c> of an option list.</summary>
/// <param name="Scope">A part name or an instance glob. Null means every instance.</param>
/// <param name="Name">The option, as typed.</param>
/// <param name="Value">The value, as typed.</param>
internal sealed record OptionEntry(string? Scope, string Name, string Value)
{
    public const int MaxListLength = 16384;

    /// <summary>
    /// The value before it was split at commas. A plugin's own option that has the name of a common one needs it whole.
    /// </summary>
    public string Whole { get; } = Value;

    /// <summary>
    /// Splits a list at white space. <c>waive=a,b</c>, and likewise <c>limit=</c> and <c>delay=</c>, become one entry for
    /// each item, because different parts can own the two.
    /// </summary>
    public static List<OptionEntry> Parse(string list, string source)
    {
        if (list.Length > MaxListLength)
        {
            throw new InputException($"{source}: the options have {list.Length} characters. The limit is {MaxListLength}.");
        }

        var entries = new List<OptionEntry>();
        foreach (var text in list.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        {
            // A word with no '=' is kept as a name without a value, so that its error can list the valid choices.
            var (key, value) = text.Split('=', 2) is [var left, var right] ? (left, right) : (text, "");
            var colon = key.LastIndexOf(':');
            var entry = new OptionEntry(colon < 0 ? null : key[..colon], key[(colon + 1)..], value);
            var isSplit =
                entry.Is(CommonOptions.Waive) || entry.Is(CommonOptions.Limit.Name) || entry.Is(CommonOptions.Delay.Name);
            var items = isSplit ? value.Split(',', StringSplitOptions.RemoveEmptyEntries) : [];
            entries.AddRange(items.Length > 0 ? items.Select(item => entry with { Value = item }) : [entry]);
        }

        return entries;
    }

    public bool Is(string option) => Name.Equals(option, StringComparison.OrdinalIgnoreCase);

    /// <summary>In a glob only <c>*</c> and <c>?</c> are special, so <c>bank[0].vram</c> means itself.</summary>
    public bool Covers(string instance, string part) =>
        Scope is null
        || Scope.Equals(part, StringComparison.OrdinalIgnoreCase)
        || System.IO.Enumeration.FileSystemName.MatchesSimpleExpression(
            Scope.Replace(@"\", @"\\", StringComparison.Ordinal), instance, ignoreCase: false);
}
