using System.Runtime.CompilerServices;

namespace CoSim.Core;

/// <summary>The chips of one simulation. Every way into CoSim ends here, so results cannot differ between them.</summary>
internal sealed class Session : ISession
{
    private readonly Instance[] instances;
    private readonly bool isPrompt;
    private readonly List<(int Instance, LoggedCycle Cycle)> ended = [];
    private readonly CycleHandler? logged;
    private Time now;

    public Session(IReadOnlyList<Part> parts, SessionRequest request, FindingHandler found, CycleHandler? logged = null)
        : this(request.Resolve(parts), found, logged)
    {
    }

    public Session(Settings[] resolved, FindingHandler found, CycleHandler? logged)
    {
        // In a capture, the time before the trigger is negative.
        now = resolved is [var first, ..] ? first.Capture.Start : Time.Zero;
        var maxSnippets = Math.Max(1, SnippetRecorder.MaxPerSimulation / Math.Max(1, resolved.Length));
        instances =
        [
            .. resolved.Select((settings, index) =>
                new Instance(settings, maxSnippets, finding => found(index, finding), cycle => ended.Add((index, cycle)))),
        ];
        Instances = [.. instances.Select(instance => instance.Info)];
        (isPrompt, this.logged) = (Instances.Any(instance => instance.IsPrompt), logged);
    }

    public IReadOnlyList<InstanceInfo> Instances { get; }

    public long RoundTrips => 0;

    /// <summary>The violations of all chips so far. Unlike <see cref="ViolationCount"/>, it judges nothing new.</summary>
    public long Violations => instances.Sum(instance => instance.Marker.Violations);

    /// <summary>What <see cref="End"/> gave, or null before that.</summary>
    public IReadOnlyList<DeviceReport>? Reports { get; private set; }

    public ChipView View(int instance) => new(Get(instance));

    /// <summary>For checks that are added to a chip's own. Only the session may step or end the device.</summary>
    public (DeviceContext Context, Device Device) Model(int instance) => (Get(instance).Context, Get(instance).Device);

    public Schedule Output(int instance, int pin, int lane = 0) => Get(instance).Output(pin, lane);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Step(Time time, ReadOnlySpan<PinChange> changes)
    {
        MoveTo(time);
        if (changes.Length == 1)
        {
            Get(changes[0].Instance).Step(time, changes[0].Pins);
        }
        else
        {
            StepEach(time, changes);
        }

        if (isPrompt)
        {
            LogCycles();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Time LeastOutputDelay(int instance, in Pins next) => Get(instance).LeastOutputDelay(next);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public OutputTrigger Trigger(int instance) => Get(instance).Trigger();

    /// <summary>From now on, all that the chip shows goes into the digest.</summary>
    public ResultDigest StartDigest(int instance) => Get(instance).StartDigest();

    public Marker Marker(int instance) => Get(instance).Marker;

    public Word Peek(Time time, int instance, uint address) => Get(instance).Peek(MoveTo(time), address);

    public void Peek(Time time, int instance, uint address, Span<Word> words) =>
        Get(instance).Peek(MoveTo(time), address, words);

    public void Poke(Time time, int instance, uint address, Word word) => Get(instance).Poke(MoveTo(time), address, word);

    public void Load(Time time, int instance, uint address, ReadOnlySpan<Word> words) =>
        Get(instance).Load(MoveTo(time), address, words);

    public long ViolationCount(Time time, int instance) => Get(instance).ViolationCount(MoveTo(time));

    public void SetChecks(Time time, int instance, bool on) => Get(instance).SetChecks(MoveTo(time), on);

    public void Sampled(Time time, int instance, ulong wires) => Get(instance).Sampled(MoveTo(time), wires);

    public void SeeTurnaround(Time time, int instance, ulong wires)
    {
        MoveTo(time);
        Get(instance).SeeTurnaround(wires);
    }

    /// <summary>
    /// Call it before <see cref="End"/> if a capture ends while the chips run on. See <see cref="Device.BreakOff"/>.
    /// </summary>
    public void BreakOff(Time time)
    {
        MoveTo(time);
        foreach (var instance in instances)
        {
            instance.Device.BreakOff(time);
        }
    }

    public IReadOnlyList<DeviceReport> End(Time time)
    {
        MoveTo(time);
        DeviceReport[] reports = [.. instances.Select(instance => instance.End(time))];
        LogCycles();
        return Reports = reports;
    }

    public void Dispose()
    {
    }

    private void StepEach(Time time, ReadOnlySpan<PinChange> changes)
    {
        foreach (ref readonly var change in changes)
        {
            Get(change.Instance).Step(time, change.Pins);
        }
    }

    private void LogCycles()
    {
        foreach (var (instance, cycle) in ended)
        {
            logged?.Invoke(instance, cycle);
        }

        ended.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Time MoveTo(Time time) => now = time >= now && time <= Time.Limit ? time : throw BadTime(time);

    private InputException BadTime(Time time) => new(time > Time.Limit
        ? $"simulated time has passed its limit of {Time.Limit}."
        : $"simulated time went back from {now} to {time}.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Instance Get(int index) => (uint)index < (uint)instances.Length ? instances[index] : throw BadInstance(index);

    private InputException BadInstance(int index) =>
        new($"there is no instance {index}. The simulation has {instances.Length}, numbered from 0.");
}
