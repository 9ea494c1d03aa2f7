namespace CoSim.Core;

/// <summary>Marks what a later release may change. A plugin that uses it must have the id in its <c>NoWarn</c>.</summary>
internal static class Unsettled
{
    public const string Id = "COSIM001";
}
