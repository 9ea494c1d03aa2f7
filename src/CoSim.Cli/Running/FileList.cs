using System.Text.RegularExpressions;
using CoSim.Core;

namespace CoSim.Cli;

/// <summary>
/// Reads a <c>-f</c> list. The two simulators disagree on quoting, comments and options in these, so neither is
/// given the list itself.
/// </summary>
internal sealed partial class FileList(string listPath, bool isListRelative, Design design, int depth)
{
    private const int MaxDepth = 16;
    private const int MaxBytes = 16 << 20;

    public static void Read(string path, Design design) =>
        new FileList(path, isListRelative: false, design, depth: 1).Read();

    /// <summary>A comment, or a word in which double quotes protect spaces.</summary>
    [GeneratedRegex(
        """/\*.*?\*/|(//|\#)[^\n]*|(?<word>("[^"\n]*"|(?!//)\S)+)""",
        RegexOptions.Singleline | RegexOptions.ExplicitCapture)]
    private static partial Regex Pieces { get; }

    [GeneratedRegex(@"\$(\{(?<name>\w+)\}|\((?<name>\w+)\)|(?<name>\w+))")]
    private static partial Regex Variable { get; }

    private void Read()
    {
        if (depth > MaxDepth)
        {
            throw new TooDeepException(listPath);
        }

        if (new FileInfo(Design.ExistingFile(listPath)).Length > MaxBytes)
        {
            throw new InputException($"the file list '{listPath}' is larger than {MaxBytes >> 20} MB.");
        }

        var text = File.ReadAllText(listPath).ReplaceLineEndings("\n");

        // A list that was copied from a Makefile continues its lines.
        text = text.Replace(" \\\n", " \n", StringComparison.Ordinal);
        var words = new Queue<Group>(Pieces.Matches(text).Select(piece => piece.Groups["word"]).Where(word => word.Success));
        while (words.TryDequeue(out var word))
        {
            string Next() => words.TryDequeue(out var next)
                ? Expand(next.Value)
                : throw new InputException($"{word.Value} needs a value.");

            try
            {
                Take(Expand(word.Value), Next);
            }
            catch (Exception mistake) when (mistake is InputException || (mistake is TooDeepException && depth == 1))
            {
                var line = text.AsSpan(0, word.Index).Count('\n') + 1;
                throw new InputException($"{listPath}:{line}: {mistake.Message}");
            }
        }
    }

    private void Take(string word, Func<string> next)
    {
        string Value() => word.Length > 2 ? word[2..] : next();
        switch (word, word.Split('+', StringSplitOptions.RemoveEmptyEntries))
        {
            case (['+', ..], ["incdir", .. var folders]):
                Array.ForEach(folders, folder => design.AddIncludeFolder(Locate(folder)));
                break;
            case (['+', ..], ["define", .. var defines]):
                Array.ForEach(defines, design.AddDefine);
                break;
            case (['+', ..], ["libext", .. var extensions]):
                design.LibraryExtensions.AddRange(extensions);
                break;
            case (['-', 'I', ..], _):
                design.AddIncludeFolder(Locate(Value()));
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
                new FileList(Locate(next()), isListRelative: word == "-F", design, depth + 1).Read();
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
        return candidates.FirstOrDefault(Path.Exists) ?? path;
    }

    private static string Expand(string word)
    {
        // In a macro's value, quotes and dollar signs are Verilog.
        var isDefine = word.StartsWith("+define+", StringComparison.Ordinal)
            || (word.Contains('=', StringComparison.Ordinal) && !word.StartsWith('"'));
        return isDefine ? word : Variable.Replace(word.Replace("\"", "", StringComparison.Ordinal), ValueOf);
    }

    private static string ValueOf(Match variable) =>
        Environment.GetEnvironmentVariable(variable.Groups["name"].Value)
        ?? throw new InputException($"the variable {variable.Value} is not set.");

    /// <summary>Only the outermost list adds its line to this, or a loop would be spelt out at every level.</summary>
    private sealed class TooDeepException(string path)
        : Exception($"file lists are nested more than {MaxDepth} deep. Does '{path}' include itself?");
}
