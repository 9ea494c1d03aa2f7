using System.Runtime.CompilerServices;

namespace CoSim.Core;

/// <summary>
/// A two-state simulator has no X. So while an output is on its way to a word, it drives a stand-in: data that is chosen
/// to be wrong.
/// </summary>
internal static class StandIn
{
    private static readonly uint[] Flips = [0xFFFF_FFFF, 0x5555_5555, 0xAAAA_AAAA, 0x3333_3333, 0xCCCC_CCCC];

    /// <summary>
    /// The stand-in between two words. It differs from the coming word and, where the width allows, from the previous one
    /// and from what either held before it was corrupted.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Between(Word previous, Word coming, uint ones) =>
        (~coming.Value & ones) is var opposite && coming.IsKnown && !Resembles(opposite, previous)
            ? opposite
            : Search(previous, coming, ones);

    private static uint Search(Word previous, Word coming, uint ones)
    {
        foreach (var flips in Flips)
        {
            var candidate = (coming.Value ^ flips) & ones;
            if (!Resembles(candidate, coming) && !Resembles(candidate, previous))
            {
                return candidate;
            }
        }

        return ~coming.Value & ones;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Resembles(uint candidate, Word word) =>
        candidate == word.Value || candidate == (word.Value ^ word.Unknown);
}
