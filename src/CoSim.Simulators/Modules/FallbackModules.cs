using CoSim.Core;
using CoSim.Files;

namespace CoSim.Simulators;

/// <summary>
/// The modules that a simulator looks for last, so that they never take the place of a design's own: those of CoSim's later
/// parts, and those of the user's parts.
/// </summary>
internal sealed class FallbackModules
{
    private readonly SortedDictionary<string, string> texts = new(StringComparer.Ordinal);

    /// <summary>The parts of 0.2.0 are no fallbacks, but a module in a source takes their place too.</summary>
    private readonly List<string> released = [];

    public List<Part> OwnParts { get; } = [];

    public IEnumerable<string> Names => texts.Keys;

    public IEnumerable<string> Recipe => texts.Values;

    /// <summary>Where <see cref="Write"/> puts them, in the folder of a build.</summary>
    public static string FolderIn(string build) => Path.Combine(build, "fallbacks");

    /// <summary>A user's part wins over one of CoSim's, whichever is added first.</summary>
    public void Add(Part part)
    {
        texts[part.Name] = VerilogModule.Of(part);
        OwnParts.Add(part);
    }

    public void AddLaterParts(Installation cosim)
    {
        released.AddRange(Directory.GetFiles(cosim.Modules, "*.v").Select(file => Path.GetFileNameWithoutExtension(file)));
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
    public IEnumerable<string> Displaced(string build, IReadOnlyList<VerilogSource> read)
    {
        var unused = Names.Where(name => !read.Any(file => file.Path == Path.Combine(FolderIn(build), $"{name}.v")))
            .Concat(released).ToHashSet();
        var rivals =
            from file in read
            from name in file.Modules
            where unused.Contains(name) && !VerilogModule.IsIn(file.Text, name)
            select (Name: name, File: file.Path);
        return rivals.DistinctBy(rival => rival.Name).Select(rival => LogLines.Message(
            $"your own module {rival.Name}, in {rival.File}, took the place of CoSim's part. Nothing checked its pins."));
    }
}
