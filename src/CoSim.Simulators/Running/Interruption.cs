using System.Runtime.InteropServices;

namespace CoSim.Simulators;

/// <summary>Turns Ctrl-C, SIGTERM and SIGHUP into a cancellation, so that a command can still write its report.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource interrupt = new();
    private readonly PosixSignalRegistration[] signals;

    public Interruption()
    {
        void Cancel(PosixSignalContext context)
        {
            context.Cancel = true;
            interrupt.Cancel();
        }

        PosixSignal[] endings = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP];
        signals = [.. endings.Select(signal => PosixSignalRegistration.Create(signal, Cancel))];
    }

    public CancellationToken Token => interrupt.Token;

    public void Dispose()
    {
        Array.ForEach(signals, signal => signal.Dispose());
        interrupt.Dispose();
    }
}
