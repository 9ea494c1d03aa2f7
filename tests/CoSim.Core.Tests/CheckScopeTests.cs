namespace CoSim.Core.Tests;

/// <summary>Which spans a rule judges, and how surely: around a pause of the checks, and in a sampled capture.</summary>
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
internal sealed class CheckScopeTests : IDisposable
{
    private static readonly TimingEvents Events = new();
    private static readonly TimingEvent A = Events.Add("A rose"), B = Events.Add("B rose"), C = Events.Add("C rose");
    private static readonly ClockEdge Clock = new("CLK rise");
    private static readonly Rule Least = Rule.Min("t", "A to B", A, B, [10]);
    private static readonly Rule Most = Rule.Max("t", "A to B", A, B, [10]);
    private static readonly Rule ThreeClocks = Rule.MinClocks("t", "A to B", A, B, 3, Clock, "A was high");

    private Session session;
    private DeviceContext context;

    private TimingChecker Timing => context.Timing;

    public void Dispose() => session.Dispose();

    [Test]
    public void SpanThatAPauseInterrupts_IsNotJudged()
    {
        Open(Least);
        Timing.Mark(A, Time.Ns(1));

        session.SetChecks(Time.Ns(2), 0, on: false);
        session.SetChecks(Time.Ns(3), 0, on: true);
        Timing.Mark(B, Time.Ns(4));

        Assert.That(End(), Is.EqualTo("0 checked, 0 violated, 0 uncertain"));
    }

    [Test]
    public void LegalSpanInAPause_IsNotCounted()
    {
        Open(Least);
        Span(0, 10);

        session.SetChecks(Time.Ns(20), 0, on: false);
        Span(30, 50);

        Assert.That(End(), Is.EqualTo("1 checked, 0 violated, 0 uncertain"));
    }

    [Test]
    public void LegalSpanThatStartsBeforeJudgingDoes_IsNotCounted()
    {
        Open(Least);
        Span(0, 10);

        Timing.JudgesFrom = Time.Ns(40);
        Span(30, 50);

        Assert.That(End(), Is.EqualTo("1 checked, 0 violated, 0 uncertain"));
    }

    [Test]
    public void SpanThatNeverEnds_IsJudgedOnlyIfJudgingHadBegun([Values] bool isAwaited, [Values(5, 5.001)] double from)
    {
        Open(isAwaited ? Least : Most);
        Timing.JudgesFrom = Time.Ns(from);

        Begin(isAwaited);

        Assert.That(End(), Does.Contain(from == 5 ? "1 violated" : "0 violated"));
    }

    [Test]
    public void AwaitedRow_WaitsForItsOwnStart_AndOnlyCountsInItsCycles([Values] bool isInItsCycle)
    {
        Open(Least with { During = new(1) });
        Timing.Enter(new(isInItsCycle ? 1u : 2u));
        Timing.Await(A, B, Time.Ns(5));

        Timing.Mark(C, Time.Ns(6));
        Timing.Mark(A, Time.Ns(8));

        Assert.That(Report().Findings.Select(one => one.Measured), Is.EqualTo(isInItsCycle ? [Time.Ns(-3)] : (Time[])[]));
    }

    [TestCase(0, 0, ExpectedResult = 2)]
    [TestCase(0, 0.001, ExpectedResult = 0)]
    [TestCase(1, 0, ExpectedResult = 0)]
    public int SetUpTimeOfZero_ThatIsOnlyJustMet_IsToldEachTime(double limit, double span)
    {
        Open(Rule.Min("t", "set-up", A, B, [limit]) with { IsSetUp = true });
        var told = 0;
        Timing.Coincided = (_, _) => told++;

        Span(10, 10 + span);
        Span(20, 20 + span);

        return told;
    }

    [TestCase(10, "", ExpectedResult = "1 checked, 0 violated, 0 uncertain")]
    [TestCase(8.001, "", ExpectedResult = "1 checked, 0 violated, 1 uncertain")]
    [TestCase(8, "", ExpectedResult = "1 checked, 1 violated, 0 uncertain")]
    [TestCase(9, "waive=t", ExpectedResult = "1 checked, 0 violated, 0 uncertain")]
    public string Miss_IsCertainFromAWholeSamplePeriodOn(double span, string options)
    {
        Open(Least, samplePeriod: 2, options);

        Span(10, 10 + span);

        return End();
    }

