using System.Text.RegularExpressions;

namespace CoSim.Devices;

/// <summary>The usual slips in copying a datasheet by hand. The parser names only the token at which it gave up.</summary>
internal static class TomlSlips
{
    private const string Row = "tRAS = { min = [60, 70], max = 10000 }";

    /// <summary>The first that matches counts. Each sees a line whose texts are empty, and which has no comment.</summary>
    private static readonly (string Pattern, string Cure)[] Slips =
    [
        ("[\u2018\u2019\u201C\u201D]", "use straight quotes (\"), not curly ones"),
        ("[\"']", "a quote is not closed"),
        ("//", "a comment starts with #"),
        (@"^\s*\w+\s*\(\w*\)\s*=", "a symbol has only letters, digits, '_' and '-', so leave out its brackets"),
        (@"[A-Za-z]\s*:", $"write = after a key, as in {Row}"),
        (@"\d,0\d\d\b", "write a number with no comma, as in 10000"),
        (@"\d\s*([pnum\u00B5\u03BC]?s|clk)\b", "a figure with a unit needs quotes, as in \"64 ms\""),
        (@"\d[Kk]\b", "write a number in full, as in 1024 or 10000"),
        (@"[=\[,]\s*[-\u2013\u2014]\s*([,\]}]|$)", "a dash is no figure. Leave out a min or max that the datasheet lacks"),
        (@"[\d\]\0]\s+(min|max|as|not_checked)\s*=|\d\s+\d", $"a comma is missing. A row reads {Row}"),
        (@"=\s*[\d.\0]+\s*,\s*[\d\0]", "put a list in brackets, as in [60, 70]"),
        (@"=\s*(True|False|TRUE|FALSE)\b", "write true or false in lower case"),
        (@"[=\[,]\s*(?!(true|false)\b)\d*[A-Za-z][\w-]*\s*([,\]}]|$)(?<!^\s*\[.*)",
            "put a word in quotes, as in \"dram\" or \"7E\""),
    ];

    /// <summary>
    /// What to do about a mistake that the parser met in the line of that index, and the index of the line to change. Null
    /// if it is none of the usual ones.
    /// </summary>
    public static (int Line, string Cure)? Find(string[] lines, int met)
    {
        // Each text becomes one NUL.
        string[] code = [.. lines.Take(met + 1).Select(line => Regex.Replace(
            line.Length > TomlEntry.MaxTextLength ? "" : line, """("(\\.|[^"\\])*"|'[^']*')|#.*""",
            match => match.Groups[1].Success ? "\0" : ""))];
        if (Array.Find(Slips, slip => Regex.IsMatch(code[^1], slip.Pattern)).Cure is { } cure)
        {
            return (met, cure);
        }

        // The parser reads on into the next row before it misses a bracket.
        static int Open(string line) => line.Count("{[".Contains) - line.Count("}]".Contains);
        var open = Array.FindLastIndex(code, line => Open(line) != 0);
        return open >= 0 && Open(code[open]) > 0 && !Regex.IsMatch(code[open], @"[,{\[]\s*$")
            ? (open, $"a bracket is not closed. A row reads {Row}")
            : null;
    }
}
