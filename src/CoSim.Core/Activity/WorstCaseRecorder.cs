namespace CoSim.Core;

/// <summary>
/// Keeps the pins around the worst measurement of a chip's tightest limits. A worse measurement only notes its timestep.
/// The copying is done for all limits together, at most once in <see cref="Batch"/> timesteps, so a bench whose slack
/// shrinks on every cycle cannot make it costly.
/// </summary>
internal sealed class WorstCaseRecorder(Output[] outputs, CycleLog cycles, int most)
{
    /// <summary>Small enough that the recorders still hold what came before a measurement when it is copied.</summary>
    public const int Batch = 48;

    private const int StepsBefore = 12;
    private const int StepsAfter = 8;

    private readonly List<Check> checks = [];
    private readonly List<WorstCase> cases = [];

    /// <summary>The buffer that each check has, or had until a check with less slack took it.</summary>
    private readonly List<WorstCase?> held = [];

    public void Watch(Check check)
    {
        if (check.Rule.Bound == Bound.None || check.LacksFigure)
        {
            return;
        }

        checks.Add(check);
        held.Add(null);
        if (cases.Count < most)
        {
            cases.Add(new(outputs.Length));
        }
    }

    /// <summary>
    /// Copies each new worst case for which the timesteps just after it have been recorded. At the <paramref name="end"/>
    /// of the run it copies them all. Returns whether any is still waiting.
    /// </summary>
    public bool Copy(in StepRing steps, Time? end)
    {
        var isWaiting = false;
        for (var index = 0; index < checks.Count; index++)
        {
            if (checks[index].NewWorstStep is not { } found)
            {
                continue;
            }

            var isWhole = found + StepsAfter < steps.Count;
            if (!isWhole && end is null)
            {
                isWaiting = true;
                continue;
            }

            var last = isWhole ? found + StepsAfter : steps.Count - 1;
            Copy(index, steps, found, last, until: isWhole ? steps[last].Time : end!.Value);
        }

        return isWaiting;
    }

    /// <summary>
    /// The snippets of the worst cases that the report lists, least slack first. Each is built only when it is read.
    /// </summary>
    public IEnumerable<WaveformSnippet> Snippets(SnippetTracer tracer, SpanMarker marker)
    {
        var reported = checks.Index().Where(one => !one.Item.IsMoot && one.Item.Report().WorstTime is not null);
        var kept = reported.Select(one => HeldBy(one.Index)).OfType<WorstCase>().OrderBy(one => one.Tightness);
        return Drawn([.. kept], tracer, marker, cycles.Describer());
    }

    private static IEnumerable<WaveformSnippet> Drawn(
        WorstCase[] kept, SnippetTracer tracer, SpanMarker marker, Func<CycleLog.Entry, LoggedCycle> describe) =>
        kept.Select(one => one.Draw(tracer, marker, describe));

    private WorstCase? HeldBy(int index) => ReferenceEquals(held[index]?.Rule, checks[index].Rule) ? held[index] : null;

    private void Copy(int index, in StepRing steps, long found, long last, Time until)
    {
        var check = checks[index];
        check.NewWorstStep = null;
        if ((HeldBy(index) ?? Spare(check.Tightness)) is not { } room)
        {
            return;
        }

        var earliest = Math.Max(steps.Oldest, last + 1 - WorstCase.MaxSteps);
        var first = steps.Find(check.WorstSpan.Start, found) is { } start && start > earliest
            ? start
            : found - StepsBefore;
        var head = steps.Slice(Math.Max(earliest, first - StepsBefore), last, out var rest);
        (held[index] = room).Fill(check, head, rest, until, outputs, cycles);
    }

    /// <summary>
    /// A buffer for a new worst case: an empty one, or else the one with the most slack, if that has more slack than the
    /// new case.
    /// </summary>
    private WorstCase? Spare(long tightness)
    {
        WorstCase? loosest = null;
        foreach (var one in cases)
        {
            if (one.Rule is null)
            {
                return one;
            }

            loosest = one.Tightness > (loosest?.Tightness ?? tightness) ? one : loosest;
        }

        return loosest;
    }
}
