namespace CoSim.Core;

/// <summary>
/// What the <c>init</c> and <c>seed</c> options put in an instance's memory. Each instance gets its own words.
/// </summary>
internal sealed class InitialContents(Settings settings)
{
    private readonly ulong seed = settings.Instance.Aggregate(
        Mix((ulong)settings.Number(CommonOptions.Seed)), (hash, letter) => Mix(hash + letter));

    private readonly uint ones = Word.Ones(settings.Part.WordWidth);
    private readonly bool isZero = settings[CommonOptions.Init] == "zero";

    public bool IsKnown { get; } = settings[CommonOptions.Init] != "unknown";

    public Word this[int address]
    {
        get
        {
            var random = (uint)Mix(seed + (ulong)address) & ones;

            // An unknown word never stands in as zero, which a bench in a two-state simulator might happen to expect.
            return isZero ? default : IsKnown ? new(random) : new(random == 0 ? ones : random, ones);
        }
    }

    /// <summary>The SplitMix64 finaliser. It is fixed here so that a seed means the same in every .NET version.</summary>
    private static ulong Mix(ulong x)
    {
        x += 0x9E37_79B9_7F4A_7C15;
        x = (x ^ (x >> 30)) * 0xBF58_476D_1CE4_E5B9;
        x = (x ^ (x >> 27)) * 0x94D0_49BB_1331_11EB;
        return x ^ (x >> 31);
    }
}
