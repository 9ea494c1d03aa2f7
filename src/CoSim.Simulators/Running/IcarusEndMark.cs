using CoSim.Core;

namespace CoSim.Simulators;

/// <summary>
/// Icarus takes a stray byte between modules, or a comment that is never closed, for the end of all its sources. It then
/// compiles what came before, with no message. So an empty package follows the last source, and must be in the program.
/// </summary>
internal static class IcarusEndMark
{
    private const string Package = "cosim_end_of_sources";

    /// <summary>Returns the path of the source that is to come last.</summary>
    public static string Write(string folder)
    {
        var path = Path.Combine(folder, $"{Package}.v");
        File.WriteAllText(path, $"\n`begin_keywords \"1800-2012\"\npackage {Package};\nendpackage\n`end_keywords\n");
        return path;
    }

    /// <summary>The program without the mark. If it has none, the error names the likely file.</summary>
    public static IEnumerable<string> Removed(IEnumerable<string> program, IEnumerable<string> read)
    {
        var (wasFound, isInMark) = (false, false);
        foreach (var line in program)
        {
            isInMark = line.Contains($" .scope package, \"{Package}\"", StringComparison.Ordinal)
                || (isInMark && line.StartsWith(" .timescale", StringComparison.Ordinal));
            wasFound |= isInMark;
            if (!isInMark)
            {
                yield return line;
            }
        }

        if (!wasFound)
        {
            throw new InputException("iverilog stopped reading before the end of the sources. " + (
                read.FirstOrDefault(ByteOrderMark.Starts) is { } file
                    ? $"'{file}' starts with a byte-order mark: save it as UTF-8 without one."
                    : "Look for a comment or macro call that is never closed, or a stray byte between modules."));
        }
    }
}
