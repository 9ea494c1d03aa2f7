using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;

namespace CoSim.Benchmarks;

/// <summary>Times a model on a recording, with no simulator. BenchmarkDotNet needs this class to be public.</summary>
public class ModelAlone
{
    private static Recording recording;

    /// <summary>The seconds that each replay took.</summary>
    internal static double[] Time(Recording work)
    {
        recording = work;
        var job = BenchmarkDotNet.Jobs.Job.Default.WithWarmupCount(4).WithIterationCount(7)
            .WithIterationTime(Perfolizer.Horology.TimeInterval.FromMilliseconds(200))
            .WithUnrollFactor(1).WithToolchain(InProcessNoEmitToolchain.Instance);
        var config = ManualConfig.CreateEmpty().AddJob(job).AddLogger(NullLogger.Instance).WithArtifactsPath(Command.Folder);
        var runs = BenchmarkRunner.Run<ModelAlone>(config).Reports.Single().GetResultRuns();
        return [.. runs.Select(run => run.Nanoseconds / run.Operations / 1e9)];
    }

    [Benchmark]
    [System.Diagnostics.CodeAnalysis.SuppressMessage(
        "Performance", "CA1822", Justification = "A benchmark is an instance method.")]
    public void Replay() => recording.Replay();
}
