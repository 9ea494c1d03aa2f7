using System.Text.RegularExpressions;

namespace CoSim.Simulators;

/// <summary>
/// Icarus 11 drops the rest of a <c>final</c> block, with no message, at its first inner scope: a named block, a local
/// variable, a <c>for (int ...)</c> or a task. It does run those inside a function, so each block is called as one.
/// </summary>
internal static partial class IcarusFinalBlocks
{
    [GeneratedRegex(@"^\s*\.thread (?<code>\w+), \$final;")]
    private static partial Regex Final { get; }

    public static IEnumerable<string> RunToTheirEnds(IEnumerable<string> program)
    {
        var (isAffected, scope) = (false, "");
        foreach (var line in program)
        {
            isAffected |= line.StartsWith(":ivl_version \"11.", StringComparison.Ordinal);
            scope = isAffected ? IcarusProgram.ScopeEntered(line) ?? scope : scope;
            yield return isAffected && Final.Match(line) is { Success: true } final
                ? AsAFunction(final.Groups["code"].Value, scope)
                : line;
        }
    }

    private static string AsAFunction(string code, string scope) => $"""
        S_cosim_{code} .scope function.void, "cosim_final_{code}" "cosim_final" 0 0, 0 0 0, {scope};
            .scope {scope};
        cosim_{code} ;
            %callf/void {code}, S_cosim_{code};
            %end;
            .thread cosim_{code}, $final;
        """;
}
