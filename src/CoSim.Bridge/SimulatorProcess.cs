using System.Runtime.InteropServices;
using CoSim.Core;
using CoSim.Files;

namespace CoSim.Bridge;

/// <summary>What is true of the simulator's whole process, and not of one simulation in it.</summary>
internal static partial class SimulatorProcess
{
    private static readonly string[] KnownVpiModules =
        ["cosim", "system", "v2005_math", "v2009", "va_math", "vhdl_sys", "vhdl_textio"];

    private static string? underRun;
    private static bool isLoaded;

    public static bool IsUnderRun => underRun is not null;

    public static bool IsStrict => underRun == RunCommandLink.Strict;

    public static RunOrigin? Origin { get; private set; }

    /// <summary>What the compiler left out of the design, as far as <c>cosim run</c> has seen.</summary>
    public static string[] Omissions =>
        IsUnderRun && Environment.GetEnvironmentVariable(RunCommandLink.OmissionsVariable) is { } lines
            ? lines.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            : [];

    /// <summary>Another VPI module, such as cocotb's, can end a run well without <c>$finish</c>.</summary>
    public static bool HasOtherVpiModules =>
        Libraries.Any(file =>
            Path.GetExtension(file) is ".vpi" or ".vpl"
            && !KnownVpiModules.Contains(Path.GetFileNameWithoutExtension(file)));

    /// <summary>cocotb ends the simulator in the same way whether its tests passed or failed.</summary>
    public static bool HasCocotb => Libraries.Any(file => file.StartsWith("libcocotbvpi", StringComparison.Ordinal));

    private static IEnumerable<string> Libraries => File.ReadLines("/proc/self/maps").Select(line => Path.GetFileName(line));

    /// <summary>.NET may read from a copy of the environment, which misses a harness's later <c>setenv</c>.</summary>
    public static string? Variable(string name) => Marshal.PtrToStringUTF8(Get(name));

    public static void Load()
    {
        isLoaded = true;
        underRun = Environment.GetEnvironmentVariable(RunCommandLink.Variable);
        Origin = IsUnderRun ? RunOrigin.Decode(Environment.GetEnvironmentVariable(RunOrigin.Variable)) : null;

        // Unset it, so that a simulator which the bench starts with $system does not take itself for the one that `cosim
        // run` started.
        _ = Unset(RunCommandLink.Variable);
        ProcessReport.ClearStale(Variable);
    }

    /// <summary>
    /// Ends the process if its glue is from CoSim 0.2.0 or before. A Verilator binary holds a copy of the glue, and that of
    /// those releases never calls <see cref="Load"/> and passes other arguments than this library expects.
    /// </summary>
    public static void RefuseEarlierGlue(Action<string, bool> print)
    {
        if (!isLoaded)
        {
            Load();
            print("cosim: this Verilator binary was built with an earlier CoSim. Delete its obj_dir and build again.", true);
            Exit((int)ExitStatus.Error);
        }
    }

    /// <summary>In a user's own flow, a failure keeps the status that the simulator or the harness gave it.</summary>
    public static int Status(ExitStatus verdict, int own) =>
        IsUnderRun ? RunCommandLink.Encode(verdict)
        : verdict > ExitStatus.Failed || (byte)own == 0 ? (int)verdict
        : own;

    [LibraryImport("libc", EntryPoint = "getenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint Get(string name);

    [LibraryImport("libc", EntryPoint = "unsetenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Unset(string name);

    [LibraryImport("libc", EntryPoint = "_exit")]
    private static partial void Exit(int status);
}
