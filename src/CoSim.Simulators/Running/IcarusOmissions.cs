using System.Text.RegularExpressions;
using CoSim.Files;

namespace CoSim.Simulators;

/// <summary>Finds what Icarus left out of a build. Of most such things it only warns, and of some not at all.</summary>
internal static partial class IcarusOmissions
{
    [GeneratedRegex(
        @"^.*: warning: (macro \S+ undefined|parameter \S+ not found in |Scope of \S+ not found|Omitting \$sdf_annotate).*"
        + "|^.* sorry: (procedural continuous assignments|config declarations) .*"
        + @"|^.*(`\w+ .* - ignored\.|Bit selects are not currently supported.*)",
        RegexOptions.Multiline)]
    private static partial Regex Omission { get; }

    [GeneratedRegex(@"\bmodule\s+\w+\s*#\s*\([^;]*?\d[fpnum]s\b")]
    private static partial Regex TimeInAHeader { get; }

    [GeneratedRegex(@"^(-P|\+parameter\+)(?<name>((?<module>[^=]*)\.)?[^.=]*)=")]
    private static partial Regex Override { get; }

    public static IEnumerable<string> Of(Design design, string diagnostics, IEnumerable<string> program) =>
    [
        .. Omission.Matches(diagnostics).Select(warning => warning.Value),
        .. ReplacedMacros.Of(design, diagnostics),
        .. IgnoredOverrides(design.CompilerArguments.Expanded, program),
    ];

    /// <summary>Only a remark, since each instance may override that parameter.</summary>
    public static IEnumerable<string> MisreadTimes(IEnumerable<VerilogSource> read) =>
        read.Where(file => TimeInAHeader.IsMatch(file.Code)).Take(1).Select(file => LogLines.Message(
            $"{file.Path} has a time such as 45ns in a module's header. Icarus takes that default for 0, so write 45."));

    /// <summary>A warning for each <c>-P</c> that names no top module. Icarus ignores those without a word.</summary>
    private static IEnumerable<string> IgnoredOverrides(List<string> arguments, IEnumerable<string> program) =>
        from given in arguments.Select((word, place) => word == "-P" ? word + arguments.ElementAtOrDefault(place + 1) : word)
            .Select(word => Override.Match(word))
        where given.Success && !IcarusProgram.TopModules(program).Any(top => top.Name == given.Groups["module"].Value)
        select $"iverilog ignored -P{given.Groups["name"].Value}: it sets only a top module's own parameter, "
            + "as in -Ptb.GRADE=7.";
}
