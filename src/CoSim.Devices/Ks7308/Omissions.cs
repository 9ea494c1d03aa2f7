using CoSim.Core;
using static CoSim.Devices.Ks7308.Ks7308Pins;

namespace CoSim.Devices.Ks7308;

/// <summary>What a bench has forgotten. Clocks may run before a reset and pins may idle, so only the end shows it.</summary>
internal static class Omissions
{
    /// <summary>Each pin, with those that show by moving that it is needed, and what comes of leaving it open.</summary>
    private static readonly (Pin Pin, Pin[] Witnesses, string Result)[] Needed =
    [
        (Wck, [Wen], "nothing was written"),
        (Wen, [Wck, Di], "nothing was written"),
        (Rck, [Wck, Hd], "nothing was read"),
        (Hd, [Wck, Rck, Wen], "no line began"),
        (Vd, [ScsN, Hd], "no settings were loaded"),
        (ScsN, [Sck], "no frame began"),
    ];

    public static void Judge(Time now, DeviceContext context, bool hasRun)
    {
        var (history, reset) = (context.History, context.Check(Ks7308Rules.NeverReset));
        if (hasRun)
        {
            reset.Pass();
            var open = Needed.Where(row => history.IsOpen(row.Pin) && row.Witnesses.All(history.HasMoved));
            foreach (var (pin, _, result) in open)
            {
                context.Check(Rule.OpenPin).Fail(now, $"{history.Describe(pin)}, so {result}.");
            }
        }
        else if (history.HasMoved(Wck) || history.HasMoved(Rck) || history.HasMoved(Sck))
        {
            reset.Fail(now, history.WasLow(RstN)
                ? "RSTN went low and never rose, so the chip stayed in reset and nothing was checked. rst_n is active low."
                : "RSTN was never low, so the chip ignored its clocks and nothing was checked. "
                    + "Pulse rst_n low, or give power_up=skip.");
        }
    }
}
