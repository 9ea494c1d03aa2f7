namespace CoSim.Core.Tests;

/// <summary>The test marks the events itself, in the place of a device.</summary>
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
internal sealed class TimingCheckerTests : IDisposable
{
    private static readonly TimingEvents Events = new();
    private static readonly TimingEvent A = Events.Add("A rose"), B = Events.Add("B rose"), C = Events.Add("C rose");
    private static readonly Cycles Reading = new(1), Writing = new(2);
    private static readonly Rule Least = Rule.Min("t", "A to B", A, B, [10]);
    private static readonly Rule Most = Rule.Max("t", "A to B", A, B, [10]);

    private Session session;
    private TimingChecker timing;

    public void Dispose() => session.Dispose();

    [TestCase("A0 B10", ExpectedResult = "1 checked, 0 violated, worst 10 ns")]
    [TestCase("A0 B9.999", ExpectedResult = "1 checked, 1 violated, worst 9.999 ns")]
    [TestCase("B0 A1", ExpectedResult = "0 checked, 0 violated, worst ")]
    [TestCase("A0 A15 B20", ExpectedResult = "1 checked, 1 violated, worst 5 ns")]
    [TestCase("A0 B1 B2", ExpectedResult = "1 checked, 1 violated, worst 1 ns")]
    [TestCase("A0 C1 B12", ExpectedResult = "1 checked, 0 violated, worst 12 ns")]
    public string Minimum_IsMeasuredOnceFromItsLatestStart(string marks) => Open(Least).Mark(marks).End(100);

    [TestCase("A0 B10", 100, ExpectedResult = "1 checked, 0 violated, worst 10 ns")]
    [TestCase("A0 B10.001", 100, ExpectedResult = "1 checked, 1 violated, worst 10.001 ns")]
    [TestCase("A0", 10, ExpectedResult = "0 checked, 0 violated, worst ")]
    [TestCase("A0", 10.001, ExpectedResult = "1 checked, 1 violated, worst 10.001 ns")]
    public string Maximum_IsJudgedAtItsEndOrTheRuns(string marks, double end) => Open(Most).Mark(marks).End(end);

    [Test]
    public void RowFromAnEventToItself_MeasuresEachPeriod() => Assert.That(
        Open(Rule.Min("t", "period", A, A, [10])).Mark("A0 A10 A19 A40").End(50),
        Is.EqualTo("3 checked, 1 violated, worst 9 ns"));

    [Test]
    public void SetUpTime_IsMeasuredAtEveryStrobe() => Assert.That(
        Open(Least with { IsSetUp = true }).Mark("A0 B8 B9 B10").End(50), Is.EqualTo("3 checked, 2 violated, worst 8 ns"));

    [Test]
    public void Row_AppliesByTheCycleAtItsEnd_AndIsClosedInAnyCycle()
    {
        Open(Least with { During = Writing });

        timing.Enter(Writing);
        Mark("A0");
        timing.Enter(Reading);
        Mark("B1");
        timing.Enter(Writing);
        Mark("B2");
        timing.Enter(null);
        Mark("A20");
        timing.Enter(Reading | Writing);
        Mark("B23");

        Assert.That(End(50), Is.EqualTo("1 checked, 1 violated, worst 3 ns"));
    }

    [Test]
    public void CancelledRow_IsNotMeasured()
    {
        Open(Least).Mark("A0");

        timing.Cancel(A);

        Assert.That(Mark("B1 A20 B31").End(50), Is.EqualTo("1 checked, 0 violated, worst 11 ns"));
    }

    [TestCase(10, ExpectedResult = "1 checked, 0 violated, worst 10 ns")]
    [TestCase(9.999, ExpectedResult = "0 checked, 0 violated, worst ")]
    public string RowWithAnAlternative_CountsOnlyIfMet(double ns)
    {
        Open(Least).Mark("A0");

        timing.CloseIfMet(B, Time.Ns(ns));

        return Mark("B20").End(50);
    }

