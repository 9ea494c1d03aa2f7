using CoSim.Core;
using CoSim.Files;

namespace CoSim.Captures;

/// <summary>
/// Plays a capture into a chip, and tells the verdict what it finds. After each pause in the recording it starts afresh.
/// </summary>
internal sealed class CaptureCheck
{
    private readonly CaptureReader reader;
    private readonly PinFinder finder;
    private readonly MapFlags map;
    private readonly List<PinMapping> mappings;
    private readonly Settings settings;
    private readonly Action<string> print;
    private readonly RunVerdict verdict;
    private readonly ulong missing;
    private CaptureRun? run;
    private bool isFromPowerUp;
    private int stretches;

    public CaptureCheck(CaptureReader reader, CheckRequest request, RunVerdict verdict, Action<string> print)
    {
        (this.reader, this.verdict, this.print, isFromPowerUp) = (reader, verdict, print, request.IsFromPowerUp);
        var spellings = new PinSpellings(request.Part.Pins);
        map = new(request.Part, spellings, reader.Channels, request.Maps);
        finder = new(request.Part, spellings, map, reader.Channels);
        mappings = finder.Find(request.Scope);
        missing = ~(mappings[0].Wires | map.TiedWires);

        // sigrok's scope says nothing, and a CSV has none.
        var scope = mappings[0].Name;
        settings = request.Settings(scope is "" or Channel.SigrokScope ? request.Name : PinFinder.Short(scope));
        var trial = Start(Time.Zero);
        Chip = trial.JudgesARule ? trial.Info : throw finder.NoPins();
        verdict.Chips = [Chip];
    }

    public InstanceInfo Chip { get; }

    /// <summary>Null until a stretch of the capture has ended.</summary>
    public DeviceReport? Report { get; private set; }

    public Time End { get; private set; }

    /// <summary>What was assumed, for the user to see before any finding.</summary>
    public IEnumerable<string> Assumptions()
    {
        var pins = settings.Part.Pins;
        var tied = pins.Where(pin => (pin.Mask & map.TiedWires) != 0)
            .Select(pin => $"{pins.Names(pin.Mask & map.TiedWires)} tied");
        if (mappings[0].Describe(pins).Concat(tied).ToList() is { Count: > 0 } found)
        {
            yield return $"pins: {string.Join(", ", found)}.";
        }

        if (pins.Names(missing) is { Length: > 0 } names)
        {
            yield return $"not found: {names}. Name a signal with --map PIN=SIGNAL, or tie an input with --map PIN=0 or 1.";
            var used = mappings[0].Leads.Select(lead => lead.Channel).ToHashSet();
            var unused = reader.Channels.Where(channel => channel.Scope == mappings[0].Scope && !used.Contains(channel));
            if (unused.Any())
            {
                yield return $"signals that were not used: {MapFlags.Listing(unused.Select(channel => channel.Name))}.";
            }
        }

        yield return reader.Period is { Ps: > 0 } period
            ? $"the sample period is {period.Time}, from {period.Source}. A smaller miss is uncertain."
            : "times are taken as exact. For a logic analyser's capture, give --sample-period.";
    }

    /// <summary>Whatever ends it, <see cref="Report"/> then covers all that was read.</summary>
    public void Run()
    {
        var probes = new Probes([.. mappings.Select(mapping => mapping.Leads.Select(lead => lead.Probe).ToList())]);
        var (tied, ties, isWhole) = (map.TiedWires, map.Ties, false);
        try
        {
            while (verdict.Stop is null && reader.Next(probes))
            {
                End = reader.Time;
                if (reader.IsGap)
                {
                    Finish(isWhole: false);
                    isFromPowerUp = false;
                    continue;
                }

                var levels = probes.Levels;
                for (var other = 1; other < levels.Length; other++)
                {
                    _ = levels[other] == levels[0] ? 0 : throw finder.Several(mappings);
                }

                (run ??= Start(End)).Step(End, levels[0].With(tied, ties));
            }

            (End, isWhole) = (reader.Time, isFromPowerUp && verdict.Stop is null && reader.CutOffAt is null);
        }
        finally
        {
            Finish(isWhole);
        }

        if (stretches > 1)
        {
            print(LogLines.Message($"the recording pauses {ReportWords.Count(stretches - 1, "time")}. "
                + "Nothing is assumed about the chip after a pause."));
        }
    }

    private CaptureRun Start(Time first)
    {
        var start = isFromPowerUp ? Time.Min(first, Time.Zero) : first;
        settings.Capture = new(start, isFromPowerUp, reader.Period?.Time ?? Time.Zero, missing);
        return new(settings, finding => verdict.Found(0, finding), cycle => verdict.Logged(0, cycle));
    }

    private void Finish(bool isWhole)
    {
        if (run is not null)
        {
            var stretch = run.End(End, isWhole) with { Elapsed = End - settings.Capture.Start };
            (Report, run) = (Report is null ? stretch : ReportMerger.Add(Report, stretch), null);
            stretches++;
        }
    }
}
