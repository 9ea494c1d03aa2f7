using CoSim.Core;

namespace CoSim.Bridge;

/// <summary>
/// Corrects the controller's side of a chip's buses where their nets mislead. The bench can say with <c>driving</c> which
/// wires the controller drives. And with a board delay, the chip's word can overlap the controller's on the net, though
/// they never meet at the chip.
/// </summary>
internal sealed class BusClaims(InstanceInfo chip, bool hasStrengths)
{
    private readonly ulong delayed = DelayedWires(chip);
    private readonly ulong[] lanes =
        [.. chip.Pins.DrivenLanes().Where(lane => lane.Direction == PinDirection.Inout).Select(lane => lane.Mask)];

    /// <summary>The wires that <c>driving</c> has been called for, and those of them that the controller drives.</summary>
    private ulong told, claimed;

    /// <summary>
    /// The wires that the chip's module must stop driving in a simulator with no drive strengths, so that the controller's
    /// level shows.
    /// </summary>
    public ulong Yielded => hasStrengths ? 0 : claimed & delayed;

    /// <summary>The wires of the buses that have a board delay.</summary>
    public static ulong DelayedWires(InstanceInfo chip) =>
        chip.Pins.Where(pin => chip.DelayOf(pin) > Time.Zero).Wires(PinDirection.Inout);

    /// <summary>
    /// Takes a call of <c>driving</c>, and returns whether it is the first for this bus. An X in the mask counts as
    /// released.
    /// </summary>
    public bool Claim(Pin bus, Word mask)
    {
        var isFirst = (told & bus.Mask) == 0;
        told |= bus.Mask;
        claimed = (claimed & ~bus.Mask) | ((ulong)(mask.Value & ~mask.Unknown) << bus.Offset & bus.Mask);
        return isFirst;
    }

    /// <summary>
    /// Corrects the pins that were worked out from the nets alone. Contention with a valid word is kept, whatever
    /// <c>driving</c> said.
    /// </summary>
    /// <param name="seen">The pins by the nets alone.</param>
    /// <param name="wasDriven">The wires that the controller drove in the timestep before.</param>
    /// <param name="nets">The nets.</param>
    /// <param name="own">What the chip drives.</param>
    /// <param name="data">Those of its wires that carry a valid word.</param>
    public Pins Amend(in Pins seen, ulong wasDriven, in Pins nets, in Outputs own, ulong data)
    {
        var hidden = told & (hasStrengths ? own.Strong : ulong.MaxValue);
        var pins = new Pins(seen.Value, seen.Unknown, (seen.Driven & ~(hidden & ~data)) | (claimed & hidden));
        foreach (var lane in lanes)
        {
            if (hasStrengths && (lane & (delayed | claimed) & pins.Driven) != 0)
            {
                // Where the chip drives a known bit and the net is X, the controller drives the opposite level.
                var wires = lane & data & (~told | pins.Driven);
                pins = pins.With(wires, new(own.Value ^ nets.Unknown, 0, wires));
            }
            else if (!hasStrengths && (lane & told) != 0 && (lane & (claimed | nets.Value)) == 0)
            {
                // The lane is released and reads as all 0, so it floats. A 1 would mean a pull-up or another chip. Wires
                // that this chip's output hides keep their level, unless the controller has just released them.
                pins = pins.With(lane & (wasDriven | ~(own.Strong | own.Weak)), Pins.Floating);
            }
        }

        return pins.With(Yielded, new(nets.Value, 0, Yielded));
    }
}
