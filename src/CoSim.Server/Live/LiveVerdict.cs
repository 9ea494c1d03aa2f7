using CoSim.Files;

namespace CoSim.Server.Live;

/// <summary>What the page says of a simulation. It claims no more than the server knows.</summary>
/// <param name="Kind">The class that gives it its colour.</param>
/// <param name="Word">The verdict.</param>
/// <param name="Reason">Sentences that say why.</param>
internal sealed record LiveVerdict(string Kind, string Word, string Reason)
{
    public static LiveVerdict Of(LiveRun run)
    {
        var (ending, violations) = (run.Closed?.Why, run.Status.Violations);
        var count = ReportWords.Count(violations, "violation");
        return ending is null && violations == 0 ? new("running", "RUNNING", "No violation so far.")
            : ending is null ? new("fail", "FAILING", $"{count} so far.")
            : ending != Ending.Finished ? new(
                "incomplete", "INCOMPLETE",
                $"{VerdictWords.Reason(RunResult.Incomplete, violations)} It ended because {ending.Cause.TrimEnd('.')}.")
            : violations > 0 ? new("fail", "FAIL", $"{count}.")
            : new("untold", "ENDED", "No violation. The client did not say whether its bench passed.");
    }
}
