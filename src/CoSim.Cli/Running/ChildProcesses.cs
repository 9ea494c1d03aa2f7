using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using CoSim.Core;
using CoSim.Files;

namespace CoSim.Cli;

/// <summary>
/// Runs compilers and simulators, one at a time. A simulator shares this process's terminal, and an interrupt is
/// passed on to it, so that it can still write its report.
/// </summary>
internal sealed partial class ChildProcesses : IDisposable
{
    private const int SigTerm = 15;
    private const int KilledBySignal = 128;
    private const int SigAbrt = 6;

    private readonly Interruption interruption = new();

    public CancellationToken Interrupt => interruption.Token;

    /// <summary>If set, it gets a simulator's lines of output and error, one at a time, and the terminal does not.</summary>
    public Action<string>? Listener { get; set; }

    /// <summary>All the warnings and errors of the compilers so far.</summary>
    public StringBuilder Diagnostics { get; } = new();

    /// <summary>
    /// Runs a compiler. Its warnings and errors pass through, but for those that it has given before if this
    /// <paramref name="isRepeat"/>. Its chatter is shown only if it fails.
    /// </summary>
    public void Compile(Tool tool, IEnumerable<string> arguments, bool isRepeat = false)
    {
        var start = Tether.Compiler(tool.Path, arguments);
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Start(start);
        using var stop = Interrupt.Register(() => process.Kill(entireProcessTree: true));
        var output = process.StandardOutput.ReadToEndAsync();
        HashSet<string> given = isRepeat ? [.. Diagnostics.ToString().Split('\n')] : [];
        while (process.StandardError.ReadLine() is { } line)
        {
            if (!given.Contains(line))
            {
                Console.Error.WriteLine(line);
                Diagnostics.AppendLine(line);
            }
        }

        process.WaitForExit();
        Interrupt.ThrowIfCancellationRequested();
        if (process.ExitCode != 0)
        {
            Console.Error.Write(output.Result);
            throw new InputException($"{Path.GetFileName(tool.Path)} could not compile the design.");
        }
    }

    public ExitStatus Simulate(string program, IEnumerable<string> arguments, IReadOnlyDictionary<string, string> variables)
    {
        var start = Tether.Simulator(program, arguments);
        start.RedirectStandardOutput = start.RedirectStandardError = Listener is not null;
        foreach (var (name, value) in variables)
        {
            start.Environment[name] = value;
        }

        using var process = Start(start);
        using var stop = Interrupt.Register(() => _ = Kill(process.Id, SigTerm));
        if (Listener is { } listener)
        {
            Listen(process, listener);
        }

        process.WaitForExit();
        switch (process.ExitCode)
        {
            case var _ when Interrupt.IsCancellationRequested:
                return ExitStatus.Interrupted;
            case var code when Enum.IsDefined((ExitStatus)code):
                return (ExitStatus)code;
            case > KilledBySignal and < KilledBySignal + 65 and not KilledBySignal + SigAbrt:
                var signal = process.ExitCode - KilledBySignal;
                Console.Error.WriteLine(LogLines.Message($"the simulator was killed by signal {signal}."));
                return ExitStatus.Error;
            default:
                // Verilator 5.006 aborts on $fatal, $error and $stop.
                return ExitStatus.Failed;
        }
    }

    public void Dispose() => interruption.Dispose();

    [LibraryImport("libc", EntryPoint = "kill")]
    private static partial int Kill(int process, int signal);

    private static void Listen(Process process, Action<string> listener)
    {
        var turn = new Lock();
        void Hear(object sender, DataReceivedEventArgs line)
        {
            if (line.Data is { } text)
            {
                lock (turn)
                {
                    listener(text);
                }
            }
        }

        process.OutputDataReceived += Hear;
        process.ErrorDataReceived += Hear;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    private Process Start(ProcessStartInfo start)
    {
        Interrupt.ThrowIfCancellationRequested();
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception failure)
        {
            throw Tether.CannotStart(start.FileName, failure.NativeErrorCode);
        }
    }
}
