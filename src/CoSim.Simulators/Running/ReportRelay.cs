using CoSim.Core;
using CoSim.Files;

namespace CoSim.Simulators;

/// <summary>
/// Stands between a run and a report that is a FIFO or a device, so that its reader gets exactly one report, however the
/// run ends. Any other report is written directly.
/// </summary>
internal sealed class ReportRelay : IDisposable
{
    private readonly ReportFile? named;
    private readonly ReportFile? report;
    private readonly DirectoryInfo? scratch;

    public ReportRelay(ReportFile? named)
    {
        this.named = named;
        scratch = named is { IsStream: true } ? Directory.CreateTempSubdirectory("cosim-report-") : null;
        report = scratch is null ? named : new(Path.Combine(scratch.FullName, Path.GetFileName(named!.Path)));
        report?.Clear();
    }

    /// <summary>Runs a job with the file that it is to write. Only a verdict waits for the FIFO's reader.</summary>
    public ExitStatus Around(Func<ReportFile?, ExitStatus> job)
    {
        var status = ExitStatus.Error;
        try
        {
            return status = job(report);
        }
        finally
        {
            if (scratch is not null)
            {
                named!.Send(File.ReadAllBytes(report!.Target), status is ExitStatus.Clean or ExitStatus.Failed);
            }
        }
    }

    public void Dispose() => scratch?.Delete(recursive: true);
}
