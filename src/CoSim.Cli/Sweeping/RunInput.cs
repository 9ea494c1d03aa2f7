using System.IO.Pipes;
using CoSim.Files;

namespace CoSim.Cli;

/// <summary>
/// The standard input of one run among several. If they shared the command's own, only the first would get its stimulus.
/// A file is opened again for each. A pipe or a terminal cannot be, so the run gets a pipe with one byte, which shows
/// whether the bench reads it.
/// </summary>
internal sealed class RunInput : IDisposable
{
    public const string Refusal =
        "the bench reads its standard input, and only a file can be read again for each run. Use < FILE, or < /dev/null.";

    private readonly AnonymousPipeClientStream? probe;

    public RunInput()
    {
        var descriptors = $"/proc/{Environment.ProcessId}/fd";
        Path = $"{descriptors}/0";
        if (!RegularFile.IsAt(Path) && new FileInfo(Path).LinkTarget != "/dev/null")
        {
            using var writer = new AnonymousPipeServerStream(PipeDirection.Out);
            probe = new(PipeDirection.In, writer.ClientSafePipeHandle);
            writer.WriteByte((byte)'\n');
            Path = $"{descriptors}/{probe.SafePipeHandle.DangerousGetHandle()}";
        }
    }

    public string Path { get; }

    /// <summary>Call it once, after the run.</summary>
    public bool WasMissed() => probe?.ReadByte() < 0;

    public void Dispose() => probe?.Dispose();
}
