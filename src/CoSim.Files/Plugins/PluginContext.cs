using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.Loader;
using CoSim.Core;

namespace CoSim.Files;

/// <summary>Gives a plugin its own versions of its dependencies, and CoSim's copy of the device contract.</summary>
[UnconditionalSuppressMessage("Trimming", "IL2026", Justification = PluginLoader.NeverTrimmed)]
internal sealed class PluginContext(string path) : AssemblyLoadContext(path)
{
    private readonly AssemblyDependencyResolver resolver = new(path);

    public static bool IsContract(AssemblyName name) => name.Name == typeof(Part).Assembly.GetName().Name;

    /// <summary>
    /// Loads a copy of the file from memory. A file loaded by its path is mapped, and copying a new build over it would
    /// kill the process.
    /// </summary>
    public Assembly LoadCopy(string file)
    {
        var symbolFile = Path.ChangeExtension(file, ".pdb");
        using var code = File.OpenRead(file);
        using var symbols = File.Exists(symbolFile) ? File.OpenRead(symbolFile) : null;
        return LoadFromStream(code, symbols);
    }

    protected override Assembly? Load(AssemblyName assemblyName) =>
        IsContract(assemblyName) ? typeof(Part).Assembly
        : resolver.ResolveAssemblyToPath(assemblyName) is { } found ? LoadCopy(found)
        : null;

    protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
        resolver.ResolveUnmanagedDllToPath(unmanagedDllName) is { } found ? LoadUnmanagedDllFromPath(found) : 0;
}
