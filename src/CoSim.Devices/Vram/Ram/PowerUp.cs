using CoSim.Core;

namespace CoSim.Devices.Vram;

/// <summary>What a part needs before it works: a pause, and then some cycles.</summary>
internal sealed record PowerUpSequence(Time Pause, int RasCycles)
{
    /// <summary>SC cycles before the first transfer.</summary>
    public int SerialClocks { get; init; }

    /// <summary>The cycles must be CBR cycles, if the refresh counter is ever used.</summary>
    public bool CounterNeedsCbr { get; init; }

    public bool NeedsDtOeHigh { get; init; }

    /// <summary>Reads and writes may serve as the cycles, so one is early use only if its data is wanted.</summary>
    public bool AllowsDummyAccesses { get; init; }
}

/// <summary>Follows the power-up sequence, and reports each cycle that uses the chip before it is done.</summary>
internal sealed class PowerUp(PowerUpSequence sequence, Check check, bool skip, Capture capture)
{
    private readonly List<int> dummyWrites = new(sequence.RasCycles);
    private int rasCyclesDue = skip ? 0 : sequence.RasCycles;
    private int cbrCyclesDue = skip || !sequence.CounterNeedsCbr ? 0 : sequence.RasCycles;
    private int clocksDue = skip ? 0 : sequence.SerialClocks;

    /// <summary>The kinds of which a cycle that was due went uncounted, only because DT/OE was not high.</summary>
    private (bool Ras, bool Cbr, bool Sc) wasDtOeAmiss;
    private bool counts;
    private bool isCbr;
    private bool isReported;
    private bool hadDummyAccess;
    private bool isInUse;

    public Time PauseEnd { get; } = capture.Start + (skip ? Time.Zero : sequence.Pause);

    /// <summary>The RAS cycles that wake the chip are not yet done.</summary>
    public bool IsDue => rasCyclesDue > 0;

    public void RasFell(Time now, Cycle cycle, bool dtOeIsHigh)
    {
        (isCbr, isReported) = (cycle.IsIn(During.Cbr), false);
        counts = now >= PauseEnd && (dtOeIsHigh || !sequence.NeedsDtOeHigh);
        var isAmiss = now >= PauseEnd && !counts && !cycle.IsIn(During.Transfers);
        wasDtOeAmiss.Ras |= isAmiss && rasCyclesDue > 0;
        if (isCbr && isInUse && cbrCyclesDue > 0)
        {
            Report(now, "a CBR refresh used the refresh counter", cbrCyclesDue, sequence.RasCycles, "CBR");
            cbrCyclesDue = 0;
        }

        wasDtOeAmiss.Cbr |= isAmiss && isCbr;
    }

    public void RasRose()
    {
        rasCyclesDue -= counts && rasCyclesDue > 0 ? 1 : 0;
        cbrCyclesDue -= counts && isCbr && cbrCyclesDue > 0 ? 1 : 0;
    }

    public void ScRose(Time now, bool dtOeIsHigh)
    {
        if (clocksDue > 0 && now >= PauseEnd)
        {
            clocksDue -= dtOeIsHigh ? 1 : 0;
            wasDtOeAmiss.Sc |= !dtOeIsHigh;
        }
    }

    /// <summary><paramref name="what"/> starts a sentence: "a flash write came".</summary>
    public void Use(Time now, string what)
    {
        if (rasCyclesDue > 0)
        {
            Report(now, what, rasCyclesDue, sequence.RasCycles, "RAS");
        }
        else if (!isInUse)
        {
            isInUse = true;
            check.Pass();
        }
    }

    public void Transfer(Time now)
    {
        Use(now, "a transfer came");
        if (clocksDue > 0)
        {
            Report(now, "a transfer came", clocksDue, sequence.SerialClocks, "SC");
        }
    }

    public void Write(Time now, int address)
    {
        if (!IsDummy(now))
        {
            Use(now, "a write came");
            Overwrite(address);
        }
        else if (dummyWrites.Count < dummyWrites.Capacity && !dummyWrites.Contains(address))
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
            Fail(now, $"a read wanted a word that was written during the {sequence.RasCycles} power-up cycles.");
        }
    }

    /// <summary>Forgets a word that was written as a power-up cycle, and returns whether it was.</summary>
    public bool Overwrite(int address) => dummyWrites.Count > 0 && dummyWrites.Remove(address);

    public void BreakOff() => hadDummyAccess = false;

    /// <summary>Accesses that never added up to the power-up cycles were meant as real ones.</summary>
    public void Finish(Time now)
    {
        if (hadDummyAccess && rasCyclesDue > 0 && check.Report().Violated == 0)
        {
            Report(now, $"memory was accessed, and {capture.Noun} ended", rasCyclesDue, sequence.RasCycles, "RAS");
        }
    }

    private bool IsDummy(Time now)
    {
        var isDummy = rasCyclesDue > 0 && sequence.AllowsDummyAccesses && now >= PauseEnd && check.IsLive;
        hadDummyAccess |= isDummy;
        return isDummy;
    }

    private void Report(Time now, string what, int due, int needed, string kind)
    {
        if (!isReported)
        {
            isReported = true;
            var pause = $"{sequence.Pause.Nanoseconds / 1000:0} us";
            var (isAmiss, edge) = kind switch
            {
                "SC" => (wasDtOeAmiss.Sc, "SC rises"),
                "CBR" => (wasDtOeAmiss.Cbr, "RAS falls"),
                _ => (wasDtOeAmiss.Ras, "RAS falls"),
            };
            Fail(now, now < PauseEnd
                ? $"{what} inside the power-up pause of {pause}."
                : $"{what} after {needed - due} of the {needed} {kind} cycles due after the {pause} power-up pause."
                    + (isAmiss ? $" A cycle counts only if DT/OE is high as {edge}." : ""));
        }
    }

    private void Fail(Time now, string what)
    {
        check.Hint = check.Report().Violated == 0 ? "The option power_up=skip lets a bench leave the power-up out." : null;
        check.Fail(now, what);
    }
}
