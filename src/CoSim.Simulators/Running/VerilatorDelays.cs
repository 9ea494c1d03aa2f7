using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;

namespace CoSim.Simulators;

/// <summary>
/// Verilator 5.006 scales a delay to picoseconds in the delay's own width. So <c>#9000000</c> wraps at 32 bits and waits
/// for 0.4 ms, and a bench that was to starve a row ends clean. This widens the delays in the C++ that it wrote.
/// </summary>
/// <param name="work">The folder with the C++.</param>
/// <param name="writeTree">
/// A constant has wrapped already, so its value is taken from the XML file that this names. It gives null if the sources
/// cannot be read again.
/// </param>
internal sealed partial class VerilatorDelays(string work, Func<string?> writeTree)
{
    /// <summary>From seconds to femtoseconds.</summary>
    private const int MaxScaleDigits = 15;

    /// <summary>A wrapped constant is nearly always above this, and no whole number of nanoseconds.</summary>
    private const ulong LongTicks = 1 << 24, TicksPerNs = 1000;

    private readonly Lazy<ILookup<string, Written>> written =
        new(() => (writeTree() is { } tree ? Delays(tree) : []).ToLookup(delay => delay.Line));

    [GeneratedRegex(@"(?<=Sched\.delay\(\s*\()(?<mask>\w+U\s*&\s*\()?\(IData\)(?=\(0x\w+ULL\)\s*\*)")]
    private static partial Regex NarrowVariable { get; }

    [GeneratedRegex(@"(?<=Sched\.delay\(\s*)VL_RTOIROUND_I_D")]
    private static partial Regex NarrowReal { get; }

    [GeneratedRegex("""(?<=Sched\.delay\(\s*)(0x)?(?<ticks>[0-9a-f]+)U(?=,\s*"(?<file>[^\n]*?)",\s*(?<line>\d+)\))""")]
    private static partial Regex NarrowConstant { get; }

    [GeneratedRegex(@"->time(unit|precision)\((?<exponent>-?\d+)\)")]
    private static partial Regex TimeSetting { get; }

    [GeneratedRegex(@"\bgenvar\s+(?<name>\w+)(\s*,\s*(?<name>\w+))*")]
    private static partial Regex Genvars { get; }

    /// <summary>
    /// The variables that Verilator has folded into a delay after it wrote the tree, because they never change. It leaves
    /// them alone if they are made public. That goes by name, and a public <c>genvar</c> does not compile, so a name that
    /// one has in the <paramref name="sources"/> is left out.
    /// </summary>
    public List<string> FoldedVariables(IEnumerable<VerilogSource> sources) =>
    [
        .. Folded().SelectMany(constant => OnLineOf(constant).SelectMany(delay => delay.Variables))
            .Except(sources.SelectMany(file => Genvars.Matches(file.Code)).SelectMany(list => list.Groups["name"].Captures)
                .Select(name => name.Value)),
    ];

    /// <summary>Returns a line for each delay that has likely wrapped beyond repair, as in an unrolled loop.</summary>
    public List<string> Widen()
    {
        var usualDigits = new Lazy<int>(TopScaleDigits);
        bool HasWrapped(Match constant) => OnLineOf(constant).Any(delay => delay.IsNarrow)
            ? TicksOf(constant) % (ulong)Math.Pow(10, usualDigits.Value) != 0
            : TicksOf(constant) is > LongTicks and var ticks && ticks % TicksPerNs != 0;
        List<string> lost =
        [
            .. Folded().Where(HasWrapped)
                .Select(constant => $"{constant.Groups["file"].Value}:{constant.Groups["line"].Value}: Verilator 5.006 has "
                    + "cut this delay short. Give it 64 bits, as in #(ms * 64'd1000000)."),
        ];
        VerilatorCpp.Rewrite(work, text =>
        {
            var wide = NarrowVariable.Replace(text, match => match.Groups["mask"].Success ? "((QData)" : "(QData)");
            wide = NarrowReal.Replace(wide, "VL_RTOIROUND_Q_D");
            return NarrowConstant.Replace(wide, match => Unwrapped(match, usualDigits.Value));
        });
        return lost;
    }

    private static ulong TicksOf(Match constant) => Hex(constant.Groups["ticks"].Value);

