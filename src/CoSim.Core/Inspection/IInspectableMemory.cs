namespace CoSim.Core;

/// <summary>A memory that can be looked at between timesteps. Unlike a peek, a look changes nothing.</summary>
internal interface IInspectableMemory
{
    /// <summary>The stored word, or null for one that has held nothing since power-up.</summary>
    Word? Inspect(Time now, int address);
}
