using System.Text;
using System.Text.RegularExpressions;
using CoSim.Core;
using CoSim.Files;

namespace CoSim.Simulators;

/// <summary>The units that VHDL files declare and use. GHDL 2.0 cannot be trusted to find the top one itself.</summary>
internal sealed partial class VhdlSources
{
    private const string Name = @"(\w+|\\[^\\\n]+\\)";
    private const RegexOptions Loose = RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture;
    private const long MaxBytes = 256 << 20;

    private readonly List<(string File, string Code)> files;

    public VhdlSources(IEnumerable<string> paths) =>
        files = [.. paths.Select(path => (path, Prose.Replace(Read(path), " ")))];

    /// <summary>Comments and literals.</summary>
    [GeneratedRegex("""--.*|/\*(?s:.*?)\*/|(?<!\w)'.'|"[^"\n]*" """, Loose | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Prose { get; }

    [GeneratedRegex($@"\bentity\s+(?<name>{Name})\s+is\b(?<rest>(?s:.*?))\b(end|begin)\b", Loose)]
    private static partial Regex Entity { get; }

    [GeneratedRegex($@"\barchitecture\s+(?<name>{Name})\s+of\s+(work\s*\.\s*)?(?<of>{Name})\s+is\b", Loose)]
    private static partial Regex Architecture { get; }

    [GeneratedRegex(@"\bpackage\s+(?<name>\w+)\s+is\b", Loose)]
    private static partial Regex Package { get; }

    [GeneratedRegex($@"\bpackage\s+body\s+(?<name>{Name})\s+is\b", Loose)]
    private static partial Regex PackageBody { get; }

    [GeneratedRegex($@"\bconfiguration\s+(?<name>{Name})\s+of\s+(work\s*\.\s*)?(?<of>{Name})\s+is\b", Loose)]
    private static partial Regex Configuration { get; }

    [GeneratedRegex(
        $@"((?<!\bend\s+)\bcomponent\s+|(:|\buse)\s*(entity|configuration)\s+(work\s*\.\s*)?)(?<name>{Name})", Loose)]
    private static partial Regex Use { get; }

    [GeneratedRegex(@"\bport\b", Loose)]
    private static partial Regex Ports { get; }

    [GeneratedRegex($@"[(;]\s*(constant\s+)?(?<name>{Name})(\s*,\s*(?<name>{Name}))*\s*:(?!=)", Loose)]
    private static partial Regex Declaration { get; }

    [GeneratedRegex(@"\bassert\b|\bseverity\s+(?!note\b|warning\b)\w", Loose)]
    private static partial Regex Check { get; }

    /// <summary>The first file with a statement that can fail a run.</summary>
    public string? FileWithACheck => files.Find(file => Check.IsMatch(file.Code)).File;

    public IEnumerable<string> Packages => All(Package).Select(NameOf);

    public static bool IsVhdl(string path) => Path.GetExtension(path).ToLowerInvariant() is ".vhd" or ".vhdl";

    /// <summary>The file that declares an entity, or null.</summary>
    public string? FileOf(string entity) =>
        files.Find(file => Entity.Matches(file.Code).Any(match => Is(match, "name", entity))).File;

    /// <summary>Whether a component or a unit of the library <c>work</c> has this name.</summary>
    public bool Uses(string name) => All(Use).Any(match => Is(match, "name", name));

    public bool UsesCoSims(string entity) =>
        files.Any(file => Regex.IsMatch(file.Code, $@"\bcosim\s*\.\s*{Regex.Escape(entity)}(?!\w)", Loose));

    /// <summary>In the order of the files. GHDL takes the last.</summary>
    public List<string> ArchitecturesOf(string entity) =>
        [.. All(Architecture).Where(match => Is(match, "of", entity)).Select(NameOf)];

    /// <summary>A line for each body that a later one replaces. GHDL warns only of entities and packages.</summary>
    public IEnumerable<string> HiddenBodies() =>
        from file in files
        from unit in Architecture.Matches(file.Code).Select(one => $"architecture {NameOf(one)} of {one.Groups["of"].Value}")
            .Concat(PackageBody.Matches(file.Code).Select(one => $"body of {NameOf(one)}"))
        group file.File by unit.ToLowerInvariant() into places
        where places.Count() > 1
        select $"the {places.Key} is defined in {places.First()} and again in {places.Last()}, which GHDL takes.";

    /// <summary>Those of an entity, or of the one that a configuration is for.</summary>
    public HashSet<string> GenericsOf(string unit)
    {
        var entity = All(Configuration).FirstOrDefault(match => Is(match, "name", unit))?.Groups["of"].Value ?? unit;
        var names =
            from match in All(Entity)
            where Is(match, "name", entity)
            from declaration in Declaration.Matches(Ports.Split(match.Groups["rest"].Value)[0])
            from name in declaration.Groups["name"].Captures
            select name.Value;
        return new(names, StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>
    /// The top: the entity that nothing uses, or its configuration. Of several, the one with no ports is taken for the
    /// bench.
    /// </summary>
    public string Top()
    {
        var used = All(Use).Select(NameOf).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var unused = All(Entity).Where(entity => !used.Contains(NameOf(entity))).ToList();
        var benches = unused.FindAll(entity => !Ports.IsMatch(entity.Groups["rest"].Value));
        var tops = (benches.Count > 0 ? benches : unused).Select(NameOf).SelectMany(entity =>
            All(Configuration).Where(match => Is(match, "of", entity)).Select(NameOf).DefaultIfEmpty(entity));
        return tops.Distinct(StringComparer.OrdinalIgnoreCase).ToList() switch
        {
            [var top] => top,
            [] => throw new InputException("the sources have no entity that could be the top. Name it with --top."),
            var several => throw new InputException(
                $"the top could be any of {string.Join(", ", several.Take(10))}. Name one with --top."),
        };
    }

    private static string Read(string path) =>
        SpecialFile.IsAt(path) ? throw new InputException($"'{path}' is no regular file, and VHDL is read more than once.")
        : new FileInfo(path).Length > MaxBytes ? throw new InputException($"'{path}' is larger than {MaxBytes >> 20} MB.")
        : File.ReadAllText(path, Encoding.Latin1);

    private static string NameOf(Match match) => match.Groups["name"].Value;

    private static bool Is(Match match, string group, string name) =>
        match.Groups[group].Value.Equals(name, StringComparison.OrdinalIgnoreCase);

    private IEnumerable<Match> All(Regex pattern) => files.SelectMany(file => pattern.Matches(file.Code));
}
