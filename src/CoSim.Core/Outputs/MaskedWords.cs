namespace CoSim.Core;

/// <summary>A word that a mask kept off the pins, and the window in which it would have been valid.</summary>
internal readonly record struct MaskedWord(Time Start, Time End, string Cause)
{
    /// <summary>Zero inside the window.</summary>
    public Time DistanceTo(Time time) => Time.Max(Time.Zero, Time.Max(Start - time, time - End));
}

/// <summary>The last words that were masked on one output, to explain a sample that finds no word.</summary>
internal sealed class MaskedWords
{
    private const int Kept = 64;

    private readonly MaskedWord[] ring = new MaskedWord[Kept];
    private long count;

    public void Add(MaskedWord word) => ring[count++ % Kept] = word;

    public MaskedWord? Nearest(Time time) =>
        count == 0 ? null : ring.Take((int)Math.Min(count, Kept)).MinBy(word => word.DistanceTo(time));
}
