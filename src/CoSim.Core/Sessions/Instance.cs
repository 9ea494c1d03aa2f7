using System.Runtime.CompilerServices;

namespace CoSim.Core;

/// <summary>One chip in a session: its device, and all that is the same for every device.</summary>
internal sealed class Instance
{
    private readonly DeviceContext context;
    private readonly Device device;
    private readonly SnippetRecorder snippets;
    private readonly ContentionWatch[] watches;
    private readonly ReadTiming reads;
    private readonly Schedule[] schedules;
    private readonly ulong inputs;
    private readonly ulong buses;
    private ResultDigest? digest;

    /// <summary>
    /// The edges of the last step, and of the one that may come next. They are fields because locals would be zeroed at
    /// each call.
    /// </summary>
    private Edges edges = new(Pins.Floating, Pins.Floating), coming;
    private Time? checksOffFrom;

    /// <summary>When the checks came on again, until the pins that this timestep left have been judged.</summary>
    private Time resumed = Time.Never;
    private ulong unknownBeforePause;
    private long cyclesSoFar;
    private bool hasCheckedACycle;
    private Time lastStep = Time.LongAgo;

    public Instance(Settings settings, int maxSnippets, Action<Finding> found, Action<LoggedCycle> logged)
    {
        var part = settings.Part;
        Info = new(
            settings.Instance, part.Name, Grade.Of(settings.GradeName), part.Pins, part.Words, part.WordWidth,
            settings.StopsOnViolation)
        {
            Columns = part.Columns,
            IsPrompt = settings.StopsOnViolation || settings.LogsCycles || settings.HasMarkers,
            HasMarkers = settings.HasMarkers,
            IsStrict = settings.IsStrict,
            Delays = settings.BoardDelays.List,
        };
        var findings = new Findings(settings, (harm, rule, time) => device!.Spoil(harm, rule, time), finding =>
        {
            snippets!.Found(finding);
            digest?.Add(finding);
            found(finding);
        });
        void Log(LoggedCycle cycle)
        {
            digest?.Add(cycle.Start, cycle.Text);
            logged(cycle);
        }

        context = new(settings, findings, new(part.CycleTypes, settings.LogsCycles ? Log : null));
        snippets = new(context, maxSnippets);
        (device, reads) = (part.Create(context), new(context));
        buses = part.Pins.Wires(PinDirection.Inout);
        inputs = part.Pins.Wires(PinDirection.Input) | buses;
        if (buses != 0 && device.LeastOutputDelay(edges) == Time.Zero)
        {
            // The device promises nothing, so a change of a bus may change an output too.
            Info = Info with { IsPrompt = true };
        }

        schedules = [.. context.Outputs.Select(output => output.Schedule)];
        watches =
        [
            .. context.Outputs
                .Where(output => output.Pin.Direction == PinDirection.Inout)
                .Select(output => new ContentionWatch(output, context.Check(Rule.Contention), settings.SeesTurnaround)),
        ];
    }

    public InstanceInfo Info { get; }

    public DeviceContext Context => context;

    public Device Device => device;

    public Marker Marker => new(context.Cycles.Current, context.Findings.Violations);

    public Schedule Output(int pin, int lane) => context.Output(Info.Pins[pin].Lanes[lane]).Schedule;

    public ResultDigest StartDigest() => digest = new(schedules);

