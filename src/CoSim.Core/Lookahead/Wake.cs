namespace CoSim.Core;

/// <summary>Timesteps that the device must see at once, because they could change an output in an unprepared way.</summary>
/// <param name="When">Which timesteps.</param>
/// <param name="Until">Only those before this time.</param>
/// <param name="After">Each queued timestep of this kind moves <paramref name="Until"/>, earlier or later.</param>
/// <param name="Within">How long after that timestep it moves to.</param>
internal readonly record struct Wake(Pattern When, Time Until, Pattern After = default, Time Within = default);
