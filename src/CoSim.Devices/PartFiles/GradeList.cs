using System.Globalization;
using CoSim.Core;

namespace CoSim.Devices;

/// <summary>The grades of a part file, and the grade of its base that each starts from.</summary>
internal sealed class GradeList
{
    public const int MaxGrades = 16;

    private readonly Place place;
    private readonly Datasheet? parent;

    /// <summary>For each grade, the index of the base's grade that it starts from, or -1 if there is none.</summary>
    private readonly int[] origins;

    public GradeList(TomlEntry? grades, TomlEntry? like, Datasheet? parent, Place top)
    {
        (place, this.parent) = (grades?.Place ?? top, parent);
        Names = grades is not null ? Read(grades)
            : parent?.Grades
            ?? throw top.Error("grades is missing. List them fastest first, as in grades = [\"60\", \"70\"].");
        origins = [.. Names.Select(name => IndexOf(parent?.Grades ?? [], name))];
        foreach (var entry in like?.Table("{ 80 = \"70\" }").Entries ?? [])
        {
            var offered = parent?.Grades ?? throw entry.Error("like names grades of a base, and this file has no base.");
            origins[Find(Names, entry.Key, entry, "this part")] = Find(offered, Name(entry), entry, parent.Name);
        }
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>Every grade starts from one of the base's.</summary>
    public bool AreInherited => !origins.Contains(-1);

    /// <summary>The base's figures, one for each of these grades.</summary>
    public T[]? Inherit<T>(IReadOnlyList<T>? figures) => figures is null ? null : [.. origins.Select(at => figures[at])];

    /// <summary>
    /// The error for a grade that starts from none of the base's, when the file leaves these figures to the base.
    /// </summary>
    public InputException Lacks(IEnumerable<string> figures)
    {
        var grade = Names[Array.IndexOf(origins, -1)];
        return place.Error(
            $"{parent!.Name} has no grade {grade}. Start it from one of {string.Join(", ", parent.Grades)}, as in "
            + $"like = {{ {grade} = \"{parent.Grades[^1]}\" }}, or give these figures too: {string.Join(", ", figures)}.");
    }

    private static List<string> Read(TomlEntry grades)
    {
        if (grades.Items.Count is 0 or > MaxGrades)
        {
            throw grades.Error($"grades lists {grades.Items.Count}, and can list 1 to {MaxGrades}.");
        }

        List<string> names = [];
        foreach (var item in grades.Items)
        {
            var name = Name(item);
            names.Add(IndexOf(names, name) < 0 ? name : throw item.Error($"the grade {name} is given twice."));
        }

        return names;
    }

    private static string Name(TomlEntry entry) =>
        (entry.Value is long number ? number.ToString(CultureInfo.InvariantCulture) : entry.Value as string)
        is { } name && PartForm.IsGradeName(name)
            ? name
            : throw entry.Error(
                $"a grade must be 1 to {PartForm.MaxGradeLength} letters and digits, such as \"7E\", not {entry.Shown}."
                + (entry.Shown.TrimStart('"').StartsWith('-') ? " Leave out the dash." : ""));

    private static int IndexOf(IEnumerable<string> names, string name) =>
        names.ToList().FindIndex(one => one.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static int Find(IReadOnlyList<string> names, string name, TomlEntry entry, string owner) =>
        IndexOf(names, name) is >= 0 and var index
            ? index
            : throw entry.Error($"{owner} has no grade '{TomlEntry.Cut(name)}'. Valid grades: {string.Join(", ", names)}.");
}
