using CoSim.Core;
using CoSim.Devices.Dram;
using CoSim.Devices.Sdram;
using CoSim.Devices.Vram;

namespace CoSim.Devices;

/// <summary>The behaviours that a part file can name. Each makes a part from a datasheet.</summary>
internal static class Families
{
    public static IReadOnlyDictionary<string, Func<Datasheet, Part>> All { get; } =
        new Dictionary<string, Func<Datasheet, Part>>
        {
            ["dram"] = DramFamily.Make,
            ["vram"] = VideoFamily.Make,
            ["sdram"] = SdramFamily.Make,
        };
}
