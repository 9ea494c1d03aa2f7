namespace CoSim.Core;

/// <summary>A device whose memory the live page can show. Unlike a peek, a look between timesteps changes nothing.</summary>
[Experimental(Unsettled.Id)]
public interface IInspectableMemory
{
    /// <summary>
    /// Gives every <paramref name="step"/>th word from <paramref name="first"/> on, all in one row. A word that has held
    /// nothing since power-up is null.
    /// </summary>
    void Inspect(Time now, int first, int step, Span<Word?> words);
}
