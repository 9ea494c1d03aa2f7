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
internal sealed record MergedRun(string Name, RunResult Result, long Violations, string Reason, bool NothingChecked)
{
    public RunEnding Ending { get; init; }

    public RunOrigin? Origin { get; init; }

    public IReadOnlyList<string> Messages { get; init; } = [];

    /// <summary>All of them, however few of the run's findings the merged report lists.</summary>
    public IReadOnlyList<FailingChip> FailingChips { get; init; } = [];
}

/// <summary>A chip that had violations in one run.</summary>
internal sealed record FailingChip(string Instance, BrokenRule[] Rules);

internal sealed record BrokenRule(string Rule, long Violated);

/// <summary>What a report file holds. A <see cref="RunVerdict"/> decides the result of a single run.</summary>
internal sealed record RunReport(RunResult Result, Time EndTime, long RoundTrips, IReadOnlyList<DeviceReport> Devices)
{
    public RunEnding Ending { get; init; }

    /// <summary>
    /// A VHDL bench ran out of events or reached the stop time. That is a normal ending, unless the bench can end itself.
    /// </summary>
    public bool VhdlNoFinish { get; init; }

    /// <summary>The message of the error that ended the run, if one did.</summary>
    public string? Cause { get; init; }

    /// <summary>Null unless the command <c>cosim</c> made the run.</summary>
    public RunOrigin? Origin { get; init; }

    /// <summary>See <see cref="FailureMessages"/>.</summary>
    public IReadOnlyList<string> Messages { get; init; } = [];

    /// <summary>The first few errors that the simulator printed and went on after. They are warnings.</summary>
    public IReadOnlyList<string> SimulatorErrors { get; init; } = [];

    /// <summary>Why the run failed by being strict, each as words that can follow "because".</summary>
    public IReadOnlyList<string> StrictFailures { get; init; } = [];

    /// <summary>Nothing else fails it. A warning often just follows from a violation or a failed bench.</summary>
    public bool FailsOnlyAsStrict => StrictFailures.Count > 0 && Violations == 0 && Ending != RunEnding.BenchFailed;

    /// <summary>No chip had a check. That is not said of a run that was cut short, whose counts may be lost.</summary>
    public bool NothingChecked =>
        (Result != RunResult.Incomplete || Ending == RunEnding.Finished) && !Devices.Any(VerdictWords.WasChecked);

    public ExitStatus Status => Verdict switch
    {
        RunResult.Pass => ExitStatus.Clean,
        RunResult.Fail => ExitStatus.Failed,
        _ => Ending == RunEnding.Interrupted ? ExitStatus.Interrupted : ExitStatus.Error,
    };

    /// <summary>Empty unless the report was merged.</summary>
    public IReadOnlyList<MergedRun> Runs { get; init; } = [];

    /// <summary>Set by <c>cosim run --vary</c>. The rest of the report then holds only some of its runs.</summary>
    public Shmoo? Shmoo { get; init; }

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
        [.. TimedDevices(), .. other.TimedDevices()])
    {
        Ending = (Result > other.Result || (Result == other.Result && Ending > other.Ending) ? this : other).Ending,
        Cause = Cause ?? other.Cause,
        Origin = Origin ?? other.Origin,
        Messages = FailureMessages.Kept([.. Messages, .. other.Messages]),
        SimulatorErrors = [.. SimulatorErrors.Union(other.SimulatorErrors).Take(Findings.KeptPerRule)],
        StrictFailures = [.. StrictFailures.Union(other.StrictFailures)],
    };

    public IEnumerable<DeviceReport> TimedDevices() => Devices.Select(device => device with { Elapsed = Elapsed(device) });
}
