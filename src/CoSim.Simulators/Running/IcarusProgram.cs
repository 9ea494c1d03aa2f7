using System.Text.RegularExpressions;

namespace CoSim.Simulators;

/// <summary>
/// VPI cannot ask vvp how a bench ended, and vvp's own messages cannot be told from a bench's text. So each call of a
/// system task in the compiled program also calls a task of <c>hdl/glue/cosim_endings.c</c>.
/// </summary>
internal static partial class IcarusProgram
{
    /// <summary>The thread sleeps until the next tick, which never comes.</summary>
    private const string Sleep = "    %delay 1, 0;";

    [GeneratedRegex("""^\s*%vpi_(call|func)\S* (?<place>\d+ \d+) "(?<task>\$[^"]*)""" + "\"", RegexOptions.ExplicitCapture)]
    private static partial Regex Call { get; }

    /// <summary>These are called often, and never end a run.</summary>
    [GeneratedRegex(
        @"^\$(f?(display|write|strobe|monitor)[bho]?|info|warning|(s|real)?time|u?random(_range)?|cosim_omitted)$")]
    private static partial Regex Harmless { get; }

    /// <summary>These print an error and go on, so what they print is read.</summary>
    [GeneratedRegex(@"^\$((read|write)mem[bh]|dumpfile|dumpvars|sdf_annotate)$")]
    private static partial Regex OnFiles { get; }

    /// <summary>So do these, if their input is missing or bad. They are called often, so not every call is read.</summary>
    [GeneratedRegex(@"^\$(f(scanf|gets|getc|read|eof)|value\$plusargs)$")]
    private static partial Regex OnInput { get; }

    /// <summary>The line of an instance goes on to name its parent.</summary>
    [GeneratedRegex("""^(?<label>S_\w+) \.scope module, "(?<name>[^"]*).*" \d+ \d+;$""")]
    private static partial Regex TopModule { get; }

    [GeneratedRegex(@"^\s*\.scope (?<label>S_\w+);")]
    private static partial Regex Scope { get; }

    /// <summary>The label of the scope whose code follows this line, or null if the line names none.</summary>
    public static string? ScopeEntered(string line) =>
        Scope.Match(line) is { Success: true } scope ? scope.Groups["label"].Value : null;

    /// <summary>The modules that nothing instantiates, each with the label by which the program refers to it.</summary>
    public static IEnumerable<(string Name, string Label)> TopModules(IEnumerable<string> program) =>
        program.SelectMany(line => TopModule.Matches(line))
            .Select(top => (top.Groups["name"].Value, top.Groups["label"].Value));

    /// <summary>The lines that take the place of one line of the program.</summary>
    public static string[] Watched(string line)
    {
        if (!line.Contains("%vpi_", StringComparison.Ordinal) || Call.Match(line) is not { Success: true } call)
        {
            return [line];
        }

        var task = call.Groups["task"];
        string Glue(string name) => $"    %vpi_call {call.Groups["place"].Value} \"$cosim_{name}\" {{0 0 0}};";
        return task.Value switch
        {
            // After a real $finish, the other threads of its timestep stop at their next task, and can miss a $fatal.
            "$finish" or "$finish_and_return" => [line.Insert(task.Index + 1, "cosim_"), Sleep],
            "$error" or "$fatal" => [Glue("enter_failing"), line, Glue("leave")],
            var name when Harmless.IsMatch(name) => [line],
            "$fopen" => [Glue("enter_opening"), line, Glue("leave")],
            var name when OnFiles.IsMatch(name) => [Glue("enter_listening"), line, Glue("leave")],
            var name => [Glue(OnInput.IsMatch(name) ? "enter_reading" : "enter"), line, Glue("leave")],
        };
    }
}
