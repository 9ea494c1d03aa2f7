using System.Runtime.CompilerServices;
using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>What a part needs before it works: a pause, and then some RAS cycles.</summary>
/// <param name="Pause">From power-up to the first cycle that counts.</param>
/// <param name="Cycles">How many must follow.</param>
/// <param name="Refreshes">How many of them must be refreshes.</param>
/// <param name="CounterNeedsCbr">They must be CBR cycles, if the refresh counter is ever used.</param>
internal sealed record PowerUpSequence(Time Pause, int Cycles, int Refreshes, bool CounterNeedsCbr)
{
    private const int MaxCycles = 1024;

    /// <summary>A cycle counts only with OE high.</summary>
    public bool NeedsOeHigh { get; init; }

    /// <summary>
    /// Whether reads and writes may serve as power-up cycles. If so, one is a violation only if its data is used.
    /// </summary>
    public bool AllowsDummyAccesses => Refreshes < Cycles;

    public static PowerUpSequence Of(Datasheet sheet)
    {
        const string Cycles = "power_up_cycles", Refreshes = "power_up_refreshes";
        var (pause, cycles) = (PauseOf(sheet, Time.Us(100)), sheet.Number(Cycles, 0, MaxCycles, 8));
        var refreshes = sheet.Number(Refreshes, 0, MaxCycles, 0);

        // If a part file asks for fewer cycles than the part it is based on, the inherited number of refreshes is cut to
        // fit.
        return refreshes > cycles && sheet.Depth(Refreshes) <= sheet.Depth(Cycles)
            ? throw sheet.Error(Refreshes, $"{Refreshes} is {refreshes}, but {Cycles}, which includes them, is {cycles}.")
            : new(pause, cycles, Math.Min(cycles, refreshes), sheet.Flag("power_up_cbr", false));
    }

    /// <summary>
    /// The power-up pause. A figure with no unit, such as 200, would be nanoseconds and let nearly any controller pass.
    /// </summary>
    public static Time PauseOf(Datasheet sheet, Time? fallback = null)
    {
        const string Key = "power_up_pause";
        var pause = sheet.Duration(Key, fallback);
        return pause > Time.Zero && pause < Time.Us(1)
            ? throw sheet.Error(Key, $"{Key} is {pause}, and must be 0 or at least 1 us. Give its unit, as in \"200 us\".")
            : pause;
    }
}

/// <summary>Follows the power-up sequence, and reports each cycle that uses the chip before it is done.</summary>
internal sealed class PowerUp(PowerUpSequence sequence, Check check, Settings settings, string oe)
{
    /// <summary>Each cycle can write a whole page.</summary>
    private const int MaxDummyWrites = 1 << 17;

    private readonly HashSet<int> dummyWrites = [];
    private int cyclesDue = settings.SkipsPowerUp ? 0 : sequence.Cycles;
    private int cbrCyclesDue = settings.SkipsPowerUp || !sequence.CounterNeedsCbr ? 0 : sequence.Cycles;
    private int refreshesDue = sequence.AllowsDummyAccesses ? sequence.Refreshes : 0;

    /// <summary>
    /// Whether a RAS cycle, or a CBR cycle, failed to count towards power-up only because OE was not high.
    /// </summary>
    private (bool Ras, bool Cbr) wasOeAmiss;
    private bool counts;
    private bool isCbr;
    private bool isReported;
    private bool hadDummyAccess;
    private bool isInUse = settings.SkipsPowerUp;

    public Time PauseEnd { get; } = settings.EndOfPause(sequence.Pause);

    /// <summary>The RAS cycles that wake the chip are not yet done.</summary>
    public bool IsDue => cyclesDue > 0;

