using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>
/// Warns of a pin that changes at the instant of the strobe that samples it. That meets a set-up time of zero, but any
/// skew on a board can turn it into a broken hold time. It learns what each cycle samples from the set-up rules.
/// </summary>
internal sealed class EdgeRaces(DramDesign design, DeviceContext context)
{
    private readonly DramEvents events = design.Events;
    private readonly DramPins pins = design.Pins;
    private readonly Check check = context.Check(DramRules.EdgeRace);
    private readonly bool seesWrites = !context.Settings.Capture.Lacks(design.Pins.Strobes);
    private (string? Symbol, Time Time) last;

    /// <summary>Both events of a set-up row have come at <paramref name="time"/>.</summary>
    public void Coincided(Rule row, Time time)
    {
        // Each lane has its own row in the rule table, and one warning is enough for all.
        if (last == (row.Name, time))
        {
            return;
        }

        last = (row.Name, time);
        if (!check.WarnsSilently())
        {
            var change = row.From == events.RowValid ? events.RowChange
                : row.From == events.ColumnValid ? events.ColumnChange
                : row.From!;
            check.Fail(time, $"{change.Phrase} at the very instant when {row.To!.Phrase}. The chip takes the new level, "
                + $"as {row.Name} is 0, but on a board any skew can give it the old one. Change it before the strobe.");
        }
    }

    /// <summary>
    /// WE has fallen together with CAS. Either order writes the same word, so that matters only if the output can turn on.
    /// </summary>
    public void WeFellWithCas(Time now, in Pins levels)
    {
        if (pins.HasCommonData && levels.IsLow(pins.Oe) && seesWrites && !check.WarnsSilently())
        {
            var oe = pins.HasOe ? $", with {DramPins.Label(pins.Oe)} low" : "";
            check.Fail(now, $"WE fell at the very instant when CAS fell{oe}. That is an early write here, "
                + "but on a board any skew can turn the output on against the data. Lower WE before CAS.");
        }
    }
}
