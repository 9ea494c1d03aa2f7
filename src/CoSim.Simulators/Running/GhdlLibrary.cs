using CoSim.Core;
using CoSim.Files;

namespace CoSim.Simulators;

/// <summary>The VHDL library <c>cosim</c>. The cache keeps one for each GHDL and set of parts.</summary>
internal sealed class GhdlLibrary(Installation cosim, Tool ghdl, ChildProcesses processes)
{
    private const string Glue = "ghdl.so";

    /// <summary>GHDL 2.0 crashes on a longer path in a VHPIDIRECT attribute.</summary>
    private const int MaxPathBytes = 32;

    public static Tool FindGhdl() => Tool.Find("ghdl", "ghdl-mcode");

    /// <summary>The text of each entity by its part's name. One of the user's <paramref name="own"/> wins.</summary>
    public SortedDictionary<string, string> Entities(IEnumerable<(string Part, string Text)> own)
    {
        var entities = new SortedDictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (part, text) in own)
        {
            entities[part] = text;
        }

        foreach (var file in Directory.EnumerateFiles(Path.Combine(cosim.Root, "vhdl"), "*.vhd"))
        {
            entities.TryAdd(Path.GetFileNameWithoutExtension(file), File.ReadAllText(file));
        }

        return entities;
    }

    /// <summary>The argument that lets GHDL find the library, in VHDL-93 and VHDL-2008.</summary>
    public string Argument(IEnumerable<string> entities)
    {
        var bridge = File.ReadAllText(cosim.Glue("cosim_bridge.vhd"))
            .Replace($"VHPIDIRECT {Glue}", $"VHPIDIRECT {ShortPath()}", StringComparison.Ordinal);
        string[] texts = [bridge, File.ReadAllText(cosim.Glue("cosim_tasks.vhd")), .. entities];
        var source = BuildCache.Open().Keep("cosim.vhd", string.Join('\n', texts));
        var folder = Path.Combine(Path.GetDirectoryName(source)!, Digest.Of([ghdl.Stamp]));
        if (!Directory.Exists(folder))
        {
            Analyse(source, folder);
        }

        return $"-P{folder}";
    }

    private void Analyse(string source, string folder)
    {
        if (!processes.Ask(ghdl, ["--version"]).Text.Contains("mcode", StringComparison.Ordinal))
        {
            throw new InputException(
                $"{ghdl.Path} is not GHDL with its mcode back end. On Debian or Ubuntu: apt-get install ghdl-mcode");
        }

        var draft = Directory.CreateDirectory($"{folder}-{Guid.NewGuid():N}");
        try
        {
            foreach (var standard in Ghdl.Standards)
            {
                processes.Compile(ghdl, ["-a", standard, "--work=cosim", $"--workdir={draft.FullName}", source]);
            }

            Directory.Move(draft.FullName, folder);
        }
        catch (IOException) when (Directory.Exists(folder))
        {
            // Another run has made the library meanwhile.
        }
        finally
        {
            if (Directory.Exists(draft.FullName))
            {
                draft.Delete(recursive: true);
            }
        }
    }

    /// <summary>The glue's own path if GHDL can take it, or else one through a link in the user's private folder.</summary>
    private string ShortPath()
    {
        var path = Path.Combine(cosim.Root, Glue);
        if (!File.Exists(path))
        {
            throw new InputException($"{Glue} is missing from {cosim.Root}. Install CoSim again.");
        }

        if (path.Length <= MaxPathBytes && System.Text.Ascii.IsValid(path) && Installation.IsPlain(path))
        {
            return path;
        }

        var folder = BuildCache.ShortFolder();
        var letters = MaxPathBytes - $"{folder}//{Glue}".Length;
        var links = Enumerable.Range(0, 100).Select(attempt => Digest.Of([cosim.Root, $"{attempt}"])[..letters]);
        return links.Select(name => Path.Combine(folder, name)).FirstOrDefault(LeadsHere) is { } link
            ? Path.Combine(link, Glue)
            : throw new InputException($"GHDL needs a short path to CoSim, and no link can be made in {folder}.");
    }

    private bool LeadsHere(string link)
    {
        try
        {
            Directory.CreateSymbolicLink(link, cosim.Root);
        }
        catch (Exception failure) when (FileFailure.Is(failure))
        {
            // It is there already, for this copy of CoSim or for another.
        }

        return new FileInfo(link).LinkTarget == cosim.Root;
    }
}