    public void RasFell(Time now, Cycle cycle, bool oeIsHigh)
    {
        (isCbr, isReported) = (cycle.IsIn(During.Cbr), false);
        counts = now >= PauseEnd && (oeIsHigh || !sequence.NeedsOeHigh);
        var isAmiss = now >= PauseEnd && !counts && !cycle.IsIn(During.Transfers);
        wasOeAmiss.Ras |= isAmiss && IsDue;
        if (isCbr && isInUse && cbrCyclesDue > 0)
        {
            Report(
                now, "a CBR refresh used the refresh counter", cbrCyclesDue, sequence.Cycles, "CBR", Amiss(wasOeAmiss.Cbr));
            cbrCyclesDue = 0;
        }

        wasOeAmiss.Cbr |= isAmiss && isCbr;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RasRose(bool hadAccess)
    {
        // A read with OE high is no violation, since its word is not used. But it is no refresh cycle either.
        counts &= !hadAccess || isReported || sequence.AllowsDummyAccesses || sequence.NeedsOeHigh;
        refreshesDue -= counts && !hadAccess && refreshesDue > 0 ? 1 : 0;
        cyclesDue -= counts && cyclesDue > refreshesDue ? 1 : 0;
        cbrCyclesDue -= counts && isCbr && cbrCyclesDue > 0 ? 1 : 0;
    }

    /// <summary>
    /// Reports use of the chip if power-up is not done. <paramref name="what"/> starts the message: "a write came".
    /// </summary>
    public void Use(Time now, string what)
    {
        if (IsDue || now < PauseEnd)
        {
            ReportCycles(now, what);
        }
        else if (!isInUse)
        {
            isInUse = true;
            check.Pass();
        }
    }

    public void Write(Time now, int address)
    {
        if (!IsDummy(now))
        {
            Use(now, "a write came");
            Overwrite(address);
        }
        else if (dummyWrites.Count < MaxDummyWrites)
        {
            dummyWrites.Add(address);
        }
    }

    public void Read(Time now, int address)
    {
        if (!IsDummy(now))
        {
            Use(now, "a read came");
        }

        if (Overwrite(address))
        {
            Fail(now, $"a read wanted a word that was written during the {sequence.Cycles} power-up cycles.{RefreshAdvice}");
        }
    }

    /// <summary>
    /// A read transfer takes these words. A display may start before its memory is filled, so one dummy write among them
    /// shows nothing. Writes to several of them were meant as pixels.
    /// </summary>
    public void Transfer(Time now, int first, int count)
    {
        if (dummyWrites.Count > 1 && DummyWritesIn(first, count) > 1)
        {
            Overwrite(first, count);
            Fail(now, $"a read transfer took words that were written during the {sequence.Cycles} power-up cycles."
                + RefreshAdvice);
        }
    }

    public void Overwrite(int first, int count)
    {
        for (var address = first; dummyWrites.Count > 0 && address < first + count; address++)
        {
            dummyWrites.Remove(address);
        }
    }

    /// <summary>Forgets a word that was written as a power-up cycle, and returns whether it was.</summary>
    public bool Overwrite(int address) => dummyWrites.Count > 0 && dummyWrites.Remove(address);

    public void BreakOff() => hadDummyAccess = false;

    /// <summary>
    /// Ends the run. If there were reads or writes but never enough power-up cycles, they were meant as real accesses, and
    /// are reported.
    /// </summary>
    public void Finish(Time now)
    {
        if (hadDummyAccess && IsDue && check.Violated == 0)
        {
            ReportCycles(now, $"memory was accessed, and {settings.Capture.Noun} ended");
        }
    }

    /// <summary>
    /// Reports that the chip was used while power-up cycles of some <paramref name="kind"/> were still due, at most once
    /// in a RAS cycle.
    /// </summary>
    public void Report(Time now, string what, int due, int needed, string kind, string advice)
    {
        if (!isReported)
        {
            isReported = true;
            var pause = $"{sequence.Pause.Nanoseconds / 1000:0.###} us";
            Fail(now, now < PauseEnd
                ? $"{what} inside the power-up pause of {pause}."
                : $"{what} after {needed - due} of the {needed} {kind} cycles due after the {pause} power-up pause."
                    + advice);
        }
    }

    private string RefreshAdvice => refreshesDue > 0 ? $" At least {sequence.Refreshes} of them must be a refresh." : "";

    private int DummyWritesIn(int first, int count)
    {
        var found = 0;
        for (var address = first; address < first + count; address++)
        {
            found += dummyWrites.Contains(address) ? 1 : 0;
        }

        return found;
    }

    private string Amiss(bool was) => was ? $" A cycle counts only if {oe} is high as RAS falls." : "";

    private void ReportCycles(Time now, string what) =>
        Report(now, what, cyclesDue, sequence.Cycles, "RAS", Amiss(wasOeAmiss.Ras) + RefreshAdvice);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsDummy(Time now)
    {
        var isDummy = IsDue && sequence.AllowsDummyAccesses && now >= PauseEnd && check.IsLive;
        hadDummyAccess |= isDummy;
        return isDummy;
    }

    private void Fail(Time now, string what)
    {
        check.Hint = check.Violated == 0 ? "The option power_up=skip lets a bench leave the power-up out." : null;
        check.Fail(now, what);
    }
}
