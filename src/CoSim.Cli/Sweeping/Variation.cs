using System.Collections.Concurrent;
using System.Globalization;
using System.Runtime.ExceptionServices;
using CoSim.Core;
using CoSim.Files;

namespace CoSim.Cli;

/// <summary>Runs every point of <c>--vary</c> side by side, and judges them together.</summary>
internal sealed class Variation(VaryFlags flags, PointRunner runner, ChildProcesses processes)
{
    private const int NamedFiles = 4;

    private readonly string[] macros = [.. flags.Axes.Select(axis => axis.Name)];

    public ExitStatus Run(ReportFile? file)
    {
        var values = Axis.Points(flags.Axes);
        var results = new List<Trial>?[values.Count];
        ExceptionDispatchInfo? failure = null;
        try
        {
            Parallel.ForEach(
                Partitioner.Create(Enumerable.Range(0, values.Count), EnumerablePartitionerOptions.NoBuffering),
                new() { MaxDegreeOfParallelism = flags.Jobs },
                place => results[place] = runner.Run(values[place], processes));
        }
        catch (AggregateException several)
        {
            failure = ExceptionDispatchInfo.Capture(several.InnerException!);
        }

        Point[] done =
            [.. values.Zip(results).Where(one => one.Second is not null).Select(one => new Point(one.First, one.Second!))];
        var report = done.Length == 0 ? null : Conclude(done);
        if (report is not null)
        {
            var cause = failure?.SourceException is OperationCanceledException
                ? "an interrupt stopped the other runs."
                : failure?.SourceException.Message;
            file?.Write(cause is null ? report : report with { Result = RunResult.Incomplete, Cause = cause });
        }

        failure?.Throw();
        return report!.Result != RunResult.Incomplete ? report.Status : throw new InputException(
            "no run both finished and checked a chip at work, so this proves nothing. Run the bench by itself.");
    }

    private static void Say(string text) => Console.WriteLine(LogLines.Message(text));

    private RunReport Conclude(Point[] unjudged)
    {
        var all = unjudged.SelectMany(point => point.Trials).ToList();
        var idle = all.Where(trial => trial.Part is not null).GroupBy(trial => trial.Subject).Where(Trial.AreIdle)
            .Select(part => part.Key).ToList();
        var judge = Trial.JudgeOf(all);
        var points = Array.ConvertAll(unjudged, point => point.Without(idle).Judged(judge));
        var compared = Trial.ComparedWith([.. points.SelectMany(point => point.Trials)]);
        var shmoo = new Shmoo(
            macros, [.. points.SelectMany(point => point.Trials, (at, one) => compared(one).InShmoo(at.Values))]);
        Console.WriteLine(ShmooText.Render(shmoo));
        Sweep.NoteUnchecked(all);
        Say(shmoo.Summary());
        idle.ForEach(part => Say($"{part}: no cycle of it was checked, so it gets no grade."));
        if (macros is [var only] && points.Any(point => point.Trials.Exists(trial => trial.Passes)))
        {
            SayWhatPasses(only, points);
        }

        foreach (var macro in macros.Where((_, place) => ChangesNothing(points, place)))
        {
            Say($"warning: each value of {macro} gave the same figures. Does it reach the chips' pins?");
        }

        if (runner.Dropped.ToList() is [_, ..] files)
        {
            var named = string.Join(", ", files.Take(NamedFiles)) + (files.Count > NamedFiles ? " and more" : "");
            Say($"the bench wrote {named}. Each run had its own copy, which {VaryFlags.KeepFlag.Name} DIR would keep.");
        }

        var result = points.Any(point => point.Passes) ? RunResult.Pass
            : all.Any(trial => !trial.IsIdle || trial.OnlyTheBenchFailed || trial.Run.LacksMode) ? RunResult.Fail
            : RunResult.Incomplete;
        return Merge(points) with { Result = result, Shmoo = shmoo };
    }

