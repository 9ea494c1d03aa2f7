using CoSim.Core;

namespace CoSim.Files;

/// <summary>From best to worst.</summary>
internal enum RunResult
{
    Pass,
    Fail,
    Incomplete,
}

/// <summary>One of the runs that a report was merged from. Its name is usually that of its file.</summary>
internal sealed record MergedRun(string Name, RunResult Result, long Violations);

/// <summary>What a report file holds.</summary>
internal sealed record RunReport(RunResult Result, Time EndTime, long RoundTrips, IReadOnlyList<DeviceReport> Devices)
{
    /// <summary>Empty unless the report was merged.</summary>
    public IReadOnlyList<MergedRun> Runs { get; init; } = [];

    /// <summary><c>cosim report</c> wrote it, so it is not the only record of a run.</summary>
    public bool IsMerge { get; init; }

    /// <summary>The percentage that the reader asks for. It is no fact of the runs, so JSON leaves it out.</summary>
    public decimal LeastCoverage { get; init; }

    public bool LacksCoverage => LeastCoverage > 0 && !Coverage.Of(this).Reaches(LeastCoverage);

    /// <summary>The result, which too little coverage turns from a pass into a failure.</summary>
    public RunResult Verdict => Result == RunResult.Pass && LacksCoverage ? RunResult.Fail : Result;

    public long Violations => Devices.SelectMany(FindingKind.In).Where(kind => !kind.IsWarning).Sum(kind => kind.Count);

    /// <summary>For how long a chip was simulated, in all of its runs.</summary>
    public Time Elapsed(DeviceReport device) => device.Elapsed ?? EndTime;

    /// <summary>One report for two simulations of one process.</summary>
    public RunReport And(RunReport other) => new(
        Result > other.Result ? Result : other.Result,
        Time.Max(EndTime, other.EndTime),
        RoundTrips + other.RoundTrips,
        [.. TimedDevices(), .. other.TimedDevices()]);

    public IEnumerable<DeviceReport> TimedDevices() => Devices.Select(device => device with { Elapsed = Elapsed(device) });
}
