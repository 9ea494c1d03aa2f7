using CoSim.Core;

namespace CoSim.Devices.Sdram;

/// <summary>Holds the command of the last clock, and reports what is wrong with it.</summary>
internal sealed class CommandChecker(DeviceContext context, Clock clock, Harm harm)
{
    private readonly Check illegal = context.Check(SdramRules.IllegalCommand);

    public Command Current { get; set; }

    /// <summary>Corrupts whatever the command reaches. So a command is carried out first, and judged then.</summary>
    public Harm Harm => harm;

    /// <summary>Judges how long after <paramref name="earlier"/> it came, and returns whether that was enough.</summary>
    public bool Require(Spacing? spacing, Moment since, string earlier, Harm? corrupts, Time lead = default)
    {
        var isMet = spacing is null || spacing.IsMet(since, lead);
        if (!isMet)
        {
            spacing!.Fail(since, lead, $"{Current}", earlier, corrupts);
        }

        return isMet;
    }

    /// <summary>Counts it as legal, unless a <paramref name="state"/> forbids it, such as "bank 2 was idle".</summary>
    public void Judge(string? state, Harm? corrupts)
    {
        if (state is null)
        {
            illegal.Pass();
        }
        else
        {
            illegal.Fail(clock.Now.Time, $"{Current} came while {state}.", corrupts);
        }
    }
}
