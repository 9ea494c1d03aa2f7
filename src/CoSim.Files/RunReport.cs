using CoSim.Core;

namespace CoSim.Files;

/// <summary>From best to worst.</summary>
internal enum RunResult
{
    Pass,
    Fail,
    Incomplete,
}

/// <summary>What a report file holds.</summary>
internal sealed record RunReport(RunResult Result, Time EndTime, long RoundTrips, IReadOnlyList<DeviceReport> Devices)
{
    /// <summary>One report for two simulations of one process.</summary>
    public RunReport And(RunReport other) => new(
        Result > other.Result ? Result : other.Result,
        Time.Max(EndTime, other.EndTime),
        RoundTrips + other.RoundTrips,
        [.. Devices, .. other.Devices]);
}
