namespace CoSim.Core;

/// <summary>
/// What must happen before a clocked part changes an output that it has not yet scheduled: its clock rises, with some wires
/// at given levels or unknown just before. With no wires, any rise will do. With no clock either, any timestep will.
/// </summary>
/// <param name="Clock">The clock's <see cref="Pin.Mask"/>.</param>
/// <param name="Wires">Such as those of a read command.</param>
/// <param name="Levels">Those of the wires that are high.</param>
[Experimental(Unsettled.Id)]
public readonly record struct OutputTrigger(ulong Clock, ulong Wires, ulong Levels)
{
    internal bool IsArmedBy(in Pins pins) => ((pins.Value ^ Levels) & Wires & ~pins.Unknown) == 0;
}
