using System.Runtime.CompilerServices;

namespace CoSim.Core;

/// <summary>Up to 32 bits, each 0, 1 or unknown.</summary>
/// <param name="Value">The bits. Under an unknown bit is the stand-in that a two-state simulator shows.</param>
/// <param name="Unknown">A 1 for each unknown bit.</param>
public readonly record struct Word(uint Value, uint Unknown = 0)
{
    /// <summary>The most bits in a word or a pin.</summary>
    [Experimental(Unsettled.Id)]
    public const int MaxWidth = 32;

    public bool IsKnown => Unknown == 0;

    /// <summary>A mask of the lowest <paramref name="width"/> bits.</summary>
    [Experimental(Unsettled.Id)]
    public static uint Ones(int width) => (uint)((1UL << width) - 1);

    /// <summary>
    /// Makes bits unknown. Their values become the opposite of the lost data, so that a bench in a two-state simulator
    /// still notices.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Word Spoil(uint bits) => new(Value ^ (bits & ~Unknown), Unknown | bits);

    /// <summary>This word with some bits taken from another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Word With(uint bits, Word other) =>
        new((Value & ~bits) | (other.Value & bits), (Unknown & ~bits) | (other.Unknown & bits));
}
