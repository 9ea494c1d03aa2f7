using System.Globalization;
using V1 = CoSim.Protocol.V1;

namespace CoSim.Server.Live;

/// <summary>A simulation's progress, rounded to be read at a glance.</summary>
internal static class Figures
{
    private static readonly (double Ps, string Name)[] Units = [(1e12, "s"), (1e9, "ms"), (1e6, "µs"), (1e3, "ns")];

    /// <summary>"12.346 ms".</summary>
    public static string Simulated(double ps, string format = "0.000")
    {
        var unit = Units.FirstOrDefault(unit => ps >= unit.Ps, Units[^1]);
        return $"{(ps / unit.Ps).ToString(format, CultureInfo.InvariantCulture)} {unit.Name}";
    }

    public static string Speed(V1.SimulationStatus status) =>
        $"{Simulated(1000.0 * status.TimePs / Math.Max(1, status.AgeMs), "0.#")}/s";

    public static string Duration(long milliseconds) => (milliseconds / 1000) switch
    {
        0 => "under 1 s",
        < 60 and var seconds => $"{seconds} s",
        < 3600 and var seconds => $"{seconds / 60} min {seconds % 60} s",
        var seconds => $"{seconds / 3600} h {seconds / 60 % 60} min",
    };

    /// <summary>"tb.bank[0].vram and 3 more".</summary>
    public static string Chips(V1.SimulationStatus status) => status.Chips switch
    {
        0 => "no chip",
        1 => status.FirstChip,
        _ => $"{status.FirstChip} and {status.Chips - 1} more",
    };

    public static string State(LiveRun run, V1.SimulationStatus status) => (run.Closed, status.Activity) switch
    {
        ({ }, V1.Activity.Stuck) when run.Report is null => "stuck in a model",
        ({ } closed, _) => $"ended {Duration(Environment.TickCount64 - closed.Tick)} ago",
        _ when status.ActivityMs < 2000 => "running",
        (_, V1.Activity.Waiting) => $"idle for {Duration(status.ActivityMs)}",
        (_, V1.Activity.Sending) => $"not reading for {Duration(status.ActivityMs)}",
        _ => $"in a model for {Duration(status.ActivityMs)}",
    };
}
