using System.Runtime.InteropServices;
using CoSim.Core;

namespace CoSim.Bridge;

/// <summary>A <c>cosim_chip</c> or a <c>cosim_pin</c>: the serial number of its simulation, and its number there.</summary>
internal readonly record struct Member(int Number, int Owner);

/// <summary>It is <c>cosim_finding</c> in C.</summary>
internal readonly record struct NativeFinding(nint Rule, nint Message, long Time, long Measured, long Limit, int IsWarning);

/// <summary>What a <c>cosim_handle</c> points to: a harness, and the memory that C has been lent.</summary>
internal sealed unsafe class HarnessHandle : IDisposable
{
    /// <summary>It is <c>COSIM_NEVER</c> in C.</summary>
    public const long Never = long.MaxValue;

    private static int opened;

    private readonly int serial = Interlocked.Increment(ref opened);
    private (string? Text, nint Copy) error;
    private NativeFinding[] findings = [];

    public Harness Harness { get; } = new(SimulatorProcess.Variable, StandardOutput.WriteLine);

    public Member MemberOf(int number) => new(number, serial);

    /// <summary>Another simulation's member gets a number that names nothing.</summary>
    public int NumberOf(Member member) => member.Owner == serial ? member.Number : -1;

    public nint LendError()
    {
        if (error.Text != Harness.Error)
        {
            Marshal.FreeCoTaskMem(error.Copy);
            error = (Harness.Error, Marshal.StringToCoTaskMemUTF8(Harness.Error));
        }

        return error.Copy;
    }

    public NativeFinding* Lend(IReadOnlyList<Finding> list)
    {
        FreeFindings();
        findings = GC.AllocateArray<NativeFinding>(list.Count, pinned: true);
        foreach (var (index, one) in list.Index())
        {
            findings[index] = new(
                Marshal.StringToCoTaskMemUTF8(one.Rule), Marshal.StringToCoTaskMemUTF8(one.Message),
                one.Time.Ps, one.Measured?.Ps ?? Never, one.Limit?.Ps ?? Never, one.IsWarning ? 1 : 0);
        }

        return (NativeFinding*)Marshal.UnsafeAddrOfPinnedArrayElement(findings, 0);
    }

    public void Dispose()
    {
        Harness.Finish(Ending.Interrupted);
        Marshal.FreeCoTaskMem(error.Copy);
        FreeFindings();
    }

    private void FreeFindings()
    {
        foreach (var finding in findings)
        {
            Marshal.FreeCoTaskMem(finding.Rule);
            Marshal.FreeCoTaskMem(finding.Message);
        }

        findings = [];
    }
}
