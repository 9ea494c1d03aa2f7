using System.Text.RegularExpressions;
using CoSim.Core;
using CoSim.Files;

namespace CoSim.Simulators;

/// <summary>
/// Explains the modules that a build lacked, if a part file beside the sources or in the current folder has one, or if
/// it is a part's name in the wrong case.
/// </summary>
internal static partial class ForgottenParts
{
    /// <summary>In the words of Icarus, of Verilator and of GHDL.</summary>
    [GeneratedRegex("""
        (Unknown module type: |containing module: '|missing module(/interface)?: '|unit "(?=\w+" not found))(?<name>\w+)
        """)]
    private static partial Regex MissingModule { get; }

    [GeneratedRegex("""^\s*name\s*=\s*["'](?<name>\w+)["']""", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex NameKey { get; }

    /// <summary>Other tools' TOML files have a name too, but not one of these.</summary>
    [GeneratedRegex(@"^\s*(family|base)\s*=", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex FamilyKey { get; }

    public static List<string> Hints(Design design, string diagnostics)
    {
        var missing = MissingModule.Matches(diagnostics).Select(match => match.Groups["name"].Value)
            .Except(design.Fallbacks.Names).ToList();
        var found =
            from folder in missing.Count == 0 ? [] : design.SearchFolders.Prepend(".")
            from file in Directory.GetFiles(folder, "*.toml", new EnumerationOptions()).Order(StringComparer.Ordinal)
            let name = PartIn(file)
            where missing.Contains(name)
            select (Name: name, File: folder == "." ? Path.GetFileName(file) : file);
        return
        [
            .. found.DistinctBy(part => part.Name)
                .Select(part => LogLines.Message($"{part.Name} is in a part file. Add --parts {part.File}")),
            .. missing.Select(name => (Given: name, Module: name.ToLowerInvariant()))
                .Where(one => one.Given != one.Module && IsPart(one.Module, design))
                .Select(one => LogLines.Message($"a part's module is in lower case. Write {one.Module}, not {one.Given}.")),
        ];
    }

    private static bool IsPart(string name, Design design) =>
        design.Fallbacks.Names.Contains(name) || File.Exists(Path.Combine(Installation.Find().Modules, $"{name}.v"));

    private static string? PartIn(string file)
    {
        try
        {
            var text = SpecialFile.IsAt(file) ? "" : PartTextFile.Read(file).Text;
            return FamilyKey.IsMatch(text) ? NameKey.Match(text).Groups["name"].Value.ToLowerInvariant() : null;
        }
        catch (InputException)
        {
            return null;
        }
    }
}
