using System.Text.RegularExpressions;

namespace CoSim.Simulators;

/// <summary>
/// vvp can record only one file, and <c>--waves</c> names it. This changes a compiled program so that the bench's own
/// calls, such as <c>$dumpfile</c>, print what becomes of them.
/// </summary>
internal static partial class IcarusWaves
{
    public const string Module = "cosim_waves";

    private const string StandardError = "32'b10000000000000000000000000000010";

    [GeneratedRegex("""^(?<call>\s*%vpi_call\S* (?<file>\d+) \d+) "\$(?<task>dumpfile|dumpoff|dumplimit)"(?<rest>.*)""")]
    private static partial Regex Call { get; }

    /// <summary>It reads <paramref name="program"/> twice, since the table of its source files is at the end.</summary>
    public static IEnumerable<string> WithWarnings(IEnumerable<string> program)
    {
        var glue = program.SkipWhile(line => !line.StartsWith(":file_names", StringComparison.Ordinal)).Skip(1).ToList()
            .FindIndex(line => line.EndsWith($"/{Module}.v\";", StringComparison.Ordinal));
        return program.SelectMany(line =>
            Call.Match(line) is { Success: true } call && call.Groups["file"].Value != $"{glue}" ? Warned(call) : [line]);
    }

    private static string[] Warned(Match call)
    {
        string Warning(string text) => $"{call.Groups["call"]} \"$fdisplay\", {StandardError}, \"cosim: warning: {text}\"";
        var (task, rest) = (call.Groups["task"].Value, call.Groups["rest"].Value);
        if (task != "dumpfile")
        {
            return [Warning($"the bench's ${task} can leave a gap in the file of --waves.") + " {0 0 0};", call.Value];
        }

        return [Warning($"--waves takes the place of the bench's own $dumpfile{(rest[0] == ',' ? " '%0s'" : "")}.") + rest];
    }
}
