using CoSim.Files;

namespace CoSim.Cli;

/// <summary>
/// Stands between a run and a report that is a FIFO or a device, so that its reader gets exactly one report, however the
/// run ends. Any other report is written directly.
/// </summary>
internal sealed class ReportRelay : IDisposable
{
    private readonly ReportFile? named;
    private readonly DirectoryInfo? scratch;

    public ReportRelay(ReportFile? named)
    {
        this.named = named;
        scratch = named is { IsStream: true } ? Directory.CreateTempSubdirectory("cosim-report-") : null;
        Report = scratch is null ? named : new(Path.Combine(scratch.FullName, Path.GetFileName(named!.Path)));
        Report?.Clear();
    }

    /// <summary>The file for the run to write.</summary>
    public ReportFile? Report { get; }

    /// <summary>See <see cref="ReportFile.Send"/>.</summary>
    public void Deliver(bool waitsForReader)
    {
        if (scratch is not null)
        {
            named!.Send(File.ReadAllBytes(Report!.Target), waitsForReader);
        }
    }

    public void Dispose() => scratch?.Delete(recursive: true);
}
