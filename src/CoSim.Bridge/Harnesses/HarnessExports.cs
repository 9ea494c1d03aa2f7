using System.Runtime.InteropServices;
using CoSim.Core;

namespace CoSim.Bridge;

/// <summary>
/// The public C ABI of <c>hdl/include/cosim.h</c>. No exception leaves it. The calls of every clock cycle pass their
/// arguments to static lambdas, so that they allocate nothing.
/// </summary>
internal static unsafe class HarnessExports
{
    private const int ApiVersion = 2;
    private const int SlowestGrade = int.MinValue;

    private static readonly nint NoSimulation = Marshal.StringToCoTaskMemUTF8("cosim: the simulation is NULL.");

    [UnmanagedCallersOnly(EntryPoint = "cosim_open")]
    public static CallStatus Open(int version, nint* simulation)
    {
        if (simulation is null)
        {
            return CallStatus.BadInput;
        }

        *simulation = GCHandle<HarnessHandle>.ToIntPtr(new(new()));
        return Prepare(*simulation, (_, _) =>
        {
            ProcessReport.ClearStale(SimulatorProcess.Variable);
            if (version is < 1 or > ApiVersion)
            {
                throw new InputException(
                    $"the harness was compiled for API version {version}, but the library, CoSim {Product.Version}, "
                    + $"has version {ApiVersion}. Compile and link with the arguments of one `cosim config`.");
            }
        });
    }

    [UnmanagedCallersOnly(EntryPoint = "cosim_error")]
    public static nint Error(nint handle) => Find(handle)?.LendError() ?? NoSimulation;

    [UnmanagedCallersOnly(EntryPoint = "cosim_add_chip")]
    public static CallStatus AddChip(nint handle, nint name, nint part, int grade, nint options, nint chip) =>
        AddChip(handle, name, part, Grade.Of(null, grade == SlowestGrade ? null : grade), options, chip);

    [UnmanagedCallersOnly(EntryPoint = "cosim_add_chip_by_grade_name")]
    public static CallStatus AddChipByGradeName(nint handle, nint name, nint part, nint grade, nint options, nint chip) =>
        AddChip(handle, name, part, Grade.Of(Marshal.PtrToStringUTF8(grade)), options, chip);

    [UnmanagedCallersOnly(EntryPoint = "cosim_find_pin")]
    public static CallStatus FindPin(nint handle, Member chip, nint name, int width, nint pin) => Prepare(
        handle,
        (board, owner) => Result<Member>(pin) = owner.MemberOf(board.FindPin(owner.NumberOf(chip), Text(name), width)));

    [UnmanagedCallersOnly(EntryPoint = "cosim_advance_to")]
    public static CallStatus AdvanceTo(nint handle, long time) =>
        Run(handle, default, time, static (board, call) => board.AdvanceTo(new(call.Argument)));

    [UnmanagedCallersOnly(EntryPoint = "cosim_set")]
    public static CallStatus Set(nint handle, Member pin, PinLevel level) =>
        Run(handle, pin, level, static (board, call) => board.Set(call.Number, call.Argument));

    [UnmanagedCallersOnly(EntryPoint = "cosim_get")]
    public static CallStatus Get(nint handle, Member pin, nint level) =>
        Run(handle, pin, level, static (board, call) => Result<PinLevel>(call.Argument) = board.Get(call.Number));

    [UnmanagedCallersOnly(EntryPoint = "cosim_sampled")]
    public static CallStatus Sampled(nint handle, Member pin) =>
        Run(handle, pin, 0, static (board, call) => board.Sampled(call.Number));

    [UnmanagedCallersOnly(EntryPoint = "cosim_next_change")]
    public static CallStatus NextChange(nint handle, nint time) => Run(handle, default, time, static (board, call) =>
        Result<long>(call.Argument) = board.NextChange() is var next && next < Time.Never ? next.Ps : HarnessHandle.Never);

    [UnmanagedCallersOnly(EntryPoint = "cosim_peek")]
    public static CallStatus Peek(nint handle, Member chip, uint address, nint value, nint unknown) =>
        Run(handle, chip, address, (board, call) =>
        {
            var word = board.RunTask(call.Number, BackdoorTask.Peek, address);
            Result<uint>(value) = word.Value;
            if (unknown != 0)
            {
                Result<uint>(unknown) = word.Unknown;
            }
        });

