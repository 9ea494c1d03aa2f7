using System.Text.RegularExpressions;
using CoSim.Core;
using CoSim.Files;

namespace CoSim.Cli;

/// <summary>A design and its options at each point of <c>--vary</c>. A point has one value for each axis.</summary>
internal sealed partial class VariedDesign
{
    /// <summary>
    /// The start of a probe: a macro that nobody defines. A varied macro is first defined as its probe, so that the
    /// compiler's complaint shows whether any source uses it.
    /// </summary>
    private const string Probe = "cosim_probe_";

    private readonly Design design;
    private readonly Axis[] axes;
    private readonly string options;

    /// <summary>
    /// The macros that no source uses. They stay defined as their probes, so that all their values share one build.
    /// </summary>
    private readonly HashSet<Axis> notInSources;

    /// <summary>The generics of a VHDL design's top, which need no probe. Null for Verilog.</summary>
    private readonly IReadOnlySet<string>? generics;

    /// <summary>Refuses a macro that would change nothing, since each of its values would seem to pass.</summary>
    public VariedDesign(
        Design design, Axis[] axes, string options, Func<ChildProcesses, ISimulator> simulatorFor, ChildProcesses processes)
    {
        (this.design, this.axes, this.options, notInSources) = (design, axes, options, [.. axes]);
        string[] files = [.. design.Sources, .. design.LibraryFiles, .. design.CompilerArguments.Files];
        if (Array.Find(files, SpecialFile.IsAt) is { } pipe)
        {
            throw new InputException($"run: --vary compiles many times, so '{pipe}' must be a regular file.");
        }

        generics = simulatorFor(processes).Settable(design);
        notInSources.RemoveWhere(axis => generics?.Contains(axis.Name) == true);
        while (generics is null && notInSources.Count > 0 && FindUses(simulatorFor, processes) is [_, ..] used)
        {
            notInSources.ExceptWith(used);
        }

        // The option clock= only labels the figures.
        var acting = OptionEntry.Parse(options, SessionRequest.OverridesVariable)
            .Where(entry => !entry.Is(CommonOptions.Clock.Name)).Select(entry => entry.Value).ToList();
        if (notInSources.FirstOrDefault(axis => !acting.Any(value => value.Contains(axis.Placeholder))) is { } idle)
        {
            throw new InputException(generics is not null
                ? $"run: the top entity has no generic {idle.Name} for --vary to set, so every run would be the same."
                : $"run: no source uses the value that --vary gives `{idle.Name}, so every run would be the same. "
                    + $"If a source defines it too, put `ifndef {idle.Name} and `endif around that.");
        }
    }

    public Design At(string[] point) => design.Defining(
        from one in axes.Zip(point, (axis, value) => (axis.Name, IsIdle: notInSources.Contains(axis), Value: value))
        where generics is null || !one.IsIdle
        select (one.Name, one.IsIdle ? $"`{Probe}{one.Name}" : one.Value));

    /// <summary>For a report, with no probe.</summary>
    public List<string> DefinesAt(string[] point) => design.Defining(axes.Select(axis => axis.Name).Zip(point)).Defines;

    public string OptionsAt(string[] point) =>
        axes.Zip(point).Aggregate(options, (text, one) => text.Replace(one.First.Placeholder, one.Second));

    /// <summary>How Icarus and Verilator each say that a probe is not defined.</summary>
    [GeneratedRegex($@"macro {Probe}(?<name>[\w$]+) undefined|not defined: '`{Probe}(?<name>[\w$]+)")]
    private static partial Regex UndefinedProbe();

    /// <summary>A compiler that meets one probe may stop before the next, so this finds only some at a time.</summary>
    private List<Axis> FindUses(Func<ChildProcesses, ISimulator> simulatorFor, ChildProcesses parent)
    {
        using var said = new StringWriter();
        List<Axis> Named() =>
        [
            .. notInSources.IntersectBy(
                UndefinedProbe().Matches($"{said}").Select(match => match.Groups["name"].Value), axis => axis.Name),
        ];
        using var processes = parent.Beside(said, timeLimit: null);
        try
        {
            var probed = At([.. axes.Select(axis => axis.Values[0])]);
            BuildCache.Open().Get(simulatorFor(processes), probed, processes).Dispose();
        }
        catch (InputException)
        {
            if (Named() is [])
            {
                Console.Error.Write(said);
                throw;
            }
        }

        return Named();
    }
}
