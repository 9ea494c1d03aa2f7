namespace CoSim.Core;

/// <summary>
/// Plays one stretch of a capture into a session. A recorded bus does not show who drove it. So while the model drives a
/// bus, it is given the controller's last level, and the recorded level is compared with the model's word.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A session in this process holds nothing to release.")]
internal sealed class CaptureRun
{
    private readonly Session session;
    private readonly Capture capture;
    private readonly CaptureProfile profile;
    private readonly DeviceContext context;
    private readonly DataComparer[] comparers;
    private readonly Output[] buses;
    private readonly Check? contention;
    private readonly Pins standIns;

    /// <summary>
    /// How much sooner than the model the recorded chip may seem to turn off: one sample period, or 1 ps in a simulator's
    /// waveform.
    /// </summary>
    private readonly Time earlyOff;
    private (Time Time, Pins Levels) last = (Time.Never, Pins.Floating);
    private Pins given = Pins.Floating;
    private Time busReturns = Time.Never;
    private HashSet<RuleKey> ofOthers = [];

    /// <summary>The cycle counts at the time when a wire that is needed to tell cycles apart was lost.</summary>
    private (Time Time, CycleCount[] Counts)? lastCycles;

    /// <summary>The part of <paramref name="settings"/> must come from <see cref="Recorded"/>.</summary>
    public CaptureRun(Settings settings, Action<Finding> found, Action<LoggedCycle> logged)
    {
        if (settings.BoardDelays.Text is not null)
        {
            throw new InputException("delay= is for simulations. A capture counts as taken at the chip's pins.");
        }

        (capture, profile) = (settings.Capture, settings.Part.CaptureProfile!(settings));
        capture.CycleWires = profile.CycleWires;
        NamesCycles = capture.NamesCycles;
        session = new([settings], (_, finding) => found(finding), (_, cycle) =>
        {
            if (NamesCycles)
            {
                logged(cycle);
            }
        });
        (context, var device) = session.Model(0);
        Sight = new(settings, profile, context.Findings);
        var mismatch = context.Findings.For(DataComparer.Mismatch);
        comparers =
        [
            .. profile.Returns.Where(one => one.Requires.Lacking(capture) == 0).SelectMany(one => one.Output.Lanes)
                .Select(lane => new DataComparer(context.Output(lane), device, profile, capture, mismatch)),
        ];
        buses = [.. context.Outputs.Where(one => one.Pin.Direction == PinDirection.Inout)];
        contention = buses.Length > 0 ? context.Findings.For(Rule.Contention) : null;
        (standIns, earlyOff) = (profile.StandIns, Time.Max(capture.SamplePeriod, new(1)));
    }

    public InstanceInfo Info => session.Instances[0];

    public RuleSight Sight { get; }

    /// <summary>Whether this run counts and logs the cycles.</summary>
    public bool NamesCycles { get; private set; }

    /// <summary>Adds the rule <c>data-mismatch</c> to a part. Only a recorded chip can break it.</summary>
    public static Part Recorded(Part part) => part.CaptureProfile is null
        ? throw new InputException($"a capture of the {part.Name} cannot be checked. Its Part can set CaptureProfile.")
        : part with { Rules = [.. part.Rules, DataComparer.Mismatch] };

    /// <summary>
    /// Leaves these rules, and perhaps the cycles, out of this run's report, because another run counts them.
    /// </summary>
    public void LeaveToOthers(HashSet<RuleKey> rules, bool cycles) =>
        (ofOthers, NamesCycles) = (rules, NamesCycles && !cycles);

    /// <summary>
    /// Call it before the first step that lacks these wires. This run never again judges the rules that need them.
    /// </summary>
    public void Lose(ulong wires, Time now)
    {
        PassTime(now);
        Array.ForEach(comparers, comparer => comparer.EndWindow());
        Sight.Lose(wires, context.Timing.UncountedPasses());
        capture.Missing |= wires;
        if (NamesCycles && !capture.NamesCycles)
        {
            (NamesCycles, lastCycles) = (false, (now, context.Cycles.Report()));
        }
    }

    /// <summary>The capture has no levels for the <paramref name="unrecorded"/> wires just now.</summary>
    public void Step(Time now, in Pins recorded, ulong unrecorded)
    {
        PassTime(now);
        last = (now, recorded.With(unrecorded, standIns));
        Give(now);
        capture.Unrecorded = unrecorded;
    }

