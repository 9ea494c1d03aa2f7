using System.ComponentModel;
using System.Diagnostics;
using CoSim.Core;

namespace CoSim.Captures;

/// <summary>Reads an FST file as the VCD that GTKWave's <c>fst2vcd</c> makes of it.</summary>
internal sealed class FstConverter : IDisposable
{
    private const string Program = "fst2vcd";

    private static readonly TimeSpan WatchInterval = TimeSpan.FromMilliseconds(250);

    private readonly string name;
    private readonly Func<long> position;
    private readonly Process process;
    private readonly Timer watch;

    /// <summary>
    /// How much processor time the converter may take with no output. A damaged file can make it loop for ever.
    /// </summary>
    private readonly TimeSpan patience;
    private (long Output, TimeSpan Work) lastProgress;
    private volatile bool isStuck;

    /// <summary><paramref name="position"/> tells how much of the <see cref="Output"/> has been read.</summary>
    public FstConverter(string name, string path, Func<long> position)
    {
        (this.name, this.position) = (name, position);
        patience = TimeSpan.FromSeconds(2 + (new FileInfo(path).Length >> 20));
        try
        {
            process = Process.Start(new ProcessStartInfo(Program, ["-f", path])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        }
        catch (Win32Exception)
        {
            throw new InputException($"{name} is an FST file, and reading one needs GTKWave's {Program} on the PATH. "
                + "On Debian or Ubuntu: apt-get install gtkwave");
        }

        process.BeginErrorReadLine();
        watch = new(_ => Watch(), null, WatchInterval, WatchInterval);
    }

    public Stream Output => process.StandardOutput.BaseStream;

    /// <summary>Comes at the end of the output, which is short if the converter gave up.</summary>
    public void CheckExit()
    {
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InputException($"{name}: {Program} cannot read this FST file, and "
                + (isStuck ? $"gave nothing for {patience.TotalSeconds} s. " : $"ended with status {process.ExitCode}. ")
                + "The file may be damaged, or its simulation may not have closed it.");
        }
    }

    public void Dispose()
    {
        watch.Dispose();
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    private void Watch()
    {
        try
        {
            var (output, work) = (position(), process.TotalProcessorTime);
            lastProgress = output == lastProgress.Output ? lastProgress : (output, work);
            if (work - lastProgress.Work > patience)
            {
                isStuck = true;
                process.Kill();
            }
        }
        catch (Exception ended) when (ended is InvalidOperationException or Win32Exception)
        {
            // There is nothing left to watch.
        }
    }
}
