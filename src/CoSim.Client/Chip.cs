using CoSim.Core;
using CoSim.Files;

namespace CoSim.Client;

/// <summary>
/// One chip, driven from C# with no simulator. It starts at time 0 with every pin at Z. The chip sees the pins of a
/// timestep once time moves on, so their order does not matter and the last change of each wins. It is for one thread.
/// </summary>
public sealed class Chip : IDisposable
{
    private readonly Connection connection;
    private Pins pins = Pins.Floating;
    private Pins given = Pins.Floating;

    /// <summary>A part by its name in <c>cosim parts</c>.</summary>
    public Chip(string part) : this(part, new())
    {
    }

    /// <inheritdoc cref="Chip(string)"/>
    public Chip(string part, ChipSetup setup) => connection = new(part, null, setup);

    /// <summary>A part of your own. With a <see cref="ChipSetup.Server"/>, the server runs its part of that name.</summary>
    public Chip(Part part) : this(part, new())
    {
    }

    /// <inheritdoc cref="Chip(Part)"/>
    public Chip(Part part, ChipSetup setup) => connection = new(part.Name, part, setup);

    public Time Now { get; private set; }

    private InstanceInfo Info => connection.Chip;

    /// <summary>Moves to a time, which must not be before <see cref="Now"/>.</summary>
    public Chip At(Time time)
    {
        connection.CheckOpen();
        if (time < Now || time > Time.Limit)
        {
            throw new ArgumentOutOfRangeException(nameof(time), $"{time} is not from now ({Now}) to {Time.Limit}.");
        }

        if (time > Now)
        {
            Settle();
            Now = time;
            if (Info.Delays.Count > 0)
            {
                connection.Call(session => ((DelayedSession)session).CatchUp(time));
            }
        }

        return this;
    }

    /// <inheritdoc cref="At(Time)"/>
    public Chip At(double nanoseconds) => At(Finite(nanoseconds));

    /// <summary>Moves on by a span of time.</summary>
    public Chip After(Time span) => At(Now + span);

    /// <inheritdoc cref="After(Time)"/>
    public Chip After(double nanoseconds) => After(Finite(nanoseconds));

    /// <summary>Drives an input or inout pin from now on.</summary>
    public Chip Set(string pin, long value) => Set(pin, Fit(value, Find(pin, PinDirection.Output).Width, pin));

    /// <summary>Drives an input or inout pin from now on, with X on the word's unknown bits.</summary>
    public Chip Set(string pin, Word word)
    {
        var port = Find(pin, PinDirection.Output);
        Fit(word.Value | word.Unknown, port.Width, pin);
        pins = pins.Drive(port, word);
        return this;
    }

    /// <summary>Leaves an input or inout pin at Z from now on.</summary>
    public Chip Release(string pin)
    {
        pins = pins.Release(Find(pin, PinDirection.Output));
        return this;
    }

    /// <summary>
    /// What a flop would sample now from the chip's own output, or null for high-Z. Data is there exactly at its access
    /// time and exactly as its hold ends. Outside that window the word is unknown. So is a lane at high-Z, unless all are:
    /// here, as in <c>Set</c> and <c>Release</c>, a name such as <c>dq[15:8]</c> picks one of <see cref="Pin.Lanes"/>.
    /// </summary>
    public Word? Read(string pin)
    {
        var port = Find(pin, PinDirection.Input);
        var (word, driven) = connection.Call(session => new OutputPort(session, 0, port)).Sample(Now);
        return driven == 0 ? null : word;
    }

    /// <summary>
    /// Says that the controller captures an output, or one of its lanes, now. The rules <c>PIN-setup</c> and
    /// <c>PIN-hold</c> measure that against the time in which the word is valid.
    /// </summary>
    public Chip Sampled(string pin)
    {
        var port = Find(pin, PinDirection.Input);
        connection.Call(session => session.Sampled(Now, 0, port.Mask));
        return this;
    }

    /// <summary>Reads a word of memory. Like every backdoor call, it comes before this timestep's pin changes.</summary>
    public Word Peek(long address)
    {
        var index = Address(address);
        return connection.Call(session => session.Peek(Now, 0, index));
    }

    /// <summary>Writes a word of memory.</summary>
    public Chip Poke(long address, long value) => Poke(address, Fit(value, Info.WordWidth, "a word"));

    /// <inheritdoc cref="Poke(long, long)"/>
    public Chip Poke(long address, Word word)
    {
        var index = Address(address);
        Fit(word.Value | word.Unknown, Info.WordWidth, "a word");
        connection.Call(session => session.Poke(Now, 0, index, word));
        return this;
    }

    /// <summary>Reads the memory from a file, in any format that a module's <c>load</c> takes.</summary>
    public Chip Load(string path)
    {
        connection.Load(Now, path);
        return this;
    }

    /// <summary>Writes the whole memory to a file, as a module's <c>dump</c> does.</summary>
    public void Dump(string path) => connection.Call(session => session.Dump(Now, 0, path));

    /// <summary>The violations before this timestep, without waived ones.</summary>
    public long ViolationCount() => connection.Call(session => session.ViolationCount(Now, 0));

    /// <summary>Pauses or resumes reports and corruption, as around a controller reset.</summary>
    public Chip SetChecks(bool on)
    {
        connection.Call(session => session.SetChecks(Now, 0, on));
        return this;
    }

    /// <summary>Ends the simulation now, and judges what is still open. A test should assert on the result.</summary>
    public ChipReport End()
    {
        Settle();
        return connection.End(Now);
    }

    public void Dispose() => connection.Dispose();

    private static Time Finite(double nanoseconds) => double.IsFinite(nanoseconds)
        ? Time.Ns(nanoseconds)
        : throw new ArgumentOutOfRangeException(nameof(nanoseconds), $"{nanoseconds} is no time.");

    private static Word Fit(long value, int width, string what) => value >= 0 && value <= Word.Ones(width)
        ? new((uint)value)
        : throw new ArgumentOutOfRangeException(nameof(value), $"{value} does not fit {what}, which is {width} bits wide.");

    private uint Address(long address) => address >= 0 && address < Info.Words
        ? (uint)address
        : throw new ArgumentOutOfRangeException(nameof(address), $"{address} is not from 0 to {Info.Words - 1}.");

    private Pin Find(string pin, PinDirection barred)
    {
        connection.CheckOpen();
        var valid = Info.Pins.Where(port => port.Direction != barred).WithLanes();
        return valid.FirstOrDefault(port => port.Name == pin) ?? throw new ArgumentException(
            $"{Info.Part} has no {(barred == PinDirection.Input ? "output" : "input")} '{pin}'. "
            + $"Valid pins: {string.Join(", ", valid.Select(port => port.Name))}.",
            nameof(pin));
    }

    private void Settle()
    {
        if (pins != given)
        {
            given = pins;
            connection.Call(session => session.Step(Now, [new(0, given)]));
        }
    }
}
