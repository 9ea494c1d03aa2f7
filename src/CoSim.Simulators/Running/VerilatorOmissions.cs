using System.Globalization;
using System.Text.RegularExpressions;
using CoSim.Files;

namespace CoSim.Simulators;

/// <summary>Finds where Verilator has changed a bench's delays, or may have.</summary>
internal static partial class VerilatorOmissions
{
    /// <summary>A delay, an event, or a macro that has an operand after it and so must be one of those.</summary>
    private const string Timing = @"[#@]|`\w+\s+[\w({~]";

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

    /// <summary>The delay of a non-blocking assignment, a slice, a three-state driver or <c>always @*</c>.</summary>
    [GeneratedRegex(
        $@"<=\s*({Timing})|\bassign\s*#([^=;]*\]\s*=|[^;]*'[bhBH]?[zZ])|\b(buf|not)if[01]\s*#|@[\s(]*\*[^;]*#")]
    private static partial Regex DelayAtRisk { get; }

    /// <summary>How Verilator 5.006 writes <c>a = #10 b</c>. Later ones give the wait a process as well.</summary>
    [GeneratedRegex(
        @"__Vintraval_\w+(\[\w+\])?\s*=[^;]*;\s*co_await vlSelf->[^;]*?(?<!(nullptr|vlProcess),\s*)"
        + @"""(?<file>[^""\n]+)"",\s*(?<line>\d+)\);")]
    private static partial Regex WaitingAssignment { get; }

    [GeneratedRegex($@"^(?!.*[^<]=\s*({Timing})).*<=\s*({Timing})")]
    private static partial Regex OnlyNonBlocking { get; }

    /// <summary>The C++ is looked at too, since most benches turn the warning INITIALDLY off.</summary>
    public static IEnumerable<string> In(string diagnostics, IEnumerable<string> cppFiles) =>
    [
        .. DroppedDelay.Matches(diagnostics).Concat(Annotation.Matches(diagnostics)).Select(warning => warning.Value),
        .. BlockingDelay.Matches(diagnostics).Select(warning => warning.Groups["place"].Value).Union(Blocked(cppFiles))
            .Select(place => $"{place}: this <= waits for its delay as = would, so all after it comes late."),
    ];

    /// <summary>
    /// Verilator gives no sign when it drops one of these, and it keeps most. So this is only a remark.
    /// </summary>
    public static IEnumerable<string> MayMerge(IEnumerable<VerilogSource> read) =>
        read.Where(file => DelayAtRisk.IsMatch(file.Code)).Take(1).Select(file => LogLines.Message(
            $"{file.Path} has a kind of delay that Verilator can drop, so check its timing in Icarus too."));

    /// <summary>The places where the C++ waits in an assignment that the source has as non-blocking.</summary>
    private static IEnumerable<string> Blocked(IEnumerable<string> cppFiles) =>
        from wait in cppFiles.SelectMany(file => WaitingAssignment.Matches(File.ReadAllText(file)))
        group int.Parse(wait.Groups["line"].Value, CultureInfo.InvariantCulture) by wait.Groups["file"].Value into source
        let path = UserPath.Followed(source.Key)
        let lines = RegularFile.IsAt(path) ? File.ReadAllLines(path) : []
        from line in source
        where OnlyNonBlocking.IsMatch(Statement(lines, line))
        select $"{source.Key}:{line}";

    /// <summary>That line, after the one before if that ends in the assignment's sign.</summary>
    private static string Statement(string[] lines, int line) =>
        (lines.ElementAtOrDefault(line - 2)?.TrimEnd() is [.., '<', '='] ? "<=" : "") + lines.ElementAtOrDefault(line - 1);
}
