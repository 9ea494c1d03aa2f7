using System.Runtime.InteropServices;

namespace CoSim.Files;

/// <summary>What Linux knows of a file and .NET does not tell. It is <c>struct statx</c> in C.</summary>
[StructLayout(LayoutKind.Explicit, Size = 256)]
internal readonly partial struct FileStatus
{
    [FieldOffset(28)]
    private readonly ushort mode;

    [FieldOffset(96)]
    private readonly long changedSeconds;

    [FieldOffset(104)]
    private readonly uint changedNanoseconds;

    public bool IsFolderOrRegular => mode >> 12 is 4 or 8;

    private DateTime Changed =>
        DateTime.UnixEpoch.AddSeconds(changedSeconds).AddTicks(changedNanoseconds / TimeSpan.NanosecondsPerTick);

    /// <summary>It follows symbolic links, and is null if there is no such file.</summary>
    public static FileStatus? Of(string path)
    {
        const int CurrentFolder = -100, WantsType = 1, WantsChangeTime = 0x80;
        return OperatingSystem.IsLinux() && Statx(CurrentFolder, path, 0, WantsType | WantsChangeTime, out var status) == 0
            ? status
            : null;
    }

    /// <summary>
    /// Whether a file was written or put in place after that time. Its time of writing would not tell, since <c>mv</c> and
    /// <c>cp -p</c> keep an old one. A time in the future is that of a file server whose clock is fast.
    /// </summary>
    public static bool ChangedSince(DateTime time, string path) =>
        Of(path) is { IsFolderOrRegular: true, Changed: var changed } && changed > time && changed <= DateTime.UtcNow;

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Statx(int folder, string path, int flags, int mask, out FileStatus status);
}
