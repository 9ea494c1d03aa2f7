namespace CoSim.Simulator.Tests;

/// <summary><c>cosim.hpp</c>. The harness checks each sample itself, and exits with 99 at a wrong one.</summary>
[TestFixture(Via.InProcess)]
[TestFixture(Via.Server)]
internal sealed class CppApiTests(Via via)
{
    [TestCase("windows", TestName = "Read_GetsDataAtBothEndsOfTheWindowAndWrongDataOutside")]
    [TestCase("next_change", TestName = "NextChange_CountsThePinsThatWereJustSet")]
    [TestCase("last_level", TestName = "LevelsOfOneTimestep_ComeInAnyOrderAndTheLastWins")]
    [TestCase("glitch", TestName = "GlitchOrUnchangedLevel_AdvancesNoPointer")]
    [TestCase("serial", TestName = "ReadAtTheRiseOfSc_GetsThePreviousWord")]
    [TestCase("pending", TestName = "PendingChangesOfTwoOutputs_AllHappen")]
    [TestCase("short_enable", TestName = "ShortEnable_LeavesNoDataToCome")]
    [TestCase("pull_up", TestName = "PullUp_IsNoDriver")]
    [TestCase("exact_turnaround", TestName = "BusTakenExactlyAtTheTurnOffTime_IsLegal")]
    [TestCase("image", TestName = "DumpedMemory_LoadsAgain")]
    [TestCase("paused", TestName = "ChecksThatArePaused_NeitherReportNorSpoil")]
    [TestCase("time_zero", TestName = "PinsFloatingOrLowFromTheStart_OpenNoCycle")]
    [TestCase("sdram", TestName = "BurstOfAnSdram_IsWrittenAndReadBack")]
    public void LegalScenario_IsClean(string scenario) =>
        Assert.That(Run(scenario).IsClean().Output, Does.EndWith("done\n"));

    [TestCase("contention", "contention", 170_000, null)]
    [TestCase("early_turnaround", "tOED", 204_990, 14_990)]
    [TestCase("unknown_bits", "unknown-input", 140_000, null)]
    [TestCase("last_step", "tRP", 230_000, 30_000)]
    public void Fault_IsOneViolationAndFailsTheRun(string scenario, string rule, long time, int? measured)
    {
        var run = Run(scenario).Exits(1);

        Assert.That(
            run.Report.Devices.Single().Violations.Select(one => (one.Rule, one.TimePs, one.MeasuredPs)),
            Is.EqualTo(new[] { (rule, time, (long?)measured) }));
        Assert.That(run.Output, Does.Match($@"(?s)^[\d.]+ ns  tb\.vram \(KM428C258-6\)  {rule}: .*1 violation.*done\n$"));
    }

    [Test]
    public void Findings_CanBeReadDuringTheRun() => Assert.That(Run("findings").Exits(1).Output, Does.EndWith("done\n"));

    [Test]
    public void TimePast32BitsAndPastAnHour_DoesNotWrap() => Assert.That(
        Run("long_time").Exits(1).Report.Devices[0].Violations.Select(one => one.TimePs),
        Is.EqualTo(new[] { 5_000_130_000, 3_600_000_000_130_000 }));

    [TestCase("windows", 0, "pass", 215_000)]
    [TestCase("failed", 1, "fail", 215_000)]
    [TestCase("interrupted", 130, "incomplete", 215_000)]
    [TestCase("unfinished", 0, "incomplete", 100_000)]
    public void Ending_GivesItsStatusAndReport(string scenario, int status, string result, long end)
    {
        var report = Run(scenario).Exits(status).Report;

        Assert.That((report.Result, report.EndTimePs), Is.EqualTo((result, end)));
        Assert.That(report.RoundTrips > 0, Is.EqualTo(via == Via.Server));
    }

    [Test]
    public void OptionsFromTheEnvironment_NeedNoRebuild()
    {
        Run("fault", "COSIM_OPTIONS=tb.*:waive=tRP").IsClean();
        Run("fault", "COSIM_OPTIONS=speed=1").IsRefused("COSIM_OPTIONS", "speed");

        var stopped = Run("fault", "COSIM_OPTIONS=on_violation=stop").Exits(1);
        Assert.That(stopped.Errors, Does.Contain("on_violation=stop"));
        Assert.That((stopped.Report.Result, stopped.Report.EndTimePs), Is.EqualTo(("fail", 230_000)));
    }

    [Test]
    public void ChipsOnOneBus_EachHaveTheirOwnNameGradeAndFindings() => Assert.That(
        Run("shared_bus").Exits(1).Report.Devices.Select(chip => (chip.Instance, chip.Grade, chip.Violations.Length)),
        Is.EqualTo(new[] { ("tb.first", 8, 0), ("tb.second", 6, 1) }));

    [Test]
    public void TwoSimulations_GiveTheSameOnTwoThreadsAsInTurn()
    {
        using var scratch = new Scratch();
        using var job = Programs.Start(scratch, [Programs.Scenarios, "threads"], Programs.Variables(via));

        var both = Programs.Wait(scratch, job).Exits(1).Report;

        Assert.That(both.Findings(), Is.EqualTo(Run("in_turn").Exits(1).Report.Findings()));
        Assert.That(both.Devices.Select(device => device.Instance), Is.EqualTo(new[] { "good", "bad" }));
        Assert.That(Report.Read(scratch["bad.json"]).Devices.Single().Rules, Is.EqualTo(both.Devices[1].Rules));
    }

    [Test]
    public void ManyRunsAtOnce_ShareAFolderWithSpacesAndAccents()
    {
        using var scratch = new Scratch();
        var folder = Directory.CreateDirectory(scratch["déjà vu"]).FullName;
        var reports = Enumerable.Range(0, 4).Select(run => $"résumé {run}.json").ToList();

        var jobs = reports.ConvertAll(report =>
            new Job([Programs.Scenarios, "windows"], folder, [$"COSIM_REPORT={report}", .. Programs.Variables(via)]));
        var statuses = jobs.ConvertAll(job => job.Wait().Exit);
        jobs.ForEach(job => job.Dispose());

        Assert.That(statuses, Is.All.Zero);
        Assert.That(Directory.GetFiles(folder).Select(Path.GetFileName), Is.EquivalentTo(reports));
    }

    [Test]
    public void BoardDelay_LeavesTheEndOfTheRunWhereItIs() =>
        Assert.That(Run("unfinished", "COSIM_OPTIONS=delay=*:3").Report.EndTimePs, Is.EqualTo(100_000));

    [Test]
    public void PinThatOutlivesItsSimulation_Throws() => Run("outlived").IsRefused("has been finished");

    private Outcome Run(string scenario, params string[] variables) =>
        Programs.Run([Programs.Scenarios, scenario], [.. Programs.Variables(via), .. variables]);
}
