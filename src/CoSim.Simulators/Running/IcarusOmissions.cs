using System.Text;
using System.Text.RegularExpressions;
using CoSim.Core;

namespace CoSim.Simulators;

/// <summary>
/// Icarus only warns of a macro that is not defined and of delays that it does not annotate, and Icarus 11 of a parameter
/// that does not exist. What it then leaves out may be the bench's check or a part's options. So this adds a call to the
/// compiled program, which reports those warnings to the verdict at each run.
/// </summary>
internal static partial class IcarusOmissions
{
    [GeneratedRegex(
        @"^.*: warning: (macro \S+ undefined|parameter \S+ not found in |Scope of \S+ not found|Omitting \$sdf_annotate).*",
        RegexOptions.Multiline)]
    private static partial Regex Omission { get; }

    [GeneratedRegex(@"^(-P|\+parameter\+)(?<name>((?<module>[^=]*)\.)?[^.=]*)=")]
    private static partial Regex Override { get; }

    /// <summary>A warning for each <c>-P</c> that names no top module. Icarus ignores those without a word.</summary>
    public static IEnumerable<string> IgnoredOverrides(List<string> arguments, IEnumerable<string> program) =>
        from given in arguments.Select((word, place) => word == "-P" ? word + arguments.ElementAtOrDefault(place + 1) : word)
            .Select(word => Override.Match(word))
        where given.Success && !IcarusProgram.TopModules(program).Any(top => top.Name == given.Groups["module"].Value)
        select $"iverilog ignored -P{given.Groups["name"].Value}: it sets only a top module's own parameter, "
            + "as in -Ptb.GRADE=7.";

    /// <summary>Adds a thread before the table of source files, which ends a program.</summary>
    public static IEnumerable<string> Told(IEnumerable<string> program, string diagnostics, IEnumerable<string> ignored)
    {
        string[] calls =
        [
            .. Omission.Matches(diagnostics).Select(warning => warning.Value).Concat(ignored).Distinct()
                .Take(Findings.KeptPerRule)
                .Select(warning => $"    %vpi_call 0 0 \"$cosim_omitted\", \"{Octal(warning)}\" {{0 0 0}};"),
        ];
        return calls.Length == 0 ? program : program.SelectMany<string, string>(line =>
            line.StartsWith(":file_names", StringComparison.Ordinal)
                ? ["cosim_omissions ;", .. calls, "    %end;", "    .thread cosim_omissions, $init;", line]
                : [line]);
    }

    private static string Octal(string text) =>
        string.Concat(Encoding.UTF8.GetBytes(text).Select(one => $"\\{Convert.ToString(one, 8).PadLeft(3, '0')}"));
}
