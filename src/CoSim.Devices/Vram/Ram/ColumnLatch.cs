using CoSim.Core;

namespace CoSim.Devices.Vram;

/// <summary>Samples and times what a CAS fall latches: the address wires that the access needs, and DSF.</summary>
internal sealed class ColumnLatch(Die die, RowCycle cycle)
{
    private readonly TimingChecker timing = die.Timing;
    private readonly uint allWires = (uint)die.Design.Columns - 1;

    /// <summary>The address wires that CAS last sampled. The others are neither read nor timed.</summary>
    public uint Wires { get; private set; }

    /// <summary>When they last changed before that.</summary>
    public Time Valid { get; private set; }

    public Word Sample(Target target, in Pins pins)
    {
        Wires = target switch
        {
            Target.MaskRegister or Target.ColourRegister => 0,
            Target.Block => allWires & ~(Access.BlockColumns - 1u),
            _ => cycle.Kind.IsIn(During.SplitTransfers) ? allWires >> 1 : allWires,
        };
        Valid = die.AddressValid(Wires);
        return die.Address(pins, Wires);
    }

    /// <summary>
    /// <paramref name="isFirst"/> is for the access that follows the row address, which is timed from RAS too.
    /// </summary>
    public void Judge(Time now, in Pins pins, bool isFirst)
    {
        TimeAddress(now, isFirst);
        if (die.Design.SamplesDsfAtCas && cycle.Kind.IsIn(During.RamCycles))
        {
            TimeDsf(now, pins, isFirst);
        }
    }

    private void TimeAddress(Time now, bool isFirst)
    {
        if (Wires != 0)
        {
            timing.Open(Events.ColumnValid, Valid);
            timing.Mark(Events.ColumnSampled, now);
        }

        if (!isFirst)
        {
            return;
        }

        timing.Close(Events.FirstAccess, now);
        timing.Open(Events.RasForAccess, cycle.RasFell);
        if (Wires != 0)
        {
            timing.Open(Events.RasForColumn, cycle.RasFell);
        }

        // With the same value for row and column, there is no edge to measure.
        if (Valid > cycle.RasFell)
        {
            timing.Close(Events.FirstColumnValid, Valid);
        }
    }

    private void TimeDsf(Time now, in Pins pins, bool isFirst)
    {
        timing.Mark(Events.DsfSampled, now);
        if (isFirst)
        {
            timing.Open(Events.RasForDsf, cycle.RasFell);
        }

        if (!pins[die.Pins.Dsf].IsKnown)
        {
            die.UnknownInput.Fail(now, "DSF was X or Z when CAS fell.", Harms.Column);
        }
    }
}
