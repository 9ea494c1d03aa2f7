using CoSim.Core;
using CoSim.Files;

namespace CoSim.Cli;

/// <summary>Tries every grade of every part in a design, one part at a time.</summary>
/// <param name="bench">The compiled design.</param>
/// <param name="findPart">Finds a part by its name.</param>
/// <param name="candidates">Those of these that have a part's ports are tried in its place. Null tries none.</param>
internal sealed class Sweep(Sweep.Bench bench, Func<string, Part> findPart, IReadOnlyList<Part>? candidates)
{
    private readonly List<Trial> idle = [];
    private readonly List<Trial> idleGrades = [];
    private readonly List<string> irreplaceable = [];
    private readonly Dictionary<string, Grade[]> gradesByPart = [];
    private List<Trial> trials = [];
    private SweepRun? unfinished;

    /// <summary>The bench would not start as it is, so its first run was made with other options.</summary>
    private bool hasStandIn;

    /// <summary>Runs it with more options. The name is that of a trial, or null for the bench as it is.</summary>
    public delegate SweepRun Bench(string? name, IEnumerable<string> options);

    public static void Progress(string what) => Console.Error.WriteLine(LogLines.Message($"running {what}."));

    /// <summary>
    /// Prints what was not checked, or was checked against other limits. The runs' own output is hidden, and without
    /// those checks a grade that passes may be too slow.
    /// </summary>
    public static void NoteUnchecked(IEnumerable<Trial> trials)
    {
        var runs = trials.Select(trial => trial.Report.Devices).ToList();
        Func<IReadOnlyList<DeviceReport>, string?>[] kinds =
        [
            VerdictWords.UncheckedReads, VerdictWords.UncheckedHolds, VerdictWords.Unproven, VerdictWords.Replacements,
            VerdictWords.ReplacedParts,
        ];
        foreach (var noticeOf in kinds)
        {
            if (runs.FindAll(chips => noticeOf(chips) is not null) is [_, ..] affected)
            {
                var share = affected.Count < runs.Count ? $"in {affected.Count} of {runs.Count} runs, " : "";
                Console.WriteLine(LogLines.Message(share + noticeOf([.. affected.SelectMany(chips => chips)])));
            }
        }
    }

    public ExitStatus Run(ReportFile? file)
    {
        var isWhole = false;
        try
        {
            TryEachPart();
            trials = trials.ConvertAll(Trial.JudgeOf(trials));
            isWhole = true;
        }
        finally
        {
            Console.Error.Write(unfinished?.Tail);
            var rows = trials.Select(one => one.Judged(benchCanFinish: false).Row)
                .Concat(idle.Select(one => new[] { one.Subject, "-", "-", Idleness(one) }));
            Console.Write(TextReport.Table(["Part", "Grade", "Result", "Why"], rows));
            file?.Write(isWhole ? Report() : Report() with { Result = RunResult.Incomplete });
        }

        Console.WriteLine();
        NoteUnchecked(trials);
        foreach (var part in trials.GroupBy(trial => trial.Subject))
        {
            Console.WriteLine(LogLines.Message($"{part.Key}: {Conclusion([.. part])}."));
        }

        irreplaceable.ForEach(part =>
            Console.WriteLine(LogLines.Message($"{part}: no other part has its ports, so it has no alternative.")));
        idle.ForEach(one => Console.WriteLine(LogLines.Message($"{one.Part}: {Idleness(one)}, so it gets no grade.")));
        return trials.Count > 0
            ? Report().Status
            : throw new InputException("no chip was checked at work, so the sweep proves nothing. Run the bench by itself.");
    }

    /// <summary>The trials, not yet judged. A run that gives no verdict stands for them all.</summary>
    public List<Trial> EveryTrial()
    {
        try
        {
            TryEachPart();
            return [.. trials, .. idleGrades];
        }
        catch (InputException) when (unfinished is not null)
        {
            return [new(null, null, unfinished)];
        }
    }

    private static string Idleness(Trial trial) =>
        trial.Report.Devices.Any(VerdictWords.WasChecked) ? "no cycle ran" : "nothing was checked";

    private static string Conclusion(Trial[] grades) => (grades[0].Grade, Array.FindLast(grades, one => one.Passes)) switch
    {
        (null, null) => "it has no grades, and fails",
        (null, _) => "it has no grades, and passes",
        (_, null) => "no grade passes",
        (_, var slowest) => $"the slowest grade that passes is {slowest.Grade}",
    };

    private static string AtGrade(string part, Grade grade) => $"{part}:{CommonOptions.Grade}={grade}";

    private static string Waiving(DeviceReport chip, (string Part, string Rule)[] except) =>
        $"{chip.Part}:{CommonOptions.Waive}="
        + string.Join(',', chip.Rules.Select(one => one.Rule).Distinct().Where(one => !except.Contains((chip.Part, one))));

    private Grade[] Grades(string part) => gradesByPart.TryGetValue(part, out var known)
        ? known
        : gradesByPart[part] = [.. findPart(part).GradeNames.Select(name => new Grade(name))];

    private SweepRun Finished(string? name, IEnumerable<string> options)
    {
        var run = bench(name, options);
        unfinished = run.Report.Result == RunResult.Incomplete && !run.LacksMode ? run : null;
        return unfinished is null ? run : throw new InputException("the sweep stopped, because a run did not finish.");
    }

