using System.Runtime.CompilerServices;

namespace CoSim.Core;

/// <summary>One rule as it applies to one instance: its limit, its counts and its worst case.</summary>
public sealed class Check
{
    private const string Blurred = "edges that it rests on are too close for the sample period";

    private const string DataIsKept = "The data is kept (corrupt=off).";

    private readonly Time? limit;
    private readonly bool isWaived;
    private readonly Findings findings;
    private readonly Time bound;
    private readonly bool isMax;
    private string? notChecked;
    private Time worst;
    private (Time From, Time To) lastBroken = (Time.Never, Time.Never);
    private Time? worstTime;
    private long worstClocks = long.MaxValue;
    private Time worstClocksFrom;
    private long passed;

    /// <summary>A copy of <see cref="Routine"/> for the hot path. It is empty while the check is not live.</summary>
    private SpanRange routine;
    private long broken;
    private long uncertain;
    private bool isOverlooked;

    internal Check(Rule rule, Time? limit, bool isWaived, string? notChecked, Findings findings)
    {
        (Rule, this.limit, this.isWaived, this.notChecked, this.findings) = (rule, limit, isWaived, notChecked, findings);
        isMax = rule.Bound == Bound.Max;
        bound = limit ?? (isMax ? Time.Limit : Time.Zero);
        worst = isMax ? Time.LongAgo : Time.Never;
    }

    /// <summary>The rule. If the table has several rows for it, the first.</summary>
    [Experimental(Unsettled.Id)]
    public Rule Rule { get; }

    /// <summary>
    /// The limit. If the part gives no figure, a minimum is zero and a maximum is longer than any simulation.
    /// </summary>
    public Time Limit => bound;

    /// <summary>
    /// How long a span can last before it certainly breaks a maximum: the limit, and in a capture up to one sample period
    /// more.
    /// </summary>
    [Experimental(Unsettled.Id)]
    public Time Patience => bound + Time.Max(Time.Zero, findings.Capture.SamplePeriod - new Time(1));

    /// <summary>Whether the option <c>limit=</c> gave the limit.</summary>
    [Experimental(Unsettled.Id)]
    public bool IsReplaced { get; internal init; }

    /// <summary>Neither the part nor the option <c>limit=</c> gives a figure, so it is never judged.</summary>
    internal bool LacksFigure => limit is null && (Rule.LacksFigure || Rule.Limits.Count > 0);

    /// <summary>The limit, if it is a number of clock edges. Otherwise null.</summary>
    [Experimental(Unsettled.Id)]
    public int? LeastClocks { get; internal init; }

    /// <summary>Whether breaking the rule now would corrupt data.</summary>
    [Experimental(Unsettled.Id)]
    public bool Corrupts => isOverlooked || (IsLive && !isWaived && findings.Corrupt);

    /// <summary>False while checks are paused, and where this simulator cannot observe the rule.</summary>
    [Experimental(Unsettled.Id)]
    public bool IsLive => findings.Enabled && notChecked is null;

    /// <summary>The samples of a capture leave open what the chip saw, so a miss now is only uncertain.</summary>
    [Experimental(Unsettled.Id)]
    public bool IsInDoubt { get; set; }

    /// <summary>Why the run cannot show that the rule is met. It is dropped if the rule is broken.</summary>
    [Experimental(Unsettled.Id)]
    public string? NotProven { get; set; }

    /// <summary>
    /// Why some measurements had to be skipped. The rule is then reported as not checked, unless another measurement
    /// breaks it.
    /// </summary>
    [Experimental(Unsettled.Id)]
    public string? Skipped { get; set; }

    /// <summary>
    /// The rule is for a mode that the run never chose. The report leaves it out, so that it does not lower the coverage.
    /// </summary>
    [Experimental(Unsettled.Id)]
    public bool IsMoot { get; set; }

    /// <summary>A sentence that ends the messages from now on. A device sets it while it knows the likely cause.</summary>
    [Experimental(Unsettled.Id)]
    public string? Hint { get; set; }

    /// <summary>What set its worst measurement, such as an access time.</summary>
    internal string? WorstCause { get; set; }

    /// <summary>How often it has failed the run so far.</summary>
    [Experimental(Unsettled.Id)]
    public long Violated => isWaived || Rule.IsWarning ? 0 : broken;

    /// <summary>How often it has been broken under <c>waive=</c> so far.</summary>
    [Experimental(Unsettled.Id)]
    public long Waived => isWaived ? broken : 0;

