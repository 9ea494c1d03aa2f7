namespace CoSim.Core;

/// <summary>A part file that has been read, or that a client has sent.</summary>
/// <param name="Name">What messages call the file. Nothing is ever opened by it.</param>
/// <param name="Text">TOML.</param>
[Experimental(Unsettled.Id)]
public sealed record PartText(string Name, string Text)
{
    /// <summary>The largest file.</summary>
    public const int MaxBytes = 64 * 1024;

    /// <summary>The most files in one run.</summary>
    public const int MaxFiles = 32;

    /// <summary>The most that they can have together.</summary>
    public const int MaxBytesInAll = 256 * 1024;

    /// <summary>Why a file of more than <see cref="MaxBytes"/> is refused.</summary>
    public static string TooLarge => $"it is larger than the limit of {MaxBytes / 1024} KB for a part file";
}
