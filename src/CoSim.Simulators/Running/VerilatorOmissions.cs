using System.Text.RegularExpressions;
using CoSim.Files;

namespace CoSim.Simulators;

/// <summary>Finds where Verilator has changed a bench's delays, or may have.</summary>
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

    [GeneratedRegex(@"<=\s*#[\s(]*[\w`]")]
    private static partial Regex DelayedAssignment { get; }

    public static IEnumerable<string> In(string diagnostics) =>
    [
        .. DroppedDelay.Matches(diagnostics).Concat(Annotation.Matches(diagnostics)).Select(warning => warning.Value),
        .. BlockingDelay.Matches(diagnostics).Select(warning =>
            $"{warning.Groups["place"].Value}: this <= waits for its delay as = would, so all after it comes late."),
    ];

    /// <summary>
    /// Verilator gives no sign when it merges two delayed assignments, and most do no harm. So this is only a remark.
    /// </summary>
    public static IEnumerable<string> MayMerge(IEnumerable<string> read) =>
        read.Where(file => RegularFile.IsAt(file) && DelayedAssignment.IsMatch(File.ReadAllText(file)))
            .Take(1).Select(file => LogLines.Message(
                $"{file} has `<= #`. In an if, a case or a slice, Verilator can drop such a delay, so check it in Icarus."));
}
