using CoSim.Devices.Dram;

namespace CoSim.Devices.Vram;

/// <summary>
/// A place in the serial register. With a <paramref name="Doubt"/> it is unknown, but still counts on, so that the
/// stand-ins of a two-state simulator differ from the words that a bench expects.
/// </summary>
internal readonly record struct Position(int Address, Origin? Doubt)
{
    public static Position Unset => new(0, Origin.NoPointer);

    public Position Corrupt(Origin origin) => this with { Doubt = Doubt ?? origin };
}
