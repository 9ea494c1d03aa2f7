using System.Text;
using System.Text.RegularExpressions;

namespace CoSim.Simulators;

/// <summary>
/// Icarus runs every module that nothing instantiates, so with two benches the first <c>$finish</c> cuts the other off. A
/// top module counts as a bench if it holds a part and has a <c>$finish</c> of its own.
/// </summary>
internal static partial class IcarusBenches
{
    [GeneratedRegex(@"^(?<label>S_\w+) \.scope .*?(, (?<parent>S_\w+))?;$")]
    private static partial Regex Declared { get; }

    [GeneratedRegex("""^(?<finish>\s*%vpi_call\S* \d+ \d+ "\$finish)|^P_\w+ \.param/str "COSIM_PART" """)]
    private static partial Regex FinishOrPart { get; }

    /// <summary>Each <c>$finish</c> outside a bench first gives a warning that names that bench.</summary>
    public static IEnumerable<string> WithWarnings(IEnumerable<string> program)
    {
        var tops = IcarusProgram.TopModules(program).ToDictionary(top => top.Label, top => top.Name);
        var signs = tops.Count > 1 ? Signs(program, tops) : [];
        var finishes = signs.Where(sign => sign.IsFinish).ToDictionary(sign => sign.Line, sign => sign.Top);
        var benches = signs.Where(sign => !sign.IsFinish).Select(sign => sign.Top).Intersect(finishes.Values).ToList();
        return program.SelectMany<string, string>((line, number) =>
            finishes.TryGetValue(number, out var top) && benches.Find(bench => bench != top) is { } other
                ? [Warning($"a $finish in {top} also ended the bench {other}. Run one at a time, with --top."), line]
                : [line]);
    }

    private static List<(int Line, string Top, bool IsFinish)> Signs(
        IEnumerable<string> program, Dictionary<string, string> tops)
    {
        var (parents, scope) = (new Dictionary<string, string>(), "");
        List<(int Line, string Scope, bool IsFinish)> signs = [];
        foreach (var (number, line) in program.Index())
        {
            if (IcarusProgram.ScopeEntered(line) is { } entered)
            {
                scope = entered;
            }
            else if (Declared.Match(line) is { Success: true } declared)
            {
                scope = declared.Groups["label"].Value;
                parents[scope] = declared.Groups["parent"].Value;
            }
            else if (FinishOrPart.Match(line) is { Success: true } sign)
            {
                signs.Add((number, scope, sign.Groups["finish"].Success));
            }
        }

        // The task of a package is in no top module.
        string Root(string label) => parents.GetValueOrDefault(label) is { Length: > 0 } parent ? Root(parent) : label;
        return
        [
            .. from sign in signs
               let root = Root(sign.Scope)
               where tops.ContainsKey(root)
               select (sign.Line, tops[root], sign.IsFinish),
        ];
    }

    private static string Warning(string text) =>
        $"    %vpi_call 0 0 \"$cosim_omitted\", \"{Octal(text)}\" {{0 0 0}};";

    private static string Octal(string text) =>
        string.Concat(Encoding.Latin1.GetBytes(text).Select(one => $"\\{Convert.ToString(one, 8).PadLeft(3, '0')}"));
}
