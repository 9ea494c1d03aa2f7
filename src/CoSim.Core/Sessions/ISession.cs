namespace CoSim.Core;

/// <summary>An instance as its session has set it up.</summary>
internal sealed record InstanceInfo(
    string Name, string Part, Grade? Grade, IReadOnlyList<Pin> Pins, int Words, int WordWidth, bool StopsOnViolation)
{
    /// <summary>See <see cref="Part.Columns"/>.</summary>
    public int Columns { get; init; } = Words;

    /// <summary>
    /// Whether each timestep must reach the chip at once, and not in a later batch, as when the run is to stop at a
    /// violation.
    /// </summary>
    public bool IsPrompt { get; init; } = StopsOnViolation;

    /// <summary>Its <see cref="Marker"/> is to be shown as signals.</summary>
    public bool HasMarkers { get; init; }

    /// <summary>See <see cref="CommonOptions.Strict"/>.</summary>
    public bool IsStrict { get; init; }

    /// <summary>From <c>delay=</c>: one for each pin, or none. A <see cref="DelayedSession"/> must apply them.</summary>
    public IReadOnlyList<Time> Delays { get; init; } = [];

    /// <summary>The board delay of a pin, or of one of its lanes.</summary>
    public Time DelayOf(Pin pin) => Delays.ElementAtOrDefault(pin.Index);

    /// <summary>An output or inout pin by its name, or one of its lanes, as in "dq[7:0]". Otherwise null.</summary>
    public Pin? Output(ReadOnlySpan<char> name)
    {
        for (var index = 0; index < Pins.Count; index++)
        {
            var pin = Pins[index];
            for (var lane = -1; pin.Direction != PinDirection.Input && lane < pin.Lanes.Count; lane++)
            {
                if ((lane < 0 ? pin : pin.Lanes[lane]) is var one && name.SequenceEqual(one.Name))
                {
                    return one;
                }
            }
        }

        return null;
    }
}

/// <summary>The name of the cycle under way, which is empty between cycles, and the violations so far.</summary>
internal readonly record struct Marker(string Cycle, long Violations);

/// <summary>The settled pins of one instance in one timestep.</summary>
internal readonly record struct PinChange(int Instance, Pins Pins)
{
    /// <summary>A field, so that it is passed on without a copy.</summary>
    public readonly Pins Pins = Pins;
}

/// <summary>Told of each finding that is kept, during the call that makes it.</summary>
internal delegate void FindingHandler(int instance, Finding finding);

/// <summary>Told of each cycle of a chip with <c>log=cycles</c> as it ends, after the findings of the same call.</summary>
internal delegate void CycleHandler(int instance, LoggedCycle cycle);

/// <summary>
/// One simulation's chips, in this process or on a server. Time never goes back from one call to the next, and a
/// backdoor call comes before the step of the same time.
/// </summary>
internal interface ISession : IDisposable
{
    /// <summary>The most words that one call reads or loads.</summary>
    const int BlockWords = 4096;

    IReadOnlyList<InstanceInfo> Instances { get; }

    /// <summary>How often the session has waited for a server.</summary>
    long RoundTrips { get; }

    /// <summary>The schedule of a lane of a pin, by <see cref="Pin.Index"/>. It is updated in place.</summary>
    Schedule Output(int instance, int pin, int lane = 0);

    /// <summary>Gives each instance whose pins changed its settled pins, once for each timestep.</summary>
    void Step(Time time, ReadOnlySpan<PinChange> changes);

    /// <summary>See <see cref="Device.LeastOutputDelay"/>.</summary>
    Time LeastOutputDelay(int instance, in Pins next);

    /// <summary>See <see cref="Device.Trigger"/>.</summary>
    OutputTrigger Trigger(int instance);

    /// <summary>As of the last call. Only for an instance that <see cref="InstanceInfo.HasMarkers"/>.</summary>
    Marker Marker(int instance);

    Word Peek(Time time, int instance, uint address);

    /// <summary>Reads the words from <paramref name="address"/> on, in at most one round trip.</summary>
    void Peek(Time time, int instance, uint address, Span<Word> words);

    void Poke(Time time, int instance, uint address, Word word);

    /// <summary>See <see cref="Device.Load"/>.</summary>
    void Load(Time time, int instance, uint address, ReadOnlySpan<Word> words);

    long ViolationCount(Time time, int instance);

    void SetChecks(Time time, int instance, bool on);

    /// <summary>The controller captures these wires now. They are whole lanes of one output or inout pin.</summary>
    void Sampled(Time time, int instance, ulong wires);

    /// <summary>From now on, <see cref="Pins.Driven"/> shows each time that the controller takes these wires.</summary>
    void SeeTurnaround(Time time, int instance, ulong wires);

    IReadOnlyList<DeviceReport> End(Time time);
}
