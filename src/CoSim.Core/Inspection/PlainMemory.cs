namespace CoSim.Core;

/// <summary>Words that started as <paramref name="initial"/>, and that <paramref name="read"/> only reads.</summary>
[Experimental(Unsettled.Id)]
public sealed class PlainMemory(Func<int, Word> read, InitialContents initial) : IInspectableMemory
{
    /// <inheritdoc/>
    public void Inspect(Time now, int first, int step, Span<Word?> words)
    {
        for (var (i, address) = (0, first); i < words.Length; i++, address += step)
        {
            var word = read(address);
            words[i] = word.IsKnown || word != initial[address] ? word : null;
        }
    }
}
