using System.Text;
using System.Text.RegularExpressions;
using CoSim.Core;

namespace CoSim.Simulators;

/// <summary>
/// Icarus only warns of a macro that is not defined, and Icarus 11 of a parameter that does not exist. What it then leaves
/// out may be the bench's check or a part's options. So this adds a call to the compiled program, which reports those
/// warnings to the verdict at each run.
/// </summary>
internal static partial class IcarusOmissions
{
    [GeneratedRegex(@"^.*: warning: (macro \S+ undefined|parameter \S+ not found in ).*", RegexOptions.Multiline)]
    private static partial Regex Omission { get; }

    /// <summary>Adds a thread before the table of source files, which ends a program.</summary>
    public static IEnumerable<string> Told(IEnumerable<string> program, string diagnostics)
    {
        string[] calls =
        [
            .. Omission.Matches(diagnostics).Select(warning => warning.Value).Distinct().Take(Findings.KeptPerRule)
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
