using System.Text.RegularExpressions;

namespace CoSim.Simulators;

/// <summary>Finds the warnings in which Verilator has changed a bench's delays.</summary>
internal static partial class VerilatorOmissions
{
    /// <summary>Nothing is dropped if the line of source shows that the delays are all the same.</summary>
    [GeneratedRegex(
        @"^%Warning-RISEFALLDLY: .*$(?!\n( +:.*\n)* *\d+ \| .*#\s*\(\s*(?<first>[^,()]+?)(\s*,\s*\k<first>)+\s*\))",
        RegexOptions.Multiline)]
    private static partial Regex DroppedDelay { get; }

    /// <summary>Verilator 5.006 warns so of harmless assignments too, so the line must show a delay.</summary>
    [GeneratedRegex(
        @"^%Warning-(INITIAL|COMB)DLY: (?<place>.*?:\d+):.*\n( +:.*\n)* *\d+ \| .*<=\s*[#@]", RegexOptions.Multiline)]
    private static partial Regex BlockingDelay { get; }

    [GeneratedRegex(@"^%Warning-SPECIFYIGN: .*\$sdf_annotate.*", RegexOptions.Multiline)]
    private static partial Regex Annotation { get; }

    public static IEnumerable<string> In(string diagnostics) =>
    [
        .. DroppedDelay.Matches(diagnostics).Concat(Annotation.Matches(diagnostics)).Select(warning => warning.Value),
        .. BlockingDelay.Matches(diagnostics).Select(warning =>
            $"{warning.Groups["place"].Value}: this <= waits for its delay as = would, so all after it comes late."),
    ];
}
