using System.Text.RegularExpressions;

namespace CoSim.Simulators;

/// <summary>
/// vvp can record only one file, and <c>--waves</c> names it. This changes a compiled program so that the bench's own
/// calls, such as <c>$dumpfile</c>, print what becomes of them, and CoSim's own call prints no warning.
/// </summary>
internal static partial class IcarusWaves
{
    public const string Module = "cosim_waves";

    private const string StandardError = "32'b10000000000000000000000000000010";

    [GeneratedRegex("""^(?<call>\s*%vpi_call\S* (?<file>\d+) \d+) "\$(?<task>dump(file|off|limit|vars))"(?<rest>.*)""")]
    private static partial Regex Call { get; }

    /// <summary>It reads <paramref name="program"/> ahead, since the table of its source files is at the end.</summary>
    public static IEnumerable<string> WithWarnings(IEnumerable<string> program)
    {
        var glue = program.SkipWhile(line => !line.StartsWith(":file_names", StringComparison.Ordinal)).Skip(1).ToList()
            .FindIndex(line => line.EndsWith($"/{Module}.v\";", StringComparison.Ordinal));
        return program.SelectMany(line => Call.Match(line) is not { Success: true } call ? [line]
            : (call.Groups["file"].Value == $"{glue}", call.Groups["task"].Value == "dumpvars") switch
            {
                (true, true) => [OfModulesOnly(call, program)],
                (false, false) => Warned(call),
                _ => [line],
            });
    }

    /// <summary>
    /// In Icarus 11 a bare <c>$dumpvars</c> warns of each package, which it cannot record, and every design has the package
    /// <c>$unit</c>. So the call names the top modules.
    /// </summary>
    private static string OfModulesOnly(Match call, IEnumerable<string> program)
    {
        if (!program.Take(2).Any(line => line.StartsWith(":ivl_version \"11.", StringComparison.Ordinal)))
        {
            return call.Value;
        }

        var tops = IcarusProgram.TopModules(program).Select(top => top.Label);
        return $"{call.Groups["call"]} \"$dumpvars\", 1'b0, {string.Join(", ", tops)}{call.Groups["rest"]}";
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
