using CoSim.Core;

namespace CoSim.Cli;

/// <summary>What to compile, in terms that both simulators have.</summary>
internal sealed class Design
{
    public List<string> Sources { get; } = [];

    public List<string> IncludeFolders { get; } = [];

    public List<string> Defines { get; } = [];

    /// <summary>Folders that hold a file for each module, read only when the module is used.</summary>
    public List<string> LibraryFolders { get; } = [];

    /// <summary>Files whose modules are never taken for the top.</summary>
    public List<string> LibraryFiles { get; } = [];

    public List<string> LibraryExtensions { get; } = [".v", ".sv"];

    public string? Top { get; init; }

    public WaveFile? Waves { get; init; }

    public IReadOnlyList<string> CompilerArguments { get; init; } = [];

    /// <summary>Where an included file is looked for: the given folders, then beside the sources.</summary>
    public IEnumerable<string> SearchFolders =>
        IncludeFolders.Concat(Sources.Select(source => Path.GetDirectoryName(source) is { Length: > 0 } folder ? folder : ".")).Distinct();

    public void AddSource(string path) => Sources.Add(ExistingFile(path));

    public void AddLibraryFile(string path) => LibraryFiles.Add(ExistingFile(path));

    public void AddIncludeFolder(string path) => IncludeFolders.Add(ExistingFolder(path));

    public void AddLibraryFolder(string path) => LibraryFolders.Add(ExistingFolder(path));

    public void AddDefine(string define) => Defines.Add(
        define.Split('=')[0] is [var first, ..] name && !char.IsAsciiDigit(first) && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '$')
            ? define
            : throw new InputException($"'{define}' is not a valid macro. Use NAME or NAME=VALUE."));

    public static string ExistingFile(string path) =>
        File.Exists(path) ? path
        : Directory.Exists(path) ? throw new InputException($"'{path}' is a folder, not a file.")
        : path.StartsWith('+') ? throw new InputException($"there is no file '{path}'. A plusarg goes after --, a macro after -D and a folder after -I.")
        : throw new InputException($"there is no file '{path}'.");

    private static string ExistingFolder(string path) =>
        Directory.Exists(path) ? path : throw new InputException($"there is no folder '{path}'.");
}
