using CoSim.Core;
using CoSim.Files;

namespace CoSim.Simulators;

/// <summary>What to compile, in terms that the simulators share.</summary>
internal sealed class Design
{
    private readonly DateTime named = DateTime.UtcNow;

    public List<string> Sources { get; } = [];

    public List<string> IncludeFolders { get; } = [];

    public List<string> Defines { get; private set; } = [];

    /// <summary>Folders that hold a file for each module, read only when the module is used.</summary>
    public List<string> LibraryFolders { get; } = [];

    /// <summary>Files whose modules are never taken for the top.</summary>
    public List<string> LibraryFiles { get; } = [];

    public List<string> LibraryExtensions { get; } = [".v", ".sv"];

    public FallbackModules Fallbacks { get; } = new();

    public string? Top { get; init; }

    public WaveFile? Waves { get; init; }

    public required CompilerArguments CompilerArguments { get; init; }

    /// <summary>How the file of a library's module can end.</summary>
    public IEnumerable<string> ModuleExtensions =>
        LibraryExtensions.Union(CompilerArguments.LibraryExtensions).Where(extension => extension.Length > 0);

    /// <summary>Where includes are looked for after the current folder: the given folders, then the sources'.</summary>
    public IEnumerable<string> SearchFolders => IncludeFolders.Concat(Sources.Select(FolderOf)).Distinct();

    public IEnumerable<string> VhdlFiles =>
        Sources.Concat(LibraryFiles).Concat(CompilerArguments.Files).Where(VhdlSources.IsVhdl);

    public void AddSource(string path) => Sources.Add(ExistingFile(path));

    public void AddLibraryFile(string path) => LibraryFiles.Add(ExistingFile(path));

    public void AddIncludeFolder(string path) => IncludeFolders.Add(ExistingFolder(path));

    public void AddLibraryFolder(string path) => LibraryFolders.Add(ExistingFolder(path));

    public void AddDefine(string define)
    {
        if (!IsIdentifier(define.Split('=')[0]))
        {
            throw new InputException($"'{define}' is not a valid macro. Use NAME or NAME=VALUE.");
        }

        Defines.Add(define);
    }

    /// <summary>The same design with those macros in the place of any that have their names.</summary>
    public Design Defining(IEnumerable<(string Name, string Value)> macros)
    {
        var copy = (Design)MemberwiseClone();
        copy.Defines = [.. Defines];
        foreach (var (name, value) in macros)
        {
            copy.Defines.RemoveAll(define => define.Split('=')[0] == name);
            copy.AddDefine($"{name}={value}");
        }

        return copy;
    }

    /// <summary>For a command that reads the sources many times, and whose rows must all be of one design.</summary>
    public void RefuseEdits(IEnumerable<string> read)
    {
        var files = Sources.Concat(LibraryFiles).Concat(read);
        if (files.FirstOrDefault(file => FileStatus.ChangedSince(named, file)) is { } edited)
        {
            throw new InputException($"run: '{edited}' has changed since the first run, so the others would not match it.");
        }
    }

    public static string ExistingFile(string path)
    {
        if (UserPath.Followed(path) is var file && File.Exists(file))
        {
            return file;
        }

        if (Directory.Exists(path))
        {
            throw new InputException($"'{path}' is a folder, not a file.");
        }

        var hint = path.Split('+') switch
        {
            ["", "define", ..] => " Give a macro with -D.",
            ["", "incdir", ..] => " Give a folder with -I.",
            ["", ..] => " A plusarg goes after --.",
            _ => "",
        };
        throw new InputException($"there is no file '{path}'.{hint}");
    }

    public static bool IsIdentifier(string name) =>
        name.Length > 0
        && !char.IsAsciiDigit(name[0])
        && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '$');

    private static string FolderOf(string file) => Path.GetDirectoryName(file) is { Length: > 0 } folder ? folder : ".";

    private static string ExistingFolder(string path) =>
        UserPath.Followed(path) is var folder && Directory.Exists(folder)
            ? folder
            : throw new InputException($"there is no folder '{path}'.");
}
