using CoSim.Core;

namespace CoSim.Files;

/// <summary>Where a report goes. Its extension picks the format.</summary>
internal sealed class ReportFile
{
    public const string Variable = "COSIM_REPORT";

    public ReportFile(string path)
    {
        if (!path.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"cannot tell the format of the report '{path}'. Valid extensions: .json.");
        }

        Path = AtomicFile.Target(path);
    }

    public string Path { get; }

    public void Write(RunReport report) => AtomicFile.Write(Path, JsonReport.Render(report));
}
