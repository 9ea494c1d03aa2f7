using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using CoSim.Core;
using CoSim.Files;

namespace CoSim.Cli;

/// <summary>Builds and runs one point of <c>--vary</c>. Several threads may each be at a point.</summary>
/// <param name="flags">What the user asked for.</param>
/// <param name="design">The design at each point.</param>
/// <param name="simulatorFor">Each point has its own processes, and so its own simulator.</param>
/// <param name="plusArgs">For each simulation.</param>
/// <param name="variables">Likewise.</param>
internal sealed partial class PointRunner(
    VaryFlags flags, VariedDesign design, Func<ChildProcesses, ISimulator> simulatorFor, string[] plusArgs,
    IReadOnlyDictionary<string, string> variables)
{
    private readonly ConcurrentDictionary<string, bool> told = [];
    private readonly ConcurrentDictionary<string, bool> dropped = [];

    /// <summary>Makes the sweep of one point. Null runs the bench only as it is.</summary>
    public Func<Sweep.Bench, Sweep>? NewSweep { get; init; }

    /// <summary>That of the design before any macro is varied.</summary>
    public required RunOrigin Origin { get; init; }

    /// <summary>The files that the bench wrote, and that nothing kept.</summary>
    public IEnumerable<string> Dropped => dropped.Keys.Order(StringComparer.Ordinal);

    public List<Trial> Run(string[] point, ChildProcesses parent)
    {
        var name = Shmoo.Name(flags.Axes.Select(axis => axis.Name), point);
        var tag = flags.Tag(point);
        using var said = new StringWriter();
        using var processes = parent.Beside(said, flags.TimeLimit);
        var (simulator, here) = (simulatorFor(processes), design.At(point));
        var waves = here.Waves?.Tagged(tag);
        waves?.Clear();
        Sweep.Progress(name);
        using var program = Build(simulator, here, processes, out var refusal);
        here.RefuseEdits(program?.Notes.Read ?? []);
        TellOnce($"{said}");
        if (program is null)
        {
            var line = $"{said}".Split('\n').FirstOrDefault(CompileError().IsMatch) ?? refusal;
            return [new(null, null, SweepRun.Unfinished($"it did not compile: {line}"))];
        }

        TellOnce(string.Concat(program.Notes.Remarks.Select(remark => $"{remark}\n")));
        SweepRun Simulate(string? trial, IEnumerable<string> options)
        {
            using var folder = new RunFolder(keepsLog: flags.KeptIn is not null);
            var (own, recording) = (folder.Confining(variables), waves is null ? null : folder.Recording(waves));
            own[SessionRequest.OverridesVariable] = design.OptionsAt(point);
            own[RunOrigin.Variable] = RunOrigin.Of(Origin.Simulator, here.Sources, design.DefinesAt(point)).Encoded;
            var run = new QuietBench(processes, changed => program.Run(recording, plusArgs, changed))
                .Run(folder, own, options);
            if (recording is not null && File.Exists(recording.Path))
            {
                recording.Verify(mayHaveAborted: run.Report.Result != RunResult.Pass);
                waves!.Take(recording.Path);
            }

            Keep(folder, trial is null ? tag : Path.Combine(tag, trial.Replace(' ', '_')));
            return run;
        }

        return NewSweep?.Invoke(Simulate).EveryTrial() ?? [new(null, null, Simulate(null, []))];
    }

    private static KeptProgram? Build(ISimulator simulator, Design design, ChildProcesses processes, out string? refusal)
    {
        try
        {
            refusal = null;
            return BuildCache.Open().Get(simulator, design, processes);
        }
        catch (InputException failure)
        {
            refusal = failure.Message;
            return null;
        }
    }

    [GeneratedRegex(@"error|fatal|\.vhdl?:\d+:\d+: ", RegexOptions.IgnoreCase)]
    private static partial Regex CompileError();

    private void Keep(RunFolder folder, string place)
    {
        if (flags.KeptIn is { } kept)
        {
            folder.MoveTo(Path.Combine(kept, place));
            return;
        }

        foreach (var file in folder.Written)
        {
            dropped[RunFolder.Relative(file) ?? file] = true;
        }
    }

    /// <summary>Prints a text only the first time, since the builds of most points have the same warnings.</summary>
    private void TellOnce(string text) => Console.Error.Write(told.TryAdd(text, true) ? text : "");
}
