namespace CoSim.Core;

internal static class Product
{
    /// <summary>Follows the version in the module of a user's part that has a built-in part's name.</summary>
    public const string OwnPartMark = "+own";

    /// <summary>One number covers the command, the library and the Verilog modules.</summary>
    public static Version Version { get; } = Version.Parse(typeof(Product).Assembly.GetName().Version!.ToString(3));
}

/// <summary>How a run ends, with or without <c>cosim run</c>.</summary>
internal enum ExitStatus
{
    Clean = 0,

    /// <summary>A violation or a failed bench.</summary>
    Failed = 1,

    /// <summary>Bad usage, a compile error or a lost server.</summary>
    Error = 2,

    Interrupted = 130,
}
