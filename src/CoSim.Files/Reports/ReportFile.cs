using System.Collections.Concurrent;
using CoSim.Core;

namespace CoSim.Files;

/// <summary>Where a report goes. Its extension picks the format.</summary>
internal sealed class ReportFile
{
    public const string Variable = "COSIM_REPORT";

    private static readonly RunReport Unfinished = new(RunResult.Incomplete, Time.Zero, 0, []);

    /// <summary>The streams that have had a report from this process.</summary>
    private static readonly ConcurrentDictionary<string, bool> Sent = [];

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
        Name = path;
        Target = AtomicFile.Target(path);
        Path = UserPath.Full(path);
    }

    /// <summary>As the user gave it.</summary>
    public string Name { get; }

    /// <summary>The full path, which still has the extension that was given.</summary>
    public string Path { get; }

    /// <summary>The file that is replaced, through any symbolic link.</summary>
    public string Target { get; }

    /// <summary>A FIFO or a device. It holds no earlier report, and its reader expects exactly one.</summary>
    public bool IsStream => SpecialFile.IsAt(Target);

    /// <summary>
    /// Makes the file say <c>incomplete</c>, so that an earlier verdict cannot pass for that of a run that is refused or
    /// killed. If this throws, the earlier verdict is gone all the same.
    /// </summary>
    public void Clear()
    {
        if (!IsStream)
        {
            Write(Unfinished);
        }
    }

    /// <summary>A reader that waits at a FIFO would wait for ever if a failed command sent it nothing.</summary>
    public void Abandon()
    {
        if (IsStream && !Sent.ContainsKey(Target))
        {
            Send(render(Unfinished), waitsForReader: false);
        }
    }

    /// <summary>Writes to a stream. A FIFO with no reader is waited for, or gets nothing.</summary>
    public void Send(ReadOnlySpan<byte> contents, bool waitsForReader)
    {
        Sent[Target] = true;
        using var opened = waitsForReader ? null : SpecialFile.OpenIfRead(Target);
        if (opened is not { IsInvalid: true })
        {
            AtomicFile.Write(Target, contents);
        }
    }

    public void Write(RunReport report)
    {
        if (IsStream)
        {
            Send(render(report), waitsForReader: true);
            return;
        }

        try
        {
            AtomicFile.Write(Target, render(report));
        }
        catch (InputException) when (File.Exists(Target))
        {
            // Deleting the file is the last resort, since `cosim report *.json` would then not notice that the run is
            // missing.
            _ = Succeeds(() => File.WriteAllBytes(Target, render(Unfinished)))
                || Succeeds(() => File.WriteAllBytes(Target, []))
                || Succeeds(() => File.Delete(Target));
            throw;
        }
    }

    private static bool Succeeds(Action attempt)
    {
        try
        {
            attempt();
            return true;
        }
        catch (Exception failure) when (FileFailure.Is(failure))
        {
            return false;
        }
    }
}
