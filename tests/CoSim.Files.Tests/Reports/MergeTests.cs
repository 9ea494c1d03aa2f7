using CsCheck;
using static CoSim.Files.Tests.Samples;

namespace CoSim.Files.Tests;

internal sealed class MergeTests
{
    [Test]
    public void SameChip_AddsCountsAndNamesTheRunOfTheWorstCase()
    {
        var merged = Merge(Run(Chip(Rule("tRP", 45, 2))), Run(Chip(Rule("tRP", 30, 3))), Run(Chip(Rule("tRP", 35, 4))));

        var chip = merged.Devices.Single();
        Assert.That(
            chip.Rules.Single(),
            Is.EqualTo(Rule("tRP", 30) with { Checked = 9, Violated = 7, WorstTime = Time.Us(35), WorstRun = "1" }));
        Assert.That(string.Concat(chip.Findings.Select(finding => finding.Run)), Is.EqualTo("1112222"));
        Assert.That((merged.Result, merged.Violations), Is.EqualTo((RunResult.Fail, 7)));
    }

    [Test]
    public void Maximum_IsWorstWhereItIsLongest()
    {
        static RunReport Lasting(int ns) => Run(Chip(Rule("tRAS", ns) with { Bound = Bound.Max, Limit = Time.Ns(100) }));

        var rule = Merge(Lasting(50), Lasting(90), Lasting(70)).Devices.Single().Rules.Single();

        Assert.That((rule.Worst, rule.Slack, rule.WorstRun), Is.EqualTo((Time.Ns(90), Time.Ns(10), "1")));
    }

    [Test]
    public void LimitInClocks_KeepsTheFewest_AlsoBesideAnOlderReport()
    {
        ClockCounts?[] counts = [null, new(4, null), new(4, 9), new(4, 6), null, new(4, null), new(4, 7)];

        var merged = Merge([.. counts.Select(one => Run(Chip(Rule("tvdh", 45) with { Clocks = one })))]);

        Assert.That(merged.Devices.Single().Rules.Single().Clocks, Is.EqualTo(new ClockCounts(4, 6)));
    }

    [Test]
    public void OtherGradePartOrMargin_IsAnotherChip()
    {
        var chip = Chip(Rule("tRP", 45));
        DeviceReport[] chips =
            [chip, chip with { Grade = 7 }, chip with { Part = "other" }, chip with { Margin = Time.Ns(1) }, chip];

        var merged = Merge([.. chips.Select(one => Run(one))]);

        Assert.That(
            merged.Devices.Select(one => $"{one.Part} {one.Grade} {one.Margin}: {one.Rules[0].Checked}"),
            Is.EqualTo(new[] { "km428c258 6 0 ns: 2", "km428c258 6 1 ns: 1", "km428c258 7 0 ns: 1", "other 6 0 ns: 1" }));
    }

    [Test]
    public void RuleHiddenInOneRun_IsCheckedIfAnotherCouldSeeIt([Values] bool hiddenFirst)
    {
        RunReport[] runs =
        [
            Run(Chip(Hidden("seen"), Hidden("idle"), Hidden("never"))),
            Run(Chip(Rule("seen", 45), Rule("idle", null), Hidden("never"))),
        ];

        var merged = hiddenFirst ? Merge(runs) : Merge(runs[1], runs[0]);

        var coverage = Coverage.ByPart(merged).Single();
        Assert.That(merged.Devices[0].Rules.Select(rule => rule.NotChecked), Is.EqualTo(new[] { null, null, "hidden" }));
        Assert.That(coverage.Whole, Is.EqualTo(new Share(1, 3)));
        Assert.That(coverage.IdleLimits, Is.EqualTo(new[] { "idle" }));
        Assert.That(coverage.NotChecked["hidden"], Is.EqualTo(new[] { "never" }));
    }