    private void TryEachPart()
    {
        var plain = Finished(null, []);
        hasStandIn = plain.LacksMode;
        plain = hasStandIn ? Finished(null, [$"mode={Option.None}"]) : plain;
        var parts = plain.Report.Devices.Select(device => device.Part).Distinct().Order(StringComparer.Ordinal).ToList();
        if (parts.Count == 0)
        {
            unfinished = plain;
            throw new InputException("the design holds no CoSim part, so there is nothing to sweep.");
        }

        foreach (var part in parts)
        {
            TryEachGrade(new(part, null, plain));

            // Whether the bench uses the part is judged by the part's own trials, since the bench as it is may fail before
            // it reaches the part.
            if (trials.FindAll(trial => trial.Subject == part) is var own && Trial.AreIdle(own))
            {
                trials.RemoveAll(own.Contains);
                idleGrades.AddRange(own);
                idle.Add(new(part, null, plain));
            }
            else if (candidates is not null)
            {
                TryAlternatives(findPart(part), candidates, plain);
            }
        }
    }

    private void TryAlternatives(Part part, IEnumerable<Part> parts, SweepRun plain)
    {
        var fitting = parts.Where(other => Replacement.Fits(part, other)).Select(other => other.Name).ToList();
        foreach (var other in fitting.Order(StringComparer.Ordinal))
        {
            TryEachGrade(new(other, null, plain) { Replaces = part.Name });
        }

        if (fitting.Count == 0)
        {
            irreplaceable.Add(part.Name);
        }
    }

    private void TryEachGrade(Trial trial)
    {
        var first = trials.Count;
        foreach (var grade in Grades(trial.Part!).Select(grade => (Grade?)grade).DefaultIfEmpty())
        {
            trials.Add(Try(trial with { Grade = grade }, []));
        }

        // A violation of another part that some grades do not have is this part's doing, as when its data comes too late.
        // An alternative is also compared with the part that it replaces.
        var passes = trials.Index()
            .Where(one => one.Item.Passes && (one.Index >= first || one.Item.Subject == trial.Replaces)).ToList();
        foreach (var (index, pass) in passes.Where(one => one.Index >= first))
        {
            var own = pass.OthersRules.Where(rule => !passes.All(one => one.Item.OthersRules.Contains(rule))).ToArray();
            if (own.Length > 0)
            {
                trials[index] = Try(trial with { Grade = pass.Grade }, own);
            }
        }
    }

    /// <summary>
    /// Runs one trial. <paramref name="trial"/> starts with the run of the bench as it is, which is reused if it has the
    /// very options that are needed. <paramref name="unwaived"/> are rules of other parts that can fail it.
    /// </summary>
    private Trial Try(Trial trial, (string Part, string Rule)[] unwaived)
    {
        var others = trial.Run.Report.Devices.Where(chip => chip.Part != trial.Part && chip.Part != trial.Replaces).ToList();

        // Waive the other parts' rules, so that their violations neither fail the run nor corrupt the data that the bench
        // checks.
        List<string> options = [.. others.DistinctBy(chip => chip.Part).Select(chip => Waiving(chip, unwaived))];
        if (trial.Grade is { } grade)
        {
            options.Add(AtGrade(trial.Part!, grade));
        }

        if (trial.Replaces is { } old)
        {
            options.Add(new Replacement(old, trial.Part!).Entry);
        }

        if (hasStandIn || trial.Replaces is not null || trial.Report.Devices.Any(chip => chip.Grade != trial.Grade)
            || others.Any(chip => chip.Findings.Count > 0) || unwaived.Length > 0)
        {
            trial = trial with { Run = Finished(trial.Name, options) };
        }

        string[] faster =
        [
            .. others.Where(chip => Grades(chip.Part) is [var fastest, ..] && chip.Grade != fastest)
                .Select(chip => AtGrade(chip.Part, Grades(chip.Part)[0])).Distinct(),
        ];
        if (!trial.MayNeedFasterCompany || faster.Length == 0)
        {
            return trial;
        }

        var run = Finished($"{trial.Name} with the other parts at their fastest", [.. options, .. faster]);
        var again = trial with { Run = run, NeedsFasterCompany = true };
        return again.MayNeedFasterCompany || run.LacksMode ? trial : again;
    }

    /// <summary>Each part's slowest passing grade, or all if none passes. So it passes when the sweep does.</summary>
    private RunReport Report()
    {
        var merger = new ReportMerger();
        foreach (var part in trials.GroupBy(trial => trial.Subject))
        {
            foreach (var trial in part.Any(one => one.Passes) ? part.Where(one => one.Passes).TakeLast(1) : part)
            {
                merger.Add(trial.Name, trial.Report);
            }
        }

        // A part that the bench does not use fails nothing. Only its chips are added, not its run's result, which another
        // part may have failed.
        var merged = merger.Merged;
        var chips = merged.Devices.Concat(idle.SelectMany(one => one.Report.Devices));
        merged = merged with { Devices = [.. chips.OrderBy(chip => chip.Instance, StringComparer.Ordinal)] };
        return trials.Count == 0 && idle.Count > 0
            ? idle[0].Run.Report with { Result = RunResult.Incomplete, Ending = RunEnding.Finished, StrictFailures = [] }
            : merged;
    }
}
