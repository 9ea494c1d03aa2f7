using System.Runtime.CompilerServices;
using CoSim.Core;
using CoSim.Devices.Dram;

namespace CoSim.Devices.Sdram;

/// <summary>A maker's power-up sequence. A null level is left to the controller.</summary>
internal sealed record InitializationSequence(Time Pause, int Refreshes, Level? Cke, Level? Dqm, bool NeedsClock)
{
    public const int MaxRefreshes = 1024;

    public bool HasLevels => Cke is not null || Dqm is not null;

    public static InitializationSequence Of(Datasheet sheet)
    {
        Level? LevelOf(string key, string[] choices) =>
            sheet.Choice(key, choices, "any") switch { "high" => Level.High, "low" => Level.Low, _ => null };
        return new(
            PowerUpSequence.PauseOf(sheet), sheet.Number("power_up_refreshes", 0, MaxRefreshes),
            LevelOf("power_up_cke", ["any", "high", "low"]), LevelOf("power_up_dqm", ["any", "high"]),
            sheet.Flag("power_up_needs_clock", false));
    }
}

/// <summary>
/// Follows the power-up: the pause, a precharge of every bank, and then the refreshes and LOAD MODE REGISTER in either
/// order. Only its first fault is reported, and none corrupts data.
/// </summary>
internal sealed class Initialization(InitializationSequence sequence, SdramPins pins, DeviceContext context)
{
    private readonly Check check = context.Check(SdramRules.PowerUp);
    private readonly Time start = context.Settings.Capture.Start;
    private bool isDone = context.Settings.SkipsPowerUp;
    private bool watchesLevels = sequence.HasLevels && !context.Settings.SkipsPowerUp;
    private bool watchesClock = sequence.NeedsClock && !context.Settings.SkipsPowerUp;
    private Time firstClock = Time.Never;

    /// <summary>The clock may run slowly at first, as before a PLL is switched in.</summary>
    private Time firstPeriod;
    private int refreshes;

    /// <summary>The option <c>mode=</c> also loads the mode, but is no step of the sequence.</summary>
    private bool hadModeCommand;

    public Time PauseEnd { get; } = context.Settings.EndOfPause(sequence.Pause);

    /// <summary>The clock ran while the controller was in reset, and the first command out of it was no NOP.</summary>
    public bool LacksNop { get; set; }

    /// <summary>Checks the pins during the power-up pause. Call it at each clock.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Watch(Moment now, in Pins levels)
    {
        if (now.Edge == 1)
        {
            firstClock = now.Time;
        }
        else if (now.Edge == 2 && 8 * (now.Time - firstClock).Ps < sequence.Pause.Ps)
        {
            firstPeriod = now.Time - firstClock;
        }

        WatchLevels(now, levels);
    }

    /// <summary>Also call it when a pin changes before the second clock, with the levels that the pins had.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WatchLevels(Moment now, in Pins levels)
    {
        if (watchesLevels)
        {
            JudgeLevels(now, levels);
        }
    }

    /// <summary>Checks a command against the sequence. Call it before carrying out any command other than a NOP.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Judge(Clock clock, in Command command, Banks banks, ModeRegister mode)
    {
        if (!isDone)
        {
            JudgeClock(clock, command);
            JudgeOrder(clock.Now.Time, command, banks, mode);
        }
    }

    /// <summary>
    /// Checks the levels that the maker requires during the pause. The first clock is left out, since a controller with a
    /// synchronous reset has not yet been reset then. If the clock starts too late for that, the levels at the end of the
    /// pause are checked.
    /// </summary>
    private void JudgeLevels(Moment now, in Pins levels)
    {
        watchesLevels = now.Time < PauseEnd;
        if ((watchesLevels ? now.Edge <= 1 : now.Edge > 2) || !context.ChecksAreOn)
        {
            return;
        }

        var (dqm, cke) = (levels[pins.Dqm], levels.Level(pins.Cke));
        if (sequence.Cke is { } wanted && cke != wanted && cke != Level.Unknown)
        {
            Warn(now.Time, "CKE", cke);
        }
        else if (sequence.Dqm is not null && (dqm.Value | dqm.Unknown) != Word.Ones(pins.Dqm.Width))
        {
            Warn(now.Time, "DQM", Level.Low);
        }
    }

    /// <summary>
    /// The first command must find that the clock has run for the pause. Two periods allow for its start. A clock that
    /// stopped on the way shows in having had under half of its rises.
    /// </summary>
    private void JudgeClock(Clock clock, in Command command)
    {
        var now = clock.Now.Time;
        if (!watchesClock || now < PauseEnd)
        {
            return;
        }

        watchesClock = false;
        var (ran, period) = (now - firstClock, Time.Max(firstPeriod, now - Time.Max(clock.Before, firstClock)));
        var when = ran + period + period < sequence.Pause ? $"{ran} after the clock's first rise"
            : period > Time.Zero && 2 * clock.Now.Edge < sequence.Pause.Ps / period.Ps
                ? $"after only {Clock.Count(clock.Now.Edge - 1)}"
            : null;
        if (when is not null)
        {
            context.Check(SdramRules.StoppedClock).Suspect(now, $"{command} came {when}. "
                + $"The maker asks for a stable clock during the whole power-up pause of {sequence.Pause}.");
        }
    }

    private void JudgeOrder(Time now, in Command command, Banks banks, ModeRegister mode)
    {
        hadModeCommand |= command.Kind == CommandKind.LoadModeRegister;
        var isUse = command.Kind is CommandKind.Active or CommandKind.Read or CommandKind.Write or CommandKind.SelfRefresh;
        var fault = now < PauseEnd ? $"{now - start} after power-up, needs a pause of {sequence.Pause}"
            : LacksNop ? "with no NOP before it, straight from pins that were unknown or all low"
            : command.Kind is CommandKind.Precharge or CommandKind.BurstTerminate ? null
            : !banks.AreKnown ? "before every bank had had its first PRECHARGE"
            : !isUse ? null
            : refreshes < sequence.Refreshes ? $"after {refreshes} AUTO REFRESH since power-up, needs {sequence.Refreshes}"
            : !mode.IsLoaded || !hadModeCommand ? "before any LOAD MODE REGISTER"
            : null;
        LacksNop = false;
        if (fault is not null && !context.ChecksAreOn)
        {
            // Only the first fault is reported, so a stray command while the checks are off, as in a reset, must not count
            // as that fault.
            return;
        }

        refreshes += command.Kind == CommandKind.AutoRefresh ? 1 : 0;
        (isDone, watchesLevels) = (isUse || fault is not null, false);
        if (fault is not null)
        {
            check.Fail(now, $"{command} came {fault}.");
        }
        else if (isUse)
        {
            check.Pass();
        }
    }

    private void Warn(Time now, string pin, Level level)
    {
        var (was, wanted) = level == Level.High ? ("high", "low") : ("low", "high");
        watchesLevels = false;
        context.Check(SdramRules.PowerUpLevels).Fail(now, $"{pin} was {was} during the power-up pause. "
            + $"The maker asks for it to be {wanted} for all {sequence.Pause}.");
    }
}
