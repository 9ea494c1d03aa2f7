namespace CoSim.Simulators;

/// <summary>
/// Icarus keeps each VHDL package in a folder under the current one, and no flag moves that. A file that comes before its
/// package would get that of an earlier build.
/// </summary>
internal static class IcarusVhdlPackages
{
    private const string Folder = "ivl_vhdl_work";

    /// <summary>The builds of <c>--vary</c> share the folder.</summary>
    private static readonly Lock Turn = new();

    /// <summary>Compiles without the old copies of the design's packages. Returns the other packages there.</summary>
    public static List<string> Around(Design design, Action compile)
    {
        if (!design.VhdlFiles.Any())
        {
            compile();
            return [];
        }

        var own = new VhdlSources(design.VhdlFiles).Packages.ToHashSet(StringComparer.OrdinalIgnoreCase);
        lock (Turn)
        {
            var kept = (Directory.Exists(Folder) ? Directory.GetFiles(Folder, "*.pkg") : [])
                .ToLookup(file => own.Contains(Path.GetFileNameWithoutExtension(file)));
            kept[true].ToList().ForEach(File.Delete);
            compile();
            return [.. kept[false]];
        }
    }
}
