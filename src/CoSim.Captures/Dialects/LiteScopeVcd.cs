namespace CoSim.Captures;

/// <summary>
/// A VCD of LiteScope. A tick is half a sample. Early versions give it as 1 ps, and later ones give its true length.
/// </summary>
internal sealed class LiteScopeVcd : IDialect<VcdHeader>
{
    public CaptureReader? TryOpen(VcdHeader head, SamplePeriod? given)
    {
        // Any design can have a signal called scope_clk, but a simulator's file names the simulator in $version.
        if (head.Find(LiteScopeCsv.Clock) is null
            || (head.Version != "" && !head.Version.Contains("litescope", StringComparison.OrdinalIgnoreCase)))
        {
            return null;
        }

        var instrument = Instrument.OnChip("a LiteScope VCD", given, head.Text, head.Tick is { } tick ? Period(tick) : null);
        return new VcdReader(head, instrument, instrument.Period!.Ps / 2);
    }

    /// <summary>The timescale is cut to whole picoseconds, so 3333 ps stands for half a clock of 150 MHz.</summary>
    private static decimal Period(decimal tick)
    {
        var megahertz = Math.Floor(1e6m / (2 * tick));
        return megahertz * 2 * (tick + 1) >= 1e6m && tick > 1 ? 1e6m / megahertz : 2 * tick;
    }
}
