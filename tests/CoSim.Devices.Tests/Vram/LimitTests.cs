using static CoSim.Devices.Tests.Vram.VramBench;

namespace CoSim.Devices.Tests.Vram;

/// <summary>Takes every limit in the parameter tables to exactly its value, and then 1 ps past it.</summary>
internal sealed class LimitTests
{
    [TestCaseSource(nameof(Limits))]
    public void AtTheLimit_IsCleanAndIsTheWorstCase(string part, int grade, string symbol, Bound bound, double limit)
    {
        var report = Run(part, grade, symbol, limit);
        var rule = report.Rules.Single(rule => rule.Rule == symbol && rule.Bound == bound);

        Assert.That((rule.Limit, rule.Worst), Is.EqualTo((Time.Ns(limit), Time.Ns(limit))));
        Assert.That(rule.Checked, Is.Positive);
        Assert.That(Violations(report, symbol, bound).Select(finding => finding.Message), Is.Empty);
    }

    [TestCaseSource(nameof(Limits))]
    public void PastTheLimit_IsReportedWithItsValue(string part, int grade, string symbol, Bound bound, double limit)
    {
        var span = bound == Bound.Min ? limit - Ps : limit + Ps;
        var found = Violations(Run(part, grade, symbol, span), symbol, bound);

        if (limit == 0 && Case(symbol).LateAs is { } holds)
        {
            Assert.That(found.Select(finding => (finding.Rule, finding.Measured)).First(), Is.AnyOf(
                [.. holds.Split(' ').Select(hold => (hold, (Time?)Time.Ns(Ps)))]));
            return;
        }

        Assert.That(
            found.Select(finding => (finding.Rule, finding.Measured, finding.Limit)),
            Is.EqualTo(new[] { (symbol, (Time?)Time.Ns(span), (Time?)Time.Ns(limit)) }));
    }

    [TestCaseSource(nameof(Limits))]
    public void PastTheLimit_WithCorruptOff_LeavesEveryWordKnown(
        string part, int grade, string symbol, Bound bound, double limit)
    {
        var bench = new VramBench(part, grade, "corrupt=off").Fill(0, Row);
        Case(symbol).Draw(bench.Transfer().Clock(1), bound == Bound.Min ? limit - Ps : limit + Ps).Next(200_000);

        var words =
            Enumerable.Range(0, bench.Columns).SelectMany(column => new[] { column, (Row * bench.Columns) + column });
        Assert.That(words.Where(address => !bench.Chip.Peek(bench.Origin, address).IsKnown), Is.Empty);
    }

    /// <summary>The other limits are tightened too, so only this rule's own verdict counts.</summary>
    [TestCaseSource(nameof(Limits))]
    public void AMargin_MovesTheLimitInByExactlyThatMuch(string part, int grade, string symbol, Bound bound, double limit)
    {
        var (tight, past) = bound == Bound.Min ? (limit + 1.5, -Ps) : (limit - 1.5, Ps);
        RuleReport Judge(double span) => Case(symbol).Draw(new(part, grade, "margin=1.5"), span).Chip.End()
            .Rules.Single(rule => rule.Rule == symbol && rule.Bound == bound);

        var (met, broken) = (Judge(tight), Judge(tight + past));

        Assert.That((met.Limit, met.Slack, met.Violated), Is.EqualTo((Time.Ns(tight), Time.Zero, 0)));
        Assert.That((broken.Slack, broken.Violated > 0), Is.EqualTo((new Time(-1), true)));
    }

    [TestCase(Km, 85, 15)]
    [TestCase(Hm, 60, 16)]
    public void ThePart_ListsEveryCheckAndOutputOfItsTable(string name, int checks, int outputs)
    {
        var part = Part.Find(Catalog.Parts, name);
        string[] Symbols(string kind) =>
            [.. Sheet(name).Rows.Where(row => row.Kind == kind).Select(row => row.Symbol).Distinct()];

        Assert.That(Symbols("check"), Has.Length.EqualTo(checks).And.SubsetOf(part.Rules.Select(rule => rule.Name)));
        Assert.That(Symbols("output"), Has.Length.EqualTo(outputs).And.SubsetOf(part.Delays.Select(delay => delay.Symbol)));
    }

    private static IEnumerable<object[]> Limits() =>
        from part in new[] { Km, Hm }
        from row in Sheet(part).Rows
        where row.Kind == "check"
        from limit in new[] { (Bound: Bound.Min, Ns: row.Min), (Bound: Bound.Max, Ns: row.Max) }
        where limit.Ns is not null
        select new object[] { part, row.Grade, row.Symbol, limit.Bound, limit.Ns };

    private static LimitCase Case(string symbol) => LimitCases.All.Single(one => one.Symbols.Split(' ').Contains(symbol));

    private static DeviceReport Run(string part, int grade, string symbol, double span) =>
        Case(symbol).Draw(new(part, grade), span).Chip.End();

    /// <summary>Leaves out the limits that the datasheet itself ties to this one.</summary>
    private static IEnumerable<Finding> Violations(DeviceReport report, string symbol, Bound bound)
    {
        string[] tied = (symbol, bound) switch
        {
            ("tRASP", Bound.Min) => ["tCSH", "tPC", "tCAS"],
            ("tRWS", Bound.Max) => ["tRAS"],
            _ => [],
        };
        return report.Findings.Where(finding => !finding.IsWarning && !tied.Contains(finding.Rule));
    }
}