    [TestCase(3, 0, false, ExpectedResult = "1 checked, 0 violated, 0 uncertain")]
    [TestCase(2, 0, true, ExpectedResult = "1 checked, 1 violated, 0 uncertain")]
    [TestCase(2, 2, false, ExpectedResult = "1 checked, 1 violated, 0 uncertain")]
    [TestCase(2, 2, true, ExpectedResult = "1 checked, 0 violated, 1 uncertain")]
    [TestCase(1, 2, true, ExpectedResult = "1 checked, 1 violated, 0 uncertain")]
    public string MissedClock_IsUncertainOnlyIfItMayHaveSharedTheFirstSample(int edges, double samplePeriod, bool isAtEdge)
    {
        Open(ThreeClocks, samplePeriod);
        var clocks = new ClockChecker(Clock, context);
        clocks.Tick();

        clocks.Mark(A, Time.Ns(10), isAtEdge);
        for (var edge = 0; edge < edges; edge++)
        {
            clocks.Tick();
        }

        clocks.Mark(B, Time.Ns(50), isAtEdge: false);
        return End();
    }

    [Test]
    public void UncertainMisses_AreWarnings_OfWhichTenAreListed()
    {
        Open(Least, samplePeriod: 2);

        for (var i = 0; i < 11; i++)
        {
            Span(i, i + 9);
        }

        Assert.That(
            Report().Findings.Select(one => (one.IsWarning, one.IsUncertain, one.Limit)),
            Is.EqualTo(Enumerable.Repeat((true, true, (Time?)Time.Ns(10)), 10)));
    }

    [TestCase(false, ExpectedResult = 95)]
    [TestCase(true, ExpectedResult = -95)]
    public long SpanThatNeverEnds_IsMeasuredToTheEndOfTheRun(bool isAwaited)
    {
        Open(isAwaited ? Least : Most);

        Begin(isAwaited);

        return Report().Findings.Single().Measured!.Value.Ps / 1000;
    }

    [Test]
    public void BreachInAPause_IsNotCounted([Values] bool isInDoubt)
    {
        Open(Least);
        session.SetChecks(Time.Ns(1), 0, on: false);
        context.Check(Least).IsInDoubt = isInDoubt;

        context.Check(Least).Fail(Time.Ns(2), "broken.");

        Assert.That(End(), Is.EqualTo("0 checked, 0 violated, 0 uncertain"));
    }

    [Test]
    public void Breach_CorruptsOnlyIfItIsCertain([Values] bool isInDoubt)
    {
        Open(Least);
        context.Check(Least).IsInDoubt = isInDoubt;

        Assert.That(context.Check(Least).FailCorrupting(Time.Ns(2), "broken.", "Lost."), Is.EqualTo(!isInDoubt));
    }

    [Test]
    public void BreachThatACaptureCannotJudge_CorruptsWithNoFinding([Values] bool isForGood)
    {
        Open(Least, options: "init=zero");
        var check = context.Check(Least).If(isShown: isForGood);
        if (isForGood)
        {
            check.Overlook("a pin is missing");
        }

        check.Fail(Time.Ns(2), "broken.", new("the word"));

        Assert.That((session.Peek(Time.Ns(3), 0, 0).IsKnown, Report().Findings.Count), Is.EqualTo((false, 0)));
    }

    [Test]
    public void TwoRowsThatSeeOneMistake_GiveOneFinding_ButEachCorrupts()
    {
        Open(Least, options: "init=zero", secondRow: Least with { Harm = new("the word") });

        Span(1, 2);

        Assert.That((session.Peek(Time.Ns(3), 0, 0).IsKnown, Report().Findings.Count), Is.EqualTo((false, 1)));
    }

    [Test]
    public void BrokenRule_IsNeitherSkippedNorUnproven()
    {
        Open(Least);
        (context.Check(Least).Skipped, context.Check(Least).NotProven) = ("no delay", "too short");

        Span(1, 2);

        Assert.That(Report().Rules[0] is { NotChecked: null, NotProven: null, Checked: 1 });
    }

    private void Open(Rule rule, double samplePeriod = 0, string options = "", Rule secondRow = null)
    {
        Rule[] rules = secondRow is null ? [rule, Rule.Contention] : [rule, secondRow, Rule.Contention];
        var part = Latch.Named("rows", given => new Latch(context = given)) with { Rules = rules };
        var settings = new SessionRequest([new("tb.u", part.Name, null, options)]).Resolve([part]);
        settings[0].Capture = new(Time.Zero, isFromPowerUp: true, Time.Ns(samplePeriod), missing: 0);
        session = new(settings, (_, _) => { }, logged: null);
    }

    /// <summary>At 5 ns, the first event comes, or the second comes before it.</summary>
    private void Begin(bool isAwaited)
    {
        if (isAwaited)
        {
            Timing.Await(A, B, Time.Ns(5));
        }
        else
        {
            Timing.Mark(A, Time.Ns(5));
        }
    }

    private void Span(double from, double to)
    {
        Timing.Mark(A, Time.Ns(from));
        Timing.Mark(B, Time.Ns(to));
    }

    private DeviceReport Report() => session.End(Time.Ns(100))[0];

    private string End()
    {
        var rule = Report().Rules[0];
        return $"{rule.Checked} checked, {rule.Violated} violated, {rule.Uncertain} uncertain";
    }
}
