namespace CoSim.Core;

/// <summary>A memory that can be looked at between timesteps. Unlike a peek, a look changes nothing.</summary>
internal interface IInspectableMemory
{
    /// <summary>
    /// Gives every <paramref name="step"/>th word from <paramref name="first"/> on, all in one row. A word that has held
    /// nothing since power-up is null.
    /// </summary>
    void Inspect(Time now, int first, int step, Span<Word?> words);
}
