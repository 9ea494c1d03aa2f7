using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.Loader;

namespace CoSim.Files;

/// <summary>Puts what a model threw in one line, with the place in a plugin that its author should look at.</summary>
[UnconditionalSuppressMessage("Trimming", "IL2026", Justification = PluginLoader.NeverTrimmed)]
internal static class ModelFailure
{
    public static string Describe(Exception failure) =>
        $"{failure.GetType().Name}{(PluginFrame(failure) is { } frame ? $" {Place(frame)}" : "")}: {failure.Message}";

    public static bool IsInPlugin(Exception failure) => PluginFrame(failure) is not null;

    private static StackFrame? PluginFrame(Exception failure) => !PluginLoader.CanLoad ? null
        : new StackTrace(failure, fNeedFileInfo: true).GetFrames().FirstOrDefault(frame =>
            frame.GetMethod()?.DeclaringType is { } type
            && AssemblyLoadContext.GetLoadContext(type.Assembly) is PluginContext);

    /// <summary>The file and line of a frame. The folder is left out, since a server sends this to its clients.</summary>
    private static string Place(StackFrame frame) => frame.GetFileName() is { } file
        ? $"at {Path.GetFileName(file)}:{frame.GetFileLineNumber()}"
        : $"in {frame.GetMethod()!.DeclaringType!.Name}.{frame.GetMethod()!.Name}";
}
