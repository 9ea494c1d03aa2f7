using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using CoSim.Core;

namespace CoSim.Files;

/// <summary>Finds the plugins that a user has named, and loads each once in a process.</summary>
internal static class PluginLoader
{
    public const string Variable = "COSIM_PLUGINS";
    public const char Separator = ':';
    public const string NeverTrimmed = "A plugin is loaded only on the full runtime.";

    private static readonly ConcurrentDictionary<string, Part[]> Loaded = [];

    /// <summary>It is false in a program that was compiled ahead of time.</summary>
    public static bool CanLoad => RuntimeFeature.IsDynamicCodeSupported;

    public static string[] Named(Func<string, string?> variables) =>
        variables(Variable)?.Split(Separator, StringSplitOptions.RemoveEmptyEntries) ?? [];

    /// <summary>
    /// The parts of the user's files, and then each plugin's. No name may be used twice, or be one of the
    /// <paramref name="taken"/>. A part with any other <paramref name="builtIn"/> name is marked as replacing that.
    /// </summary>
    public static Part[] AddTo(
        IReadOnlyList<Part> fromFiles, IEnumerable<string> paths, IEnumerable<string> taken, IEnumerable<string> builtIn)
    {
        List<Part> parts = [.. fromFiles];
        var owners = taken.ToDictionary(name => name, _ => "CoSim itself");
        parts.ForEach(part => owners.Add(part.Name, $"the part file '{part.Files[0].Name}'"));
        foreach (var path in paths.DistinctBy(FullPath))
        {
            foreach (var part in Load(path))
            {
                parts.Add(owners.TryAdd(part.Name, $"the plugin '{path}'")
                    ? part with { ReplacingFile = builtIn.Contains(part.Name) ? Path.GetFileName(path) : null }
                    : throw Refusal(path, $"{owners[part.Name]} already has a part named '{part.Name}'"));
            }
        }

        return [.. parts];
    }

    private static string FullPath(string path) =>
        path.Length > 0 ? UserPath.Full(path) : throw Refusal(path, "its name is empty");

    private static Part[] Load(string path)
    {
        try
        {
            return CanLoad
                ? Loaded.GetOrAdd(FullPath(path), PluginAssembly.Read)
                : throw new InputException("this program was compiled ahead of time");
        }
        catch (InputException failure)
        {
            throw Refusal(path, failure.Message);
        }
    }

    private static InputException Refusal(string path, string cause) =>
        new($"cannot load the plugin '{path}': {cause.ReplaceLineEndings(" ").TrimEnd('.', ' ')}.");
}
