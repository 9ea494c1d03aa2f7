using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>
/// Warns of a pin that changes at the instant of the strobe that samples it. That meets a set-up time of zero, but any
/// skew on a board can turn it into a broken hold time. It learns what each cycle samples from the set-up rules.
/// With a margin, it also warns of two edges that no rule joins, but that so much skew would swap.
/// </summary>
internal sealed class EdgeRaces(DramDesign design, DeviceContext context)
{
    private readonly DramEvents events = design.Events;
    private readonly DramPins pins = design.Pins;
    private readonly Check check = context.Check(DramRules.EdgeRace);
    private readonly bool seesWrites = !context.Settings.Capture.Lacks(design.Pins.Strobes);
    private readonly Time margin = context.Settings.Margin;
    private (string? Symbol, Time Time) last;

    private string MarginsSkew => $"a skew within the margin of {margin}";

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
    /// WE has fallen together with CAS, or a <paramref name="lead"/> before it that is less than the margin. Either order
    /// writes the same word, so that matters only if the output can turn on.
    /// </summary>
    public void WeFellWithCas(Time now, Time lead, in Pins levels)
    {
        if (pins.HasCommonData && levels.IsLow(pins.Oe) && seesWrites && !check.WarnsSilently())
        {
            var oe = pins.HasOe ? $", with {DramPins.Label(pins.Oe)} low" : "";
            var (skew, advice) = lead == Time.Zero ? ("any skew", "before CAS") : (MarginsSkew, "sooner");
            check.Fail(now, $"WE fell {Apart(lead, "before")} CAS fell{oe}. That is an early write here, "
                + $"but on a board {skew} can turn the output on against the data. Lower WE {advice}.");
        }
    }

    /// <summary>CAS has fallen after the end of a cycle that takes accesses, by less than the margin.</summary>
    public void CasFellAfterRasRose(Time now, Time lag)
    {
        if (!check.WarnsSilently())
        {
            check.Fail(now, $"CAS fell {Apart(lag, "after")} RAS rose. That is no access here, "
                + $"but on a board {MarginsSkew} can make it one that breaks tRSH. Lower CAS later.");
        }
    }

    private static string Apart(Time span, string side) =>
        span == Time.Zero ? "at the very instant when" : $"only {span} {side}";
}
