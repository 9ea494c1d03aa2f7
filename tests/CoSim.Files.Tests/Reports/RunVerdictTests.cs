namespace CoSim.Files.Tests;

/// <summary>Each thing that a <see cref="RunVerdict"/> can be told, alone, and what it makes of it.</summary>
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
internal sealed class RunVerdictTests
{
    private static readonly InstanceInfo Chip = new("tb.vram", "km428c258", 6, [], 1, 8, StopsOnViolation: false);
    private static readonly Finding Violation = new("tRP", IsWarning: false, Time.Ns(5), null, null, "short.");
    private static readonly Finding Warning = new("open-pin", IsWarning: true, Time.Ns(5), null, null, "open.");
    private static readonly DeviceReport Clean = Samples.Chip(Samples.Rule("tRP", 40));

    private readonly List<string> lines = [];
    private readonly RunVerdict verdict;

    public RunVerdictTests() => verdict = new(lines.Add) { Chips = [Chip, Chip with { Name = "tb.other" }] };

    [TestCase(false, 10, 1)]
    [TestCase(true, 1, 0)]
    public void RepeatedFinding_IsPrintedOnlySoOften(bool isUncertain, int printed, int notices)
    {
        for (var i = 0; i < 12; i++)
        {
            verdict.Found(0, Warning with { IsUncertain = isUncertain });
        }

        Assert.That(
            lines.Select(line => line.Contains("counted, not printed")),
            Is.EqualTo(Enumerable.Repeat(false, printed).Concat(Enumerable.Repeat(true, notices))));
    }

    [Test]
    public void Run_StopsAtTheFirstViolationOfAChipThatAsksForIt()
    {
        verdict.Chips = [Chip, Chip with { StopsOnViolation = true }];

        verdict.Found(0, Violation with { Rule = "tRC" });
        verdict.Found(1, Warning);
        verdict.Found(1, Violation);
        verdict.Found(1, Violation with { Rule = "tRAS" });

        Assert.That(verdict.Stop, Is.EqualTo(Violation));
        Assert.That(End(Clean, Clean).Ending, Is.EqualTo(RunEnding.StoppedAtViolation));
    }

    [Test]
    public void ChipsThatGaveNoReport_KeepTheirOwnFindings()
    {
        verdict.Found(0, Warning);
        verdict.Found(1, Violation);

        var report = verdict.Report(roundTrips: 0);

        Assert.That(report.Devices.Select(chip => chip.Findings.Single()), Is.EqualTo([Warning, Violation]));
        Assert.That(report.Devices.Select(VerdictWords.WasChecked), Is.EqualTo([false, true]));
        Assert.That((report.Result, report.Violations, report.EndTime), Is.EqualTo((RunResult.Incomplete, 1, Time.Zero)));
    }

    [Test]
    public void LatestReportsAndTime_Count()
    {
        verdict.Take(Time.Us(1), [Clean, Clean]);
        verdict.Take(Time.Us(3), [Clean, Samples.Chip(Samples.Rule("tRP", 39))]);
        verdict.Take(Time.Us(2), null);

        var report = verdict.Report(roundTrips: 0);

        Assert.That((report.Result, report.EndTime), Is.EqualTo((RunResult.Fail, Time.Us(3))));
    }

    [Test]
    public void FirstCause_IsKept()
    {
        verdict.Ended(RunEnding.Error, "first");
        verdict.Ended(RunEnding.Error, "second");

        Assert.That(End(Clean, Clean).Cause, Is.EqualTo("first"));
    }

    [Test]
    public void FailedBench_FailsACleanRun_AndKeepsWhatItSaid()
    {
        verdict.BenchFailed("got 1\nwanted 2");

        var report = End(Clean, Clean);

        Assert.That((report.Status, string.Join('|', report.Messages)), Is.EqualTo((ExitStatus.Failed, "got 1|wanted 2")));
    }

