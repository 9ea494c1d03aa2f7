using CoSim.Files;
using CoSim.Protocol;
using V1 = CoSim.Protocol.V1;

namespace CoSim.Server.Live;

/// <summary>What the page says of a run. Only its client knows how the bench ended, so only its word makes a pass.</summary>
internal static class LiveVerdict
{
    /// <param name="violations">Those so far.</param>
    /// <param name="cutShort">Set for a simulation that was ended while its model still runs.</param>
    public static Banner SoFar(long violations, Ending? cutShort) =>
        cutShort is not null ? new("incomplete", "INCOMPLETE", $"The run did not finish: {Cause(cutShort)}")
        : violations > 0 ? new("fail", "FAILING", $"{ReportWords.Count(violations, "violation")} so far.")
        : new("running", "RUNNING", "No violation so far.");

    /// <param name="own">What the server found. Its result is not used.</param>
    /// <param name="cutShort">Null if the chips gave their reports.</param>
    /// <param name="told">What the client said then, if anything.</param>
    public static Banner Final(RunReport own, Ending? cutShort, V1.Verdict? told)
    {
        if (cutShort is not null)
        {
            return Banner.Of(own with { Result = RunResult.Incomplete, Ending = RunEnding.Error, Cause = Cause(cutShort) });
        }

        if (told is not null && VerdictWire.Apply(told, own) is { } report)
        {
            return Banner.Of(report);
        }

        var result = own.Violations > 0 ? RunResult.Fail : RunResult.Pass;
        var found = Banner.Of(own with { Result = result, Ending = RunEnding.Finished });
        return own.Violations > 0
            ? found
            : new("untold", "ENDED", $"{found.Reason} The client did not say whether its bench passed.");
    }

    private static string Cause(Ending ending) => $"{ending.Cause.TrimEnd('.')}.";
}
