using System.Text.RegularExpressions;
using CoSim.Core;
using CoSim.Files;

namespace CoSim.Simulators;

/// <summary>
/// The modules that a simulator looks for last, so that they never take the place of a design's own: those of CoSim's later
/// parts, and those of the user's parts.
/// </summary>
internal sealed partial class FallbackModules
{
    private readonly SortedDictionary<string, string> texts = new(StringComparer.Ordinal);

    public List<Part> OwnParts { get; } = [];

    public IEnumerable<string> Names => texts.Keys;

    public IEnumerable<string> Recipe => texts.Values;

    /// <summary>Comments and strings are matched only so that they are passed over.</summary>
    [GeneratedRegex(
        """//.*|/\*(?s:.*?)\*/|"(\\.|[^"\\\n])*"|\b(macro)?module\s+((automatic|static)\s+)?\\?(?<name>[\w$]+)""",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Declaration { get; }

    /// <summary>Where <see cref="Write"/> puts them, in the folder of a build.</summary>
    public static string FolderIn(string build) => Path.Combine(build, "fallbacks");

    public static IEnumerable<string> DeclaredIn(string verilog) =>
        Declaration.Matches(verilog).Select(match => match.Groups["name"].Value).Where(name => name.Length > 0);

    /// <summary>A user's part wins over one of CoSim's, whichever is added first.</summary>
    public void Add(Part part)
    {
        texts[part.Name] = VerilogModule.Of(part);
        OwnParts.Add(part);
    }

    public void AddLaterParts(Installation cosim)
    {
        foreach (var name in cosim.LaterParts)
        {
            texts.TryAdd(name, File.ReadAllText(Path.Combine(cosim.LaterModule(name), $"{name}.v")));
        }
    }

    public void Write(string build)
    {
        var folder = Directory.CreateDirectory(FolderIn(build)).FullName;
        foreach (var (name, text) in texts)
        {
            File.WriteAllText(Path.Combine(folder, $"{name}.v"), text);
        }
    }

    /// <summary>
    /// A line for each part that gave way to a module in the files that a build has <paramref name="read"/>. A saved copy of
    /// the part's own module is still that part.
    /// </summary>
    public IEnumerable<string> Displaced(string build, IReadOnlyList<string> read)
    {
        var unused = Names.Where(name => !read.Contains(Path.Combine(FolderIn(build), $"{name}.v"))).ToHashSet();
        var rivals =
            from file in read.Distinct()
            where Path.GetExtension(file) is not (".h" or ".hpp") && RegularFile.IsAt(file)
            let text = File.ReadAllText(file)
            where unused.Any(name => text.Contains(name, StringComparison.Ordinal))
            from name in DeclaredIn(text)
            where unused.Contains(name) && !VerilogModule.IsIn(text, name)
            select (Name: name, File: file);
        return rivals.DistinctBy(rival => rival.Name).Select(rival => LogLines.Message(
            $"your own module {rival.Name}, in {rival.File}, took the place of CoSim's part. Nothing checked its pins."));
    }
}