    [TestCase(false, false, ExpectedResult = RunResult.Pass)]
    [TestCase(true, false, ExpectedResult = RunResult.Fail)]
    [TestCase(true, true, ExpectedResult = RunResult.Pass)]
    public RunResult SimulatorError_FailsAStrictRunUnlessWaived(bool isStrict, bool isWaived)
    {
        (verdict.IsStrict, verdict.WaivesSimulatorErrors) = (isStrict, isWaived);
        Assert.That(verdict.HasSimulatorErrors, Is.False);

        verdict.SimulatorError("no such file");

        return End(Clean, Clean).Result;
    }

    [Test]
    public void SimulatorErrors_AreTheFirstTenThatDiffer()
    {
        for (var i = 0; i < 24; i++)
        {
            verdict.SimulatorError($"{i / 2}");
        }

        Assert.That(string.Concat(End(Clean, Clean).SimulatorErrors), Is.EqualTo("0123456789"));
    }

    [TestCase(false, false, RunResult.Pass)]
    [TestCase(true, false, RunResult.Fail)]
    [TestCase(true, true, RunResult.Pass)]
    public void ImageWarning_JoinsItsOwnChipsReport(bool isStrict, bool isWaived, RunResult result)
    {
        (verdict.IsStrict, verdict.WaivesImageWarnings) = (isStrict, _ => isWaived);
        verdict.WarnOfImage(1, Time.Zero, "it may be binary.");
        verdict.Found(1, Warning);

        var report = End(Clean, Clean);

        Assert.That(report.Result, Is.EqualTo(result));
        Assert.That(
            report.Devices.Select(chip => (chip.Findings.Count, chip.Rules.Sum(rule => rule.Warned))),
            Is.EqualTo([(0, 0L), isWaived ? (0, 0L) : (1, 1L)]));
    }

    [TestCase(0, ExpectedResult = RunResult.Fail)]
    [TestCase(1, ExpectedResult = RunResult.Pass)]
    public RunResult StrictRun_NeedsACycleOnEveryChip(int refreshes)
    {
        verdict.IsStrict = true;

        return End(Clean with { Cycles = Samples.Cycles(1, 1, 1) }, Clean with { Cycles = Samples.Cycles(0, 0, refreshes) })
            .Result;
    }

    [Test]
    public void UncertainFinding_FailsAStrictRun()
    {
        verdict.IsStrict = true;

        var report = End(Clean, Samples.Chip(Samples.Rule("tRP", 40) with { Uncertain = 1 }));

        Assert.That((report.Result, report.Violations), Is.EqualTo((RunResult.Fail, 0)));
    }

    [Test]
    public void WaivedWarning_IsNoCheck()
    {
        var idle = Samples.Chip(new RuleReport("open-pin", Bound.None, null, null, 1, 0, Waived: 1, 0, null));

        Assert.That(End(idle, idle).NothingChecked);
    }

    [TestCase(true, ExpectedResult = ExitStatus.Clean)]
    [TestCase(false, ExpectedResult = ExitStatus.Error)]
    public ExitStatus Capture_NeedsACheckOnOneOfItsChips(bool isChecked)
    {
        var capture = new RunVerdict(lines.Add) { Chips = verdict.Chips, NeedsACheck = true };
        capture.Ended(RunEnding.Finished);
        capture.Take(Time.Us(1), [Samples.Chip(), isChecked ? Clean : Samples.Chip()]);

        var report = capture.Report(roundTrips: 0);

        Assert.That(report.NothingChecked, Is.EqualTo(!isChecked));
        return report.Status;
    }

    [Test]
    public void Pass_EndsByNamingAnIdleChip_AndAMissingFinish()
    {
        verdict.Ended(RunEnding.OutOfEvents);

        End(Clean, Samples.Chip() with { Instance = "tb.other" });

        Assert.That(lines, Has.Count.EqualTo(2));
        Assert.That(lines[0], Does.Contain("nothing was checked on tb.other"));
        Assert.That(lines[1], Does.Contain("$finish"));
    }

    private RunReport End(params DeviceReport[] chips)
    {
        verdict.Take(Time.Us(1), chips);
        return verdict.Conclude(roundTrips: 0);
    }
}
