using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace CoSim.Files;

/// <summary>A FIFO, a device or a socket, which .NET cannot tell from a regular file.</summary>
internal static partial class SpecialFile
{
    /// <summary>It follows symbolic links, and is false if there is no such file.</summary>
    public static bool IsAt(string path) => FileStatus.Of(path) is { IsFolderOrRegular: false };

    /// <summary>Opening a FIFO waits for a reader. This gives an invalid handle instead.</summary>
    public static SafeFileHandle OpenIfRead(string path)
    {
        const int WriteOnly = 1, NonBlocking = 0x800;
        return new(Open(path, WriteOnly | NonBlocking), ownsHandle: true);
    }

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);
}
