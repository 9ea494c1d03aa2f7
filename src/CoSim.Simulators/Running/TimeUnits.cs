using System.Text.RegularExpressions;

namespace CoSim.Simulators;

/// <summary>Reads the time units that Verilog files declare.</summary>
internal static partial class TimeUnits
{
    [GeneratedRegex(
        @"(`timescale|\btimeunit)\s+(?<unit>[^/;\n]+)|(?<reset>`resetall)"
        + @"|\b((macro)?module|package|interface|program)\b|`ifn?def\b",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Landmark { get; }

    /// <summary>
    /// False only if all modules surely have one unit. A file counts as having <paramref name="usual"/> too, unless its
    /// first unit comes before any module, package or <c>`ifdef</c>.
    /// </summary>
    public static bool MayDiffer(IEnumerable<VerilogSource> sources, string usual) =>
        sources.SelectMany(source => In(source.Code, usual)).Distinct().Skip(1).Any();

    private static IEnumerable<string> In(string code, string usual) =>
        Landmark.Matches(code)
            .Where((mark, index) => index == 0 || mark.Groups["unit"].Success || mark.Groups["reset"].Success)
            .Select(mark => mark.Groups["unit"] is { Success: true } unit ? unit.Value.Replace(" ", "").Trim() : usual);
}
