using System.Text.RegularExpressions;

namespace CoSim.Simulators;

/// <summary>
/// Finds what Icarus left out of a build. It only warns of a macro that is not defined or is defined anew, of delays that
/// it does not annotate, of a <c>config</c> and of a <c>force</c> that it evaluates once, and Icarus 11 of a parameter that
/// does not exist.
/// </summary>
internal static partial class IcarusOmissions
{
    [GeneratedRegex(
        @"^.*: warning: (macro \S+ undefined|parameter \S+ not found in |Scope of \S+ not found|Omitting \$sdf_annotate).*"
        + "|^.* sorry: (procedural continuous assignments|config declarations) .*",
        RegexOptions.Multiline)]
    private static partial Regex Omission { get; }

    [GeneratedRegex(@"^(-P|\+parameter\+)(?<name>((?<module>[^=]*)\.)?[^.=]*)=")]
    private static partial Regex Override { get; }

    public static IEnumerable<string> Of(Design design, string diagnostics, IEnumerable<string> program) =>
    [
        .. Omission.Matches(diagnostics).Select(warning => warning.Value),
        .. ReplacedMacros.Of(design, diagnostics),
        .. IgnoredOverrides(design.CompilerArguments.Expanded, program),
    ];

    /// <summary>A warning for each <c>-P</c> that names no top module. Icarus ignores those without a word.</summary>
    private static IEnumerable<string> IgnoredOverrides(List<string> arguments, IEnumerable<string> program) =>
        from given in arguments.Select((word, place) => word == "-P" ? word + arguments.ElementAtOrDefault(place + 1) : word)
            .Select(word => Override.Match(word))
        where given.Success && !IcarusProgram.TopModules(program).Any(top => top.Name == given.Groups["module"].Value)
        select $"iverilog ignored -P{given.Groups["name"].Value}: it sets only a top module's own parameter, "
            + "as in -Ptb.GRADE=7.";
}
