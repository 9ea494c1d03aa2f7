using CoSim.Core;

namespace CoSim.Devices;

/// <summary>A part file as its family sees it, with <c>base</c>, <c>grades</c> and <c>like</c> resolved.</summary>
internal sealed class Datasheet
{
    private readonly PartFile file;
    private readonly Datasheet? parent;
    private readonly Func<Datasheet, Part> make;
    private readonly List<string> asked = ["name", "description", "family", "base", "grades", "like", "timing"];
    private InputException? missing;

    public Datasheet(PartFile file, Datasheet? parent, IReadOnlyDictionary<string, Func<Datasheet, Part>> families)
    {
        (this.file, this.parent) = (file, parent);
        Family = Find("family")?.Choice(families.Keys) ?? throw file.Place.Error(
            $"family is missing. Name a base, or one of these families: {string.Join(", ", families.Keys)}.");
        make = families[Family];
        // The base's own description would name another chip.
        Description = file.Keys["description"]?.Text()
            ?? (parent is null ? $"a part of the family {Family}" : $"a part based on {parent.Name}");
        var grades = new GradeList(file.Keys["grades"], file.Keys["like"], parent, file.Place);
        Grades = grades.Names;
        Timing = new TimingTable(grades).Read(file.Keys["timing"], parent?.Timing ?? []);
    }

    public string Name => file.Name;

    public string Description { get; }

    public string Family { get; }

    /// <summary>Fastest first. There is at least one.</summary>
    public IReadOnlyList<string> Grades { get; }

    /// <summary>In the order of the file. A row that replaces a base's keeps its place, and new rows follow.</summary>
    public IReadOnlyList<TimingRow> Timing { get; }

    /// <summary>Its own file, then its base's, and so on.</summary>
    public IEnumerable<PartFile> Files => (parent?.Files ?? []).Prepend(file);

    /// <summary>
    /// Reads a key that holds a whole number. If there is no <paramref name="fallback"/>, the key is required.
    /// </summary>
    public int Number(string key, int least, int most, int? fallback = null) =>
        Ask(key)?.Number(least, most) ?? fallback ?? Missing(key, $"Give a whole number from {least} to {most}.", least);

    public bool Flag(string key, bool fallback) => Ask(key)?.Flag() ?? fallback;

    /// <summary>
    /// Reads a key that holds one of the choices, in upper or lower case. Returns the choice as it is listed.
    /// </summary>
    public string Choice(string key, IReadOnlyList<string> choices, string? fallback = null) =>
        Ask(key)?.Choice(choices) ?? fallback ?? Missing(key, $"Valid values: {string.Join(", ", choices)}.", choices[0]);

    public Time Duration(string key, Time? fallback = null) => Ask(key) is { } entry
        ? Figure.Read(entry)
        : fallback ?? Missing(key, "Give a time such as \"200 us\".", Time.Ms(1));

    /// <summary>
    /// Which file gives the key: 0 for the part's own, 1 for its base's, and so on. If none does, it is the number of files.
    /// </summary>
    public int Depth(string key) => Files.TakeWhile(one => one.Keys[key] is null).Count();

    /// <summary>
    /// An error that points to the key's line. If this file does not give the key, it points to the line of <c>name</c>.
    /// </summary>
    public InputException Error(string key, string message) => (file.Keys[key]?.Place ?? file.Place).Error(message);

    /// <summary>
    /// Has the family make the part. A key in this file that the family never asked for is then refused as unknown.
    /// </summary>
    public Part ToPart()
    {
        Part part;
        try
        {
            part = make(this);
        }
        catch (InputException) when (missing is not null)
        {
            throw missing;
        }
        catch (InputException flaw) when (file.Base is { } entry && !file.Place.IsFileOf(flaw))
        {
            throw entry.Error($"this file does not fit its base. {flaw.Message}");
        }

        file.Keys.AllowOnly(asked);
        return missing is null ? part : throw missing;
    }

    private TomlEntry? Find(string key) => file.Keys[key] ?? parent?.Find(key);

    private TomlEntry? Ask(string key)
    {
        if (!asked.Contains(key))
        {
            asked.Add(key);
        }

        return Find(key);
    }

    /// <summary>
    /// Notes a missing key, and returns a stand-in value so that the family can go on. The cause may be a misspelt key,
    /// which makes the better message, but that is known only once the family has asked for all of its keys.
    /// </summary>
    private T Missing<T>(string key, string advice, T standIn)
    {
        missing ??= file.Place.Error($"{key} is missing. {advice}");
        return standIn;
    }
}
