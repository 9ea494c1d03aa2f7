using CoSim.Core;

namespace CoSim.Files;

/// <summary>How a controller used its chip. A share has no total where the part has no such cycles, or none ran.</summary>
internal static class CycleShares
{
    public static Share PageHits(DeviceReport device)
    {
        decimal Count(CycleRole role) => device.Cycles.Where(cycle => cycle.Role == role).Sum(cycle => (decimal)cycle.Count);
        return new(Count(CycleRole.PageHit), Count(CycleRole.PageHit) + Count(CycleRole.Access));
    }

    public static Share Refresh(RunReport report, DeviceReport device)
    {
        var refreshes = device.Cycles.Where(cycle => cycle.Role == CycleRole.Refresh).ToList();
        return new(refreshes.Sum(cycle => (decimal)cycle.Duration.Ps), refreshes.Count == 0 ? 0 : report.Elapsed(device).Ps);
    }

    /// <summary>
    /// The share of the time in which a word moved. Only a part with bursts has one, since another part's reads and writes
    /// are timed with their strobes.
    /// </summary>
    public static Share BusUse(RunReport report, DeviceReport device)
    {
        var words = device.Cycles.Where(cycle => cycle.Role is CycleRole.Access or CycleRole.PageHit or CycleRole.Burst);
        var hasBursts = device.Cycles.Any(cycle => cycle.Role == CycleRole.Burst);
        return new(words.Sum(cycle => (decimal)cycle.Duration.Ps), hasBursts ? report.Elapsed(device).Ps : 0);
    }

    /// <summary>Null for what is counted but not timed, such as a video line.</summary>
    public static Share? OfTime(RunReport report, DeviceReport device, CycleCount cycle) =>
        cycle.Duration == Time.Zero ? null : new(cycle.Duration.Ps, report.Elapsed(device).Ps);

    /// <summary>The figures that a chip has, each with its name.</summary>
    public static IEnumerable<(string Name, Share Share)> Figures(RunReport report, DeviceReport device) =>
        new (string, Share Share)[]
        {
            ("Coverage", new Coverage([device]).Whole),
            ("Page-hit rate", PageHits(device)),
            ("Bus use", BusUse(report, device)),
            ("Time in refresh", Refresh(report, device)),
        }.Where(figure => figure.Share.Total > 0);
}
