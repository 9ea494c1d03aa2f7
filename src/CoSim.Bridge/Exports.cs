using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;
using CoSim.Core;

namespace CoSim.Bridge;

/// <summary>
/// The C ABI of <c>hdl/glue/cosim_bridge.h</c>. No exception leaves it: each one ends the simulation with a message.
/// </summary>
internal static unsafe class Exports
{
    private const int Stop = -1;

    [UnmanagedCallersOnly(EntryPoint = "cosim_bridge_load")]
    public static int Load()
    {
        SimulatorProcess.Load();
        return SimulatorProcess.IsUnderRun ? 1 : 0;
    }

    [UnmanagedCallersOnly(EntryPoint = "cosim_bridge_open")]
    public static nint Open(int hasStrengths, delegate* unmanaged<byte*, int, void> print)
    {
        void Print(string line, bool isError)
        {
            fixed (byte* text = Encoding.UTF8.GetBytes(line + '\0'))
            {
                print(text, isError ? 1 : 0);
            }
        }

        SimulatorProcess.RefuseEarlierGlue(Print);
        var simulation = new Simulation(hasStrengths != 0, SimulatorProcess.Variable, Print);
        return GCHandle<Simulation>.ToIntPtr(new(simulation));
    }

    [UnmanagedCallersOnly(EntryPoint = "cosim_bridge_add")]
    public static int Add(nint handle, nint version, nint name, nint part, GradeParameter* grade, nint options, int wires)
    {
        var instance = new InstanceRequest(Text(name), Text(part), grade->Read(), Text(options));
        return Get(handle).Add(new(instance, Text(version), wires));
    }

    [UnmanagedCallersOnly(EntryPoint = "cosim_bridge_start")]
    public static int Start(nint handle) => Guard(handle, simulation => simulation.Start());

    [UnmanagedCallersOnly(EntryPoint = "cosim_bridge_queue")]
    public static nint Queue(nint handle) => Get(handle).Queue.Address;

    [UnmanagedCallersOnly(EntryPoint = "cosim_bridge_sample")]
    public static long Sample(nint handle, int module, long now, Pins* nets)
    {
        var simulation = Get(handle);
        try
        {
            var alarm = simulation.Sample(module, new(now), *nets);
            return simulation.IsOver ? Stop : alarm.Ps;
        }
        catch (Exception cause)
        {
            return Fail(simulation, cause);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "cosim_bridge_wake")]
    public static long Wake(nint handle, int module, long now, Outputs* outputs)
    {
        var simulation = Get(handle);
        try
        {
            var alarm = simulation.Wake(module, new(now), ref *outputs);
            return simulation.IsOver ? Stop : alarm.Ps;
        }
        catch (Exception cause)
        {
            return Fail(simulation, cause);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "cosim_bridge_markers")]
    public static int PlayMarkers(nint handle, int module, long now, MarkerSignals* signals)
    {
        var isOn = false;
        Guard(handle, simulation => isOn = simulation.PlayMarkers(module, new(now), ref *signals));
        return isOn ? 1 : 0;
    }

    [UnmanagedCallersOnly(EntryPoint = "cosim_bridge_find")]
    public static int Find(nint handle, nint name)
    {
        var module = Stop;
        return Guard(handle, simulation => module = simulation.Find(Text(name))) == Stop ? Stop : module;
    }

    [UnmanagedCallersOnly(EntryPoint = "cosim_bridge_task")]
    public static int RunTask(nint handle, int module, long now, int task, Word* address, Word* data) =>
        Guard(handle, simulation => *data = simulation.RunTask(module, new(now), (BackdoorTask)task, *address, *data));

    [UnmanagedCallersOnly(EntryPoint = "cosim_bridge_file_task")]
    public static int RunFileTask(nint handle, int module, long now, int task, byte* path) => Guard(handle, simulation =>
        simulation.RunFileTask(
            module, new(now), (BackdoorTask)task, FileName.Of(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(path))));

    /// <summary>A bench calls it for each word, so it allocates nothing.</summary>
    [UnmanagedCallersOnly(EntryPoint = "cosim_bridge_pin_task")]
    public static long RunPinTask(nint handle, int module, long now, int task, byte* pin, Word* mask)
    {
        var simulation = Get(handle);
        try
        {
            Span<char> name = stackalloc char[2 * VerilogName.MaxLength];
            Utf8.ToUtf16(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(pin), name, out _, out var length);
            var yielded = simulation.RunPinTask(module, new(now), (BackdoorTask)task, name[..length], *mask);
            return simulation.IsOver ? Stop : (long)yielded;
        }
        catch (Exception cause)
        {
            return Fail(simulation, cause);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "cosim_bridge_tell")]
    public static void Tell(nint handle, News news, nint text) =>
        Guard(handle, simulation => SimulatorNews.Tell(simulation, news, Text(text)));

    [UnmanagedCallersOnly(EntryPoint = "cosim_bridge_end")]
    public static void End(nint handle, long now, int interrupted) =>
        Guard(handle, simulation => simulation.End(new(now), interrupted != 0));

    [UnmanagedCallersOnly(EntryPoint = "cosim_bridge_save")]
    public static void Save(nint handle) => Guard(handle, simulation => simulation.Save());

    [UnmanagedCallersOnly(EntryPoint = "cosim_bridge_close")]
    public static int Close(nint handle, int benchFailed)
    {
        var status = ExitStatus.Error;
        Guard(handle, simulation => status = simulation.Close(benchFailed != 0));
        GCHandle<Simulation>.FromIntPtr(handle).Dispose();
        return (int)status;
    }

    [UnmanagedCallersOnly(EntryPoint = "cosim_bridge_exit_status")]
    public static int StatusToExitWith(ExitStatus verdict, int own) => SimulatorProcess.Status(verdict, own);

    private static int Guard(nint handle, Action<Simulation> action)
    {
        var simulation = Get(handle);
        try
        {
            action(simulation);
            return simulation.IsOver ? Stop : 0;
        }
        catch (Exception cause)
        {
            return Fail(simulation, cause);
        }
    }

    private static int Fail(Simulation simulation, Exception cause)
    {
        simulation.Fail(cause);
        return Stop;
    }

    private static Simulation Get(nint handle) => GCHandle<Simulation>.FromIntPtr(handle).Target;

    private static string Text(nint utf8) => Marshal.PtrToStringUTF8(utf8) ?? "";
}
