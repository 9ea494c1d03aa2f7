using System.Text.RegularExpressions;

namespace CoSim.Simulators;

/// <summary>Finds each value that the user gave a macro, and that a <c>`define</c> or an argument then replaced.</summary>
internal static partial class ReplacedMacros
{
    /// <summary>In the words of Icarus and of Verilator 5.006. In Verilator 5.052 the user's value wins.</summary>
    [GeneratedRegex(
        @"^(%Warning-REDEFMACRO: )?(?<file>.+?):[\d:]+ (warning: redefinition of macro|Redefining existing define:) "
        + @"'?(?<name>[\w$]+)'?( from value '.*' to|, with different value:) '(?<value>.*?)'?$",
        RegexOptions.Multiline)]
    private static partial Regex Redefinition { get; }

    /// <summary>Each NAME or NAME=VALUE from <c>-D</c>, a file list or <c>--sim-arg</c>.</summary>
    public static List<string> Given(Design design) => [.. design.Defines, .. InArguments(design)];

    public static IEnumerable<string> Of(Design design, string diagnostics) =>
        BySources(design, diagnostics).Concat(ByArguments(design));

    private static IEnumerable<string> InArguments(Design design) => design.CompilerArguments.Expanded.SelectMany(word =>
        word is ['-', 'D', _, ..] ? [word[2..]] : word.Split('+') is ["", "define", .. var macros] ? macros : []);

    private static IEnumerable<string> ByArguments(Design design) =>
        from rival in InArguments(design)
        let given = design.Defines.FindLast(define => define.Split('=')[0] == rival.Split('=')[0])
        where given is not null && ValueOf(given) != ValueOf(rival) && !ValueOf(given).StartsWith('`')
        select $"-D {given} is given again in --sim-arg, as {rival}. Leave out one of the two.";

    private static string ValueOf(string define) => define.Split('=', 2).ElementAtOrDefault(1) ?? "1";

    private static IEnumerable<string> BySources(Design design, string diagnostics) =>
        from warning in Redefinition.Matches(diagnostics)
        let name = warning.Groups["name"].Value
        let given = Given(design).FindLast(define => define.Split('=')[0] == name)
        where given is not null && !Means(warning.Groups["value"].Value, ValueOf(given))
        select $"a `define in {warning.Groups["file"].Value} takes the place of -D {given}. "
            + $"Put `ifndef {name} and `endif around it.";

    /// <summary>A flag is given as 1 and defined as nothing. A probe of <c>--vary</c> is a macro with no value.</summary>
    private static bool Means(string defined, string given) =>
        defined.Trim() == given || (defined, given) is ("", "1") || given.StartsWith('`');
}
