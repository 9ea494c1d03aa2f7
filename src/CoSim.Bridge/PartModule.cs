using CoSim.Core;

namespace CoSim.Bridge;

/// <summary>One instance of a part's Verilog module, as it describes itself.</summary>
/// <param name="Instance">Its name and parameters.</param>
/// <param name="Version">The CoSim version that generated the module.</param>
/// <param name="Wires">The total width of its ports. Null for a harness, which names each pin instead.</param>
internal sealed record PartModule(InstanceRequest Instance, string Version, int? Wires)
{
    private const string Cure = "Compile and run with the arguments of one `cosim config`, or use `cosim run`.";

    /// <summary>
    /// Users keep modules that <c>cosim shim</c> printed, so every one since this version must go on working.
    /// </summary>
    private static readonly Version Oldest = new(0, 1, 0);

    public void CheckVersion()
    {
        var number = Version.Replace(Product.OwnPartMark, "", StringComparison.Ordinal);
        if (!System.Version.TryParse(number, out var version) || version < Oldest || version > Product.Version)
        {
            throw new InputException(
                $"{Instance.Name}: its module is from CoSim {Version}, "
                + $"but the library is version {Product.Version}. {Cure}");
        }
    }

    /// <summary>
    /// Refuses a module of a user's own part if that part is not known here. The built-in part of the same name would
    /// otherwise run in its place.
    /// </summary>
    public void CheckSource(IReadOnlyList<Part> own)
    {
        if (Version.EndsWith(Product.OwnPartMark, StringComparison.Ordinal) && Part.Search(own, Instance.Part) is null)
        {
            throw new InputException(
                $"{Instance.Name}: its {(Wires is null ? "class" : "module")} is that of your own {Instance.Part}, "
                + "but only CoSim's is known here. "
                + "Set COSIM_PARTS or COSIM_PLUGINS for the simulator too, or give the part to its server.");
        }
    }

    public void CheckPins(InstanceInfo chip)
    {
        var wires = chip.Pins.Sum(pin => pin.Width);
        if (Wires is not null && wires != Wires)
        {
            throw new InputException(
                $"{Instance.Name}: its module has {Wires} wires, but a {chip.Part} has {wires}. {Cure} "
                + "If it is a part of your own, print its module again with `cosim shim`.");
        }
    }
}
