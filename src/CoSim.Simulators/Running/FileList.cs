using System.Text.RegularExpressions;
using CoSim.Core;
using CoSim.Files;

namespace CoSim.Simulators;

/// <summary>
/// Reads a <c>-f</c> list. The two simulators disagree on quoting, comments and options in these, so neither is
/// given the list itself.
/// </summary>
internal sealed partial class FileList(string listPath, bool isListRelative, Design design, int depth, FileList.Tally tally)
{
    private const int MaxDepth = 16;
    private const int MaxWarnings = 100;
    private const int MaxLists = 10_000;
    private const int MaxBytesInAll = 64 << 20;

    /// <summary>
    /// A comment, or a word in which double quotes protect spaces. What follows the word with no space may be either.
    /// </summary>
    [GeneratedRegex(
        """/\*.*?\*/|(//|\#)[^\n]*|(?<word>("[^"\n]*"|(?!//)\S)+)(?<tail>//\S{0,4096})?""",
        RegexOptions.Singleline | RegexOptions.ExplicitCapture)]
    private static partial Regex Pieces { get; }

    /// <summary>A quote that is escaped as for a shell, or a Verilog string, whose escapes are its own.</summary>
    [GeneratedRegex("""\\(?<kept>["'])|(?<kept>"(\\.|[^"\\])*")""", RegexOptions.ExplicitCapture)]
    private static partial Regex EscapedQuote { get; }

    public static void Read(string path, Design design) =>
        new FileList(path, isListRelative: false, design, depth: 1, new()).Read();

    private void Read()
    {
        if (depth > MaxDepth)
        {
            throw new NestingException(
                $"file lists are nested more than {MaxDepth} deep. Does '{listPath}' include itself?");
        }

        var text = ListText.Load(listPath).ReplaceLineEndings("\n");
        if (++tally.Lists > MaxLists || (tally.Bytes += text.Length) > MaxBytesInAll)
        {
            throw new NestingException(
                $"it leads to more than {MaxLists} file lists or {MaxBytesInAll >> 20} MB. "
                + $"Is '{listPath}' named many times?");
        }

        // A list that was copied from a Makefile continues its lines.
        text = text.Replace(" \\\n", " \n", StringComparison.Ordinal);
        using var words = Words(text).GetEnumerator();
        while (words.MoveNext())
        {
            var (word, index) = words.Current;
            string Next() =>
                words.MoveNext() ? Expand(words.Current.Word) : throw new InputException($"{word} needs a value.");
            string Line() => $"{listPath}:{text.AsSpan(0, index).Count('\n') + 1}";

            try
            {
                Take(Expand(word), Next, Line);
            }
            catch (Exception mistake) when (mistake is InputException || (mistake is NestingException && depth == 1))
            {
                throw new InputException($"{Line()}: {mistake.Message}");
            }
        }
    }

    private IEnumerable<(string Word, int Index)> Words(string text)
    {
        for (var piece = Pieces.Match(text); piece.Success;)
        {
            var (word, tail) = (piece.Groups["word"], piece.Groups["tail"]);
            var more = tail.Value;
            while (more.Length > 0 && !IsPath(word.Value, more))
            {
                more = more[..Math.Max(0, more.LastIndexOf("//", StringComparison.Ordinal))];
            }

            if (word.Success)
            {
                yield return (word.Value + more, word.Index);
            }

            piece = more.Length == tail.Length ? piece.NextMatch()
                : Pieces.Match(text, text.IndexOf('\n', tail.Index) is >= 0 and var end ? end : text.Length);
        }
    }

    /// <summary>
    /// Scripts often join a path with two slashes, as in <c>rtl//top.v</c>. They start a comment unless the whole is a path
    /// that exists, or names a file in a folder that does.
    /// </summary>
    private bool IsPath(string word, string tail)
    {
        string Place(string text) =>
            Locate(ListText.Expand(text.Replace("\"", "", StringComparison.Ordinal), unset: _ => "?"));
        var head = word.StartsWith("+incdir+", StringComparison.Ordinal) ? word.Split('+')[^1]
            : word.StartsWith("-I", StringComparison.Ordinal) ? word[2..]
            : word;
        return tail.Length > 2 && Directory.Exists(Place(head))
            && (Path.Exists(Place(head + tail.Split('+')[0])) || (head == word && Path.HasExtension(tail)));
    }

    private void Take(string word, Func<string> next, Func<string> line)
    {
        // Both simulators pass over such a folder, and a shared list often names one that only some builds make.
        void Include(string folder)
        {
            if (Path.Exists(Locate(folder)))
            {
                design.AddIncludeFolder(Locate(folder));
            }
            else if (tally.Missing.Count < MaxWarnings && tally.Missing.Add(folder))
            {
                Console.Error.WriteLine(LogLines.Message($"warning: {line()}: there is no include folder '{folder}'."));
            }
        }

        string Value() => word.Length > 2 ? word[2..] : next();
        switch (word, word.Split('+', StringSplitOptions.RemoveEmptyEntries))
        {
            case (['+', ..], ["incdir", .. var folders]):
                Array.ForEach(folders, Include);
                break;
            case (['+', ..], ["define", .. var defines]):
                Array.ForEach(defines, design.AddDefine);
                break;
            case (['+', ..], ["libext", .. var extensions]):
                design.LibraryExtensions.AddRange(extensions);
                break;
            case (['-', 'I', ..], _):
                Include(Value());
                break;
            case (['-', 'D', ..], _):
                design.AddDefine(Value());
                break;
            case ("-y", _):
                design.AddLibraryFolder(Locate(next()));
                break;
            case ("-v", _):
                design.AddLibraryFile(Locate(next()));
                break;
            case ("-f" or "-F", _):
                new FileList(Locate(next()), isListRelative: word == "-F", design, depth + 1, tally).Read();
                break;
            case (['-' or '+', ..], _):
                throw new InputException(
                    $"unknown option '{word}'. "
                    + "Valid options: +incdir+, +define+, +libext+, -I, -D, -y, -v, -f, -F. Others go in --sim-arg.");
            default:
                design.AddSource(Locate(word));
                break;
        }
    }

    /// <summary>
    /// A path is taken from the current folder, as simulators do, or failing that from the list's. <c>-F</c> swaps the
    /// two.
    /// </summary>
    private string Locate(string path)
    {
        string[] spellings = [path, path.Replace('\\', '/')];
        var beside = spellings.Select(spelling => Path.Combine(Path.GetDirectoryName(listPath) ?? "", spelling));
        var candidates = isListRelative ? beside.Concat(spellings) : spellings.Concat(beside);
        return candidates.Select(UserPath.Followed).FirstOrDefault(Path.Exists) ?? path;
    }

    private static string Expand(string word)
    {
        // In a macro's value, quotes and dollar signs are Verilog.
        var isDefine = word.StartsWith("+define+", StringComparison.Ordinal)
            || (word.Contains('=', StringComparison.Ordinal) && !word.StartsWith('"'));
        return isDefine
            ? EscapedQuote.Replace(word, "${kept}")
            : ListText.Expand(
                word.Replace("\"", "", StringComparison.Ordinal),
                unset: variable => throw new InputException($"the variable {variable} is not set."));
    }

    /// <summary>What one list and those that it names have come to so far.</summary>
    internal sealed class Tally
    {
        public int Lists { get; set; }

        public int Bytes { get; set; }

        public HashSet<string> Missing { get; } = [];
    }

    /// <summary>
    /// Lists that are nested too deeply. Only the outermost list adds its line to the message, or a loop would be spelt
    /// out at every level.
    /// </summary>
    private sealed class NestingException(string message) : Exception(message);
}
