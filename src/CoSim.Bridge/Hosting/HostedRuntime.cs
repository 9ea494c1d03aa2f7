using System.Runtime.InteropServices;
using CoSim.Core;
using CoSim.Files;

namespace CoSim.Bridge;

/// <summary>The full .NET runtime, which <c>routing.c</c> starts for plugins in place of the built-in one.</summary>
internal static partial class HostedRuntime
{
    /// <summary>The paths of the plugins. It throws if there are any, and this is the built-in runtime.</summary>
    public static string[] Plugins(Func<string, string?> variables) =>
        PluginLoader.Named(variables) is var paths && (paths is [] || PluginLoader.CanLoad) ? paths : throw Missing();

    private static InputException Missing() => new(Marshal.PtrToStringUTF8(WhyDotnetFailed()) is { Length: > 0 } cause
        ? $"a plugin needs the .NET runtime that is installed beside libcosim.so: {cause.TrimEnd('.', '\n')}. "
            + "Install CoSim again, and leave the library in its folder."
        : $"{PluginLoader.Variable} must be set before the process opens its first simulation.");

    [LibraryImport("hosting", EntryPoint = "why_dotnet_failed")]
    private static partial nint WhyDotnetFailed();
}
