using CoSim.Core;

namespace CoSim.Files;

/// <summary>
/// Writes a file so that a reader sees the old contents or the new, never a part. A FIFO or a device is written to, and
/// not replaced.
/// </summary>
internal static class AtomicFile
{
    public static void Write(string path, ReadOnlySpan<byte> contents) =>
        Write(path, contents, static (file, bytes) => file.Write(bytes));

    /// <summary>The stream has no buffer.</summary>
    public static void Write<T>(string path, T contents, Action<Stream, T> write)
        where T : allows ref struct
    {
        string? draft = null;
        try
        {
            var target = Target(path);
            if (SpecialFile.IsAt(target))
            {
                using var stream = new FileStream(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, 0);
                write(stream, contents);
                return;
            }

            draft = Path.Combine(Path.GetDirectoryName(target)!, $".cosim-{Guid.NewGuid():N}");
            using (var stream = new FileStream(draft, FileMode.Create, FileAccess.Write, FileShare.Read, 0))
            {
                write(stream, contents);
            }

            File.Move(draft, target, overwrite: true);
        }
        catch (Exception failure) when (FileFailure.Is(failure))
        {
            throw CannotWrite(path, failure);
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    public static InputException CannotWrite(string path, Exception failure) =>
        new($"cannot write '{path}': {FileFailure.Cause(failure)}.");

    /// <summary>
    /// The full path that a write would replace, through any symbolic link. It refuses a path that cannot be a file.
    /// </summary>
    public static string Target(string path)
    {
        if (path.Length == 0)
        {
            throw new InputException("cannot write a file with an empty name.");
        }

        var file = new FileInfo(UserPath.Followed(path));

        // A link such as /dev/stdout can lead to a pipe, which has no path.
        var target = file.LinkTarget is null || SpecialFile.IsAt(path)
            ? file.FullName
            : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        return Directory.Exists(target) ? throw new InputException($"cannot write '{path}': it is a folder.")
            : Directory.Exists(Path.GetDirectoryName(target)) ? target
            : throw new InputException($"cannot write '{path}': its folder does not exist.");
    }
}
