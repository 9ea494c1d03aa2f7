using CoSim.Files;

namespace CoSim.Bridge;

/// <summary>What the glue has seen the bench or the simulator do. It is <c>cosim_news</c> in C.</summary>
internal enum News
{
    Finished = 0,
    OutOfEvents = 1,
    NoFinishInVvp = 2,
    BenchFailed = 3,
    Interrupted = 4,
    GaveUp = 5,
    CallNeverReturned = 6,
    Printed = 7,
    Omitted = 8,
    GhdlSaid = 9,
    VhdlOutOfEvents = 10,
    NoFinal = 11,
}

/// <summary>Turns the glue's news into what it means for the verdict.</summary>
internal static class SimulatorNews
{
    private static readonly string[] Troubles =
    [
        "Unable to open", "Too many words", "file name argument", "invalid file descriptor", "$readmem file not found",
        "SDF ERROR:", "Unable to find", "Unable to match", "value passed to $value$plusargs", "SAT solver",
    ];

    public static void Tell(Simulation simulation, News news, string text)
    {
        var verdict = simulation.Verdict;
        switch (news)
        {
            case News.Finished when !SimulatorProcess.HasCocotb:
                verdict.Ended(RunEnding.Finished);
                break;
            case News.OutOfEvents:
                verdict.Ended(RunEnding.OutOfEvents);
                break;
            case News.VhdlOutOfEvents:
                verdict.VhdlNoFinish = true;
                break;
            case News.NoFinishInVvp when !SimulatorProcess.HasOtherVpiModules:
                verdict.Ended(SimulatorProcess.IsUnderRun ? RunEnding.OutOfEvents : RunEnding.NoFinish);
                break;
            case News.BenchFailed:
                verdict.BenchFailed(text);
                break;
            case News.Interrupted:
                verdict.Ended(RunEnding.Interrupted);
                break;
            case News.GaveUp:
            case News.CallNeverReturned when verdict.HasSimulatorErrors || !SimulatorProcess.HasOtherVpiModules:
                simulation.Error($"the simulator gave up {text}.");
                break;
            case News.Omitted:
                verdict.SimulatorError(text);
                break;
            case News.NoFinal:
                verdict.SimulatorError(
                    "there was no $finish and no final(), so the time after the last pin change was not judged.");
                break;
            case News.GhdlSaid:
                GhdlMessage.Tell(simulation, text);
                break;
            case News.Printed:
                foreach (var line in text.Split('\n', StringSplitOptions.TrimEntries).Where(IsError))
                {
                    verdict.SimulatorError(line);
                }

                break;
        }
    }

    /// <summary>
    /// Whether a simulator's line is an error. Icarus calls some errors warnings. A memory file that is only shorter than
    /// its array is not an error.
    /// </summary>
    private static bool IsError(string line) =>
        line.StartsWith("ERROR:", StringComparison.Ordinal)
        || Troubles.Any(words => line.Contains(words, StringComparison.Ordinal));
}
