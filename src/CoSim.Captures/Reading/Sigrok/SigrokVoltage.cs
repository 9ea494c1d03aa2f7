using System.Text;
using System.Text.RegularExpressions;

namespace CoSim.Captures;

/// <summary>
/// A line such as <c>A0: -10.00 V DC</c>. sigrok-cli 0.7 puts one into its output for each sample of an analogue channel,
/// whatever the format.
/// </summary>
internal static partial class SigrokVoltage
{
    /// <summary>
    /// With analogue channels, sigrok's VCD keeps the logic channels intact, but its CSV of a longer capture does not.
    /// </summary>
    public const string CsvAdvice = "sigrok has mixed analogue readings into the file, and then loses or repeats rows. "
        + "Export it as VCD, or choose only the logic channels with -C.";

    private const int MaxLength = 128;

    public static bool IsIn(ReadOnlySpan<byte> line) =>
        line.Length <= MaxLength && Form().IsMatch(Encoding.UTF8.GetString(line));

    [GeneratedRegex(@"^[^\s,;]+: -?(?:[0-9.]+|inf|nan) \p{L}?V(?: [AD]C)?\s*$")]
    private static partial Regex Form();
}
