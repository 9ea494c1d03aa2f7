using System.Diagnostics;
using System.Runtime.InteropServices;
using CoSim.Core;

namespace CoSim.Simulators;

/// <summary>
/// Makes a child die with this process, however that is killed. An orphan would run on, and could write its report over
/// that of a later run. Linux ties the child to the thread that starts it, so that thread must wait for it.
/// </summary>
internal static partial class Tether
{
    /// <summary>
    /// From util-linux. It replaces itself with the program, so the program keeps its process id and the terminal.
    /// </summary>
    private const string SetPriv = "/usr/bin/setpriv";

    /// <summary>From coreutils. With no time limit, it only passes a signal on to the program and its children.</summary>
    private const string Timeout = "/usr/bin/timeout";

    /// <summary>.NET can give a child only a pipe to read, so a shell opens <paramref name="input"/>.</summary>
    public static ProcessStartInfo Simulator(string program, IEnumerable<string> arguments, string? input) => Start(
        ["--pdeathsig", "KILL", "--"], input is null ? [] : ["/bin/sh", "-c", "exec \"$@\" <\"$0\"", input], program,
        arguments);

    public static ProcessStartInfo Compiler(string program, IEnumerable<string> arguments) =>
        Start(["--pdeathsig", "TERM", "--", Timeout, "0"], [], program, arguments);

    public static InputException CannotStart(string program, int error) =>
        new($"cannot start {program}: {Marshal.GetPInvokeErrorMessage(error)}.");

    private static ProcessStartInfo Start(string[] tether, string[] shell, string program, IEnumerable<string> arguments)
    {
        const int Execute = 1;
        string[] words = [.. shell, program, .. arguments];
        return Access(program, Execute) != 0 ? throw CannotStart(program, Marshal.GetLastPInvokeError())
            : File.Exists(SetPriv) ? new(SetPriv, [.. tether, .. words])
            : new(words[0], words[1..]);
    }

    [LibraryImport("libc", EntryPoint = "access", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    private static partial int Access(string path, int mode);
}
