using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace CoSim.Files;

/// <summary>A FIFO, a device or a socket, which .NET cannot tell from a regular file.</summary>
internal static partial class SpecialFile
{
    /// <summary>It follows symbolic links, and is false if there is no such file.</summary>
    public static bool IsAt(string path)
    {
        const int CurrentFolder = -100, WantsType = 1, ModeIndex = 14, TypeShift = 12, Folder = 4, Regular = 8;
        Span<ushort> status = stackalloc ushort[128];
        return OperatingSystem.IsLinux() && Statx(CurrentFolder, path, 0, WantsType, status) == 0
            && status[ModeIndex] >> TypeShift is not (Folder or Regular);
    }

    /// <summary>Opening a FIFO waits for a reader. This gives an invalid handle instead.</summary>
    public static SafeFileHandle OpenIfRead(string path)
    {
        const int WriteOnly = 1, NonBlocking = 0x800;
        return new(Open(path, WriteOnly | NonBlocking), ownsHandle: true);
    }

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Statx(int folder, string path, int flags, int mask, Span<ushort> status);

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);
}
