using CoSim.Core;

namespace CoSim.Devices.Ks7308;

/// <summary>The flip-flop through which one clock sees HD or VD.</summary>
internal sealed class RiseDetector
{
    private Level seen = Level.Unknown;

    /// <summary>Starts from a level that the pin already has, and that is therefore no rise.</summary>
    public void Restart(Level level) => seen = level;

    /// <summary>Takes the level at a clock rise.</summary>
    public bool SeesRise(Level level)
    {
        var rose = seen == Level.Low && level == Level.High;
        seen = level;
        return rose;
    }

    /// <summary>Follows the pin to a new level. Returns false if the clock never saw the pulse that this ends.</summary>
    public bool Follow(Level level)
    {
        if (seen != Level.Unknown)
        {
            return seen != level;
        }

        seen = level;
        return true;
    }
}