    [UnmanagedCallersOnly(EntryPoint = "cosim_poke")]
    public static CallStatus Poke(nint handle, Member chip, uint address, uint value, uint unknown) => Run(
        handle, chip, new Word(value, unknown),
        (board, call) => board.RunTask(call.Number, BackdoorTask.Poke, address, call.Argument));

    [UnmanagedCallersOnly(EntryPoint = "cosim_load")]
    public static CallStatus Load(nint handle, Member chip, nint path) => Run(
        handle, chip, path, static (board, call) => board.RunFileTask(call.Number, BackdoorTask.Load, Text(call.Argument)));

    [UnmanagedCallersOnly(EntryPoint = "cosim_dump")]
    public static CallStatus Dump(nint handle, Member chip, nint path) => Run(
        handle, chip, path, static (board, call) => board.RunFileTask(call.Number, BackdoorTask.Dump, Text(call.Argument)));

    [UnmanagedCallersOnly(EntryPoint = "cosim_set_checks")]
    public static CallStatus SetChecks(nint handle, Member chip, int on) => Run(
        handle, chip, new Word((uint)on),
        static (board, call) => board.RunTask(call.Number, BackdoorTask.SetChecks, data: call.Argument));

    [UnmanagedCallersOnly(EntryPoint = "cosim_violation_count")]
    public static CallStatus ViolationCount(nint handle, Member chip, nint count) => Find(handle) is { } owner
        ? owner.Harness.ViolationCount(owner.NumberOf(chip), violations => Result<long>(count) = violations)
        : CallStatus.BadInput;

    [UnmanagedCallersOnly(EntryPoint = "cosim_findings")]
    public static CallStatus Findings(nint handle, Member chip, nint list, nint count) => Try(handle, owner =>
    {
        var findings = owner.Harness.Findings(owner.NumberOf(chip));
        (Result<nint>(list), Result<nint>(count)) = ((nint)owner.Lend(findings), findings.Count);
    });

    [UnmanagedCallersOnly(EntryPoint = "cosim_finish")]
    public static CallStatus Finish(nint handle, Ending ending, nint exitStatus)
    {
        var checks = Try(handle, _ => Result<ExitStatus>(exitStatus) = ExitStatus.Error);
        var (status, exit) = Find(handle)?.Harness.Finish(ending) ?? (CallStatus.BadInput, ExitStatus.Error);
        if (exitStatus != 0)
        {
            Result<ExitStatus>(exitStatus) = exit;
        }

        return checks == CallStatus.Ok ? status : checks;
    }

    [UnmanagedCallersOnly(EntryPoint = "cosim_write_report")]
    public static CallStatus WriteReport(nint handle, nint path) =>
        Try(handle, owner => owner.Harness.WriteReport(Text(path)));

    [UnmanagedCallersOnly(EntryPoint = "cosim_close")]
    public static void Close(nint handle)
    {
        if (Find(handle) is { } owner)
        {
            owner.Dispose();
            GCHandle<HarnessHandle>.FromIntPtr(handle).Dispose();
        }
    }

    private static CallStatus AddChip(nint handle, nint name, nint part, Grade? grade, nint options, nint chip) =>
        Prepare(handle, (board, owner) => Result<Member>(chip) = owner.MemberOf(board.AddChip(
            new(Text(name), Text(part), grade, options == 0 ? "" : Text(options)))));

    private static CallStatus Prepare(nint handle, Action<HarnessBoard, HarnessHandle> call) =>
        Find(handle) is { } owner ? owner.Harness.Run(owner, call, starts: false) : CallStatus.BadInput;

    private static CallStatus Run<T>(
        nint handle, Member member, T argument, Action<HarnessBoard, (int Number, T Argument)> call) =>
        Find(handle) is { } owner ? owner.Harness.Run((owner.NumberOf(member), argument), call) : CallStatus.BadInput;

    private static CallStatus Try(nint handle, Action<HarnessHandle> call) =>
        Find(handle) is { } owner ? owner.Harness.Try(() => call(owner)) : CallStatus.BadInput;

    private static HarnessHandle? Find(nint handle) =>
        handle == 0 ? null : GCHandle<HarnessHandle>.FromIntPtr(handle).Target;

    private static ref T Result<T>(nint pointer)
        where T : unmanaged =>
        ref *(T*)(pointer != 0 ? pointer : throw new InputException("a call was given NULL as the place for its result."));

    private static string Text(nint utf8) =>
        Marshal.PtrToStringUTF8(utf8) ?? throw new InputException("a call was given NULL in place of a name.");
}
