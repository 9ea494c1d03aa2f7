using System.Diagnostics;
using System.Diagnostics.Metrics;
using Activity = CoSim.Protocol.V1.Activity;

namespace CoSim.Server;

/// <summary>The server's instruments. They cost next to nothing until something listens.</summary>
internal sealed class ServerMetrics : IDisposable
{
    public const string MeterName = "CoSim.Server";

    private readonly Meter meter;
    private readonly Counter<long> ended;
    private readonly Counter<long> refused;
    private readonly Counter<long> violations;
    private readonly Histogram<double> requests;

    public ServerMetrics(ServerOptions options, SessionRegistry registry)
    {
        meter = new(options.MeterName);
        int Count(bool stuck) => registry.Sessions.Count(session => session.Stream.Doing.What == Activity.Stuck == stuck);
        meter.CreateObservableGauge("cosim.simulations.running", () => Count(stuck: false), null, "Simulations now open.");
        meter.CreateObservableGauge(
            "cosim.simulations.stuck", () => Count(stuck: true), null, "Ended simulations whose model has not returned.");
        meter.CreateObservableGauge(
            "cosim.chips", () => registry.Sessions.Sum(session => session.Chips), null, "Chips in all simulations.");
        meter.CreateObservableGauge("cosim.draining", () => registry.IsDraining ? 1 : 0, null, "1 after SIGTERM.");
        meter.CreateObservableGauge("cosim.memory", () => Environment.WorkingSet, "By", "The server's resident memory.");
        ended = meter.CreateCounter<long>("cosim.simulations.ended", null, "Simulations that have ended.");
        refused = meter.CreateCounter<long>("cosim.refusals", null, "Calls that were not let in.");
        violations = meter.CreateCounter<long>("cosim.violations", null, "Violations in all simulations.");
        requests = meter.CreateHistogram<double>(
            "cosim.request.duration", "s", "How long the models worked on a request.", null,
            new() { HistogramBucketBoundaries = [1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.1, 1, 10] });
    }

    public bool TimesRequests => requests.Enabled;

    public void Ended(string outcome) => ended.Add(1, new KeyValuePair<string, object?>("outcome", outcome));

    public void Refused(string reason) => refused.Add(1, new KeyValuePair<string, object?>("reason", reason));

    public void Answered(long startedAt, long newViolations)
    {
        if (startedAt != 0)
        {
            requests.Record(Stopwatch.GetElapsedTime(startedAt).TotalSeconds);
            violations.Add(newViolations);
        }
    }

    public void Dispose() => meter.Dispose();
}
