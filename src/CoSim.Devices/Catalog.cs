using CoSim.Core;

namespace CoSim.Devices;

/// <summary>The parts that come with CoSim.</summary>
internal static class Catalog
{
    public static IReadOnlyList<Part> Parts { get; } = [];
}
