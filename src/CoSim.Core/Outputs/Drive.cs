namespace CoSim.Core;

internal enum DriveState
{
    /// <summary>High-Z.</summary>
    Off,

    /// <summary>The driver is turning on or off: weak X, which a controller that drives too soon overrides.</summary>
    Turning,

    /// <summary>The driver is on, between two words: strong X.</summary>
    Changing,

    /// <summary>A word is valid. It can still hold unknown bits.</summary>
    Data,
}

/// <summary>What a chip puts on one output from <paramref name="Time"/> on.</summary>
internal readonly record struct Drive(Time Time, DriveState State, Word Word = default);
