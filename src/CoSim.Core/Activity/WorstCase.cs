namespace CoSim.Core;

/// <summary>
/// A buffer for the pins and cycles around one limit's worst measurement. Each worse measurement overwrites it without
/// allocating. It does not refer to its chip, so a report can outlive the chip.
/// </summary>
internal sealed class WorstCase(int lanes)
{
    /// <summary>A span that takes more timesteps than these is shown without its start.</summary>
    public const int MaxSteps = 64;

    private const int MaxDrives = 48;
    private const int MaxCycles = 6;

    private readonly Timestep[] steps = new Timestep[MaxSteps];
    private readonly Drive[] drives = new Drive[lanes * MaxDrives];
    private readonly int[] driveCounts = new int[lanes];
    private readonly CycleLog.Entry[] cycles = new CycleLog.Entry[MaxCycles];
    private int stepCount;
    private int cycleCount;
    private Time to;
    private MeasuredSpan span;

    /// <summary>The rule whose worst case it holds, or null while it is empty.</summary>
    public Rule? Rule { get; private set; }

    public long Tightness { get; private set; }

    /// <summary>The timesteps come in two parts, as a ring holds them.</summary>
    public void Fill(
        Check check, ReadOnlySpan<Timestep> first, ReadOnlySpan<Timestep> rest, Time until, Output[] outputs, CycleLog log)
    {
        (Rule, Tightness, span) = (check.Rule, check.Tightness, check.WorstSpan);
        (to, stepCount) = (until, first.Length + rest.Length);
        first.CopyTo(steps);
        rest.CopyTo(steps.AsSpan(first.Length));
        for (var lane = 0; lane < outputs.Length; lane++)
        {
            var history = outputs[lane].Schedule.History;
            var end = history.Length;
            while (end > 1 && history[end - 1].Time > until)
            {
                end--;
            }

            driveCounts[lane] = Math.Min(end, MaxDrives);
            history[(end - driveCounts[lane])..end].CopyTo(drives.AsSpan(lane * MaxDrives));
        }

        cycleCount = log.CopyRecent(cycles, until: span.End);
    }

    public WaveformSnippet Draw(SnippetTracer tracer, SpanMarker marker, Func<CycleLog.Entry, LoggedCycle> describe)
    {
        var shown = steps[..stepCount];
        Drive[][] driven = [.. driveCounts.Select((count, lane) => drives.AsSpan(lane * MaxDrives, count).ToArray())];
        var from = Time.Min(to, SnippetTracer.Start(shown, driven));
        var traces = tracer.Traces(from, to, shown, driven);
        marker.Mark(traces, Rule!.Name, Rule.Bound, span);
        return new(Rule.Name, from, to, traces, [.. cycles.Take(cycleCount).Select(describe)])
        {
            Bound = Rule.Bound,
            Began = span.Start,
            Ended = Rule.Sample == SpanEnds.None ? null : span.End,
        };
    }
}