    /// <summary>
    /// Ends the run. <paramref name="isWhole"/> says that the chip stops here too, as at the end of a simulation.
    /// </summary>
    public DeviceReport End(Time now, bool isWhole)
    {
        PassTime(now);
        Array.ForEach(comparers, comparer => comparer.EndWindow());
        if (!isWhole || !capture.IsFromPowerUp)
        {
            session.BreakOff(now);
        }

        var report = session.End(now)[0];
        var recorded = Info.Pins.Where(pin => (pin.Mask & ~capture.Missing) != 0).Select(pin => pin.Name).ToHashSet();
        WaveformSnippet Recorded(WaveformSnippet snippet) => snippet with
        {
            Traces = [.. snippet.Traces.Where(trace => recorded.Contains(trace.Pin))],
            Cycles = NamesCycles ? snippet.Cycles : [],
        };

        // Without its address a cycle cannot be named, but the strobes still show that there was none.
        var strobes = Info.Pins.Where(pin => pin.Width == 1).Aggregate(0UL, (wires, pin) => wires | pin.Mask);
        var wasIdle = !capture.NamesCycles && !capture.Lacks(capture.CycleWires & strobes) && ofOthers.Count == 0
            && CycleCount.OfWork(report.Cycles) == 0;
        return report with
        {
            Rules = [.. report.Rules.Where(rule => !ofOthers.Contains(new(rule.Rule, rule.Bound))).Select(Sight.Qualify)],
            Cycles = NamesCycles || wasIdle ? report.Cycles : lastCycles?.Counts ?? [],
            Elapsed = (lastCycles?.Time ?? now) - capture.Start,
            Snippets = [.. report.Snippets.Select(Recorded)],
            WorstCases = report.WorstCases.Select(Recorded),
        };
    }

    private void PassTime(Time until)
    {
        if (last.Time < until)
        {
            foreach (var comparer in comparers)
            {
                comparer.Judge(last.Time, until, last.Levels);
            }
        }

        while (busReturns < until)
        {
            Give(busReturns);
        }
    }

    private void Give(Time now)
    {
        var hidden = 0UL;
        foreach (var bus in buses)
        {
            hidden |= DrivenUntil(bus, now) > now ? bus.Pin.Mask : 0;
        }

        var edges = new Edges(given, given = last.Levels.With(hidden, given));
        if (capture.SamplePeriod == Time.Zero)
        {
            session.Step(now, [new(0, given)]);
        }
        else
        {
            GiveSample(now, edges, hidden);
        }

        foreach (var comparer in comparers)
        {
            comparer.NoteSource();
        }

        busReturns = Time.Never;
        var withheld = new Edges(given, last.Levels).Changes;
        foreach (var bus in buses)
        {
            if ((withheld & bus.Pin.Mask) != 0)
            {
                busReturns = Time.Min(busReturns, Time.Max(now + new Time(1), DrivenUntil(bus, now)));
            }
        }
    }

    private void GiveSample(Time now, in Edges edges, ulong hidden)
    {
        var blurred = profile.Blurred(now, edges);
        Sight.Blur(blurred);

        // A write in the last sample period of the chip's turn-off may really have come after the chip was off.
        var mayBeOff = contention is { IsInDoubt: false } && (Info.Pins[buses[0].Pin.Index].Mask & ~hidden) != 0;
        contention?.IsInDoubt |= mayBeOff;
        session.Step(now, [new(0, given)]);
        contention?.IsInDoubt &= !mayBeOff;
        if (profile.StartsCycle(edges))
        {
            Sight.StartCycle(blurred);
        }
    }

    /// <summary>
    /// The earliest time at which the recorded chip can have released a bus. It is in the past if the chip does not drive
    /// the bus now.
    /// </summary>
    private Time DrivenUntil(Output bus, Time now)
    {
        var drives = bus.Schedule.Drives;
        for (var i = 0; i < drives.Length; i++)
        {
            if (drives[i].State == DriveState.Off && (i + 1 == drives.Length || drives[i + 1].Time > now))
            {
                return drives[i].Time - earlyOff;
            }
        }

        return Time.Never;
    }
}
