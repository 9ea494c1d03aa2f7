namespace CoSim.Cli;

internal static class ShellWord
{
    /// <summary>A path as one word that a shell leaves alone. Make expands a leading ~ even in quotes.</summary>
    public static string Quote(string path) =>
        path.StartsWith('~') ? Quote($"./{path}")
        : Installation.IsPlain(path) ? path
        : $"'{path.Replace("'", @"'\''")}'";
}
