using System.Text.RegularExpressions;

namespace CoSim.Simulators;

/// <summary>Turns one line of a user's text into a comment that no tool acts on.</summary>
internal static partial class VerilogComment
{
    /// <summary>Tools obey a comment that starts with their name, and a final backslash can swallow the next line.</summary>
    public static string Of(string text) => Active().IsMatch(text) ? $"// \"{text}\"" : $"// {text}";

    [GeneratedRegex(@"^\s*(verilator|synopsys|synthesis|cadence|pragma|ambit)|\\\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex Active();
}
