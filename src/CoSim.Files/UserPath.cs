using System.Runtime.InteropServices;

namespace CoSim.Files;

/// <summary>
/// .NET drops <c>link/..</c> from a path as text, where the shell and the simulators go up from the folder that the link
/// leads to. A user's path must name the same file for all of them.
/// </summary>
internal static partial class UserPath
{
    /// <summary>The path itself, unless .NET would take it for another file.</summary>
    public static string Followed(string path)
    {
        var up = $"{path}/".LastIndexOf("/../", StringComparison.Ordinal);
        if (up < 0 || path.Contains('\0') || !OperatingSystem.IsLinux())
        {
            return path;
        }

        var (head, tail) = (path[..(up + 3)], path[(up + 3)..]);
        return WithoutLinks(head) is var real && real != WithoutLinks(Path.GetFullPath(head)) && real != head
            ? real + tail
            : path;
    }

    /// <summary>The path from the root. Text that can be no path is left as it is, for its reader to refuse.</summary>
    public static string Full(string path) =>
        path.Length == 0 || path.Contains('\0') ? path : Path.GetFullPath(Followed(path));

    /// <summary>The full path with its symbolic links resolved, or the same path if nothing is there.</summary>
    public static string WithoutLinks(string path) => RealPath(path, 0) ?? path;

    [LibraryImport("libc", EntryPoint = "realpath", StringMarshalling = StringMarshalling.Utf8)]
    private static partial string? RealPath(string path, nint buffer);
}
