using System.Runtime.CompilerServices;
using CoSim.Core;

namespace CoSim.Devices.Sdram;

/// <summary>Holds the command of the last clock, and reports what is wrong with it.</summary>
internal sealed class CommandChecker(DeviceContext context, Clock clock, Harm harm)
{
    private readonly Check illegal = context.Check(SdramRules.IllegalCommand);
    private Command current;

    public ref Command Current => ref current;

    /// <summary>
    /// What a faulty command corrupts: whatever it reached. So a command must be carried out first, and judged afterwards.
    /// </summary>
    public Harm Harm => harm;

    /// <summary>
    /// Checks that the command came long enough after the <paramref name="earlier"/> one, and returns whether it did.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Require(Spacing? spacing, Moment since, string earlier, Harm? corrupts, Time lead = default)
    {
        var isMet = spacing is null || spacing.IsMet(since, lead);
        if (!isMet)
        {
            Fail(spacing!, since, lead, earlier, corrupts);
        }

        return isMet;
    }

    /// <summary>
    /// Counts the command as legal, or reports it if a <paramref name="state"/> that forbids it is given, such as "bank 2
    /// was idle".
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Judge(string? state, Harm? corrupts)
    {
        if (state is null)
        {
            illegal.Pass();
        }
        else
        {
            Forbid(state, corrupts);
        }
    }

    private void Fail(Spacing spacing, Moment since, Time lead, string earlier, Harm? corrupts) =>
        spacing.Fail(since, lead, $"{Current}", earlier, corrupts);

    private void Forbid(string state, Harm? corrupts) =>
        illegal.Fail(clock.Now.Time, $"{Current} came while {state}.", corrupts);
}