    public void Step(Time now, in Pins next)
    {
        if (now == lastStep)
        {
            throw SecondStep(now);
        }

        if (now > resumed)
        {
            JudgeLostWires(now);
        }

        lastStep = now;
        var pins = Pins.Floating.With(inputs, next);
        edges = new(edges.After, pins);
        if (edges.IsStill)
        {
            return;
        }

        context.History.Add(pins);
        snippets.Add(now, edges.After);
        device.Step(now, edges);
        if (((edges.Before.Driven | edges.After.Driven) & buses) != 0)
        {
            WatchBuses(now, edges);
        }

        if (reads.IsOpen)
        {
            reads.Advance(now, waits: true);
        }

        foreach (var schedule in schedules)
        {
            schedule.Forget(now);
        }

        digest?.AddOutputs(now);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Time LeastOutputDelay(in Pins next)
    {
        coming = new(edges.After, Pins.Floating.With(inputs, next));
        return coming.IsStill ? Time.Never : device.LeastOutputDelay(coming);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public OutputTrigger Trigger() => device.Trigger(edges.After);

    public Word Peek(Time now, uint address)
    {
        Word word = default;
        Peek(now, address, new(ref word));
        return word;
    }

    public void Peek(Time now, uint address, Span<Word> words)
    {
        Advance(now);
        var at = Checked(address, "peek", words.Length);
        foreach (ref var word in words)
        {
            word = device.Peek(now, at++);
            digest?.Add(word);
        }
    }

    /// <summary>No word has a bit above the chip's width.</summary>
    public void Load(Time now, uint address, ReadOnlySpan<Word> words)
    {
        Advance(now);
        device.Load(now, Checked(address, "load", words.Length), words);
    }

    public void Poke(Time now, uint address, Word word)
    {
        Advance(now);
        device.Poke(now, Checked(address, "poke"), default(Word).With(Word.Ones(Info.WordWidth), word));
    }

    public long ViolationCount(Time now)
    {
        Advance(now);
        reads.Advance(now, waits: false);
        digest?.Add(context.Findings.Violations);
        return context.Findings.Violations;
    }

    public void SetChecks(Time now, bool on)
    {
        Advance(now);
        reads.Advance(now, waits: false);
        if (!on && context.Findings.Enabled)
        {
            unknownBeforePause = edges.After.Unknown;
            device.Pause(now);
            context.Timing.JudgeOpen(now, "the checks were turned off");
        }

        if (on && checksOffFrom is { } paused)
        {
            context.Timing.Resume(paused, now);
        }

        CountCycles();
        resumed = !on ? Time.Never : context.Findings.Enabled ? resumed : now;
        context.Findings.Enabled = on;
        checksOffFrom = on ? null : checksOffFrom ?? now;
    }

    public void Sampled(Time now, ulong wires)
    {
        for (var index = 0; index < Info.Pins.Count; index++)
        {
            if (Info.Pins[index] is { Direction: not PinDirection.Input } pin && wires != 0 && (wires & ~pin.Mask) == 0)
            {
                reads.Sample(now, pin, wires);
                return;
            }
        }

        throw new InputException($"{Info.Name}: the sampled wires 0x{wires:X} are not those of one output or inout pin.");
    }

    public void SeeTurnaround(ulong wires) => Array.ForEach(watches, watch => watch.SeeTurnaround(wires));

    public DeviceReport End(Time now)
    {
        Advance(now);
        reads.Finish();
        device.Finish(now);
        context.Timing.Finish(now);
        context.Cycles.End(now);
        CountCycles();
        digest?.AddOutputs(now);
        digest?.Add(context.Findings.Violations);
        var (findings, (firstCases, worstCases)) = (context.Findings, snippets.Finish(now));
        var rules = findings.Checks.Where(check => !check.IsMoot).Select(check => check.Report());
        return new(Info.Name, Info.Part, Info.Grade, findings.Kept, [.. rules])
        {
            Margin = findings.Margin,
            Clock = context.Settings.Clock,
            Replaced = findings.Replaced,
            ChecksOffFrom = checksOffFrom,
            BoardDelay = context.Settings.BoardDelays.Text,
            PartFile = context.Settings.Part.ReplacingFile,
            ReadsAreUnchecked = reads.IsUnchecked,
            CyclesAreUnchecked = cyclesSoFar > 0 && !hasCheckedACycle,
            Cycles = context.Cycles.Report(),
            Snippets = firstCases,
            WorstCases = worstCases,
        };
    }

    /// <summary>Call it before the checks are turned on or off, and at the end.</summary>
    private void CountCycles()
    {
        if (!hasCheckedACycle)
        {
            var cycles = CycleCount.OfWork(context.Cycles.Report());
            (hasCheckedACycle, cyclesSoFar) = (context.Findings.Enabled && cycles > cyclesSoFar, cycles);
        }
    }

    private void JudgeLostWires(Time now)
    {
        var lost = Info.Pins.Aggregate(
            device.WiresThatMustBeKnown() & edges.After.Unknown & ~unknownBeforePause,
            (wires, pin) => wires & ~context.History.OpenWires(pin));
        if (lost != 0)
        {
            context.Check(Rule.UnknownInput)
                .Fail(now, $"{Info.Pins.Names(lost)} was still X or Z when the checks came on, at {resumed}.");
        }

        resumed = Time.Never;
    }

    private void Advance(Time now)
    {
        if (now > resumed)
        {
            JudgeLostWires(now);
        }

        device.Advance(now);
        WatchBuses(now, new(edges.After, edges.After));
        reads.Advance(now, waits: true);
    }

    private void WatchBuses(Time now, in Edges step)
    {
        foreach (var watch in watches)
        {
            watch.Step(now, step);
        }
    }

    private InputException SecondStep(Time now) =>
        new($"{Info.Name} was given two steps at {now}. Send only the settled pins of a timestep.");

    private int Checked(uint address, string task, int count = 1) => (long)address + count <= Info.Words
        ? (int)address
        : throw new InputException($"{Info.Name}: {task} of address {Math.Max(address, Info.Words)} is outside the memory. "
            + $"Valid addresses: 0 to {Info.Words - 1}.");
}
