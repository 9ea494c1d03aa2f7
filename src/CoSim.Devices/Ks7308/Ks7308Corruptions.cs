using CoSim.Core;

namespace CoSim.Devices.Ks7308;

/// <summary>What a violation makes unknown. <see cref="LineMemory.Spoil"/> carries each out.</summary>
internal static class Ks7308Corruptions
{
    public static readonly Harm WrittenWord = new("the word");
    public static readonly Harm WrittenBits = new("the unknown bits of the word");
    public static readonly Harm WriteBurst = new("the rest of the line, if it is being written");
    public static readonly Harm WriteLine = new("the rest of the line being written");
    public static readonly Harm ReadLine = new("the rest of the line being read");
    public static readonly Harm SerialFrame = new("the frame's settings or reply");
    public static readonly Harm WaitingWrite = new("the settings that wait for VD");
    public static readonly Harm BothBanks = new("both banks");
    public static readonly Harm ChipState = new("everything but the memory");
}
