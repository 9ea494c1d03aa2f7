using System.Text.RegularExpressions;
using CoSim.Files;

namespace CoSim.Simulators;

/// <summary>A Verilog file that a build has read, for those who look for what a simulator would get wrong.</summary>
internal sealed partial class VerilogSource(string path, string text)
{
    private string? code;

    public string Path => path;

    public string Text => text;

    /// <summary>The text with a space for each comment and string. Macros are not expanded.</summary>
    public string Code => code ??= Prose.Replace(text, "${name} ");

    /// <summary>An escaped name is matched too, since it can hold what would start a comment.</summary>
    [GeneratedRegex("""//.*|/\*(?s:.*?)\*/|"(\\(?s:.)|[^"\\\n])*"|(?<name>\\[^\s`]+)""", RegexOptions.ExplicitCapture)]
    private static partial Regex Prose { get; }

    [GeneratedRegex(@"\b(macro)?module\s+((automatic|static)\s+)?\\?(?<name>[\w$]+)", RegexOptions.ExplicitCapture)]
    private static partial Regex Declaration { get; }

    public IEnumerable<string> Modules => Declaration.Matches(Code).Select(match => match.Groups["name"].Value);

    /// <summary>Leaves out a pipe, which the compiler has emptied.</summary>
    public static List<VerilogSource> Read(IEnumerable<string> paths) =>
    [
        .. paths.Select(UserPath.Followed).Distinct().Where(RegularFile.IsAt)
            .Select(file => new VerilogSource(file, File.ReadAllText(file))),
    ];
}
