using CoSim.Core;
using CoSim.Files;

namespace CoSim.Cli;

/// <summary>
/// The reports that a command line names. They are found without the parser, so that no mistake in the rest of the line
/// can leave an earlier verdict in one. A name that cannot be used is left for the command to refuse.
/// </summary>
internal sealed class NamedReports
{
    private const string Flag = "--report";

    private readonly bool isMerge;
    private readonly List<string> paths = [];
    private readonly List<string> otherWords = [];

    /// <summary><paramref name="command"/> is null if it was mistyped or left out.</summary>
    public NamedReports(string? command, string[] words)
    {
        command ??= LikelyCommand(words);
        isMerge = command == "report";
        string[] flags = isMerge ? [Flag, "-o"] : command is "run" or "check" ? [Flag] : [];
        foreach (var (index, word) in words.Index())
        {
            var path = index > 0 && flags.Contains(words[index - 1]) ? word : flags.Select(flag => Joined(flag, word))
                .FirstOrDefault(value => value is not null);
            (path is null ? otherWords : paths).Add(path ?? word);
        }

        if (flags is [_] && paths.TrueForAll(path => path.Length == 0) && OrUsual(null) is { } usual)
        {
            paths.Add(usual);
        }
    }

    /// <summary>The value of the flag, or failing that of the variable. An empty one names no report.</summary>
    public static string? OrUsual(string? given) =>
        Array.Find([given, Environment.GetEnvironmentVariable(ReportFile.Variable)], path => path is { Length: > 0 });

    public void Clear() => ForEach(file =>
    {
        if (isMerge)
        {
            new MergeOutput(file, otherWords).Clear();
        }
        else
        {
            file.Clear();
        }
    });

    /// <summary>For a command that has failed. See <see cref="ReportFile.Abandon"/>.</summary>
    public void Abandon() => ForEach(file => file.Abandon());

    /// <summary>
    /// Guesses the command when it was mistyped or left out. In doubt it is <c>report</c>, which never replaces a run's
    /// own report.
    /// </summary>
    private static string LikelyCommand(string[] words)
    {
        var asRun = new NamedReports("run", words);
        return asRun.otherWords.Exists(word => word == "-o" || word.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
            ? "report"
            : asRun.otherWords.Count < words.Length || asRun.otherWords.Exists(File.Exists) ? "run" : "";
    }

    /// <summary>The value of <c>--report=FILE</c>, <c>--report:FILE</c> or <c>-oFILE</c>.</summary>
    private static string? Joined(string flag, string word) =>
        !word.StartsWith(flag, StringComparison.Ordinal) ? null : word[flag.Length..] switch
        {
            ['=' or ':', .. var value] => value,
            [_, ..] value when flag != Flag => value,
            _ => null,
        };

    private void ForEach(Action<ReportFile> action)
    {
        foreach (var path in paths)
        {
            try
            {
                action(new(path));
            }
            catch (Exception mistake) when (mistake is InputException || FileFailure.Is(mistake))
            {
                // The command itself gets the same error, and prints it.
            }
        }
    }
}
