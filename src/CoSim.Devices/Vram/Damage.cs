using CoSim.Core;

namespace CoSim.Devices.Vram;

/// <summary>Carries out the <see cref="Harms"/> on whichever block holds the data, and says what was spoiled.</summary>
internal sealed class Damage(Die die, RowCycle row, Access access, DataOut dataOut, SerialPort? serial)
{
    public string Spoil(Time now, Harm harm, Origin origin)
    {
        // In a capture without DSF, a read or write passes for a register cycle, so no register is named.
        var spoiled = CarryOut(now, harm, origin);
        return die.Capture.Lacks(die.Pins.Dsf.Mask) && row.Kind == Cycle.LoadRegister && !Harms.IsSerial(harm)
            ? "What the cycle reads or writes is unknown."
            : spoiled;
    }

    private string CarryOut(Time now, Harm harm, Origin origin)
    {
        if (harm == Harms.Stores && row.Kind.IsIn(During.ReadWrite))
        {
            row.Mask.Doubt(VramDesign.AllPlanes, origin);
            SpoilThisCyclesWrite(origin);
            return "The words that the cycle writes are unknown.";
        }

        if (harm == Harms.Row || harm == Harms.Stores)
        {
            SpoilRead(now, row.Accesses > 0);
            SpoilThisCyclesWrite(origin);
            return row.Spoil(origin) + serial?.SpoilWithRow(now, origin);
        }

        if (harm == Harms.Column && access.Target != Target.Tap)
        {
            SpoilRead(now, access.Target != Target.None);
            return access.Spoil(origin);
        }

        if (harm == Harms.ReadData)
        {
            SpoilRead(now, true);
            return "The data being read is unknown.";
        }

        return Array.Find(die.Pins.Enables, enable => ReferenceEquals(enable.Lane.Written, harm)).Lane is { } lane
            ? access.SpoilWritten(origin, lane.Planes)
            : serial?.Spoil(now, harm == Harms.Column ? Harms.Tap : harm, origin) ?? Harm.Nothing;
    }

    private void SpoilRead(Time now, bool isAffected)
    {
        if (isAffected && dataOut.Holds)
        {
            dataOut.Output.Spoil(now);
        }
    }

    private void SpoilThisCyclesWrite(Origin origin)
    {
        if (row.Accesses > 0)
        {
            access.SpoilWritten(origin);
        }
    }
}
