using CoSim.Core;
using CoSim.Files;

namespace CoSim.Cli;

/// <summary>Where to record waveforms. The extension picks the format.</summary>
internal sealed class WaveFile(string path)
{
    public bool IsFst { get; } = System.IO.Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".vcd" => false,
        ".fst" => true,
        _ => throw new InputException($"cannot tell the format of the waves '{path}'. Valid extensions: .vcd, .fst."),
    };

    public string Path { get; } = AtomicFile.Target(path);

    /// <summary>The plusarg that tells the glue where to write.</summary>
    public static string PlusArg(string path) => $"+cosim_waves={path}";
}
