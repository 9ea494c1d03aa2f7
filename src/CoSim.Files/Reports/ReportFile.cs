using CoSim.Core;

namespace CoSim.Files;

/// <summary>Where a report goes. Its extension picks the format.</summary>
internal sealed class ReportFile
{
    public const string Variable = "COSIM_REPORT";

    private readonly Func<RunReport, ReadOnlySpan<byte>> render;

    public ReportFile(string path)
    {
        render = System.IO.Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".json" => JsonReport.Render,
            ".xml" => JUnitReport.Render,
            ".html" or ".htm" => HtmlReport.Render,
            _ => throw new InputException(
                $"cannot tell the format of the report '{path}'. Valid extensions: .json, .xml, .html."),
        };
        Target = AtomicFile.Target(path);
        Path = System.IO.Path.GetFullPath(path);
    }

    /// <summary>The full path, which still has the extension that was given.</summary>
    public string Path { get; }

    /// <summary>The file that is replaced, through any symbolic link.</summary>
    public string Target { get; }

    public void Write(RunReport report) => AtomicFile.Write(Target, render(report));
}
