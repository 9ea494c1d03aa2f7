using CoSim.Core;

namespace CoSim.Devices.Ks7308;

internal enum Bank
{
    A,
    B,
}

/// <summary>One word's place in the memory.</summary>
internal readonly record struct Location(Bank Bank, int Address)
{
    /// <summary>The same address in the other bank.</summary>
    public Location Swapped => this with { Bank = Bank == Bank.A ? Bank.B : Bank.A };

    public static Location OfBackdoor(int address) => new((Bank)(address / Banks.LineLength), address % Banks.LineLength);

    /// <summary>A counter wraps inside its bank, in both directions.</summary>
    public Location Step(int by) => this with { Address = (Address + by) & (Banks.LineLength - 1) };

    public override string ToString() => $"0x{Address:X3} of bank {Bank}";
}

/// <summary>The two static line memories.</summary>
internal sealed class Banks(InitialContents initial)
{
    public const int LineLength = 1024;
    public const int Words = 2 * LineLength;
    public const int WordWidth = 10;
    public const uint AllBits = (1 << WordWidth) - 1;

    private readonly Word[] words = [.. Enumerable.Range(0, Words).Select(address => initial[address])];

    public ref Word this[Location location] => ref words[((int)location.Bank * LineLength) + location.Address];

    public void Spoil(Location location) => this[location] = this[location].Spoil(AllBits);

    public void SpoilAll()
    {
        foreach (ref var word in words.AsSpan())
        {
            word = word.Spoil(AllBits);
        }
    }
}
