namespace CoSim.Core;

/// <summary>A part file that has been read, or that a client has sent.</summary>
/// <param name="Name">What messages call the file. Nothing is ever opened by it.</param>
/// <param name="Text">TOML.</param>
internal sealed record PartText(string Name, string Text)
{
    public const int MaxBytes = 64 * 1024;
    public const int MaxFiles = 32;
    public const int MaxBytesInAll = 256 * 1024;

    public static string TooLarge => $"it is larger than the limit of {MaxBytes / 1024} KB for a part file";
}