    [Test]
    public void HoldThatLacksABoardDelay_SaysSoUntilARunChecksIt([Values] bool hiddenFirst, [Values(null, 45)] int? other)
    {
        const string Reason = "try delay=dq:1";
        RunReport[] runs = [Run(Chip(Hidden("tDH") with { NotChecked = Reason })), Run(Chip(Rule("tDH", other)))];

        var merged = hiddenFirst ? Merge(runs) : Merge(runs[1], runs[0]);

        Assert.That(merged.Devices[0].Rules.Single().NotChecked, Is.EqualTo(other is null ? Reason : null));
    }

    [Test]
    public void RunThatLostItsServer_KeepsItsFindingsAndCorruptsTheVerdict()
    {
        var lost = Run(Chip(Rule("tRP", 30, 2)) with { Rules = [] }) with { Result = RunResult.Incomplete };

        var merged = Merge(lost, Run(Chip(Rule("tRP", 45)) with { Cycles = Cycles(1, 0, 10) }));

        Assert.That((merged.Result, merged.Violations), Is.EqualTo((RunResult.Incomplete, 2)));
        Assert.That(CycleShares.Refresh(merged, merged.Devices.Single()).Percent, Is.EqualTo(10));
    }

    [Test]
    public void CycleFigures_AreOverAllTheTimeThatTheChipRan()
    {
        var merged = Merge(
            Run(Chip() with { Cycles = Cycles(1, 7, 10) }),
            Run(Chip() with { Cycles = Cycles(1, 1, 0) }) with { EndTime = Time.Us(30) },
            Run(Chip() with { Instance = "tb.with_another_name" }));

        Assert.That(CycleShares.PageHits(merged.Devices[0]).Percent, Is.EqualTo(80));
        Assert.That(CycleShares.Refresh(merged, merged.Devices[0]).Percent, Is.EqualTo(2.5));
    }

    [Test]
    public void Coverage_CountsWhatAnyChipOfThePartDidAndNoRuleWithoutABound()
    {
        var watch = new RuleReport("unknown-input", Bound.None, null, null, 0, 0, 0, 0, null);

        var coverage = Coverage.Of(Run(
            Chip(Rule("tRP", 45), Rule("tRC", null), Rule("tCP", null), watch) with { Cycles = Cycles(1, 0, 0) },
            Chip(Rule("tRP", null), Rule("tRC", 45), Rule("tCP", null), watch) with { Cycles = Cycles(0, 0, 1) }));

        Assert.That((coverage, $"{coverage}"), Is.EqualTo((new Share(4, 6), "66.66%")));
    }

    [Test]
    public void ThousandsOfRuns_KeepTenFindingsAndFindTheWorst()
    {
        var merged = Merge([.. Enumerable.Range(0, 5000).Select(run => Run(Chip(Rule("tRP", run == 4321 ? 10 : 30))))]);

        var chip = merged.Devices.Single();
        Assert.That((chip.Findings.Count, chip.Violations, chip.Rules[0].WorstRun), Is.EqualTo((10, 5000, "4321")));
    }

    [Test]
    public void ShardsWithTheSameFileNames_StayApart()
    {
        var merged = Merge([("a", Merge(Run(Chip(Rule("tRP", 45))))), ("b", Merge(Run(Chip(Rule("tRP", 41)))))]);

        Assert.That(merged.Runs.Select(run => run.Name), Is.EqualTo(new[] { "0", "b: 0" }));
        Assert.That(merged.Devices[0].Rules[0].WorstRun, Is.EqualTo("b: 0"));
    }

    [Test]
    public void MergingInStagesThroughFiles_EqualsMergingAtOnce()
    {
        foreach (var reports in Samples.Report.Array[6].Draw(100))
        {
            var named = reports.Select((report, name) => ($"{name}", report)).ToList();
            var stages = named.Chunk(2).Select(pair => ("stage", JsonReportReader.Parse(Json(Merge(pair)))));

            Assert.That(Json(Merge(stages)), Is.EqualTo(Json(Merge(named))));
        }
    }
}
