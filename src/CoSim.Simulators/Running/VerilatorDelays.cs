using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;

namespace CoSim.Simulators;

/// <summary>
/// Verilator 5.006 scales a delay to picoseconds in the delay's own width. So <c>#9000000</c> wraps at 32 bits and waits
/// for 0.4 ms, and a bench that was to starve a row ends clean. This widens the delays in the C++ that it wrote.
/// </summary>
internal static partial class VerilatorDelays
{
    /// <summary>From seconds to femtoseconds.</summary>
    private const int MaxScaleDigits = 15;

    /// <summary>From nanoseconds to picoseconds.</summary>
    private const int UsualScaleDigits = 3;

    [GeneratedRegex(@"(?<=Sched\.delay\(\s*\()(?<mask>\w+U\s*&\s*\()?\(IData\)(?=\(0x\w+ULL\)\s*\*)")]
    private static partial Regex NarrowVariable { get; }

    [GeneratedRegex(@"(?<=Sched\.delay\(\s*)VL_RTOIROUND_I_D")]
    private static partial Regex NarrowReal { get; }

    [GeneratedRegex("""(?<=Sched\.delay\(\s*)(0x)?(?<ticks>[0-9a-f]+)U(?=,\s*"[^\n]*?",\s*(?<line>\d+)\))""")]
    private static partial Regex NarrowConstant { get; }

    /// <summary>
    /// A constant has wrapped already, so its value is taken from the XML file that <paramref name="writeTree"/> names.
    /// That is null if the sources cannot be read again.
    /// </summary>
    public static void Widen(IEnumerable<string> cppFiles, Func<string?> writeTree)
    {
        var written = new Lazy<ILookup<string, Literal>>(() =>
            (writeTree() is { } tree ? Literals(tree) : []).ToLookup(literal => literal.Line));
        foreach (var file in cppFiles)
        {
            var text = File.ReadAllText(file, Encoding.Latin1);
            var wide = NarrowVariable.Replace(text, match => match.Groups["mask"].Success ? "((QData)" : "(QData)");
            wide = NarrowReal.Replace(wide, "VL_RTOIROUND_Q_D");
            wide = NarrowConstant.Replace(wide, match => Unwrapped(match, written.Value[match.Groups["line"].Value]));
            if (wide != text)
            {
                File.WriteAllText(file, wide, Encoding.Latin1);
            }
        }
    }

    /// <summary>
    /// The tree gives no time units, so the scale is the power of ten that leads to this constant. Several can lead to 0.
    /// </summary>
    private static string Unwrapped(Match constant, IEnumerable<Literal> onItsLine)
    {
        var ticks = Hex(constant.Groups["ticks"].Value);
        var meanings =
            from literal in onItsLine
            from digits in Enumerable.Range(0, MaxScaleDigits + 1)
            let scaled = Math.Round(literal.Value * Math.Pow(10, digits), MidpointRounding.AwayFromZero)
            where scaled is >= 0 and < long.MaxValue && (ulong)scaled % (1UL << literal.Bits) == ticks
            orderby (ulong)scaled != ticks, Math.Abs(digits - UsualScaleDigits)
            select (ulong)scaled;
        return meanings.FirstOrDefault(ticks) is var meant && meant != ticks ? $"{meant}ULL" : constant.Value;
    }

    /// <summary>In the tree an integer is like <c>32'sh895440</c>, and a real like <c>9000000</c>.</summary>
    private static IEnumerable<Literal> Literals(string tree)
    {
        using var xml = XmlReader.Create(tree, new() { IgnoreWhitespace = true, CheckCharacters = false });
        while (xml.ReadToFollowing("delay"))
        {
            var line = xml.GetAttribute("loc")?.Split(',').ElementAtOrDefault(1) ?? "";
            var name = xml.Read() && xml.Name == "const" ? xml.GetAttribute("name") : null;
            if (double.TryParse(name, CultureInfo.InvariantCulture, out var real))
            {
                yield return new(line, real, Bits: 32);
            }
            else if (name?.Split(["'sh", "'h"], StringSplitOptions.None) is [var width, var digits]
                && int.TryParse(width, out var bits) && bits <= 32)
            {
                yield return new(line, Hex(digits), bits);
            }
        }
    }

    private static ulong Hex(string digits) => ulong.Parse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture);

    private sealed record Literal(string Line, double Value, int Bits);
}