    [TestCase("A7", ExpectedResult = "1 checked, 1 violated, worst -2 ns")]
    [TestCase("", ExpectedResult = "1 checked, 1 violated, worst -45 ns")]
    public string EndBeforeTheStart_IsANegativeSpan(string marks)
    {
        Open(Least);

        Assert.That(timing.Await(A, B, Time.Ns(5)));
        Assert.That(timing.Await(A, C, Time.Ns(5)), Is.False);

        return Mark(marks).End(50);
    }

    [TestCase(100, ExpectedResult = "1 checked, 1 violated, worst 1 ns")]
    [TestCase(100.001, ExpectedResult = "0 checked, 0 violated, worst ")]
    public string SpanThatStartsBeforeJudgingDoes_IsIgnored(double from)
    {
        Open(Least).timing.JudgesFrom = Time.Ns(from);

        return Mark("A100 B101").End(200);
    }

    /// <summary>The checker keeps rows as bits, and only counts routine spans. The reference does neither.</summary>
    [Test]
    public void FullTable_AgreesWithAPlainReference([Range(1, 10)] int seed)
    {
        var random = new Random(seed);
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        Rule Row(int n) => Any(true, false)
            ? Rule.Min($"t{n}", "least", Any(A, B, C), Any(A, B, C), [random.Next(1, 12)], during: Any(null, Writing))
            : Rule.Max($"t{n}", "most", Any(A, B, C), Any(A, B, C), [random.Next(10, 90)], during: Any(null, Reading));
        Reference[] rows = [.. Enumerable.Range(0, TimingChecker.MaxRows).Select(n => new Reference(Row(n)))];
        Open([.. rows.Select(row => row.Rule)]);
        var (now, cycle) = (Time.Zero, Reading);

        for (var n = 0; n < 500; n++)
        {
            (now, cycle, var happened) = (now + Time.Ns(random.Next(1, 20)), Any(Reading, Writing), Any(A, B, C));
            timing.Enter(cycle);
            timing.Mark(happened, now);
            Array.ForEach(rows, row => row.Mark(happened, now, cycle));
        }

        now += Time.Ns(30);
        Array.ForEach(rows, row => row.End(now, cycle));
        Assert.That(
            session.End(now)[0].Rules.SkipLast(1).Select(rule => (rule.Checked, rule.Violated, rule.Worst)),
            Is.EqualTo(rows.Select(row => row.Counts)));
    }

    private TimingCheckerTests Open(params Rule[] rules)
    {
        var part = Latch.Named("rows", context =>
        {
            timing = context.Timing;
            return new Latch(context);
        });
        session = new([part with { Rules = [.. rules, Rule.Contention] }], new([new("tb.u", part.Name)]), (_, _) => { });
        return this;
    }

    /// <summary>"A0 B10" is event A at 0 ns, then B at 10 ns.</summary>
    private TimingCheckerTests Mark(string marks)
    {
        foreach (var mark in marks.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            timing.Mark(mark[0] switch { 'A' => A, 'B' => B, _ => C }, Time.Ns(double.Parse(mark[1..])));
        }

        return this;
    }

    private string End(double ns)
    {
        var rule = session.End(Time.Ns(ns))[0].Rules[0];
        return $"{rule.Checked} checked, {rule.Violated} violated, worst {rule.Worst}";
    }

    private sealed class Reference(Rule rule)
    {
        private readonly List<long> spans = [];
        private Time? start;

        public Rule Rule => rule;

        public (long, long, Time?) Counts =>
            (spans.Count, spans.Count(Breaks), new Time(rule.Bound == Bound.Max ? spans.Max() : spans.Min()));

        public void Mark(TimingEvent happened, Time now, Cycles cycle)
        {
            if (happened == rule.To && start is { } since && Applies(cycle))
            {
                spans.Add((now - since).Ps);
            }

            start = happened == rule.From ? now : happened == rule.To ? null : start;
        }

        public void End(Time now, Cycles cycle)
        {
            if (rule.Bound == Bound.Max && start is { } since && Applies(cycle) && Breaks((now - since).Ps))
            {
                spans.Add((now - since).Ps);
            }
        }

        private bool Applies(Cycles cycle) => rule.During is null || rule.During == cycle;

        private bool Breaks(long ps) => rule.Bound == Bound.Max ? ps > rule.Limits[0].Ps : ps < rule.Limits[0].Ps;
    }
}
