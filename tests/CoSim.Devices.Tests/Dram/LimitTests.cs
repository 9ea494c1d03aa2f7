using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Dram;

/// <summary>
/// Takes every limit in the parameter tables to exactly its value, and then 1 ps past it: at each grade, in each of its
/// diagrams, and with each lane's CAS alone as well as with all. A new part needs only its table.
/// </summary>
internal sealed class LimitTests
{
    [TestCaseSource(nameof(Limits))]
    public void AtTheLimit_IsCleanAndIsTheWorstCase(string part, string symbol, Bound bound)
    {
        foreach (var trial in Trials(part, symbol, bound))
        {
            var report = trial.Run(trial.Limit);
            var rule = trial.RuleIn(report);

            Assert.That((rule.Limit, rule.Worst), Is.EqualTo((Time.Ns(trial.Limit), Time.Ns(trial.Limit))), trial.Name);
            Assert.That(rule.Checked, Is.Positive, trial.Name);
            Assert.That(trial.Violations(report).Select(finding => finding.Message), Is.Empty, trial.Name);
        }
    }

    [TestCaseSource(nameof(Limits))]
    public void PastTheLimit_IsReportedWithItsValue(string part, string symbol, Bound bound)
    {
        foreach (var trial in Trials(part, symbol, bound))
        {
            var found = trial.Violations(trial.Run(trial.Past));
            if (trial is { Limit: 0, Case.LateAs: { } holds })
            {
                Assert.That(found.Select(finding => (finding.Rule, finding.Measured)).First(), Is.AnyOf(
                    [.. holds.Split(' ').Select(hold => (hold, (Time?)Time.Ns(Ps)))]), trial.Name);
                continue;
            }

            Assert.That(
                found.Select(finding => (finding.Rule, finding.Measured, finding.Limit)),
                Is.EqualTo(new[] { (symbol, (Time?)Time.Ns(trial.Past), (Time?)Time.Ns(trial.Limit)) }), trial.Name);
        }
    }

    [TestCase(Msm, "tPC", "page mode, since CAS fell again while RAS stayed low")]
    [TestCase(Msm, "tRWC", "a read-modify-write, since WE fell late in a read")]
    [TestCase(Msm, "tCHR", "a CBR refresh, since CAS was low as RAS fell")]
    [TestCase(Msm, "tWCH", "an early write, since WE was low as CAS fell")]
    [TestCase(Km, "tTLH", "a transfer, since DT/OE was low as RAS fell")]
    [TestCase(Km, "tRTH", "a real-time read transfer, since SC rose during it")]
    [TestCase(Km, "tRP", null)]
    public void ARuleOfOneKindOfCycle_NamesTheKind(string part, string symbol, string? kind)
    {
        var trial = Trials(part, symbol, Bound.Min).First();

        Assert.That(
            trial.Violations(trial.Run(trial.Past)).Single().Message,
            kind is null ? Does.Not.Contain("took the cycle") : Does.Contain($" ns. The chip took the cycle for {kind}. "));
    }

    [TestCaseSource(nameof(Limits))]
    public void PastTheLimit_WithCorruptOff_LeavesEveryWordKnown(string part, string symbol, Bound bound)
    {
        foreach (var trial in Trials(part, symbol, bound))
        {
            var bench = trial.Bench("corrupt=off init=zero");
            trial.Case.Draw(bench.Has("sc") ? bench.Transfer().Clock(1) : bench, trial.Past).Next(200_000);

            var words = Enumerable.Range(0, Math.Min(bench.Columns, 512))
                .SelectMany(column => new[] { column, (Row * bench.Columns) + column });
            Assert.That(words.Where(address => !bench.Chip.Peek(bench.Origin, address).IsKnown), Is.Empty, trial.Name);
        }
    }

    /// <summary>The other limits are tightened too, so only this rule's own verdict counts.</summary>
    [TestCaseSource(nameof(Limits))]
    public void AMargin_MovesTheLimitInByExactlyThatMuch(string part, string symbol, Bound bound)
    {
        foreach (var trial in Trials(part, symbol, bound))
        {
            var inward = bound == Bound.Min ? 1.5 : -1.5;
            var met = trial.RuleIn(trial.Run(trial.Limit + inward, "margin=1.5"));
            var broken = trial.RuleIn(trial.Run(trial.Past + inward, "margin=1.5"));

            Assert.That(
                (met.Limit, met.Slack, met.Violated), Is.EqualTo((Time.Ns(trial.Limit + inward), Time.Zero, 0)), trial.Name);
            Assert.That((broken.Slack, broken.Violated > 0), Is.EqualTo((new Time(-1), true)), trial.Name);
        }
    }

    private static IEnumerable<object[]> Limits() =>
        from part in Parts
        from limit in Sheet(part).Figures("check").Select(one => (one.Row.Symbol, one.Bound)).Distinct()
        select new object[] { part, limit.Symbol, limit.Bound };

    private static IEnumerable<Trial> Trials(string part, string symbol, Bound bound) =>
        from figure in Sheet(part).Figures("check")
        where figure.Row.Symbol == symbol && figure.Bound == bound
        from diagram in LimitCase.Of(figure.Row, LimitCases.All)
        from lane in new RamBench(part).Lanes
        select new Trial(part, figure.Row, bound, figure.Ns, diagram, lane);

    private sealed record Trial(string Part, Parameter Row, Bound Bound, double Limit, LimitCase Case, int? Lane)
    {
        public string Name => $"grade {Row.Grade}, drawn as {Case.Symbols}{(Lane is null ? "" : $", lane {Lane}")}";

        public double Past => Bound == Bound.Min ? Limit - Ps : Limit + Ps;

        public RamBench Bench(string options) => new RamBench(Part, Row.Grade, options).On(Lane);

        public DeviceReport Run(double span, string options = "") => Case.Draw(Bench(options), span).Chip.End();

        public RuleReport RuleIn(DeviceReport report) =>
            report.Rules.Single(rule => rule.Rule == Row.Symbol && rule.Bound == Bound);

        public IEnumerable<Finding> Violations(DeviceReport report) =>
            report.Findings.Where(finding => !finding.IsWarning && !Case.Tied.Split(' ').Contains(finding.Rule));
    }
}