    /// <summary>
    /// Whether every value of a macro passes with the same figures. A source may use it only in a message, or in a
    /// parameter that nothing reads.
    /// </summary>
    private static bool ChangesNothing(Point[] points, int axis) => points
        .GroupBy(point => string.Join(',', point.Values.Where((_, place) => place != axis)))
        .All(line => line.Count() > 1 && line.All(one => one.Passes && one.Figures.SequenceEqual(line.First().Figures)));

    /// <summary>In a sweep each grade gets a line, and a design with several parts gets one more for the whole.</summary>
    private static void SayWhatPasses(string macro, Point[] points)
    {
        string Values(Func<Point, bool> passes) => points.Any(passes)
            ? $"the values of {macro} that pass: {string.Join(", ", Stretches(points, passes))}."
            : $"no value of {macro} passes.";
        var swept = points.SelectMany(point => point.Trials).Where(trial => trial.Part is not null).ToList();
        foreach (var name in swept.Select(trial => trial.Name).Distinct())
        {
            Say($"{name}: {Values(point => point.Trials.Exists(trial => trial.Name == name && trial.Passes))}");
        }

        var parts = swept.DistinctBy(trial => trial.Replaces ?? trial.Part).Count();
        if (parts != 1)
        {
            Say($"{(parts == 0 ? "" : "all parts together: ")}{Values(point => point.Passes)}");
        }
    }

    /// <summary>
    /// Three or more passing values in a row are given by their ends, as in "20 to 10". That is true only of a list of
    /// numbers that is in order.
    /// </summary>
    private static IEnumerable<string> Stretches(Point[] points, Func<Point, bool> passes)
    {
        var numbers = points.Select(
            point => double.TryParse(point.Values[0], CultureInfo.InvariantCulture, out var number) ? number : double.NaN);
        var steps = numbers.Zip(numbers.Skip(1), (one, next) => next - one).ToList();
        var isInOrder = steps.TrueForAll(step => step > 0) || steps.TrueForAll(step => step < 0);
        for (var start = 0; start < points.Length; start++)
        {
            string[] stretch = [.. points[start..].TakeWhile(passes).Select(point => point.Values[0])];
            start += stretch.Length;
            if (stretch.Length > 0)
            {
                yield return isInOrder && stretch.Length > 2
                    ? $"{stretch[0]} to {stretch[^1]}"
                    : string.Join(", ", stretch);
            }
        }
    }

    /// <summary>The last point that passes, or all if none does. So the report passes when the command does.</summary>
    private RunReport Merge(Point[] points)
    {
        var merger = new ReportMerger();
        var last = Array.FindLast(points, point => point.Passes);
        foreach (var point in last is null ? points : [last])
        {
            var slowest = point.Trials.Where(one => one.Passes).GroupBy(one => one.Subject, (_, same) => same.Last());
            foreach (var trial in last is null ? point.Trials : slowest)
            {
                merger.Add($"{Shmoo.Name(macros, point.Values)} {trial.Name}".TrimEnd(), trial.Report);
            }
        }

        return merger.Merged;
    }

    private sealed record Point(string[] Values, List<Trial> Trials)
    {
        /// <summary>
        /// Each trial waives the other parts' rules, so a point passes only if each part, or an alternative to it, has a
        /// trial that passes.
        /// </summary>
        public bool Passes => Trials.GroupBy(trial => trial.Replaces ?? trial.Part).All(part => part.Any(one => one.Passes));

        public IEnumerable<RuleReport> Figures =>
            Trials.SelectMany(trial => trial.Report.Devices).SelectMany(chip => chip.Rules);

        /// <summary>
        /// The point without the trials of these subjects. If it has no others, they are kept, so that it fails.
        /// </summary>
        public Point Without(List<string> subjects) =>
            Trials.FindAll(trial => !subjects.Contains(trial.Subject)) is [_, ..] rest ? this with { Trials = rest } : this;

        public Point Judged(Converter<Trial, Trial> judge) => this with { Trials = Trials.ConvertAll(judge) };
    }
}
