namespace CoSim.Cli;

internal static class ShellWord
{
    /// <summary>A path as one word that a shell leaves alone.</summary>
    public static string Quote(string path) =>
        Installation.IsPlain(path) && !path.StartsWith('~') ? path : $"'{path.Replace("'", @"'\''")}'";
}
