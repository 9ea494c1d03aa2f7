using CoSim.Files;

namespace CoSim.Simulators;

/// <summary>
/// Models of buffers and pads give their delays in <c>specify</c> blocks, which both simulators drop without a word. A
/// netlist is often meant to run without them, so this is a remark and no warning.
/// </summary>
internal static class PathDelays
{
    public static IEnumerable<string> Dropped(Design design, IEnumerable<VerilogSource> read) =>
        (design.CompilerArguments.Expanded.Contains("-gspecify") ? [] : read)
            .Where(file => HasPaths(file.Code)).Take(1)
            .Select(file => LogLines.Message(
                $"the specify delays in {file.Path} were ignored. Only Icarus has them, with --sim-arg=-gspecify."));

    private static bool HasPaths(string text) =>
        text.Contains("endspecify", StringComparison.Ordinal)
        && (text.Contains("=>", StringComparison.Ordinal) || text.Contains("*>", StringComparison.Ordinal));
}
