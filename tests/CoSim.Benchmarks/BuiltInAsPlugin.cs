using CoSim.Devices;

namespace CoSim.Benchmarks;

/// <summary>
/// Makes this assembly a plugin. It then gets its own copy of <c>CoSim.Devices.dll</c>, as <c>dotnet build</c> left it, so
/// the model is compiled as it runs, like any plugin's.
/// </summary>
public static class BuiltInAsPlugin
{
    public static Part Part { get; } = Catalog.Find("km428c258", []) with { Name = "km428c258_plugin" };
}
