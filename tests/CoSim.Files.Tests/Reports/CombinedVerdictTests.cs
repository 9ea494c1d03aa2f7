namespace CoSim.Files.Tests;

/// <summary>The verdict on several runs: the simulations of one process, or a regression with a least coverage.</summary>
internal sealed class CombinedVerdictTests
{
    private static readonly RunReport Clean = Samples.Run(Samples.Chip(Samples.Rule("tRP", 40)));

    [TestCase(RunResult.Pass, RunEnding.OutOfEvents, RunResult.Fail, RunEnding.Finished, ExitStatus.Failed)]
    [TestCase(RunResult.Fail, RunEnding.BenchFailed, RunResult.Incomplete, RunEnding.Interrupted, ExitStatus.Interrupted)]
    [TestCase(RunResult.Incomplete, RunEnding.Interrupted, RunResult.Incomplete, RunEnding.Error, ExitStatus.Error)]
    public void OfTwoSimulations_TheWorseDecides_InEitherOrder(
        RunResult betterResult, RunEnding betterEnding, RunResult worseResult, RunEnding worseEnding, ExitStatus status)
    {
        var better = Clean with { Result = betterResult, Ending = betterEnding };
        var worse = Clean with { Result = worseResult, Ending = worseEnding };

        Assert.That(
            new[] { better.And(worse), worse.And(better) }.Select(both => (both.Status, both.Ending)),
            Is.All.EqualTo((status, worseEnding)));
    }

    [Test]
    public void TwoSimulations_KeepTheReasonsOfBoth()
    {
        var first = Clean with { Cause = "a", SimulatorErrors = ["a"], StrictFailures = ["a"] };
        var second = Clean with { Cause = "b", SimulatorErrors = ["b"], StrictFailures = ["b"], EndTime = Time.Us(20) };

        var both = Clean.And(first).And(second);

        Assert.That(
            (both.Cause, string.Concat(both.SimulatorErrors), string.Concat(both.StrictFailures), both.EndTime),
            Is.EqualTo(("a", "ab", "ab", Time.Us(20))));
        Assert.That(both.Devices.Select(both.Elapsed), Is.EqualTo([Time.Us(10), Time.Us(10), Time.Us(20)]));
    }

    [TestCase(RunResult.Pass, 50, ExpectedResult = RunResult.Pass)]
    [TestCase(RunResult.Pass, 51, ExpectedResult = RunResult.Fail)]
    [TestCase(RunResult.Incomplete, 51, ExpectedResult = RunResult.Incomplete)]
    public RunResult HalfOfTheLimits_ReachExactly50Percent(RunResult result, int least) =>
        (Samples.Run(Samples.Chip(Samples.Rule("tRP", 40), Samples.Rule("tRC", null))) with
        {
            Result = result,
            LeastCoverage = least,
        }).Verdict;

    [Test]
    public void RunWithNothingToCount_ReachesNoCoverage() =>
        Assert.That((Samples.Run() with { LeastCoverage = 1 }).Verdict, Is.EqualTo(RunResult.Fail));

    [Test]
    public void Merging_HidesNothingThatOneRunLeftUnproven([Values] bool isFirst)
    {
        var rule = Samples.Rule("tRP", 40, checks: 9) with { Waived = 1, Warned = 2, Uncertain = 3 };
        var doubtful = Samples.Run(Samples.Chip(rule) with { ReadsAreUnchecked = true, ChecksOffFrom = Time.Us(1) }) with
        {
            SimulatorErrors = ["no such file"],
        };

        var merged = isFirst ? Samples.Merge(doubtful, Clean) : Samples.Merge(Clean, doubtful);

        var chip = merged.Devices.Single();
        Assert.That((chip.ReadsAreUnchecked, chip.ChecksOffFrom), Is.EqualTo((true, (Time?)Time.Us(1))));
        Assert.That((chip.Rules[0].Waived, chip.Rules[0].Warned, chip.Rules[0].Uncertain), Is.EqualTo((1, 2, 3)));
        Assert.That(merged.SimulatorErrors, Is.EqualTo(doubtful.SimulatorErrors));
    }

    [Test]
    public void MergedRun_NamesOnlyItsChipsWithViolations()
    {
        var warned = Samples.Chip(Samples.Rule("tRP", 40) with { Warned = 1 }) with { Instance = "tb.warned" };

        var failing = Samples.Merge(Samples.Run(warned, Samples.Chip(Samples.Rule("tRC", 39)))).Runs[0].FailingChips;

        Assert.That(failing.Select(chip => (chip.Instance, chip.Rules.Single().Rule)), Is.EqualTo([("tb.vram", "tRC")]));
    }
}
