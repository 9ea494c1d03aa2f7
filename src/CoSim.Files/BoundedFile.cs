namespace CoSim.Files;

/// <summary>Reads a user's file whole, but no further than a limit.</summary>
internal static class BoundedFile
{
    /// <summary>Null if it is larger. A pipe has no length to ask for, so bytes are counted as they come.</summary>
    public static MemoryStream? Read(string path, int maxBytes)
    {
        using var file = File.OpenRead(UserPath.Followed(path));
        var length = file.CanSeek ? file.Length : 0;
        if (length > maxBytes)
        {
            return null;
        }

        var (contents, block) = (new MemoryStream((int)length), new byte[1 << 16]);
        for (int count; (count = file.Read(block)) > 0; contents.Write(block, 0, count))
        {
            if (contents.Length + count > maxBytes)
            {
                return null;
            }
        }

        contents.Position = 0;
        return contents;
    }

    /// <summary>UTF-8, unless a byte order mark says otherwise. Null if it is larger.</summary>
    public static string? ReadText(string path, int maxBytes) =>
        Read(path, maxBytes) is { } contents ? new StreamReader(contents).ReadToEnd() : null;
}
