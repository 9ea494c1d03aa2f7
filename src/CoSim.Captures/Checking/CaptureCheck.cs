using CoSim.Core;
using CoSim.Files;

namespace CoSim.Captures;

/// <summary>Connects a capture to a chip, plays it, and tells the verdict what it finds.</summary>
internal sealed class CaptureCheck
{
    /// <summary>
    /// The longest clock period that may be given with no unit, in picoseconds. A larger number is more likely a clock
    /// rate in hertz.
    /// </summary>
    private const decimal LongestBareClock = 1e6m;

    private readonly CaptureReader reader;
    private readonly RunOrigin origin;
    private readonly Pinout pins;
    private readonly PinFinder finder;
    private readonly MapFlags map;
    private readonly List<PinMapping> mappings;
    private readonly CapturePlayer player;
    private readonly Action<string> print;
    private readonly RunVerdict verdict;
    private readonly ulong missing;

    /// <summary>The period of the design's clock, if there is one sample for each.</summary>
    private readonly SamplePeriod? clockPeriod;
    private readonly Pin? clockPin;
    private readonly ImpliedClock? clock;
    private (Pins Levels, ulong Unrecorded) last;
    private (ulong Always, ulong Ever) unknown = (ulong.MaxValue, 0);
    private Time? start;
    private DeviceReport? report;

    public CaptureCheck(CaptureReader reader, CheckRequest request, RunVerdict verdict, Action<string> print)
    {
        (this.reader, this.verdict, this.print, pins) = (reader, verdict, print, request.Part.Pins);
        verdict.Origin = origin = RunOrigin.Of("none", [request.Source], []);
        var isExact = request.HasExactEdges ?? reader.Instrument.IsOnChip;
        if ((isExact || reader.Instrument.IsOnChip) && reader.Period is { IsBare: true, Ps: > LongestBareClock } bare)
        {
            throw new InputException($"{bare.Source}: a number alone is in nanoseconds, and {bare.Time} is too long for "
                + "the clock of an on-chip analyser. Add the unit, as in 100MHz, 100000000Hz or 10ns.");
        }

        var spellings = new PinSpellings(request.Part.Pins);
        map = new(request.Part, spellings, reader.Channels, request.Maps);
        finder = new(request.Part, spellings, map, reader.Channels);
        mappings = finder.Find(request.Scope);
        missing = ~(mappings[0].Wires | map.TiedWires);

        // The chip is named after its scope, unless that is sigrok's fixed one or, as in a CSV, there is none.
        var scope = mappings[0].Name;
        var name = scope is "" or Channel.SigrokScope ? request.Name : PinFinder.Short(scope);
        clockPeriod = isExact && reader.Period is { Ps: > 0 } ? reader.Period : null;
        clockPin = request.Part.CaptureProfile!(request.Settings(name)).Clock;
        if (clockPeriod is { Ps: >= 100 } && clockPin is not null && (missing & clockPin.Mask) != 0)
        {
            (clock, missing) = (new(clockPin, clockPeriod), missing & ~clockPin.Mask);
        }

        var uncertainty = isExact ? Time.Zero : reader.Period?.Time ?? Time.Zero;
        player = new(
            () => request.Settings(name),
            new(Time.Zero, request.IsFromPowerUp, uncertainty, missing) { ClockPeriod = clockPeriod?.Time ?? Time.Zero },
            finding => verdict.Found(0, finding), cycle => verdict.Logged(0, cycle),
            part => report = report is null ? part : InTimeOrder(ReportMerger.Add(report, part)));
        Chip = player.JudgesARule ? player.Info : throw TooFewPins();
        verdict.Chips = [Chip];
    }

    public InstanceInfo Chip { get; }

    /// <summary>Null until a stretch of the capture has ended.</summary>
    public DeviceReport? Report => report is null ? null : report with { Rules = [.. report.Rules.OrderBy(player.PlaceOf)] };

    public Time End { get; private set; }

    /// <summary>What was assumed, for the user to see before any finding.</summary>
    public IEnumerable<string> Assumptions()
    {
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
            var unused = reader.Channels.Where(channel => !used.Contains(channel) && !channel.IsAnalysers)
                .Where(channel => channel.Scope == mappings[0].Scope || reader.Instrument.IsOnChip)
                .Select(channel => channel.Scope == mappings[0].Scope ? channel.Name : MapFlags.PathOf(channel));
            if (unused.Any())
            {
                yield return $"signals that were not used: {MapFlags.Listing(unused)}.";
            }
        }

        if (finder.PassedOver is [_, ..] others)
        {
            yield return $"more pins could be in {PinFinder.Names(others)}. Choose one with --scope.";
        }

        if (mappings[0].Outranked is [_, ..] leads)
        {
            var wires = leads.Aggregate(0UL, (all, lead) => all | (1UL << lead.Wire));
            yield return $"{MapFlags.Listing(leads.Select(lead => lead.Channel.Label).Distinct())} could be "
                + $"{pins.Names(wires)} too. To check that, give --map.";
        }

