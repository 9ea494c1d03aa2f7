using System.Text;
using CoSim.Core;

namespace CoSim.Devices;

/// <summary>Makes the parts of a user's files, whose bases are among those files or in the <see cref="Catalog"/>.</summary>
internal sealed class UserParts
{
    public const int MaxBases = 8;

    private readonly OrderedDictionary<string, PartFile> files = [];
    private readonly Dictionary<string, Datasheet> sheets = [];
    private readonly IReadOnlyDictionary<string, Func<Datasheet, Part>> families;

    private UserParts(IEnumerable<PartText> texts, IReadOnlyDictionary<string, Func<Datasheet, Part>> families)
    {
        this.families = families;
        foreach (var file in texts.Select(text => new PartFile(text)))
        {
            if (Catalog.Released.Contains(file.Name))
            {
                throw file.Place.Error($"CoSim itself has a part named '{file.Name}'. Give yours another name.");
            }

            if (!files.TryAdd(file.Name, file))
            {
                throw file.Place.Error($"{files[file.Name].Text.Name} already has a part named '{file.Name}'.");
            }
        }
    }

    /// <summary>One part for each file. A file that is given twice counts once.</summary>
    public static Part[] Read(IEnumerable<PartText> texts) => Read(texts, Families.All);

    /// <inheritdoc cref="Read(IEnumerable{PartText})"/>
    public static Part[] Read(IEnumerable<PartText> texts, IReadOnlyDictionary<string, Func<Datasheet, Part>> families)
    {
        var all = new UserParts(Bounded(texts), families);

        // Bases come first, so that a mistake in one is not put down to a file that stands on it.
        var parts = all.files.Values.OrderBy(file => all.Sheet(file, []).Files.Count()).ToDictionary(file => file, all.Make);
        return [.. all.files.Values.Select(file => parts[file])];
    }

    private static List<PartText> Bounded(IEnumerable<PartText> texts)
    {
        List<PartText> distinct = [.. texts.DistinctBy(text => text.Text).Take(PartText.MaxFiles + 1)];
        long[] sizes = [.. distinct.Select(text => Encoding.UTF8.GetByteCount(text.Text))];
        return distinct.Count > PartText.MaxFiles
            ? throw new InputException($"there are more part files than the limit of {PartText.MaxFiles}.")
            : Array.FindIndex(sizes, size => size > PartText.MaxBytes) is >= 0 and var large
            ? throw new InputException($"{distinct[large].Name}: {PartText.TooLarge}.")
            : sizes.Sum() > PartText.MaxBytesInAll
            ? throw new InputException($"the part files together pass the limit of {PartText.MaxBytesInAll / 1024} KB.")
            : distinct;
    }

    private Part Make(PartFile file)
    {
        var sheet = Sheet(file, []);
        var part = sheet.ToPart() with
        {
            Files = [.. sheet.Files.Where(files.ContainsValue).Select(one => one.Text)],
            ReplacingFile = Catalog.Names.Contains(file.Name) ? file.Text.Name.Split('/')[^1] : null,
        };
        try
        {
            PartForm.Check(part);
            return part;
        }
        catch (InputException flaw)
        {
            throw file.Place.Error(flaw.Message);
        }
    }

    private Datasheet Sheet(PartFile file, string[] heirs)
    {
        if (!sheets.TryGetValue(file.Name, out var sheet))
        {
            var parent = file.Base is { } entry ? Base(entry, [.. heirs, file.Name]) : null;
            sheets[file.Name] = sheet = parent?.Files.Count() > MaxBases
                ? throw file.Base!.Error($"{file.Name} stands on more bases than the limit of {MaxBases}.")
                : new(file, parent, families);
        }

        return sheet;
    }

    /// <summary>A file that takes a built-in part's name can still have that part as its base.</summary>
    private Datasheet Base(TomlEntry entry, string[] heirs)
    {
        var name = entry.Text().ToLowerInvariant();
        if (Catalog.FileNames.Contains(name) && (name == heirs[^1] || !files.ContainsKey(name)))
        {
            return Catalog.Sheet(name);
        }

        if (files.TryGetValue(name, out var file))
        {
            return heirs.Contains(name)
                ? throw entry.Error($"the bases go round in a loop: {string.Join(", ", heirs)}, {name}.")
                : Sheet(file, heirs);
        }

        var mistake = Catalog.Names.Contains(name) ? $"{name} is no part file, so it cannot be a base"
            : $"unknown base {entry.Shown}. A base is the name of a part that is built in, or whose file is given too";
        var valid = Catalog.FileNames.Union(files.Keys.Except(heirs));
        throw entry.Error($"{mistake}. Valid bases: {string.Join(", ", valid)}.");
    }
}
