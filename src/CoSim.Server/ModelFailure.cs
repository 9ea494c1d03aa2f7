using System.Diagnostics;
using System.Runtime.Loader;

namespace CoSim.Server;

/// <summary>Puts what a model threw in one line, with the place in a plugin that its author should look at.</summary>
internal static class ModelFailure
{
    public static string Describe(Exception failure)
    {
        var frame = new StackTrace(failure, fNeedFileInfo: true).GetFrames().FirstOrDefault(IsInPlugin);
        return $"{failure.GetType().Name}{(frame is null ? "" : $" {Place(frame)}")}: {failure.Message}";
    }

    private static bool IsInPlugin(StackFrame frame) => frame.GetMethod()?.DeclaringType is { } type
        && AssemblyLoadContext.GetLoadContext(type.Assembly) != AssemblyLoadContext.Default;

    /// <summary>A client sees this, so it gets no folder.</summary>
    private static string Place(StackFrame frame) => frame.GetFileName() is { } file
        ? $"at {Path.GetFileName(file)}:{frame.GetFileLineNumber()}"
        : $"in {frame.GetMethod()!.DeclaringType!.Name}.{frame.GetMethod()!.Name}";
}
