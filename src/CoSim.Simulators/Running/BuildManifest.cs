using System.Text;
using System.Text.RegularExpressions;
using CoSim.Files;

namespace CoSim.Simulators;

/// <summary>Which files went into a build, and whether they have changed. Each line is a digest and a path.</summary>
internal sealed partial class BuildManifest(string path)
{
    private const string Absent = "-";

    public bool IsCurrent() =>
        File.Exists(path) && File.ReadLines(path).All(line => line == Fingerprint(line.Split(' ', 2)[^1]));

    public void Delete() => File.Delete(path);

    /// <summary>
    /// Writes nothing if a file was edited during the build, since the program may hold its old text. Nor if one is a pipe,
    /// or if modules are found by any case of their names, since then no list can tell what would change the build.
    /// </summary>
    public void Record(List<string> read, Design design, DateTime started)
    {
        var inputs = WithRivals(read, design);
        if (inputs.Any(SpecialFile.IsAt)
            || design.CompilerArguments.Expanded.Any(word => word.StartsWith("+libdir-nocase+", StringComparison.Ordinal)))
        {
            return;
        }

        var fingerprints = string.Concat(inputs.Select(input => Fingerprint(input) + '\n'));
        if (!inputs.Any(input => FileStatus.ChangedSince(started, input)))
        {
            AtomicFile.Write(path, Encoding.UTF8.GetBytes(fingerprints));
        }
    }

    /// <summary>
    /// The files that were read, and the paths at which a new file would be found in place of one of them, with any of a
    /// module's extensions.
    /// </summary>
    private static List<string> WithRivals(List<string> read, Design design)
    {
        string[] folders = [".", .. design.SearchFolders, .. design.LibraryFolders, .. design.CompilerArguments.Folders];
        string[] extensions = [.. design.ModuleExtensions];
        var included = IncludedNames(read, design);
        var names =
            from file in read.Except(design.Sources.Where(source => !included.Contains(Path.GetFileName(source))))
            from folder in folders.Where(folder => folder.Length > 0)
            from name in NamesIn(folder, file)
            from spelling in Spellings(name, extensions)
            select spelling;
        names = names.Concat(design.Fallbacks.Names.SelectMany(name => Spellings($"{name}.v", extensions)));

        // With -grelative-include or --relative-includes, the folder of the file that includes it comes first.
        var isRelative = design.CompilerArguments.Words.Any(one => one.Contains("relative-inc", StringComparison.Ordinal));
        var includers = isRelative ? read.Select(file => Path.GetDirectoryName(file) ?? "") : [];
        string[] places = [.. folders.Union(includers)];
        var rivals = names.Distinct().SelectMany(name => places.Select(folder => Path.Combine(folder, name)));
        return [.. read.Union(rivals)];
    }

    /// <summary>The file names that an <c>`include</c> may give, by itself or through a macro.</summary>
    private static HashSet<string> IncludedNames(List<string> read, Design design) =>
    [
        .. read.Select(UserPath.Followed).Distinct().Where(RegularFile.IsAt).SelectMany(File.ReadLines)
            .Where(line => line.Contains('`', StringComparison.Ordinal)).Concat(design.Defines)
            .SelectMany(line => QuotedName().Matches(line), (_, quoted) => quoted.Value),
    ];

    [GeneratedRegex("""(?<=["/])[^"/`]+(?=`?")""")]
    private static partial Regex QuotedName();

    /// <summary>What the sources can have called a file, if it was found through this folder.</summary>
    private static IEnumerable<string> NamesIn(string folder, string file)
    {
        var prefix = $"{folder.TrimEnd('/')}/";
        if (file.StartsWith(prefix, StringComparison.Ordinal))
        {
            yield return file[prefix.Length..].TrimStart('/');
        }

        if (Path.GetRelativePath(folder, file) is var name && !name.StartsWith("..", StringComparison.Ordinal))
        {
            yield return name;
        }
    }

    private static IEnumerable<string> Spellings(string name, string[] extensions) =>
        extensions.Where(extension => !name.Contains('/') && name.EndsWith(extension, StringComparison.Ordinal))
            .SelectMany(own => extensions.Select(extension => name[..^own.Length] + extension)).Append(name);

    private static string Fingerprint(string input)
    {
        using var file = UserPath.Followed(input) is var real && File.Exists(real) ? File.OpenRead(real) : null;
        return $"{(file is null ? Absent : Digest.Of(file))} {input}";
    }
}
