using CoSim.Core;

namespace CoSim.Simulators;

internal interface ISimulator
{
    /// <summary>
    /// The tool and every argument that shapes the program. Equal recipes and equal files give equal programs.
    /// </summary>
    IEnumerable<string> Recipe(Design design);

    /// <summary>
    /// Compiles the design to <paramref name="program"/>. Working files go in <paramref name="folder"/>, which holds the
    /// <see cref="FallbackModules"/>, and may hold what an earlier build of the same recipe left behind.
    /// </summary>
    BuildNotes Build(Design design, string folder, string program);

    /// <summary>Whether its build is only a list of the sources, which each run compiles anew.</summary>
    bool CompilesAtEachRun => false;

    /// <summary>The names that <c>-D</c> can set. Null where it defines macros, which can have any name.</summary>
    IReadOnlySet<string>? Settable(Design design) => null;

    ExitStatus Run(
        string program, WaveFile? waves, IEnumerable<string> plusArgs, IReadOnlyDictionary<string, string> variables);
}
