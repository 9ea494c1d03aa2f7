using System.Text;
using System.Text.Json;
using System.Xml.Linq;
using CsCheck;

namespace CoSim.Files.Tests;

internal sealed class VerdictTests
{
    private static readonly InstanceInfo Chip = new("tb.vram", "km428c258", 6, [], 1, 8, StopsOnViolation: false);

    /// <summary>What a chip did, from best to worst for a strict run.</summary>
    internal enum Conduct
    {
        Clean,
        Waived,
        Warned,
        Idle,
        IdleAndWarned,
        Violated,
    }

    [Test]
    public void EveryFormat_GivesTheOneVerdict() =>
        Gen.Select(Gen.Enum<Conduct>().Array[0, 3], Gen.Enum<RunEnding>().Array[1, 2], Gen.Bool, Gen.Bool).Sample(
            (chips, endings, isStrict, simulatorErred) =>
            {
                var lines = new List<string>();
                var verdict = Judge(chips, lines.Add);
                verdict.IsStrict = isStrict;
                Array.ForEach(endings, ending => verdict.Ended(ending));
                if (simulatorErred)
                {
                    verdict.SimulatorError(Samples.Hostile);
                }

                var report = verdict.Conclude(roundTrips: 0);

                var doubtful = simulatorErred || chips.Length == 0 || chips.Any(chip => chip > Conduct.Waived)
                    || endings.Max() is RunEnding.NoFinish or RunEnding.OutOfEvents;
                var (status, result) = endings.Contains(RunEnding.Error) ? (2, "incomplete")
                    : endings.Contains(RunEnding.Interrupted) ? (130, "incomplete")
                    : endings.Contains(RunEnding.BenchFailed) || chips.Contains(Conduct.Violated) || (isStrict && doubtful)
                        ? (1, "fail")
                        : (0, "pass");
                var isEmptyPass = status == 0 && chips.All(chip => chip is Conduct.Idle or Conduct.IdleAndWarned);
                var json = Encoding.UTF8.GetString(JsonReport.Render(report));
                var page = Encoding.UTF8.GetString(HtmlReport.Render(report));
                var junit = XDocument.Parse(Encoding.UTF8.GetString(JUnitReport.Render(report)));
                var outcome = junit.Descendants("testcase").First().Elements().First().Name.LocalName;
                Assert.That((int)report.Status, Is.EqualTo(status));
                Assert.That(JsonElement.Parse(json).GetProperty("result").GetString(), Is.EqualTo(result));
                Assert.That(page, Does.Contain($"<h1>{(isEmptyPass ? "NOTHING CHECKED" : result.ToUpperInvariant())}</h1>"));
                Assert.That(
                    outcome,
                    Is.EqualTo(status switch { 0 => isEmptyPass ? "skipped" : "system-out", 1 => "failure", _ => "error" }));
                Assert.That(lines.Count > 0 || chips.Contains(Conduct.Violated) || (status == 0 && !isEmptyPass));
                Assert.That(Encoding.UTF8.GetString(HtmlReport.Render(JsonReportReader.Parse(json))), Is.EqualTo(page));
            },
            iter: 400, threads: 1, seed: "0N0XIzNsQ0O2");

    [TestCase(Conduct.Clean, Conduct.Warned, 0)]
    [TestCase(Conduct.Waived, Conduct.Idle, 0)]
    [TestCase(Conduct.Warned, Conduct.Clean, 1)]
    [TestCase(Conduct.Idle, Conduct.Clean, 1)]
    public void StrictChip_AnswersOnlyForItself(Conduct strict, Conduct other, int status)
    {
        var verdict = Judge([strict, other], _ => { });
        verdict.Chips = [Chip with { IsStrict = true }, Chip];

        Assert.That((int)verdict.Report(roundTrips: 0).Status, Is.EqualTo(status));
    }

    [TestCase(Conduct.Clean, RunEnding.Finished, "No violation. 1 warning (open-pin x1). A strict run fails because tb")]
    [TestCase(Conduct.Violated, RunEnding.Finished, "1 violation. 1 warning (open-pin x1).")]
    [TestCase(Conduct.Clean, RunEnding.BenchFailed, "The bench failed, ")]
    public void StrictRun_BlamesAWarning_OnlyIfNothingElseFailsIt(Conduct other, RunEnding ending, string start)
    {
        var lines = new List<string>();
        var verdict = Judge([Conduct.Warned, other], lines.Add);
        verdict.IsStrict = true;
        verdict.Ended(ending);

        var reason = Banner.Of(verdict.Conclude(roundTrips: 0)).Reason;

        Assert.That(reason, Does.StartWith(start));
        Assert.That(reason.Contains("strict"), Is.EqualTo(start.Contains("strict")));
        Assert.That(lines.Exists(line => line.Contains("strict")), Is.EqualTo(start.Contains("strict")));
    }

    [Test]
    public void ChipsThatGaveNoReport_ProveNothing() =>
        Assert.That(new RunVerdict(_ => { }) { Chips = [Chip] }.Report(roundTrips: 0).Status, Is.EqualTo(ExitStatus.Error));

    [Test]
    public void MergedReport_KeepsWhichRunCheckedNothingAndWhyOneFailed()
    {
        var (merger, strict) = (new ReportMerger(), Judge([Conduct.Warned], _ => { }));
        strict.IsStrict = true;
        merger.Add("idle", Judge([Conduct.Idle], _ => { }).Report(0));
        merger.Add("busy", Judge([Conduct.Clean], _ => { }).Report(0));
        merger.Add("strict", strict.Report(0));

        var merged = JsonReportReader.Parse(Encoding.UTF8.GetString(JsonReport.Render(merger.Merged)));

        Assert.That(VerdictWords.Reason(merged), Does.StartWith("Of 3 runs, 1 passed, 1 checked nothing, 1 failed"));
        Assert.That(merged.Runs[2].Reason, Does.Contain("A strict run fails because tb.vram warned of open-pin"));
    }

    private static RunVerdict Judge(Conduct[] chips, Action<string> print)
    {
        var verdict = new RunVerdict(print) { Chips = [.. chips.Select(_ => Chip)] };
        var warning = new RuleReport("open-pin", Bound.None, null, null, 1, 0, 0, 1, null);
        verdict.Take(Time.Us(1), [.. chips.Select(conduct => new DeviceReport(Chip.Name, Chip.Part, 6, [], conduct switch
        {
            Conduct.Clean => [Samples.Rule("tRP", 40)],
            Conduct.Waived => [Samples.Rule("tRP", 39) with { Violated = 0, Waived = 1 }],
            Conduct.Warned => [Samples.Rule("tRP", 40), warning],
            Conduct.Idle => [Samples.Rule("tRP", null)],
            Conduct.IdleAndWarned => [Samples.Rule("tRP", null), warning],
            _ => [Samples.Rule("tRP", 39)],
        }))]);
        return verdict;
    }
}
