namespace CoSim.Core;

/// <summary>A moment that rules are measured from or to.</summary>
/// <param name="Id">Its number in its <see cref="TimingEvents"/>.</param>
/// <param name="Phrase">How a message tells of it, in the past tense: "RAS fell".</param>
internal sealed record TimingEvent(byte Id, string Phrase);

/// <summary>Numbers the events of one family of parts, up to 256.</summary>
internal sealed class TimingEvents
{
    private int count;

    public TimingEvent Add(string phrase) => new(checked((byte)count++), phrase);
}
