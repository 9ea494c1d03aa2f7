using CoSim.Core;

namespace CoSim.Devices.Vram;

/// <summary>The DQ buffer. It holds the word of the last read, and DT/OE is a plain gate in front of that.</summary>
internal sealed class DataOut
{
    private readonly RamPins pins;
    private readonly TimingChecker timing;
    private readonly Time fromOe, lowZ, hold, weOff;
    private readonly (Time Hold, Time Off) strobeOff, oeOff;
    private readonly Time dataHold;
    private Time casFell;
    private Time? writeEnds;

    public DataOut(Die die)
    {
        var delays = die.Design.Read;
        (pins, timing, Output) = (die.Pins, die.Timing, die.Context.Output(die.Pins.Dq));
        Bus = new(Output, timing, Events.DqTaken, Events.DqReleased);
        IsExtended = delays.Extended is not null;
        (fromOe, lowZ) = (die[delays.FromOe], die[delays.LowZ]);
        (hold, weOff) = (die[delays.Extended?.Hold], die[delays.Extended?.WeOff]);
        strobeOff = (die[delays.StrobeOff.Hold], die[delays.StrobeOff.Off]);
        oeOff = (die[delays.OeOff.Hold], die[delays.OeOff.Off]);
        dataHold = timing.Between(pins.Enables[0].Lane.DataSampled, pins.Enables[0].Lane.DataChange).Limit;
    }

    public Output Output { get; }

    public HandOver Bus { get; }

    public bool IsExtended { get; }

    /// <summary>A read has left a word, which DT/OE low puts on the pins.</summary>
    public bool Holds { get; private set; }

    public Time OeFell { get; private set; } = Time.LongAgo;

    /// <summary>The soonest that a read's CAS fall changes the pins.</summary>
    public Time CasReaction => Output.IsEnabled ? hold : lowZ;

    public void Read(Time now, Time valid, Word word, in Pins after)
    {
        (Holds, casFell, writeEnds) = (true, now, null);
        Output.Change(now + hold, valid, word);
        if (!Output.IsEnabled && !after.IsHigh(pins.DtOe))
        {
            TurnOn(now, after, Events.DqOnByCas);
            timing.CloseIfMet(Events.DqOnByOe, OeFell);
        }
    }

    /// <summary>DT/OE has gone low, or to X.</summary>
    public void OeOpened(Time now, in Pins after)
    {
        OeFell = now;
        if (Holds)
        {
            TurnOn(now, after, Events.DqOnByOe);
            timing.CloseIfMet(Events.DqOnByCas, casFell);
        }
    }

    public void OeRose(Time now)
    {
        if (Output.IsEnabled)
        {
            Output.Disable(now + oeOff.Hold, now + oeOff.Off);
            timing.Open(Events.DqOffByOe, now);
        }
    }

    /// <summary>CAS is high, and with extended data out RAS is too.</summary>
    public void StrobesEnded(Time now) => Drop(now + strobeOff.Hold, now + strobeOff.Off);

    public void WeFell(Time now)
    {
        if (IsExtended)
        {
            Drop(now, now + weOff);
        }
    }

    /// <summary>
    /// Without extended data out the buffer stays on through a late write, but only a slow one keeps its word.
    /// </summary>
    public void LateWrite(Time now, bool keepsWord, Word word)
    {
        writeEnds = now + dataHold;
        if (Holds && !keepsWord)
        {
            Output.Change(now, Time.Max(now, casFell + fromOe), word.Spoil(VramDesign.AllPlanes));
        }
    }

    private void TurnOn(Time now, in Pins after, TimingEvent edge)
    {
        var valid = after.IsLow(pins.DtOe) ? OeFell + fromOe : Time.Never;
        timing.Cancel(Events.DqOffByOe);
        if (writeEnds is { } end && now < end)
        {
            // DT/OE may fall again (tOEH) before the written data has to end (tDH), so that overlap is no fault.
            Output.Reenable(end, valid);
            Output.HandOverIsJudged |= after.IsDriven(pins.Dq);
            return;
        }

        Output.Reenable(Time.Max(now, casFell + lowZ), valid);
        Bus.ChipTakes(edge, now, after);
    }

    private void Drop(Time holdUntil, Time off)
    {
        if (Holds)
        {
            Holds = false;
            Output.Disable(holdUntil, off);
        }
    }
}
