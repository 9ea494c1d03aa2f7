using System.Text.RegularExpressions;
using CoSim.Files;

namespace CoSim.Bridge;

/// <summary>
/// What one of GHDL's own messages means for the verdict. Its exit status is 0 after an assertion of severity
/// <c>error</c>, and even when it gives up on a loop of delta cycles.
/// </summary>
internal static partial class GhdlMessage
{
    /// <summary>The first of these is GHDL's. Any later one is in the bench's text.</summary>
    [GeneratedRegex(
        @":@\d+\w+:\([\w ]+ (?<severity>\w+)\)"
        + @"|ghdl[^\s:/]*:(error: (?<error>.*)|info: ((?<loop>.* by --stop-delta.*)|(?<timeUp>.* by --stop-time)))",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Head { get; }

    public static void Tell(Simulation simulation, string message)
    {
        var head = Head.Match(message).Groups;
        var error = head["error"].Value;
        if (head["severity"].Value is "error" or "failure")
        {
            simulation.Verdict.BenchFailed(message);
        }
        else if (error is "assertion failed" or "report failed")
        {
            simulation.Verdict.Ended(RunEnding.BenchFailed);
        }
        else if (head["timeUp"].Success)
        {
            simulation.Verdict.VhdlNoFinish = true;
        }
        else if (head["loop"].Success)
        {
            simulation.Error($"the simulator gave up on a loop with no delay: {head["loop"].Value}.");
        }
        else if (error is not ("" or "simulation failed" or "error during elaboration"))
        {
            simulation.Error($"the simulator gave up: {error.TrimEnd('.')}.");
        }
    }
}
