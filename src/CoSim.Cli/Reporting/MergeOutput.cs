using CoSim.Core;
using CoSim.Files;

namespace CoSim.Cli;

/// <summary>A file that <c>cosim report</c> writes. It may replace an earlier merge, but not a run's own report.</summary>
internal sealed class MergeOutput(ReportFile file, IEnumerable<string> inputs)
{
    /// <summary>
    /// A placeholder run that is added to a merge which is both input and output. The file then cannot pass until it is
    /// written again, and loses none of its runs.
    /// </summary>
    private static readonly MergedRun Unfinished =
        new("an unfinished cosim report", RunResult.Incomplete, 0, VerdictWords.Reason(RunResult.Incomplete, 0), false);

    /// <summary>An input as it was before <see cref="Clear"/>, if it is one of the <paramref name="outputs"/>.</summary>
    public static RunReport Read(string path, IEnumerable<ReportFile> outputs)
    {
        var report = JsonReportReader.Read(path);
        if (!report.Runs.Contains(Unfinished) || !outputs.Any(output => IsAt(output, path)))
        {
            return report;
        }

        // Take the placeholder out, and work out the result again from the real runs, which may not all have passed.
        MergedRun[] runs = [.. report.Runs.Where(run => run != Unfinished)];
        return report with { Result = runs.Select(run => run.Result).DefaultIfEmpty(RunResult.Pass).Max(), Runs = runs };
    }

    /// <summary>
    /// Marks the file as incomplete, so that no earlier pass is left in it. It refuses a run's own report.
    /// </summary>
    public void Clear()
    {
        if (!File.Exists(file.Target) || file.IsStream)
        {
            return;
        }

        var earlier = Earlier();
        if (earlier is not null && !IsMerge(earlier))
        {
            throw new InputException(
                $"report: '{file.Name}' is a run's own report, and writing to it would lose that run. "
                + "Name a new file after -o, or delete this one first.");
        }

        if (!inputs.Any(input => IsAt(file, input)))
        {
            file.Write(new(RunResult.Incomplete, Time.Zero, 0, []) { IsMerge = true });
        }
        else if (earlier is { Result: RunResult.Pass })
        {
            file.Write(earlier with { Result = RunResult.Incomplete, Runs = [.. earlier.Runs, Unfinished], IsMerge = true });
        }
    }

    /// <summary>Release 0.2.0 did not mark a merge. Its runs are named after files, and those of a sweep are not.</summary>
    private static bool IsMerge(RunReport report) =>
        report.IsMerge
        || (report.Shmoo is null && report.Runs.Any(run => Path.HasExtension(run.Name) || run.Name.Contains('/')));

    private static bool IsAt(ReportFile output, string path) =>
        File.Exists(UserPath.Followed(path)) && AtomicFile.Target(path) == output.Target;

    /// <summary>Null unless the file is a JSON report.</summary>
    private RunReport? Earlier()
    {
        try
        {
            return JsonReportReader.Read(file.Target);
        }
        catch (InputException)
        {
            return null;
        }
    }
}
