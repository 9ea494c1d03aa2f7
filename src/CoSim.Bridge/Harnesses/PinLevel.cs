namespace CoSim.Bridge;

/// <summary>One side's part of one pin, with the masks of <see cref="Core.Pins"/>. It is <c>cosim_level</c> in C.</summary>
internal readonly record struct PinLevel(uint Value, uint Unknown, uint Driven);