    /// <summary>When the last span that missed the limit ended, waived or not.</summary>
    internal Time LastMiss => lastBroken.To;

    /// <summary>
    /// The spans that meet the limit and are no worse than the worst so far, so that they need only be counted. It is
    /// empty before the first measurement.
    /// </summary>
    internal SpanRange Routine =>
        isMax ? new(Time.LongAgo, Time.Min(worst, bound)) : new(Time.Max(worst, bound), Time.Never);

    /// <summary>Sends the next measurement down the slow path. Call it when the checks are turned off or on.</summary>
    internal void ForgetRoutine() => routine = default;

    /// <summary>The timestep of a worst case that the <see cref="WorstCaseRecorder"/> has yet to copy.</summary>
    internal long? NewWorstStep { get; set; }

    /// <summary>
    /// For a rule of <c>sampled</c>, the board delay from the chip to the controller, where its times are reported.
    /// </summary>
    internal Time BoardDelay { get; init; }

    /// <summary>The two ends of the worst measurement. Only for a check that has measured something.</summary>
    internal MeasuredSpan WorstSpan =>
        LeastClocks is null ? SpanOf(worstTime!.Value, worst) : new(worstClocksFrom, worstTime!.Value);

    /// <summary>See <see cref="RuleReport.Tightness"/>.</summary>
    internal long Tightness =>
        LeastClocks is { } least ? ClockCounts.Tightness(worstClocks - least) : (isMax ? bound - worst : worst - bound).Ps;

    /// <summary>Where a measurement that is reported at <paramref name="time"/> lies, at the chip's pins.</summary>
    internal MeasuredSpan SpanOf(Time time, Time measured) => Rule.Sample switch
    {
        SpanEnds.Start => new(time - BoardDelay, time - BoardDelay + measured),
        SpanEnds.End => new(time - BoardDelay - measured, time - BoardDelay),
        _ => measured < Time.Zero ? new(time, time + measured) : new(time - measured, time),
    };

    /// <summary>Counts <see cref="Routine"/> spans that were met while the checks were on.</summary>
    internal void AddPasses(long count) => passed += count;

    /// <summary>
    /// Marks the rule as one that this capture cannot judge. What looks like a violation may then come from a pin that was
    /// not recorded, so it makes the data unknown but is not reported.
    /// </summary>
    [Experimental(Unsettled.Id)]
    public void Overlook(string reason) => (notChecked, isOverlooked, routine) = (reason, true, default);

    /// <summary>Starts to check this turnaround rule, because the bench now says who drives its bus.</summary>
    internal void Reveal() => notChecked = notChecked == Findings.TurnaroundIsHidden ? null : notChecked;

    /// <summary>
    /// This check, if the capture shows the pins that a violation would depend on. Otherwise a copy that reports nothing,
    /// as after <see cref="Overlook"/>.
    /// </summary>
    [Experimental(Unsettled.Id)]
    public Check If(bool isShown) => isShown ? this : new(Rule, limit, isWaived, "", findings) { isOverlooked = true };

    /// <summary>Counts a time that the rule was judged and met.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Pass()
    {
        if (IsLive)
        {
            passed++;
        }
    }

    /// <summary>
    /// Breaks a rule that is no span of time. <paramref name="what"/> is a sentence that ends in a full stop.
    /// </summary>
    public void Fail(Time time, string what, Harm? harm = null) => Break(time, null, what, harm ?? Rule.Harm);

    /// <summary>
    /// Warns of a likely mistake. If a capture's samples are too coarse to show the edges that suggest it, the rule is
    /// listed as not checked.
    /// </summary>
    [Experimental(Unsettled.Id)]
    public void Suspect(Time time, string what)
    {
        if (!IsInDoubt)
        {
            Fail(time, what);
        }
        else if (IsLive)
        {
            Skipped ??= Blurred;
        }
    }

    /// <summary>Judges a span whose start the device keeps itself, such as each row's last refresh.</summary>
    public void Measure(Time from, Time to) => Measure(Rule, from, to);

    /// <summary>Judges the span between the two events of <paramref name="row"/>, one of this rule's rows.</summary>
    internal void Measure(Rule row, Time from, Time to)
    {
        if (!Meets(to - from, Time.Max(from, to)))
        {
            BreakSpan(row, from, to);
        }
    }

    /// <summary>Judges a maximum whose second event has not come by <paramref name="now"/>.</summary>
    internal void MeasureUnfinished(Rule row, Time from, Time now, string occasion)
    {
        if (now - from > bound && !Meets(now - from, now))
        {
            var what =
                row.Says is null ? $"{now - from} had passed since {row.From?.Phrase}" : $"{row.Says} for {now - from}";
            Break(now, now - from, $"{what} (from {from}) when {occasion}, {Demand}.{KindOf(row)}", row.Harm);
        }
    }

