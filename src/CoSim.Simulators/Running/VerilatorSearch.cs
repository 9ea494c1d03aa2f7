namespace CoSim.Simulators;

/// <summary>
/// Makes Verilator find the files that Icarus finds. It has one list of folders for sources, includes and modules, and
/// tries the current folder last. So a file of the same name in any folder could take the place of the one that was named.
/// </summary>
internal static class VerilatorSearch
{
    /// <summary>
    /// The arguments that go before all other folders, so that sources and includes are found in the current folder first.
    /// If a file there would hide a library's module, a file in <paramref name="forwards"/> that includes the module is
    /// found sooner still.
    /// </summary>
    public static string[] Arguments(Design design, string parts, string fallbacks, string forwards)
    {
        string[] libraries = [.. design.CompilerArguments.Folders, parts, .. design.LibraryFolders, fallbacks];
        string[] searched = [".", .. design.SearchFolders];
        string[] extensions = [.. design.ModuleExtensions];
        var modules =
            from library in libraries.Where(Directory.Exists)
            from extension in extensions
            from file in Directory.EnumerateFiles(library, $"*{extension}")
            select (Name: Path.GetFileName(file)[..^extension.Length], File: file, IsFallback: library == fallbacks);

        Directory.CreateDirectory(forwards);
        foreach (var (name, file, isFallback) in modules.Where(one => one.Name.Length > 0).DistinctBy(one => one.Name))
        {
            var rivals =
                from folder in searched
                from extension in extensions.Prepend("")
                select Path.Combine(folder, name + extension);
            if (rivals.FirstOrDefault(File.Exists) is { } rival && Path.GetFullPath(rival) != Path.GetFullPath(file)
                && !(isFallback && MayDeclare(design, rival, name)))
            {
                File.WriteAllText(Path.Combine(forwards, name), $"`include \"{file}\"\n");
            }
        }

        return ["-y", forwards, "-I."];
    }

    /// <summary>
    /// Whether a file that is named like a module may really declare it, and is not a bench or a program of that name. A
    /// source does not count, since it is read before any module is sought.
    /// </summary>
    private static bool MayDeclare(Design design, string file, string module) =>
        !design.Sources.Select(Path.GetFullPath).Contains(Path.GetFullPath(file))
        && new VerilogSource(file, File.ReadAllText(file)) is var source
        && (source.Modules.Contains(module) || source.Code.Contains("`include", StringComparison.Ordinal));
}
