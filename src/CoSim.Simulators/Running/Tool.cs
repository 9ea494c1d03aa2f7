using CoSim.Core;

namespace CoSim.Simulators;

/// <summary>A program on the PATH.</summary>
internal sealed record Tool(string Path)
{
    /// <summary>Changes when the tool is replaced or upgraded.</summary>
    public string Stamp
    {
        get
        {
            var file = File.ResolveLinkTarget(Path, returnFinalTarget: true) ?? new FileInfo(Path);
            return $"{file.FullName} {file.LastWriteTimeUtc.Ticks}";
        }
    }

    public static Tool Find(string name, string package) =>
        Search(name)
        ?? throw new InputException($"{name} is not on the PATH. On Debian or Ubuntu: apt-get install {package}");

    public static Tool? Search(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(':')
            .Select(folder => System.IO.Path.GetFullPath(System.IO.Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists) is { } path ? new(path) : null;
}
