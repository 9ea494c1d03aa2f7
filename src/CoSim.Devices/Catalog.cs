using CoSim.Core;
using CoSim.Devices.Ks7308;
using CoSim.Devices.Vram;

namespace CoSim.Devices;

/// <summary>The parts that come with CoSim.</summary>
internal static class Catalog
{
    public static IReadOnlyList<Part> Parts { get; } = [Km428c258.Part, Hm538123.Part, Ks7308Part.Part];
}
