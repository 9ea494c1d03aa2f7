namespace CoSim.Files;

/// <summary>Says why a file cannot be used, in words that follow "cannot read 'NAME': " and have no full stop.</summary>
internal static class FileFailure
{
    public const string Missing = "there is no such file";

    /// <summary>.NET refuses an empty name, or one with a NUL, as a bad argument.</summary>
    public static bool Is(Exception failure) =>
        failure is IOException or UnauthorizedAccessException or ArgumentException { ParamName: "path" };

    public static string Reading(string path, Exception failure) => failure switch
    {
        FileNotFoundException or DirectoryNotFoundException or ArgumentException => Missing,
        UnauthorizedAccessException when Directory.Exists(path) => "it is a folder",
        _ => Cause(failure),
    };

    /// <summary>
    /// The cause without the path that ends .NET's own message, since that may be the path of a temporary file.
    /// </summary>
    public static string Cause(Exception failure) =>
        failure is UnauthorizedAccessException ? "permission denied" : failure.Message.Split(" : ")[0].TrimEnd('.');
}
