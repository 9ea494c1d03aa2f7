namespace CoSim.Cli.Tests;

internal sealed class TrialTests
{
    [Test]
    public void Pass_NamesTheLeastSlackOfItsOwnPart()
    {
        var other = Chip(Rule("tX", 40)) with { Part = "other" };

        var trial = Of(RunResult.Pass, RunEnding.Finished, Chip(Rule("tA", 45), Rule("tB", 42)), other);

        Assert.That(trial.Row, Is.EqualTo(new[] { "ram", "-", "pass", "least slack 2 ns (tB)" }));
    }

    [TestCase(7, "t7 -7 ns, t6 -6 ns, t5 -5 ns, t4 -4 ns, t3 -3 ns, t2 -2 ns, t1 -1 ns")]
    [TestCase(8, "t8 -8 ns, t7 -7 ns, t6 -6 ns, t5 -5 ns, t4 -4 ns, t3 -3 ns and 2 more")]
    public void Failure_NamesTheWorstRulesFirst(int broken, string why)
    {
        var chip = Chip([.. Enumerable.Range(1, broken).Select(n => Rule($"t{n}", 40 - n))]);

        Assert.That(Of(RunResult.Fail, RunEnding.Finished, chip).Row[^2..], Is.EqualTo(new[] { "fail", why }));
    }

    [Test]
    public void BadMode_ComesBeforeTheRulesThatFollowFromIt()
    {
        var mode = new RuleReport("mode-register", Bound.None, null, null, 1, 1, 0, 0, null);

        var cell = Of(RunResult.Fail, RunEnding.Finished, Chip(Rule("tA", 35), mode)).InShmoo([]);

        Assert.That((cell.Word(), cell.Why), Is.EqualTo(("mode-register", "mode-register, tA -5 ns")));
    }

    [TestCase(40, RunEnding.Finished, ExpectedResult = "edge-race")]
    [TestCase(39, RunEnding.Finished, ExpectedResult = "tA")]
    [TestCase(40, RunEnding.BenchFailed, ExpectedResult = "fail")]
    public string CellOfAStrictRun_NamesItsWarning_IfNothingElseFailsIt(int ns, RunEnding ending)
    {
        var chip = Chip(Rule("tA", ns), new("edge-race", Bound.None, null, null, 1, 0, 0, 1, null));
        var report = new RunReport(RunResult.Fail, Time.Us(1), 0, [chip])
        {
            Ending = ending,
            StrictFailures = [VerdictWords.StrictWarnings(chip)],
        };

        return new Trial("ram", null, new(report, null)).InShmoo([]).Word();
    }

    [TestCase(45, 40, "tA", "least slack 10 ns (tA); tH stays at 0 ns")]
    [TestCase(45, 41, "tH", "least slack 0 ns (tH)")]
    [TestCase(50, 40, "tH", "least slack 0 ns (tH)")]
    [TestCase(39, 40, "tA", "least slack 10 ns (tA); tH stays at 0 ns")]
    public void PassingCell_NamesTheTightestRuleWhoseSlackVaries(int tA, int tH, string rule, string why)
    {
        var slow = Of(RunResult.Pass, RunEnding.Finished, Chip(Rule("tA", 50), Rule("tH", 40)));
        var fast = Of(tA < 40 ? RunResult.Fail : RunResult.Pass, RunEnding.Finished, Chip(Rule("tA", tA), Rule("tH", tH)));
        var otherGrade = Of(RunResult.Pass, RunEnding.Finished, Chip(Rule("tA", 60), Rule("tH", 60))) with { Grade = 7 };

        var cell = Trial.ComparedWith([slow, fast, otherGrade])(slow).InShmoo([]);

        Assert.That((cell.Rule, cell.Why), Is.EqualTo((rule, why)));
    }

    [Test]
    public void SlackThatOnlyAFailureUpsets_DoesNotCountAsVarying()
    {
        Trial[] trials =
        [
            Of(RunResult.Pass, RunEnding.Finished, Chip(Rule("tA", 50), Rule("tH", 40))),
            Of(RunResult.Pass, RunEnding.Finished, Chip(Rule("tA", 45), Rule("tH", 40))),
            Of(RunResult.Fail, RunEnding.Finished, Chip(Rule("tA", 39), Rule("tH", 39))),
        ];

        Assert.That(Trial.ComparedWith(trials)(trials[0]).InShmoo([]).Rule, Is.EqualTo("tA"));
    }

    [TestCase(40, ExpectedResult = true)]
    [TestCase(39, ExpectedResult = false)]
    public bool FailedBench_MayBeAnotherPartsFault_OnlyIfThisOneMetItsRules(int ns) =>
        Of(RunResult.Fail, RunEnding.BenchFailed, Chip(Rule("tA", ns))).MayNeedFasterCompany;

    [TestCase(true, ExpectedResult = false)]
    [TestCase(false, ExpectedResult = true)]
    public bool RunThatRanOutOfEvents_PassesOnlyIfNoGradeReachesFinish(bool benchCanFinish) =>
        Of(RunResult.Pass, RunEnding.OutOfEvents, Chip(Rule("tA", 40))).Judged(benchCanFinish).Passes;

    [TestCase(40, "pass")]
    [TestCase(39, "fail")]
    public void RunThatCouldNotCheckARule_PassesOnlyIfNoOtherBreaksIt(int elsewhere, string result)
    {
        var blind = Of(RunResult.Pass, RunEnding.Finished, Chip(Rule("tA", 45), Rule("tH", 40) with { NotChecked = "why" }));
        var judge = Trial.JudgeOf([blind, Of(RunResult.Fail, RunEnding.Finished, Chip(Rule("tH", elsewhere)))]);

        Assert.That(judge(blind).Row[^2], Is.EqualTo(result));
        Assert.That(judge(blind).Row[^1], Does.Contain(result == "pass" ? "1 rule not checked" : "tH could not be checked"));
    }

    [Test]
    public void PartThatWasNotChecked_DoesNotPass() => Assert.That(
        Of(RunResult.Pass, RunEnding.Finished, Chip()).Judged(benchCanFinish: true).Row[^2..],
        Is.EqualTo(new[] { "fail", "no violation of this part, but nothing was checked on it" }));

    private static Trial Of(RunResult result, RunEnding ending, params DeviceReport[] chips) =>
        new("ram", null, new(new(result, Time.Us(1), 0, chips) { Ending = ending }, null));

    private static DeviceReport Chip(params RuleReport[] rules) => new("tb.u", "ram", null, [], rules);

    /// <summary>A minimum of 40 ns that was measured once.</summary>
    private static RuleReport Rule(string name, int ns) =>
        new(name, Bound.Min, Time.Ns(40), Time.Ns(ns), 1, ns < 40 ? 1 : 0, 0, 0, null);
}
