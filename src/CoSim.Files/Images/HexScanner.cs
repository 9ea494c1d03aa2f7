using CoSim.Core;

namespace CoSim.Files;

/// <summary>Splits <c>$readmemh</c> text into its words and addresses, and knows the line of each.</summary>
internal sealed class HexScanner(string text)
{
    private const int MaxQuoted = 24;

    private int start;
    private int end;
    private int line = 1;

    public ReadOnlySpan<char> Token => text.AsSpan(start, end - start);

    /// <summary>The text of a <c>//</c> comment that follows the token directly, or nothing.</summary>
    public ReadOnlySpan<char> Remark
    {
        get
        {
            var rest = text.AsSpan(end).TrimStart(" \t,;");
            return rest.StartsWith("//") ? RestOfLine(rest[2..]).Trim() : [];
        }
    }

    public bool Next()
    {
        var commas = SkipGap();
        while (end < text.Length && !EndsToken(end))
        {
            end++;
        }

        var found = end > start;
        return found && commas > 1 ? throw Refusal("has an empty cell before it, which could be any word.") : found;
    }

    /// <summary>An error that names the line and the token, and goes on with <paramref name="complaint"/>.</summary>
    public InputException Refusal(string complaint)
    {
        var shown = string.Concat(Token[..Math.Min(Token.Length, MaxQuoted)].ToArray().Select(Printable));
        return new($"line {line}: '{shown}{(Token.Length > MaxQuoted ? "..." : "")}' {complaint}");
    }

    private static char Printable(char letter) => char.IsControl(letter) || char.IsSurrogate(letter) ? '\uFFFD' : letter;

    private static ReadOnlySpan<char> RestOfLine(ReadOnlySpan<char> rest) =>
        rest.IndexOfAny('\r', '\n') is var length and >= 0 ? rest[..length] : rest;

    /// <summary>Spreadsheets quote cells, DOS ends a file with Ctrl-Z, and joined files have a BOM in the middle.</summary>
    private static bool IsGap(char letter) => char.IsWhiteSpace(letter) || letter is ',' or ';' or '"' or '\x1A' or '\uFEFF';

    private bool EndsToken(int at) =>
        IsGap(text[at]) || (text[at] == '@' && at > start) || text.AsSpan(at) is ['#', ..] or ['/', '/' or '*', ..];

    /// <summary>Moves to the next token, and counts the separators between it and what precedes it on its line.</summary>
    private int SkipGap()
    {
        var commas = 0;
        for (start = end; start < text.Length; start = end)
        {
            var rest = text.AsSpan(start);
            if (rest is ['#', ..] or ['/', '/', ..])
            {
                end += RestOfLine(rest).Length;
            }
            else if (rest is ['/', '*', ..])
            {
                end += 2;
                end += rest[2..].IndexOf("*/") is var length and >= 0 ? length + 2 : throw Refusal("is never closed by */.");
            }
            else if (IsGap(rest[0]))
            {
                end += rest is ['\r', '\n', ..] ? 2 : 1;
                commas = rest[0] switch { ',' or ';' => commas + 1, '\r' or '\n' => 0, _ => commas };
            }
            else
            {
                break;
            }

            line += Token.Count('\n') + Token.Count('\r') - Token.Count("\r\n");
        }

        return commas;
    }
}