        if (finder.Rivals is [_, ..] rivals)
        {
            yield return $"as many of the pins are in {PinFinder.Names(rivals)}. To check those, give --scope.";
        }

        yield return $"this is {reader.Instrument.Format}, and " + (
            clockPeriod is { } each ? $"a sample is one clock of {each.Time}, from {each.Source}. Edges are taken as exact. "
                + "If the signals are not on that clock, give --edges sampled."
            : reader.Period is { Ps: > 0 } period
                ? $"the sample period is {period.Time}, from {period.Source}. A smaller miss is uncertain."
            : "times are taken as exact. For a logic analyser's capture, give --sample-period.");
        if (clockPeriod is not null && clockPin is not null)
        {
            yield return clock is not null
                ? $"{clockPin.Name} is taken to rise once in each sample."
                : $"{clockPin.Name} is read from the capture. If it rises in every sample, give --map {clockPin.Name}=none.";
        }
    }

    /// <summary>Plays the whole capture. However that ends, <see cref="Report"/> then covers all that was read.</summary>
    public void Run()
    {
        var probes = new Probes([.. mappings.Select(mapping => mapping.Leads.Select(lead => lead.Probe).ToList())])
        {
            AssumedWidths = mappings[0].Leads.Where(lead => lead.Channel.IsUnsized && (map.Wires >> lead.Wire & 1) == 0)
                .GroupBy(lead => lead.Channel.Net).ToDictionary(net => net.Key, net => net.Max(lead => lead.Place) + 1),
        };
        var (tied, ties, isWhole) = (map.TiedWires, map.Ties, false);
        var markable = reader.MarksUnrecordedWithX ? mappings[0].Wires : 0;
        try
        {
            while (verdict.Stop is null && reader.Next(probes))
            {
                var levels = probes.Levels;
                for (var other = 1; other < levels.Length && !reader.IsGap; other++)
                {
                    _ = levels[other] == levels[0] ? 0 : throw finder.Several(mappings);
                }

                // Signal Tap puts a sample of nothing but X before the first.
                var unrecorded = probes.AtX & markable;
                if (start is not null || unrecorded != mappings[0].Wires || !reader.Instrument.IsOnChip)
                {
                    Step(reader.Time, levels[0].With(tied, ties), unrecorded);
                }
            }

            if (verdict.Stop is null)
            {
                PassTime(clock?.EndOf(reader.Time) ?? reader.Time);
            }

            isWhole = verdict.Stop is null && reader.CutOffAt is null;
        }
        finally
        {
            player.Stop(End, isWhole);
            if (start is { } from && (isWhole || End > from))
            {
                verdict.Origin = origin with { Capture = new(player.Checked.Ps, (End - from).Ps) };
                foreach (var line in CheckedShare.Lines(player, (from, End), isWhole))
                {
                    print(LogLines.Message(line));
                }
            }
        }
    }

    /// <summary>Says why a run left no <see cref="Report"/>.</summary>
    public InputException NeverStarted()
    {
        (string When, ulong Wires)[] kinds = [("throughout", unknown.Always), ("at times", unknown.Ever & ~unknown.Always)];
        return new(unknown.Ever == 0
            ? $"{origin.Sources[0]} holds no levels of the pins, so nothing was checked."
            : $"nothing was checked, since {origin.Sources[0]} never has levels for all the pins that a rule needs."
                + string.Concat(kinds.Where(one => one.Wires != 0)
                    .Select(one => $" Unknown {one.When}: {pins.Names(one.Wires)}.")));
    }

    private void Step(Time now, in Pins levels, ulong unrecorded)
    {
        start ??= now;
        PassTime(now);
        if (reader.IsGap || reader.StartsWindow || verdict.Stop is not null)
        {
            player.Stop(End);
            clock?.Restart();
        }

        if (!reader.IsGap && verdict.Stop is null)
        {
            clock?.Meet(now);
            (last, unknown) = ((levels, unrecorded), (unknown.Always & unrecorded, unknown.Ever | unrecorded));
            Give();
        }
    }

    private void PassTime(Time until)
    {
        while (clock?.TakeEdgeBefore(until) is { } edge)
        {
            End = edge;
            Give();
            if (verdict.Stop is not null)
            {
                return;
            }
        }

        End = until;
    }

    private void Give() =>
        player.Step(End, clock is null ? last.Levels : last.Levels.With(clock.Pin.Mask, clock.Level), last.Unrecorded);

    private InputException TooFewPins() =>
        finder.PassedOver is [_, ..] others ? finder.Several(others)
        : finder.NoPins(missing, clockPin is not null && (missing & clockPin.Mask) != 0
            ? $"If there is one sample for each rise of {clockPin.Name}, give --edges exact and --sample-period. "
            : "");

    /// <summary>
    /// Sorts a report's findings by time again, since joining two stretches of a capture groups them by rule.
    /// </summary>
    private static DeviceReport InTimeOrder(DeviceReport joined) =>
        joined with { Findings = [.. joined.Findings.OrderBy(finding => finding.Time)] };
}
