using CoSim.Core;

namespace CoSim.Devices.Vram;

/// <summary>
/// A pin that never has a level breaks no rule, since a controller may start in reset and a port may be unused. It is worth
/// a warning at the end if the other pins show that its port was meant to work.
/// </summary>
internal static class OpenPins
{
    public static void Judge(Time now, Die die, SerialPort? serial)
    {
        var (history, check, ram) = (die.Context.History, die.Check(Rule.OpenPin), die.Pins);
        void WarnIf(bool isMissed, Pin pin, string result)
        {
            if (isMissed)
            {
                check.Fail(now, $"{history.Describe(pin)}, so {result}.");
            }
        }

        var isDriven = history.HasMoved(ram.Ras) || history.HasMoved(ram.Cas);
        WarnIf(isDriven && !history.WasHigh(ram.Ras), ram.Ras, "no cycle opened");
        WarnIf(isDriven && !history.WasHigh(ram.Cas), ram.Cas, "no cycle opened");
        if (serial is { HasTransferred: true, Design: { Sc: var sc, Se: var se } })
        {
            WarnIf(history.IsOpen(sc) && history.WasLow(se), sc, "the serial port never moved");
            WarnIf(history.IsOpen(se) && history.HasMoved(sc), se, "the serial data was unknown");
        }
    }
}
