using CoSim.Core;
using static CoSim.Devices.Ks7308.Ks7308Pins;

namespace CoSim.Devices.Ks7308;

/// <summary>
/// Warns of what a bench has left out, such as a reset or a connection. Clocks may run before a reset and pins may stay
/// idle, so this can only be judged when the run ends.
/// </summary>
internal static class Omissions
{
    /// <summary>
    /// Pins that must not be left open. A pin is needed if all of its witnesses have moved, and the result goes into the
    /// warning.
    /// </summary>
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
        var isClocked = history.HasMoved(Wck) || history.HasMoved(Rck) || history.HasMoved(Sck);
        if (hasRun)
        {
            reset.Pass();
            var open = Needed.Where(row => history.IsOpen(row.Pin) && row.Witnesses.All(history.HasMoved));
            foreach (var (pin, _, result) in open)
            {
                context.Check(Rule.OpenPin).Fail(now, $"{history.Describe(pin)}, so {result}.");
            }

            if (history.HasMoved(Hd) && !history.HasMoved(Wck) && !history.HasMoved(Rck) && !open.Any())
            {
                context.Check(Rule.OpenPin)
                    .Fail(now, "HD moved, but neither WCK nor RCK did, so no word was written or read.");
            }

            if (isClocked && history.OpenWires(Test) is var wires and not 0)
            {
                context.Check(Rule.OpenPin).Fail(now, $"{All.Names(wires)} was X or Z for the whole run, "
                    + "so a real chip could be in a factory test mode. Tie test to 00.");
            }
        }
        else if (isClocked)
        {
            reset.Fail(now, history.WasLow(RstN)
                ? "RSTN went low and never rose, so the chip stayed in reset and nothing was checked. rst_n is active low."
                : "RSTN was never low, so the chip ignored its clocks and nothing was checked. "
                    + "Pulse rst_n low, or give power_up=skip.");
        }
    }

    public static void JudgeSettings(Time now, DeviceContext context, Registers registers)
    {
        if (registers.HasOnlyWaited)
        {
            var why = !context.History.HasMoved(Vd) ? "VD never moved"
                : !context.History.HasMoved(Rck) ? "RCK, which samples VD, never moved"
                : "RCK saw no rise of VD after it";
            context.Check(Ks7308Rules.NeverLoaded).Suspect(
                now, $"the settings of a write frame were never loaded, as {why}. Every line used start addresses of 0.");
        }
    }

    /// <summary>
    /// Warns if DI carried video and no word was stored in the whole run. A single line with no writes is normal.
    /// </summary>
    public static void JudgeWrites(Time now, DeviceContext context, Banks banks, VideoPath video)
    {
        var history = context.History;
        if (video.Lines > 1 && video.Read.Clock.HasRun && history.HasMoved(Di) && banks.AreBlank && !video.Write.IsBlocked
            && !history.IsOpen(Wen) && !history.IsOpen(Wck))
        {
            var why = video.Write.Clock.HasRun ? "WEN was never active when WCK rose" : "WCK never rose";
            context.Check(Ks7308Rules.UnknownRead).Suspect(
                now, $"every line was read as unknown: it was never written, as {why}.");
        }
    }
}
