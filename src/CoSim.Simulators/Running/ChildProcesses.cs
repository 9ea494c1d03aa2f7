using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using CoSim.Core;
using CoSim.Files;

namespace CoSim.Simulators;

/// <summary>
/// Runs compilers and simulators, one at a time. A simulator shares this process's terminal, and an interrupt is
/// passed on to it, so that it can still write its report.
/// </summary>
internal sealed partial class ChildProcesses : IDisposable
{
    private const int SigTerm = 15;
    private const int KilledBySignal = 128;
    private const int SigPipe = 13;

    /// <summary>
    /// How long to wait before passing on an interrupt. A terminal's Ctrl-C reaches the simulator too, and a second signal
    /// could kill vvp as it ends.
    /// </summary>
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(300);

    /// <summary>How long a simulator that ran out of time has to write its report.</summary>
    private static readonly TimeSpan LastWords = TimeSpan.FromSeconds(3);

    private readonly Interruption? interruption;

    public ChildProcesses() => Interrupt = (interruption = new()).Token;

    private ChildProcesses(CancellationToken interrupt) => Interrupt = interrupt;

    public CancellationToken Interrupt { get; }

    /// <summary>Gets what the compilers say, and CoSim's own lines about a build or a simulator.</summary>
    public TextWriter Errors { get; private init; } = Console.Error;

    /// <summary>A simulator that takes longer is stopped.</summary>
    public TimeSpan? TimeLimit { get; private init; }

    /// <summary>The last simulator was stopped at the <see cref="TimeLimit"/>.</summary>
    public bool RanOutOfTime { get; private set; }

    /// <summary>If set, it gets a simulator's lines of output and error, one at a time, and the terminal does not.</summary>
    public Action<string>? Listener { get; set; }

    /// <summary>If set, a simulator reads this file as its standard input, and not the terminal.</summary>
    public string? Input { get; set; }

    /// <summary>All the warnings and errors of the compilers so far.</summary>
    public StringBuilder Diagnostics { get; } = new();

    /// <summary>For another thread, whose processes run beside these. One interrupt stops them all.</summary>
    public ChildProcesses Beside(TextWriter errors, TimeSpan? timeLimit) =>
        new(Interrupt) { Errors = errors, TimeLimit = timeLimit };

    /// <summary>
    /// Runs a compiler, and prints its warnings and errors. If this <paramref name="isRepeat"/>, those that it has given
    /// before are left out. Its other output is shown only if it fails.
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
                Errors.WriteLine(line);
                Diagnostics.AppendLine(line);
            }
        }

        process.WaitForExit();
        Interrupt.ThrowIfCancellationRequested();
        if (process.ExitCode != 0)
        {
            Errors.Write(output.Result);
            throw new InputException($"{Path.GetFileName(tool.Path)} could not compile the design.");
        }
    }

    /// <summary>Runs a tool in silence, and gives all that it printed.</summary>
    public (bool Worked, string Text) Ask(
        Tool tool, IEnumerable<string> arguments, params (string Name, string Value)[] variables)
    {
        var start = Tether.Compiler(tool.Path, arguments);
        Array.ForEach(variables, variable => start.Environment[variable.Name] = variable.Value);
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Start(start);
        using var stop = Interrupt.Register(() => process.Kill(entireProcessTree: true));
        var output = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.ReadToEnd();
        process.WaitForExit();
        Interrupt.ThrowIfCancellationRequested();
        return (process.ExitCode == 0, errors + output.Result);
    }

    /// <summary>Returns the exit status.</summary>
    public int Run(string program, IEnumerable<string> arguments, IReadOnlyDictionary<string, string> variables)
    {
        var start = Tether.Simulator(program, arguments, Input);
        start.RedirectStandardOutput = start.RedirectStandardError = Listener is not null;
        foreach (var (name, value) in variables)
        {
            start.Environment[name] = value;
        }

        using var process = Start(start);
        using var stop = Interrupt.Register(() => _ = process.WaitForExit(Grace) ? 0 : Kill(process.Id, SigTerm));
        if (Listener is { } listener)
        {
            Listen(process, listener);
        }

        RanOutOfTime = TimeLimit is { } limit && !process.WaitForExit(limit);
        if (RanOutOfTime && (Kill(process.Id, SigTerm) != 0 || !process.WaitForExit(LastWords)))
        {
            process.Kill(entireProcessTree: true);
        }

        process.WaitForExit();
        return process.ExitCode;
    }

    /// <summary>Only a verdict from the library in the simulator counts, whatever else the simulator exits with.</summary>
    public ExitStatus Simulate(string program, IEnumerable<string> arguments, IReadOnlyDictionary<string, string> variables)
    {
        var status = Run(program, arguments, variables);
        if (RunCommandLink.Decode(status) is { } verdict)
        {
            return verdict;
        }

        // It may have crashed after it wrote a pass.
        if (variables.TryGetValue(ReportFile.Variable, out var report))
        {
            new ReportFile(report).Clear();
        }

        Interrupt.ThrowIfCancellationRequested();
        (Listener ?? Errors.WriteLine)(LogLines.Message((status - KilledBySignal) switch
        {
            SigPipe => "the simulator stopped, because nothing reads its output.",
            > 0 and < 65 and var signal => $"the simulator was killed by signal {signal}.",
            _ => $"the simulator exited with status {status} before CoSim could give a verdict.",
        }));
        return ExitStatus.Error;
    }

    public void Dispose() => interruption?.Dispose();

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