    /// <summary>
    /// Judges a minimum whose second event came at <paramref name="to"/>, and whose first has not come by the end. The
    /// cycle that it could have affected is long over, so it corrupts nothing.
    /// </summary>
    internal void MeasureUnstarted(Rule row, Time to, Time end, string occasion)
    {
        if (!Meets(to - end, end))
        {
            var what = $"{row.To?.Phrase} (at {to}) too soon. It {Demand} from when {row.From?.Phrase}, "
                + $"and that had still not happened when {occasion}.{KindOf(row)}";
            if (IsUncertain(to - end))
            {
                AddUncertain(end, to - end, what);
            }
            else if (Count())
            {
                Add(end, to - end, what, consequence: null);
            }
        }
    }

    /// <summary>
    /// Counts a span that the device measured itself, and that ended at <paramref name="time"/>. If this returns false,
    /// the device must call <see cref="FailSpan"/>.
    /// </summary>
    [Experimental(Unsettled.Id)]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Meets(Time measured, Time time)
    {
        if (!routine.Holds(measured))
        {
            return MeetsAnew(measured, time);
        }

        passed++;
        return true;
    }

    /// <summary>Counts a span of a limit in clocks. If this returns false, the caller must report it.</summary>
    [Experimental(Unsettled.Id)]
    public bool MeetsClocks(long edges, Time from, Time to)
    {
        if (edges < worstClocks && IsLive)
        {
            (worstClocks, worstClocksFrom) = (edges, from);
            Worsen(to);
        }

        var met = edges >= LeastClocks;
        passed += met && IsLive ? 1 : 0;
        return met;
    }

    internal bool Allows(Time measured) => isMax ? measured <= bound : measured >= bound;

    /// <summary>
    /// Reports a span that <see cref="Meets"/> refused. <paramref name="what"/> comes before ", needs 40 ns."
    /// </summary>
    [Experimental(Unsettled.Id)]
    public void FailSpan(Time time, Time measured, string what, Harm? harm = null) =>
        Break(time, measured, $"{what}, {Demand}.", harm ?? Rule.Harm);

    /// <summary>Reports a span that <see cref="Meets"/> refused, in whole sentences of the caller's own.</summary>
    internal void FailMeasured(Time time, Time measured, string what) => Break(time, measured, what, Rule.Harm);

    /// <summary>
    /// Reports a span that is too few clocks. <paramref name="figure"/> is the limit as the message gives it, such as "2
    /// (20 ns)".
    /// </summary>
    [Experimental(Unsettled.Id)]
    public void FailInClocks(Time time, Time? measured, string what, string figure, Harm? harm) =>
        Break(time, measured, $"{what}, {DemandOf(figure)}.", harm);

    /// <summary>
    /// Breaks the rule with a consequence that no <see cref="Harm"/> names. If this returns true, the device must
    /// carry it out. With <paramref name="measured"/>, <paramref name="what"/> comes before ", needs 40 ns."
    /// </summary>
    [Experimental(Unsettled.Id)]
    public bool FailCorrupting(Time time, string what, string consequence, Time? measured = null)
    {
        if (IsUncertain(measured))
        {
            AddUncertain(time, measured, measured is null ? what : $"{what}, {Demand}.");
            return false;
        }

        if (Count())
        {
            Add(time, measured, measured is null ? what : $"{what}, {Demand}.", Corrupts ? consequence : DataIsKept);
        }

        return Corrupts;
    }

    /// <summary>Warns of a miss that a capture is too coarse to prove. It corrupts nothing.</summary>
    internal void AddUncertain(Time time, Time? measured, string what)
    {
        if (IsLive && !isWaived && uncertain++ < Findings.KeptPerRule)
        {
            var why = IsWithinAPeriod(measured)
                ? "the miss is less than the sample period"
                : Blurred;
            var message = $"{what} This is uncertain: {why} of {findings.Capture.SamplePeriod}.";
            findings.Add(new(Rule.Name, IsWarning: true, time, measured, measured is null ? null : limit, message)
            {
                IsUncertain = true,
            });
        }
    }

    /// <summary>Counts a warning that would not be listed and returns true, so that its message need not be built.</summary>
    [Experimental(Unsettled.Id)]
    public bool WarnsSilently()
    {
        var isSilent = !IsLive || isWaived || broken >= Findings.KeptPerRule;
        broken += isSilent && IsLive ? 1 : 0;
        return isSilent;
    }

