namespace CoSim.Cli;

/// <summary>Colour and progress go only to a terminal that takes them, and never under NO_COLOR.</summary>
internal static class Terminal
{
    public static bool ShowsProgress => !Console.IsErrorRedirected && TakesEscapes;

    private static bool TakesEscapes =>
        Environment.GetEnvironmentVariable("NO_COLOR") is null or ""
        && Environment.GetEnvironmentVariable("TERM") is not (null or "" or "dumb");

    /// <summary>
    /// Keeps .NET from putting the terminal in keypad mode, which it does before its first output and never undoes. It
    /// reads TERM only once, so TERM is hidden from it then.
    /// </summary>
    public static void KeepMode()
    {
        if (!(Console.IsInputRedirected && Console.IsOutputRedirected && Console.IsErrorRedirected))
        {
            var kind = Environment.GetEnvironmentVariable("TERM");
            Environment.SetEnvironmentVariable("TERM", null);
            _ = Console.WindowWidth;
            Environment.SetEnvironmentVariable("TERM", kind);
        }
    }

    /// <summary>For the standard output.</summary>
    public static string Paint(string text, bool isGood) =>
        !Console.IsOutputRedirected && TakesEscapes ? $"\e[{(isGood ? 32 : 31)}m{text}\e[0m" : text;
}
