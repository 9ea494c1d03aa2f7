using System.Text.RegularExpressions;
using CoSim.Core;
using CoSim.Files;

namespace CoSim.Cli;

/// <summary>Runs a compiled bench again and again, with more options and without its output.</summary>
internal sealed partial class QuietBench(ChildProcesses processes, Func<Dictionary<string, string>, ExitStatus> simulate)
{
    private const int KeptLines = 20;

    /// <summary>The overrides that a simulator gets with those variables.</summary>
    public static string Options(IReadOnlyDictionary<string, string> variables) =>
        variables.GetValueOrDefault(SessionRequest.OverridesVariable)
        ?? Environment.GetEnvironmentVariable(SessionRequest.OverridesVariable) ?? "";

    /// <summary>Later options win, so these come after the user's own.</summary>
    public SweepRun Run(RunFolder folder, IReadOnlyDictionary<string, string> variables, IEnumerable<string> options)
    {
        var tail = new Queue<string>();
        string? complaint = null;
        processes.Listener = line =>
        {
            folder.Log(line);
            complaint ??= Complaint().IsMatch(line) ? line.Trim() : null;
            tail.Enqueue(line);
            if (tail.Count > KeptLines)
            {
                tail.Dequeue();
            }
        };

        using var input = new RunInput();
        processes.Input = input.Path;
        var status = simulate(new(variables)
        {
            [ReportFile.Variable] = folder.Report,

            // A run that stopped at its first violation would hide the other rules, and prove nothing of the other chips.
            [SessionRequest.OverridesVariable] = string.Join(' ', [Options(variables), "on_violation=continue", .. options]),
        });
        var report = File.Exists(folder.Report) ? JsonReportReader.Read(folder.Report) : null;
        if (status != ExitStatus.Interrupted && input.WasMissed())
        {
            return SweepRun.Unfinished(RunInput.Refusal) with { Tail = $"{LogLines.Message(RunInput.Refusal)}\n" };
        }

        if (processes.RanOutOfTime)
        {
            var late = SweepRun.Unfinished($"it was stopped at the time limit of {processes.TimeLimit?.TotalSeconds} s");
            return late with
            {
                Report = (report ?? late.Report) with { Result = RunResult.Fail, Ending = RunEnding.BenchFailed },
            };
        }

        if (status == ExitStatus.Interrupted)
        {
            throw new OperationCanceledException();
        }

        return status != ExitStatus.Error && report is { Result: not RunResult.Incomplete }
            ? new(report, complaint)
            : SweepRun.Unfinished(report?.Cause ?? tail.LastOrDefault() ?? "the simulator gave no verdict") with
            {
                Tail = string.Concat(tail.Select(line => $"{line}\n")),
            };
    }

    /// <summary>How the simulators print <c>$fatal</c>, <c>$error</c>, <c>$stop</c> and a VHDL assertion.</summary>
    [GeneratedRegex(@"^(FATAL|ERROR): |%(Error|Fatal)|\$stop|:\((assertion|report) (error|failure)\)")]
    private static partial Regex Complaint();
}
