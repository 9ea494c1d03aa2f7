namespace CoSim.Core;

/// <summary>What the rest of the board puts on a chip's pins from one instant on.</summary>
internal readonly record struct Timestep(Time Time, Pins Pins);

/// <summary>Turns recorded timesteps and drives into the traces of a <see cref="WaveformSnippet"/>.</summary>
/// <param name="pinout">The part's pins.</param>
/// <param name="lanes">The pin or lane of each of the chip's outputs.</param>
internal sealed class SnippetTracer(Pinout pinout, Pin[] lanes)
{
    public static string Bits(int width, Word word, uint floating) =>
        string.Create(width, (word, floating), static (bits, level) =>
        {
            for (var wire = 0; wire < bits.Length; wire++)
            {
                bits[^(wire + 1)] = (level.floating >> wire & 1) != 0 ? 'z'
                    : (level.word.Unknown >> wire & 1) != 0 ? 'x'
                    : (char)('0' + (level.word.Value >> wire & 1));
            }
        });

    /// <summary>The first instant for which both the pins and every output are known.</summary>
    public static Time Start(Timestep[] steps, Drive[][] drives) =>
        drives.Aggregate(steps[0].Time, (time, lane) => Time.Max(time, lane[0].Time));

    /// <summary><paramref name="drives"/> has a list for each of the lanes.</summary>
    public List<Trace> Traces(Time from, Time to, Timestep[] steps, Drive[][] drives)
    {
        var traces = new List<Trace>();
        foreach (var pin in pinout)
        {
            if (pin.Direction != PinDirection.Output)
            {
                traces.Add(new(pin.Name, pin.Width, IsChip: false, Changes(from, to, Given(pin, steps))));
            }

            if (lanes.Zip(drives).Where(lane => lane.First.Index == pin.Index).ToArray() is [_, ..] own)
            {
                traces.Add(new(pin.Name, pin.Width, IsChip: true, Changes(from, to, Driven(own))));
            }
        }

        return traces;
    }

    /// <summary>
    /// Turns levels into a trace's changes: first the level at <paramref name="from"/>, and then the last level of each
    /// instant at which it really changed.
    /// </summary>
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

    private static IEnumerable<TraceChange> Given(Pin pin, Timestep[] steps) => steps.Select(step => new TraceChange(
        step.Time, Bits(pin.Width, step.Pins[pin], (uint)((step.Pins.Unknown & ~step.Pins.Driven) >> pin.Offset))));

    /// <summary>The whole bus, after each change of any of its lanes.</summary>
    private static IEnumerable<TraceChange> Driven((Pin Pin, Drive[] Drives)[] own)
    {
        var shown = Array.ConvertAll(own, _ => "");
        var drives = own.SelectMany(lane => lane.Drives, (lane, drive) => (lane.Pin, Drive: drive));
        foreach (var (lane, drive) in drives.OrderBy(one => one.Drive.Time))
        {
            shown[^(lane.Lane + 1)] = Bits(lane.Width, drive.Word, drive.State == DriveState.Off ? uint.MaxValue : 0);
            yield return new(drive.Time, string.Concat(shown));
        }
    }
}
