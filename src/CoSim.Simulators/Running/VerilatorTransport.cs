using System.Text.RegularExpressions;

namespace CoSim.Simulators;

/// <summary>
/// Verilator 5.052 keeps one value for all the pending assignments of <c>y &lt;= #10 x</c>, so each stores the newest. A
/// short pulse is lost, and a clock is shifted by the wrong time. This gives each one a copy, in the C++ that it wrote.
/// </summary>
internal static partial class VerilatorTransport
{
    [GeneratedRegex(@"(?<=^VlCoroutine \w+__Vfork_\w+\(.*\{\n)(?s:.*?)^\}\n$", RegexOptions.Multiline)]
    private static partial Regex Fork { get; }

    [GeneratedRegex(@"vlSelfRef\.(?<name>__Vintra\w+)")]
    private static partial Regex SharedValue { get; }

    public static void KeepPendingValues(string work) =>
        VerilatorCpp.Rewrite(work, text => Fork.Replace(text, fork => WithCopies(fork.Value)));

    /// <summary>A pending assignment waits once, and then reads. A bench's own fork may write those values.</summary>
    private static string WithCopies(string fork)
    {
        if (fork.Split("co_await") is not [var before, var after] || SharedValue.IsMatch(before)
            || after.Contains("__Vfork_", StringComparison.Ordinal))
        {
            return fork;
        }

        var names = SharedValue.Matches(after).Select(value => value.Groups["name"].Value).Distinct();
        var copies = string.Concat(names.Select(name => $"auto {name} = vlSelf->{name};\n"));
        return copies + SharedValue.Replace(fork, "${name}");
    }
}
