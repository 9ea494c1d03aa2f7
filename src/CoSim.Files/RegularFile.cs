namespace CoSim.Files;

/// <summary>A file that can be read again without harm, unlike a <see cref="SpecialFile"/>.</summary>
internal static class RegularFile
{
    public static bool IsAt(string path) => File.Exists(path) && !SpecialFile.IsAt(path);
}
