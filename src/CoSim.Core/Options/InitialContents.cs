namespace CoSim.Core;

/// <summary>
/// What the <c>init</c> and <c>seed</c> options put in an instance's memory. Each instance gets its own words.
/// </summary>
[Experimental(Unsettled.Id)]
public sealed class InitialContents(Settings settings)
{
    private readonly SeededNumbers numbers = new(settings);
    private readonly uint ones = Word.Ones(settings.Part.WordWidth);
    private readonly bool isZero = settings[CommonOptions.Init] == "zero";

    /// <summary>False with <c>init=unknown</c>.</summary>
    public bool IsKnown { get; } = settings[CommonOptions.Init] != "unknown";

    /// <summary>The word that an address starts with.</summary>
    public Word this[int address]
    {
        get
        {
            var random = (uint)numbers[address] & ones;

            // A two-state simulator shows an unknown word's value bits. They are never zero, which a bench might happen to
            // expect.
            return isZero ? default : IsKnown ? new(random) : new(random == 0 ? ones : random, ones);
        }
    }
}
