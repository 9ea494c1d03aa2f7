using System.Text.RegularExpressions;
using CoSim.Core;
using CoSim.Files;

namespace CoSim.Cli;

/// <summary>Runs a compiled bench again and again, with more options and without its output.</summary>
internal sealed partial class QuietBench(
    ChildProcesses processes, Func<Dictionary<string, string>, ExitStatus> simulate,
    IReadOnlyDictionary<string, string> variables) : IDisposable
{
    private const int KeptLines = 20;

    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("cosim-sweep-");

    /// <summary>Later options win, so these come after the user's own.</summary>
    public SweepRun Run(IEnumerable<string> options)
    {
        var report = Path.Combine(scratch.FullName, "report.json");
        var own = Environment.GetEnvironmentVariable(SessionRequest.OverridesVariable);
        var tail = new Queue<string>();
        string? complaint = null;
        processes.Listener = line =>
        {
            complaint ??= Complaint().IsMatch(line) ? line.Trim() : null;
            tail.Enqueue(line);
            if (tail.Count > KeptLines)
            {
                tail.Dequeue();
            }
        };

        File.Delete(report);
        var status = simulate(new(variables)
        {
            [ReportFile.Variable] = report,

            // A run that stopped at its first violation would hide the other rules, and prove nothing of the other chips.
            [SessionRequest.OverridesVariable] = string.Join(' ', [own, "on_violation=continue", .. options]),
        });
        if (status == ExitStatus.Interrupted)
        {
            throw new OperationCanceledException();
        }

        if (status != ExitStatus.Error && File.Exists(report)
            && JsonReportReader.Read(report) is { Result: not RunResult.Incomplete } finished)
        {
            return new(finished, complaint);
        }

        Console.Error.Write(string.Concat(tail.Select(line => $"{line}\n")));
        throw new InputException("the sweep stopped, because a run did not finish.");
    }

    public void Dispose() => scratch.Delete(recursive: true);

    /// <summary>How Icarus and Verilator print <c>$fatal</c>, <c>$error</c> and <c>$stop</c>.</summary>
    [GeneratedRegex(@"^(FATAL|ERROR): |%(Error|Fatal)|\$stop")]
    private static partial Regex Complaint();
}
