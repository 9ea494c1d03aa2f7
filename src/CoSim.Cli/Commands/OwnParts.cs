using System.CommandLine;
using CoSim.Core;
using CoSim.Devices;
using CoSim.Files;

namespace CoSim.Cli;

/// <summary>The parts that the user adds to a command.</summary>
internal static class OwnParts
{
    public static Option<string[]> Files { get; } = new("--parts")
    {
        HelpName = "FILE",
        Description = "A TOML file with a part of your own. Can be repeated.",
        Arity = ArgumentArity.OneOrMore,
    };

    public static Option<string[]> Plugins { get; } = new("--plugin")
    {
        HelpName = "DLL",
        Description = "A .NET assembly with parts of your own. Can be repeated.",
        Arity = ArgumentArity.OneOrMore,
    };

    /// <summary>For a command that needs no part, so that a script can give every command the same flags.</summary>
    public static Option<string[]> Unneeded { get; } = new(Files.Name, Plugins.Name) { Arity = Files.Arity, Hidden = true };

    public static bool AreNamed(ParseResult parsed) => FilePaths(parsed).Concat(PluginPaths(parsed)).Any();

    public static Part[] Read(ParseResult parsed) => PluginLoader.AddTo(
        UserParts.Read(FilePaths(parsed).Select(PartTextFile.Read)), PluginPaths(parsed), Catalog.Released, Catalog.Names);

    /// <summary>For the refusal of a name that no part has.</summary>
    public static string Choices(IEnumerable<Part> own) =>
        $"Valid parts: {string.Join(", ", Catalog.Names.Union(own.Select(part => part.Name)))}. "
        + $"A part of your own needs {Files.Name} FILE or {Plugins.Name} DLL.";

    /// <summary>
    /// A part's module for a build of the user's own. It is marked if it replaces a built-in part, since that simulator
    /// may not be told of the part file or the plugin.
    /// </summary>
    public static string Module(Part part) => VerilogModule.Of(part, ReplacesBuiltIn(part));

    /// <inheritdoc cref="Module"/>
    public static string Entity(Part part) => VhdlEntity.Of(part, ReplacesBuiltIn(part));

    /// <summary>The same for a C++ harness's class.</summary>
    public static string Class(Part part) => CppClass.Of(part, ReplacesBuiltIn(part));

    /// <summary>
    /// The parts' files, as a value for <c>COSIM_PARTS</c>. A pipe, or a path with a colon, is replaced by a copy.
    /// </summary>
    public static string FilesForASimulator(IEnumerable<Part> parts) => string.Join(
        PartTextFile.Separator,
        from file in parts.SelectMany(part => part.Files.Take(1))
        select file.Name.Contains(PartTextFile.Separator) || SpecialFile.IsAt(file.Name)
            ? BuildCache.Open().Keep("part.toml", file.Text)
            : file.Name);

    /// <summary>
    /// The plugins, as a value for <c>COSIM_PLUGINS</c>. A plugin finds its dependencies beside it, so a copy will not do.
    /// </summary>
    public static string PluginsForASimulator(ParseResult parsed) =>
        PluginPaths(parsed).FirstOrDefault(path => path.Contains(PluginLoader.Separator)) is { } split
            ? throw new InputException($"{Plugins.Name}: a simulator cannot be given '{split}', since its path has a colon.")
            : string.Join(PluginLoader.Separator, PluginPaths(parsed));

    private static bool ReplacesBuiltIn(Part part) => part.IsUsers && Catalog.Names.Contains(part.Name);

    private static IEnumerable<string> FilePaths(ParseResult parsed) =>
        PartTextFile.Named(Environment.GetEnvironmentVariable).Union(parsed.GetValue(Files) ?? []);

    private static IEnumerable<string> PluginPaths(ParseResult parsed) =>
        PluginLoader.Named(Environment.GetEnvironmentVariable).Union(parsed.GetValue(Plugins) ?? []);
}
