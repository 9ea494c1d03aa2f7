namespace CoSim.Core;

/// <summary>An instance as its session has set it up.</summary>
internal sealed record InstanceInfo(
    string Name, string Part, int? Grade, IReadOnlyList<Pin> Pins, int Words, int WordWidth, bool StopsOnViolation);

/// <summary>The settled pins of one instance in one timestep.</summary>
internal readonly record struct PinChange(int Instance, Pins Pins);

/// <summary>Told of each finding that is kept, during the call that makes it.</summary>
internal delegate void FindingHandler(int instance, Finding finding);

/// <summary>
/// One simulation's chips, in this process or on a server. Time never goes back from one call to the next, and a
/// backdoor call comes before the step of the same time.
/// </summary>
internal interface ISession : IDisposable
{
    IReadOnlyList<InstanceInfo> Instances { get; }

    /// <summary>How often the session has waited for a server.</summary>
    long RoundTrips { get; }

    /// <summary>The schedule of an output or inout pin, given by its index among all pins. It is updated in place.</summary>
    Schedule Output(int instance, int pin);

    /// <summary>Gives each instance whose pins changed its settled pins, once for each timestep.</summary>
    void Step(Time time, ReadOnlySpan<PinChange> changes);

    /// <summary>See <see cref="Device.Reaction"/>.</summary>
    Time Reaction(Time time, int instance, in Pins next);

    Word Peek(Time time, int instance, uint address);

    void Poke(Time time, int instance, uint address, Word word);

    long ViolationCount(Time time, int instance);

    void SetChecks(Time time, int instance, bool on);

    IReadOnlyList<DeviceReport> End(Time time);
}