    internal RuleReport Report() => Skipped is null || notChecked is not null || broken + uncertain > 0
        ? Tally()
        : Tally() with { NotChecked = Skipped, Checked = 0, Worst = null, WorstTime = null };

    private bool MeetsAnew(Time measured, Time time)
    {
        if (!IsLive)
        {
            return true;
        }

        if (isMax ? measured > worst : measured < worst)
        {
            worst = measured;
            Worsen(time);
        }

        var met = Allows(measured);
        (passed, routine) = (passed + (met ? 1 : 0), Routine);
        return met;
    }

    private RuleReport Tally() => new(
        Rule.Name, Rule.Bound, limit, worstTime is null || LeastClocks is not null ? null : worst,
        Checked: passed + broken + uncertain,
        Violated,
        Waived,
        Warned: !isWaived && Rule.IsWarning ? broken : 0,
        notChecked)
    {
        Description = Rule.Description,
        WorstTime = worstTime,
        WorstCause = WorstCause,
        Clocks = LeastClocks is { } least ? new(least, worstTime is null ? null : worstClocks) : null,
        Uncertain = uncertain,
        NotProven = broken == 0 && notChecked is null ? NotProven : null,
    };

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Worsen(Time time) => (worstTime, NewWorstStep) = (time, findings.Recorder?.Worsened());

    private string Demand => DemandOf($"{bound}");

    private string DemandOf(string figure) => (isMax ? $"allows at most {figure}" : $"needs {figure}")
        + (IsReplaced ? " (replaced by limit=)" : "")
        + (findings.Margin == Time.Zero || LeastClocks is not null ? "" : $" with the margin of {findings.Margin}");

    /// <summary>
    /// The start of a violation's message. A pin's first level is no edge, so a span that starts there is described as
    /// starting with the run.
    /// </summary>
    private string Describe(Rule row, Time from, Time to) =>
        to < from ? $"{row.To?.Phrase} (at {to}) before {row.From?.Phrase}, which makes {to - from}"
        : from == findings.Capture.Start && row.Says is null
            ? $"{row.To?.Phrase} {to - from} after {findings.Capture.Noun} began (at {from})"
        : row.Says is null ? $"{row.To?.Phrase} {to - from} after {row.From?.Phrase} (at {from})"
        : $"{row.Says} for {to - from} (from {from})";

    private static string KindOf(Rule row) => row.CycleKind is null ? "" : $" The chip took the cycle for {row.CycleKind}.";

    private void BreakSpan(Rule row, Time from, Time to)
    {
        if (lastBroken == (from, to))
        {
            // Two rows of one rule saw the same mistake, as when both write enables rise early.
            CorruptIfDue(to, IsUncertain(to - from) ? null : row.Harm);
            return;
        }

        lastBroken = (from, to);
        Break(Time.Max(from, to), to - from, $"{Describe(row, from, to)}, {Demand}.{KindOf(row)}", row.Harm);
    }

    private void Break(Time time, Time? measured, string what, Harm? harm)
    {
        if (isOverlooked)
        {
            CorruptIfDue(time, harm);
        }
        else if (IsUncertain(measured))
        {
            AddUncertain(time, measured, what);
        }
        else if (Count())
        {
            Add(time, measured, what, CorruptIfDue(time, harm)
                ?? (Rule.IsWarning || Rule.IsSymptom ? null : harm is null ? Harm.Nothing : DataIsKept));
        }
    }

    private bool IsUncertain(Time? measured) => !isWaived && (IsInDoubt || IsWithinAPeriod(measured));

    private bool IsWithinAPeriod(Time? measured) =>
        measured is { } span && Math.Abs((span - bound).Ps) < findings.Capture.SamplePeriod.Ps;

    /// <summary>Counts a breach, and returns whether it is to be reported.</summary>
    private bool Count()
    {
        broken += IsLive ? 1 : 0;
        return IsLive && !isWaived && !(Rule.IsWarning && broken > Findings.KeptPerRule);
    }

    private void Add(Time time, Time? measured, string what, string? consequence) => findings.Add(new(
        Rule.Name, Rule.IsWarning, time, measured, measured is null ? null : limit,
        string.Join(' ', new[] { what, consequence, Hint }.OfType<string>())));

    private string? CorruptIfDue(Time time, Harm? harm) =>
        harm is not null && Corrupts ? findings.Spoil(harm, Rule, time) : null;
}
