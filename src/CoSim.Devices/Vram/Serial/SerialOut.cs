using CoSim.Core;

namespace CoSim.Devices.Vram;

/// <summary>
/// The pins and output rows of a serial port. <paramref name="TurnIn"/> is timed from a write transfer's RAS fall.
/// </summary>
internal sealed record SerialDesign(
    Pin Sc, Pin Se, Pin Sdq, Delay FromSc, Delay Hold, Delay FromSe, TurnOff SeOff, TurnOff TurnIn)
{
    public IEnumerable<Delay> Delays => [FromSc, Hold, FromSe, SeOff.Hold, SeOff.Off, TurnIn.Hold, TurnIn.Off];
}

/// <summary>The SDQ buffer. While a transfer has it connected, SE is a plain gate in front of the last word.</summary>
internal sealed class SerialOut
{
    private readonly Pin se;
    private readonly TimingChecker timing;
    private readonly Time fromSc, fromSe;
    private readonly (Time Hold, Time Off) seOff, turnIn;
    private Time seFell;

    public SerialOut(Die die, SerialDesign design)
    {
        (se, timing, Output) = (design.Se, die.Timing, die.Context.Output(design.Sdq));
        Bus = new(Output, timing, Events.SdqTaken, Events.SdqReleased);
        (fromSc, Hold, fromSe) = (die[design.FromSc], die[design.Hold], die[design.FromSe]);
        seOff = (die[design.SeOff.Hold], die[design.SeOff.Off]);
        turnIn = (die[design.TurnIn.Hold], die[design.TurnIn.Off]);
    }

    public Output Output { get; }

    public HandOver Bus { get; }

    public bool IsConnected { get; private set; }

    /// <summary>How long a word outlasts the next SC rise.</summary>
    public Time Hold { get; }

    /// <summary>How long a word outlasts the RAS fall that turns the port to input.</summary>
    public Time TurnInHold => turnIn.Hold;

    public void Show(Time now, Word word) => Output.Change(now + Hold, now + fromSc, word);

    public void Connect(Time from, in Pins pins)
    {
        IsConnected = true;
        timing.Cancel(Events.SdqOffByRas);
        if (!pins.IsHigh(se))
        {
            Output.Enable(from, Valid(pins));
        }
    }

    public void Disconnect(Time now)
    {
        IsConnected = false;
        Output.Disable(now + turnIn.Hold, now + turnIn.Off);
        timing.Open(Events.SdqOffByRas, now);
    }

    public void SeChanged(Time now, in Pins pins)
    {
        if (pins.IsHigh(se))
        {
            Output.Disable(now + seOff.Hold, now + seOff.Off);
            return;
        }

        seFell = now;
        if (IsConnected)
        {
            Output.Reenable(now, Valid(pins));
            Bus.ChipTakes(Events.SdqOnBySe, now, pins);
        }
    }

    private Time Valid(in Pins pins) => pins.IsLow(se) ? seFell + fromSe : Time.Never;
}
