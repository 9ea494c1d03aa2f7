using System.Text.RegularExpressions;

namespace CoSim.Simulators;

/// <summary>
/// Verilator 5.006 and 5.052 make one assignment of <c>if (rst) q &lt;= 0; else q &lt;= #12 d;</c>, with the delay of the
/// first branch. No flag turns that off, but line coverage prevents it, by putting a counter in each branch.
/// </summary>
internal static partial class VerilatorBranches
{
    /// <summary>The delay of an assignment, or a macro that may be one.</summary>
    [GeneratedRegex(@"=\s*(#|@|repeat\b)|`define\s+\w+(\([^)]*\))?[\s\\]*#")]
    private static partial Regex MayBeTimed { get; }

    /// <summary>The arguments that keep the delay of each branch. There are none if no assignment has a delay.</summary>
    public static string[] KeptApart(Design design, IEnumerable<VerilogSource> sources) =>
        !sources.Select(source => source.Code).Concat(design.Defines).Concat(design.CompilerArguments.Expanded)
            .Any(MayBeTimed.IsMatch) ? []
        : design.CompilerArguments.Expanded.Any(word => word.Contains("-coverage", StringComparison.Ordinal))
            ? ["--coverage-line"]
        : ["--coverage-line", "-CFLAGS", "-DCOSIM_NO_COVERAGE_FILE"];
}
