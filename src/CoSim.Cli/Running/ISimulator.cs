using CoSim.Core;

namespace CoSim.Cli;

internal interface ISimulator
{
    /// <summary>The tool and every argument that shapes the program. Equal recipes and equal files give equal programs.</summary>
    IEnumerable<string> Recipe(Design design);

    /// <summary>Compiles in <paramref name="folder"/>, which is kept for the next build, and returns the files that it read.</summary>
    IEnumerable<string> Build(Design design, string folder, string program);

    ExitStatus Run(string program, WaveFile? waves, IEnumerable<string> plusArgs, IReadOnlyDictionary<string, string> variables);
}
