using System.Text;
using CoSim.Core;
using CoSim.Devices.Ks7308;

namespace CoSim.Devices;

/// <summary>The parts that come with CoSim. Each is made on first use, so start-up does not grow with them.</summary>
internal static class Catalog
{
    private const string Extension = ".toml";

    /// <summary>The parts that are no part file.</summary>
    private static readonly Dictionary<string, Func<Part>> Coded = new()
    {
        ["ks7308"] = () => Ks7308Part.Part,
    };

    /// <summary>The parts of 0.2.0. A user's part can take any name but these.</summary>
    public static IReadOnlyList<string> Released { get; } = ["km428c258", "hm538123", "ks7308"];

    /// <summary>The parts that are part files, and so can be a base.</summary>
    public static IReadOnlyList<string> FileNames { get; } =
    [
        .. typeof(Catalog).Assembly.GetManifestResourceNames().Select(name => name[..^Extension.Length])
            .Order(StringComparer.Ordinal),
    ];

    public static IReadOnlyList<string> Names { get; } = [.. Released.Union(FileNames)];

    private static readonly Dictionary<string, Lazy<Part>> Made =
        Names.ToDictionary(name => name, name => new Lazy<Part>(() => Make(name)), StringComparer.OrdinalIgnoreCase);

    /// <summary>This makes them all.</summary>
    public static IReadOnlyList<Part> Parts => With([]);

    /// <summary>All of them, and then the user's own, each of which takes the place of one with its name.</summary>
    public static IReadOnlyList<Part> With(IReadOnlyList<Part> own) =>
        [.. Names.Where(name => Part.Search(own, name) is null).Select(name => Made[name].Value), .. own];

    /// <summary>Null if none has the name, in any case.</summary>
    public static Part? Search(string? name, IReadOnlyList<Part> own) =>
        Part.Search(own, name) ?? Made.GetValueOrDefault(name ?? "")?.Value;

    public static Part Find(string name, IReadOnlyList<Part> own) => Search(name, own) ?? Part.Find(With(own), name);

    /// <summary>Only the parts that a session needs. If one is unknown it is all, so that the error can list them.</summary>
    public static IReadOnlyList<Part> For(IEnumerable<string> names, IReadOnlyList<Part> own)
    {
        Part?[] needed = [.. names.Distinct().Select(name => Search(name, own))];
        return needed.Contains(null) ? With(own) : [.. needed.OfType<Part>()];
    }

    /// <summary>The file of one of the <see cref="FileNames"/>.</summary>
    public static PartText Text(string name)
    {
        using var resource = typeof(Catalog).Assembly.GetManifestResourceStream(name + Extension)!;
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return new(name + Extension, Encoding.UTF8.GetString(bytes));
    }

    /// <summary>The datasheet of one of the <see cref="FileNames"/>.</summary>
    public static Datasheet Sheet(string name)
    {
        var file = new PartFile(Text(name));
        return new(file, file.Base is { } parent ? Sheet(parent.Choice(FileNames)) : null, Families.All);
    }

    private static Part Make(string name) => Coded.TryGetValue(name, out var coded) ? coded() : Sheet(name).ToPart();
}
