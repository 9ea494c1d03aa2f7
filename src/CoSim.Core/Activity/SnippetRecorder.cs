using System.Runtime.CompilerServices;

namespace CoSim.Core;

/// <summary>
/// Keeps a chip's last timesteps, and cuts waveform snippets from them: after a rule's first finding, and around its worst
/// case.
/// </summary>
internal sealed class SnippetRecorder
{
    /// <summary>
    /// The most snippets of findings in one simulation, and also the most of worst cases, so that a report stays small.
    /// The chips share them, and each gets at least one.
    /// </summary>
    public const int MaxPerSimulation = 512;

    private const int StepsBefore = 16;
    private const int StepsAfter = 8;

    private readonly HashSet<string> rules = [];
    private readonly Queue<(Finding Finding, long Step, List<LoggedCycle> Cycles)> waiting = [];
    private readonly List<WaveformSnippet> snippets = [];
    private readonly DeviceContext context;
    private readonly SnippetTracer tracer;
    private readonly SpanMarker marker;
    private readonly WorstCaseRecorder worstCases;
    private readonly int maxSnippets;
    private StepRing steps;
    private long due = long.MaxValue;
    private long worstCasesDue = long.MaxValue;

    public SnippetRecorder(DeviceContext context, int maxSnippets)
    {
        var part = context.Settings.Part;
        (this.context, this.maxSnippets, steps) = (context, maxSnippets, new(context.Settings.Capture.Start));
        (tracer, marker) = (new(part.Pins, [.. context.Outputs.Select(output => output.Pin)]), new(part));
        worstCases = new(context.Outputs, context.Cycles, maxSnippets);
        context.Findings.Checks.ToList().ForEach(Watch);
        context.Findings.Recorder = this;
    }

    /// <summary>Sets room aside for a check's worst case.</summary>
    public void Watch(Check check) => worstCases.Watch(check);

    /// <summary>Records a timestep. Call it before the device takes that step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Time now, in Pins pins)
    {
        if (steps.Count >= due)
        {
            CutDue();
        }

        steps.Add(now, pins);
    }

    public void Found(Finding finding)
    {
        if (!finding.IsUncertain && rules.Count < maxSnippets && rules.Add(finding.Rule))
        {
            waiting.Enqueue((finding, steps.Count - 1, context.Cycles.Recent()));
            due = Math.Min(due, steps.Count + StepsAfter);
        }
    }

    /// <summary>Notes that a check has a new worst case, and returns the number of the present timestep.</summary>
    public long Worsened()
    {
        worstCasesDue = Math.Min(worstCasesDue, steps.Count + WorstCaseRecorder.Batch);
        due = Math.Min(due, worstCasesDue);
        return steps.Count - 1;
    }

    public (IReadOnlyList<WaveformSnippet> Findings, IEnumerable<WaveformSnippet> WorstCases) Finish(Time now)
    {
        while (waiting.Count > 0)
        {
            Cut(now);
        }

        worstCases.Copy(steps, now);
        return (snippets, worstCases.Snippets(tracer, marker));
    }

    private void CutDue()
    {
        while (waiting.TryPeek(out var next) && steps.Count > next.Step + StepsAfter)
        {
            Cut(steps[steps.Count - 1].Time);
        }

        if (steps.Count >= worstCasesDue)
        {
            worstCasesDue = worstCases.Copy(steps, end: null) ? steps.Count + WorstCaseRecorder.Batch : long.MaxValue;
        }

        due = Math.Min(worstCasesDue, waiting.TryPeek(out var later) ? later.Step + 1 + StepsAfter : long.MaxValue);
    }

    /// <summary>
    /// Makes the snippets that are due. Each starts a little before its measured span, unless the recorded timesteps do
    /// not reach back that far.
    /// </summary>
    private void Cut(Time to)
    {
        var (finding, found, before) = waiting.Dequeue();
        var check = context.Findings.Checks.FirstOrDefault(one => one.Rule.Name == finding.Rule);
        var span = check?.SpanOf(finding.Time, finding.Measured ?? Time.Zero) ?? new(finding.Time, finding.Time);
        var first = Math.Max(steps.Oldest, (steps.Find(span.Start, found) ?? (found - StepsBefore)) - StepsBefore);
        Timestep[] shown = [.. steps.Slice(first, steps.Count - 1, out var rest), .. rest];
        var drives = Array.ConvertAll(context.Outputs, output => output.Schedule.History.ToArray());
        var from = SnippetTracer.Start(shown, drives);
        var traces = tracer.Traces(from, to, shown, drives);
        if (finding.Rule == Rule.Contention.Name)
        {
            marker.MarkFight(traces, steps[found].Pins.Driven | steps[Math.Max(0, found - 1)].Pins.Driven, finding.Time);
        }
        else
        {
            marker.Mark(traces, finding.Rule, Bound.None, span);
        }

        var snippet = new WaveformSnippet(finding.Rule, from, to, traces, before);
        snippets.Add(check?.Rule.Sample > SpanEnds.None ? snippet with { Began = span.Start, Ended = span.End } : snippet);
    }
}
