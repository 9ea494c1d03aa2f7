using CoSim.Core;
using CoSim.Files;

namespace CoSim.Bridge;

/// <summary>
/// One simulation's share of the report file. A process can hold several simulations, and they share the one report
/// that its environment names. It says <c>incomplete</c> until all of them have ended.
/// </summary>
internal sealed class ProcessReport
{
    private static readonly Dictionary<string, OrderedDictionary<ProcessReport, RunReport>> SharesByPath = [];

    private readonly ReportFile file;
    private readonly OrderedDictionary<ProcessReport, RunReport> shares;
    private bool hasEnded;
    private bool hasFailed;

    private ProcessReport(ReportFile file)
    {
        this.file = file;
        lock (SharesByPath)
        {
            shares = SharesByPath[file.Path] = SharesByPath.GetValueOrDefault(file.Path) ?? [];
            shares.Add(this, new(RunResult.Incomplete, Time.Zero, 0, []));
            file.Clear();
        }
    }

    /// <summary>Null if no report is wanted.</summary>
    public static ProcessReport? Join(Func<string, string?> variables) => Named(variables) is { } file ? new(file) : null;

    /// <summary>Removes an earlier process's verdict, in case this one dies before its first simulation starts.</summary>
    public static void ClearStale(Func<string, string?> variables)
    {
        try
        {
            lock (SharesByPath)
            {
                if (Named(variables) is { } file && !SharesByPath.ContainsKey(file.Path))
                {
                    file.Clear();
                }
            }
        }
        catch (InputException)
        {
            // The same error comes again when the simulation starts, where it can be printed.
        }
    }

    /// <summary>A FIFO takes only the last report. A file that cannot be written is reported once.</summary>
    public void Write(RunReport report, bool isLast)
    {
        if (hasFailed || (!isLast && file.IsStream))
        {
            return;
        }

        hasFailed = true;
        lock (SharesByPath)
        {
            if (!hasEnded)
            {
                // Threads can start simulations in any order, so they are listed as they end.
                hasEnded = shares.Remove(this);
            }

            shares[this] = report;
            file.Write(shares.Values.Aggregate((all, one) => all.And(one)));
        }

        hasFailed = false;
    }

    private static ReportFile? Named(Func<string, string?> variables) =>
        variables(ReportFile.Variable) is { Length: > 0 } path ? new ReportFile(path) : null;
}
