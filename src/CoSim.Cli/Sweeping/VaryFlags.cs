using System.CommandLine;
using System.Globalization;
using CoSim.Core;
using CoSim.Files;

namespace CoSim.Cli;

/// <summary>What <c>--vary</c> and the flags that go with it ask of <c>cosim run</c>.</summary>
/// <param name="Axes">At least one.</param>
/// <param name="Jobs">How many runs go side by side.</param>
/// <param name="KeptIn">The folder that gets each run's files.</param>
/// <param name="TimeLimit">For one simulation.</param>
internal sealed record VaryFlags(Axis[] Axes, int Jobs, string? KeptIn, TimeSpan? TimeLimit)
{
    private const int MaxJobs = 256, MaxSeconds = 86400;

    public static Option<string[]> Vary { get; } = new("--vary")
    {
        HelpName = "NAME=VALUES",
        Description = "Run once for each value of a macro, as in 20,15,10 or FROM:TO:STEP, and print which pass. "
            + "Repeat it for a grid.",
        Arity = ArgumentArity.OneOrMore,
    };

    public static Option<string> JobsFlag { get; } = new("--jobs")
    {
        HelpName = "N",
        Description = "With --vary, how many runs go side by side. The default is one for each processor.",
    };

    public static Option<string> KeepFlag { get; } = new("--keep")
    {
        HelpName = "DIR",
        Description = "With --vary, keep each run's output, report and files in a folder under this one.",
    };

    public static Option<string> TimeLimitFlag { get; } = new("--time-limit")
    {
        HelpName = "SECONDS",
        Description = "With --vary, stop and fail a run that takes longer.",
    };

    /// <summary>Null without <c>--vary</c>.</summary>
    public static VaryFlags? Read(ParseResult parsed)
    {
        if (parsed.GetValue(Vary) is not [_, ..] texts)
        {
            return Array.Find([JobsFlag, KeepFlag, TimeLimitFlag], flag => parsed.GetValue(flag) is not null) is { } alone
                ? throw new InputException($"run: {alone.Name} is for the runs of --vary, so it needs --vary too.")
                : null;
        }

        var kept = parsed.GetValue(KeepFlag) is { } folder ? UserPath.Followed(folder) : null;
        return kept == "" || File.Exists(kept)
            ? throw new InputException($"run: {KeepFlag.Name} needs a folder, and '{kept}' is none.")
            : new(
                Axis.Parse(texts), Count(parsed, JobsFlag, MaxJobs) ?? Environment.ProcessorCount, kept,
                Count(parsed, TimeLimitFlag, MaxSeconds) is { } seconds ? TimeSpan.FromSeconds(seconds) : null);
    }

    /// <summary>What the files of one point have in their names, such as <c>PERIOD=10</c>.</summary>
    public string Tag(string[] point) =>
        string.Join(',', Axes.Zip(point, (axis, value) => $"{axis.Name}={Uri.EscapeDataString(value)}"));

    /// <summary>Removes what an earlier command left for these points, since this one may stop before some.</summary>
    public void ClearEarlierRuns(WaveFile? waves)
    {
        foreach (var tag in Axis.Points(Axes).Select(Tag))
        {
            if (waves?.Tagged(tag) is { } earlier && File.Exists(earlier.Path))
            {
                earlier.Clear();
            }

            if (KeptIn is not null)
            {
                RunFolder.Clear(Path.Combine(KeptIn, tag));
            }
        }
    }

    private static int? Count(ParseResult parsed, Option<string> flag, int most) =>
        parsed.GetValue(flag) is not { } text ? null
        : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count) && count >= 1 && count <= most
            ? count
            : throw new InputException($"run: {flag.Name} is '{text}'. It must be a whole number from 1 to {most}.");
}
