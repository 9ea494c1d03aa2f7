using System.Runtime.CompilerServices;

namespace CoSim.Core;

/// <summary>
/// A word that the output began to fetch at <paramref name="From"/>, and when it is due. The output may have turned off or
/// changed before then.
/// </summary>
internal readonly record struct Promise(Time From, AccessTime Valid);

/// <summary>
/// The last words that an output began to fetch. They are kept here because its schedule drops a word that was cancelled
/// before it became valid.
/// </summary>
internal struct Promises
{
    private const int Kept = 64;

    private Ring ring;
    private long count;

    public readonly int Count => (int)Math.Min(count, Kept);

    /// <summary>The newest has the age 0.</summary>
    public readonly Promise this[int age] => ring[(int)(count - 1 - age) & (Kept - 1)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Time from, AccessTime valid) => ring[(int)count++ & (Kept - 1)] = new(from, valid);

    /// <summary>The newest that fits, if any.</summary>
    public readonly Promise? Find(Func<Promise, bool> fits)
    {
        for (var age = 0; age < Count; age++)
        {
            if (fits(this[age]))
            {
                return this[age];
            }
        }

        return null;
    }

    [InlineArray(Kept)]
    private struct Ring
    {
        private Promise first;
    }
}
