using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace CoSim.Testing;

internal enum Signal
{
    Interrupt = 2,
    Kill = 9,
    Terminate = 15,
    Continue = 18,
    Stop = 19,
}

/// <summary>A process that a test started. Every wait has a timeout, and nothing outlives the test.</summary>
internal sealed class Job : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(8);

    private readonly Process process;
    private readonly StringBuilder output = new();
    private readonly StringBuilder errors = new();

    /// <summary>
    /// Starts <paramref name="command"/>, with <paramref name="variables"/> as NAME=VALUE and no other CoSim settings.
    /// </summary>
    public Job(IEnumerable<string> command, string? folder = null, params IEnumerable<string> variables)
    {
        // Verilator compiles its whole run-time library for each build, unless ccache has it.
        var cache = Repository.File("build/test-cache");
        string[] caches = [$"XDG_CACHE_HOME={cache}", "OBJCACHE=ccache", $"CCACHE_DIR={cache}/ccache"];

        // A test runner that was started in the background would pass on its deafness to Ctrl-C.
        var start = new ProcessStartInfo("env", ["--default-signal=INT", .. caches, .. variables, .. command])
        {
            WorkingDirectory = folder ?? Repository.Benches,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        var inherited = start.Environment.Keys.Where(name => name.StartsWith("COSIM_", StringComparison.Ordinal)).ToList();
        foreach (var name in inherited)
        {
            start.Environment.Remove(name);
        }

        process = Process.Start(start);
        process.StandardInput.Close();
        process.OutputDataReceived += (_, line) => Collect(output, line.Data);
        process.ErrorDataReceived += (_, line) => Collect(errors, line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public int Id => process.Id;

    public string Output => Read(output);

    public static Outcome Run(IEnumerable<string> command, string? folder = null, params IEnumerable<string> variables)
    {
        using var job = new Job(command, folder, variables);
        return job.Wait();
    }

    public static void Send(int process, Signal signal) => Assert.That(Kill(process, (int)signal), Is.Zero);

    public void Send(Signal signal) => Send(Id, signal);

    public static IEnumerable<int> Children(int parent)
    {
        var names = Directory.GetDirectories("/proc").Select(Path.GetFileName);
        return names.Where(name => name.All(char.IsAsciiDigit)).Select(int.Parse).Where(id => ParentOf(id) == parent);
    }

    /// <summary>The one process that this one has started, such as the simulator of <c>cosim run</c>.</summary>
    public int Child() => Children(Id).Single();

    public void WaitFor(string text)
    {
        for (var clock = Stopwatch.StartNew(); !Output.Contains(text, StringComparison.Ordinal); Thread.Sleep(10))
        {
            if (process.HasExited || clock.Elapsed > Patience)
            {
                Assert.That(Wait(TimeSpan.Zero).Output, Does.Contain(text), Read(errors));
            }
        }
    }

    public Outcome Wait() => Wait(Patience);

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.Dispose();
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Kill(int process, int signal);

    private static int ParentOf(int id)
    {
        try
        {
            return int.Parse(File.ReadAllText($"/proc/{id}/stat").Split(')')[^1].Split(' ')[2]);
        }
        catch (IOException)
        {
            return 0;
        }
    }

    private static void Collect(StringBuilder text, string? line)
    {
        lock (text)
        {
            text.Append(line).Append(line is null ? "" : "\n");
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }

    private Outcome Wait(TimeSpan patience)
    {
        Assert.That(process.WaitForExit(patience), $"It is still running.\n{Output}{Read(errors)}");
        process.WaitForExit();
        return new(process.ExitCode, Output, Read(errors));
    }
}