    /// <summary>In the tree an integer is like <c>32'sh895440</c>, and a real like <c>9000000</c>.</summary>
    private static IEnumerable<Written> Delays(string tree)
    {
        var narrow = NarrowTypes(tree).ToHashSet();
        using var xml = Open(tree);
        while (xml.ReadToFollowing("delay"))
        {
            var line = xml.GetAttribute("loc")?.Split(',').ElementAtOrDefault(1) ?? "";
            var name = xml.Read() && xml.Name == "const" ? xml.GetAttribute("name") : null;
            if (name is null)
            {
                var isNarrow = narrow.Contains(xml.GetAttribute("dtype_id"));
                yield return new(line, null, 0) { Variables = VariablesIn(xml), IsNarrow = isNarrow };
            }
            else if (double.TryParse(name, CultureInfo.InvariantCulture, out var real))
            {
                yield return new(line, real, Bits: 32);
            }
            else if (name.Split(["'sh", "'h"], StringSplitOptions.None) is [var width, var digits]
                && int.TryParse(width, out var bits) && bits <= 32)
            {
                yield return new(line, Hex(digits), bits);
            }
        }
    }

    private static XmlReader Open(string tree) =>
        XmlReader.Create(tree, new() { IgnoreWhitespace = true, CheckCharacters = false });

    private static IEnumerable<string?> NarrowTypes(string tree)
    {
        using var xml = Open(tree);
        int Bit(string end) => int.Parse(xml.GetAttribute(end) ?? "0", CultureInfo.InvariantCulture);
        while (xml.ReadToFollowing("basicdtype"))
        {
            if (xml.GetAttribute("name") is not ("real" or "realtime") && Math.Abs(Bit("left") - Bit("right")) < 31)
            {
                yield return xml.GetAttribute("id");
            }
        }
    }

    private static List<string> VariablesIn(XmlReader xml)
    {
        List<string> names = [];
        using var expression = xml.NodeType == XmlNodeType.Element ? xml.ReadSubtree() : null;
        while (expression?.Read() == true)
        {
            if (expression.Name is "varref" or "varxref" && expression.GetAttribute("name") is { } name)
            {
                names.Add(name);
            }
        }

        return names.FindAll(Design.IsIdentifier);
    }

    private static ulong Hex(string digits) => ulong.Parse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture);

    private IEnumerable<Written> OnLineOf(Match constant) => written.Value[constant.Groups["line"].Value];

    /// <summary>The constants that no literal on their line explains, where a delay has variables.</summary>
    private IEnumerable<Match> Folded() =>
        VerilatorCpp.FilesIn(work).SelectMany(file => NarrowConstant.Matches(File.ReadAllText(file, Encoding.Latin1)))
            .Where(constant => OnLineOf(constant).Any(delay => delay.Value is null) && !Meanings(constant).Any());

    /// <summary>The tree gives no time units, so the scale is any power of ten that leads to this constant.</summary>
    private IEnumerable<(ulong Ticks, int Digits)> Meanings(Match constant) =>
        from literal in OnLineOf(constant)
        where literal.Value is not null
        from digits in Enumerable.Range(0, MaxScaleDigits + 1)
        let scaled = Math.Round(literal.Value!.Value * Math.Pow(10, digits), MidpointRounding.AwayFromZero)
        where scaled is >= 0 and < long.MaxValue && (ulong)scaled % (1UL << literal.Bits) == TicksOf(constant)
        select ((ulong)scaled, digits);

    /// <summary>Several scales can lead to one constant, as to 0. Then the nearest to the top module's is taken.</summary>
    private string Unwrapped(Match constant, int usualDigits) =>
        Meanings(constant).OrderBy(one => one.Ticks != TicksOf(constant)).ThenBy(one => Math.Abs(one.Digits - usualDigits))
            .Select(one => one.Ticks).FirstOrDefault(TicksOf(constant)) is var meant && meant != TicksOf(constant)
            ? $"{meant}ULL"
            : constant.Value;

    private int TopScaleDigits() =>
        Directory.GetFiles(work, "*__Syms.cpp").SelectMany(file => TimeSetting.Matches(File.ReadAllText(file)))
            .Select(setting => int.Parse(setting.Groups["exponent"].Value, CultureInfo.InvariantCulture)).ToList()
            is [var unit, var precision]
            ? unit - precision
            : 0;

    /// <summary>A delay as the source has it: a literal of so many bits, or with no value an expression.</summary>
    private sealed record Written(string Line, double? Value, int Bits)
    {
        public List<string> Variables { get; init; } = [];

        /// <summary>An integer of fewer than 32 bits, which even a short delay can wrap.</summary>
        public bool IsNarrow { get; init; }
    }
}
