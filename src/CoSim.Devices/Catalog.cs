using CoSim.Core;
using CoSim.Devices.Ks7308;

namespace CoSim.Devices;

/// <summary>The parts that come with CoSim.</summary>
internal static class Catalog
{
    public static IReadOnlyList<Part> Parts { get; } = [Ks7308Part.Part];
}
