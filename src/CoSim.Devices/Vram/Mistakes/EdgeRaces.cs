using CoSim.Core;

namespace CoSim.Devices.Vram;

/// <summary>
/// Warns of a pin that changes at the instant of the strobe that samples it. That meets a set-up time of zero, and any
/// skew on a board turns it into a broken hold time. The set-up rows already say what each cycle samples.
/// </summary>
internal sealed class EdgeRaces
{
    private readonly Die die;
    private readonly RowCycle cycle;
    private readonly SerialPort? serial;
    private readonly Check check;
    private (string? Symbol, Time Time) last;

    public EdgeRaces(Die die, RowCycle cycle, SerialPort? serial)
    {
        (this.die, this.cycle, this.serial, check) = (die, cycle, serial, die.Check(Rules.EdgeRace));
        if (die.Capture.SamplePeriod > Time.Zero)
        {
            check.Overlook("a sample does not show the order of its edges");
        }
    }

    /// <summary>Both events of a set-up row have come at <paramref name="time"/>.</summary>
    public void Coincided(Rule row, Time time)
    {
        // The two write enables of one word have a row each.
        if (last == (row.Name, time) || IsHarmless(row, time))
        {
            return;
        }

        last = (row.Name, time);
        if (!check.WarnsSilently())
        {
            var change = row.From == Events.RowValid ? Events.RowChange
                : row.From == Events.ColumnValid ? Events.ColumnChange
                : row.From!;
            check.Fail(time, $"{change.Phrase} at the very instant when {row.To!.Phrase}. The chip takes the new level, "
                + $"as {row.Name} is 0, but on a board any skew can give it the old one. Change it before the strobe.");
        }
    }

    /// <summary>WE has fallen together with CAS. Either order writes the same word, unless the output can turn on.</summary>
    public void WeFellWithCas(Time now, in Pins pins)
    {
        if (pins.IsLow(die.Pins.DtOe) && !die.Capture.Lacks(die.Pins.Strobes) && !check.WarnsSilently())
        {
            check.Fail(now, "WE fell at the very instant when CAS fell, with DT/OE low. That is an early write here, "
                + "but on a board any skew can turn the output on against the data. Lower WE before CAS.");
        }
    }

    /// <summary>The cycle times a pin that it ignores, or the limits leave no earlier instant for the change.</summary>
    private bool IsHarmless(Rule row, Time time) =>
        row.From == Events.RowValid ? !cycle.HasRow
        : row.From == Events.SeChange
            && (row.To == Events.RasFall ? cycle.Kind == Cycle.MaskedWriteTransfer : serial!.HoldsSeUntil(time));
}
