using System.Runtime.CompilerServices;

namespace CoSim.Core;

/// <summary>Keeps a chip's last timesteps, and cuts a waveform snippet from them after a rule's first finding.</summary>
internal sealed class SnippetRecorder(Pinout pinout, Output[] outputs, CycleLog cycles, int maxSnippets, Time began)
{
    /// <summary>Shared among a simulation's chips, each of which gets at least one. It keeps a report small.</summary>
    public const int MaxPerSimulation = 512;

    private const int Depth = 256;
    private const int StepsBefore = 16;
    private const int StepsAfter = 8;

    private readonly (Time Time, Pins Pins)[] steps = Start(began);
    private readonly HashSet<string> rules = [];
    private readonly Queue<(Finding Finding, long Step, List<LoggedCycle> Cycles)> waiting = [];
    private readonly List<WaveformSnippet> snippets = [];
    private long count = 1;
    private long due = long.MaxValue;

    /// <summary>Comes before the device's step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Time now, in Pins pins)
    {
        if (count >= due)
        {
            CutDue();
        }

        ref var step = ref steps[count++ & (Depth - 1)];
        (step.Time, step.Pins) = (now, new(pins.Value, pins.Unknown, pins.Driven));
    }

    public void Found(Finding finding)
    {
        if (!finding.IsUncertain && rules.Count < maxSnippets && rules.Add(finding.Rule))
        {
            waiting.Enqueue((finding, count - 1, cycles.Recent()));
            due = Math.Min(due, count + StepsAfter);
        }
    }

    public IReadOnlyList<WaveformSnippet> Finish(Time now)
    {
        while (waiting.Count > 0)
        {
            Cut(now);
        }

        return snippets;
    }

    private static (Time, Pins)[] Start(Time began)
    {
        var steps = new (Time, Pins)[Depth];
        steps[0] = (began, Pins.Floating);
        return steps;
    }

    public static string Bits(int width, Word word, uint floating) => string.Concat(
        Enumerable.Range(0, width).Reverse().Select(wire =>
            (floating >> wire & 1) != 0 ? 'z'
            : (word.Unknown >> wire & 1) != 0 ? 'x'
            : (char)('0' + (word.Value >> wire & 1))));

    /// <summary>Keeps the last level of each instant, from the one in force at the start, and only real changes.</summary>
    private static List<TraceChange> Changes(Time from, Time to, IEnumerable<TraceChange> levels)
    {
        var changes = new List<TraceChange>();
        foreach (var level in levels.TakeWhile(level => level.Time <= to))
        {
            var change = level with { Time = Time.Max(from, level.Time) };
            if (changes is [.., var replaced] && replaced.Time == change.Time)
            {
                changes.RemoveAt(changes.Count - 1);
            }

            if (changes is not [.., var last] || last.Bits != change.Bits)
            {
                changes.Add(change);
            }
        }

        return changes;
    }

    /// <summary>The whole bus, after each change of any of its lanes.</summary>
    private static IEnumerable<TraceChange> Driven(Output[] lanes)
    {
        var shown = Array.ConvertAll(lanes, _ => "");
        var drives = lanes.SelectMany(lane => lane.Schedule.History.ToArray(), (lane, drive) => (lane.Pin, Drive: drive));
        foreach (var (lane, drive) in drives.OrderBy(one => one.Drive.Time))
        {
            shown[^(lane.Lane + 1)] = Bits(lane.Width, drive.Word, drive.State == DriveState.Off ? uint.MaxValue : 0);
            yield return new(drive.Time, string.Concat(shown));
        }
    }

    private void CutDue()
    {
        while (waiting.TryPeek(out var next) && count > next.Step + StepsAfter)
        {
            Cut(At(count - 1).Time);
        }

        due = waiting.TryPeek(out var later) ? later.Step + 1 + StepsAfter : long.MaxValue;
    }

    /// <summary>A snippet starts a little before the measured span, unless that began longer ago than is kept.</summary>
    private void Cut(Time to)
    {
        var (finding, found, before) = waiting.Dequeue();
        var start = finding.Time - new Time(Math.Abs(finding.Measured?.Ps ?? 0));
        var (oldest, first) = (Math.Max(0, count - Depth), found);
        while (first >= oldest && At(first).Time > start)
        {
            first--;
        }

        first = Math.Max(oldest, (first < oldest ? found - StepsBefore : first) - StepsBefore);
        var from = outputs.Aggregate(At(first).Time, (time, output) => Time.Max(time, output.Schedule.History[0].Time));
        var shown = Enumerable.Range(0, (int)(count - first)).Select(i => At(first + i)).ToList();
        var traces = new List<Trace>();
        foreach (var pin in pinout)
        {
            if (pin.Direction != PinDirection.Output)
            {
                var levels = shown.Select(step => new TraceChange(step.Time, Bits(
                    pin.Width, step.Pins[pin], (uint)((step.Pins.Unknown & ~step.Pins.Driven) >> pin.Offset))));
                traces.Add(new(pin.Name, pin.Width, IsChip: false, Changes(from, to, levels)));
            }

            if (Array.FindAll(outputs, output => output.Pin.Index == pin.Index) is [_, ..] lanes)
            {
                traces.Add(new(pin.Name, pin.Width, IsChip: true, Changes(from, to, Driven(lanes))));
            }
        }

        snippets.Add(new(finding.Rule, from, to, traces, before));
    }

    private (Time Time, Pins Pins) At(long step) => steps[step & (Depth - 1)];
}
