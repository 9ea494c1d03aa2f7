using System.CommandLine;
using System.Globalization;
using CoSim.Core;
using CoSim.Files;

namespace CoSim.Cli;

internal static class ReportCommand
{
    private static readonly Argument<string[]> Files =
        new("FILE") { Description = "JSON reports.", Arity = ArgumentArity.OneOrMore };

    private static readonly Option<string[]> Outputs = new("--report", "-o")
    {
        HelpName = "FILE",
        Description = "Write a .json, .xml (JUnit) or .html report, and print only the verdict. Can be repeated.",
        Arity = ArgumentArity.OneOrMore,
    };

    private static readonly Option<string> MinCoverage =
        new("--min-coverage") { HelpName = "PERCENT", Description = "Fail if the coverage is below this." };

    public static Command Create()
    {
        var command = new ExplainedCommand(
            "report",
            "Merges JSON reports, and shows their violations, slack and coverage.",
            "cosim report results/*.json -o all.html -o all.xml --min-coverage 80")
        {
            Files, Outputs, MinCoverage, OwnParts.Unneeded,
        };
        command.Statuses = "0 if every run passed, 1 if one did not or the coverage is too low";
        command.SetAction(parsed => (int)Run(parsed));
        return command;
    }

    private static ExitStatus Run(ParseResult parsed)
    {
        var least = parsed.GetValue(MinCoverage) is { } text ? Percentage(text) : 0;
        List<ReportFile> outputs = [.. (parsed.GetValue(Outputs) ?? []).Select(path => new ReportFile(path))];
        var inputs = parsed.GetRequiredValue(Files);
        outputs.ForEach(output => new MergeOutput(output, inputs).Clear());
        try
        {
            var report = Read([.. inputs.DistinctBy(UserPath.Full)], outputs) with { LeastCoverage = least, IsMerge = true };
            outputs.ForEach(output => output.Write(report));
            Console.Write(outputs.Count == 0 ? TextReport.Render(report) : TextReport.Verdict(report));
            return report.Verdict == RunResult.Pass ? ExitStatus.Clean : ExitStatus.Failed;
        }
        catch (OverflowException)
        {
            throw new InputException("report: the counts or the times add up to 2^63 or more, which is past the limit.");
        }
    }

    private static RunReport Read(string[] paths, List<ReportFile> outputs)
    {
        if (paths is [var only])
        {
            return MergeOutput.Read(only, outputs);
        }

        var places = paths.Select(UserPath.Full).ToHashSet();
        var merger = new ReportMerger();
        foreach (var path in paths)
        {
            // As when a second `cosim report *.json -o all.json` picks up the first one's output.
            var report = MergeOutput.Read(path, outputs);
            if (report.Runs.FirstOrDefault(run => places.Contains(UserPath.Full(run.Name))) is { } twice)
            {
                throw new InputException(
                    $"report: '{path}' was merged from '{twice.Name}', which would count twice. Leave out one of the two, "
                    + "or rename the file if it is a new run.");
            }

            merger.Add(path, report);
        }

        return merger.Merged;
    }

    private static decimal Percentage(string text) =>
        decimal.TryParse(text.TrimEnd('%'), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var percent)
        && percent <= 100
            ? percent
            : throw new InputException($"report: {MinCoverage.Name} is '{text}'. It must be a percentage from 0 to 100.");
}
