namespace CoSim.Core;

/// <summary>A moment that rules are measured from or to.</summary>
public sealed class TimingEvent
{
    internal TimingEvent(byte id, string phrase) => (Id, Phrase) = (id, phrase);

    /// <summary>Its number in its <see cref="TimingEvents"/>.</summary>
    internal byte Id { get; }

    internal string Phrase { get; }
}

/// <summary>Numbers the events of one family of parts, up to 256.</summary>
public sealed class TimingEvents
{
    private int count;

    /// <summary><paramref name="phrase"/> is how a message tells of it, in the past tense: "RAS fell".</summary>
    public TimingEvent Add(string phrase) => count <= byte.MaxValue ? new((byte)count++, phrase) : throw TooMany(phrase);

    private static InputException TooMany(string phrase) =>
        new($"'{phrase}' is one event too many. A part can have {byte.MaxValue + 1}.");
}
