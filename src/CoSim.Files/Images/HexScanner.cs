using CoSim.Core;

namespace CoSim.Files;

/// <summary>
/// Splits <c>$readmemh</c> text into its words and addresses, and knows the line of each. It holds only a window of the
/// text, and several can read one file at once.
/// </summary>
internal sealed class HexScanner(StreamReader reader)
{
    private const int MaxToken = 4096;

    /// <summary>Enough characters for a token and the comment after it.</summary>
    private const int Lookahead = 2 * MaxToken;

    private readonly Stream file = reader.BaseStream;
    private readonly char[] text = new char[4 * Lookahead];
    private long position;
    private bool hasAll;
    private int length;
    private int start;
    private int end;

    public long Line { get; private set; } = 1;

    public ReadOnlySpan<char> Token => text.AsSpan(start, end - start);

    /// <summary>The text of a <c>//</c> comment that follows the token directly, or nothing.</summary>
    public ReadOnlySpan<char> Remark => Rest is not ['\n', ..] && Rest.TrimStart(" \t,;") is ['/', '/', .. var remark]
        ? RestOfLine(remark).Trim()
        : [];

    private ReadOnlySpan<char> Rest => text.AsSpan(end, length - end);

    /// <summary>The reader follows a BOM, which is how PowerShell's UTF-16 is told from UTF-8.</summary>
    public static HexScanner Of(Stream file) => new(new(file, bufferSize: Lookahead, leaveOpen: true));

    public bool Next()
    {
        // A fast path for a dump, which has only a line end between two words.
        var isNextLine = length - end > Lookahead && text[end] == '\n' && char.IsAsciiLetterOrDigit(text[end + 1]);
        (end, Line) = isNextLine ? (end + 1, Line + 1) : (end, Line);
        var commas = isNextLine ? 0 : SkipGap();
        var rest = Rest;
        var count = Math.Min(1, rest.Length);
        while (count < rest.Length && (rest[count] is >= '0' and <= 'z' and not (';' or '@') || !EndsToken(rest[count..])))
        {
            count++;
        }

        (start, end) = (end, end + count);
        return count > MaxToken
            ? throw Refusal($"is longer than {MaxToken} characters. Separate the words, or name raw binary .bin.")
            : count > 0 && commas > 1 ? throw Refusal("has an empty cell before it, which could be any word.")
            : count > 0;
    }

    /// <summary>An error that names the line and the token, and goes on with <paramref name="complaint"/>.</summary>
    public InputException Refusal(string complaint) => TextMistake.At(Line, Token, complaint);

    private static ReadOnlySpan<char> RestOfLine(ReadOnlySpan<char> rest) =>
        rest.IndexOfAny('\r', '\n') is var length and >= 0 ? rest[..length] : rest;

    /// <summary>Spreadsheets quote cells, DOS ends a file with Ctrl-Z, and joined files have a BOM in the middle.</summary>
    private static bool IsGap(char letter) => char.IsWhiteSpace(letter) || letter is ',' or ';' or '"' or '\x1A' or '\uFEFF';

    private static bool EndsToken(ReadOnlySpan<char> rest) =>
        rest[0] == '\n' || IsGap(rest[0]) || rest is ['@' or '#', ..] or ['/', '/' or '*', ..];

    /// <summary>Moves to the next token, and counts the separators between it and what precedes it on its line.</summary>
    private int SkipGap()
    {
        for (var commas = 0; ;)
        {
            switch (Ahead())
            {
                case ['\r' or '\n', ..]:
                    SkipCharacter();
                    commas = 0;
                    break;
                case ['#', ..] or ['/', '/', ..]:
                    while (RestOfLine(Ahead()).Length is var count and > 0)
                    {
                        end += count;
                    }

                    break;
                case ['/', '*', ..]:
                    SkipBlockComment();
                    break;
                case [var letter, ..] when IsGap(letter):
                    end++;
                    commas += letter is ',' or ';' ? 1 : 0;
                    break;
                default:
                    return commas;
            }
        }
    }

    private void SkipBlockComment()
    {
        var opened = Line;
        for (end += 2; Ahead() is not ['*', '/', ..]; SkipCharacter())
        {
            if (end == length)
            {
                throw new InputException($"line {opened}: '/*' is never closed by */.");
            }
        }

        end += 2;
    }

    private void SkipCharacter()
    {
        Line += text[end] is '\r' or '\n' ? 1 : 0;
        end += Rest is ['\r', '\n', ..] ? 2 : 1;
    }

    /// <summary>The text after the token: all of it, or at least <see cref="Lookahead"/> characters.</summary>
    private ReadOnlySpan<char> Ahead()
    {
        if (length - end < Lookahead && !hasAll)
        {
            Refill();
        }

        return Rest;
    }

    private void Refill()
    {
        Rest.CopyTo(text);
        (length, end, file.Position) = (length - end, 0, position);
        length += reader.ReadBlock(text.AsSpan(length));
        (hasAll, position) = (length < text.Length, file.Position);
    }
}
