using CoSim.Core;

namespace CoSim.Devices.Vram;

/// <summary>Latches DQ into words, blocks and registers, and times each write enable.</summary>
internal sealed class WritePath(Die die, RowCycle cycle, Access access, Output output, EdgeRaces races)
{
    private readonly (Pin Pin, Lane Lane)[] enables = die.Pins.Enables;
    private readonly TimingChecker timing = die.Timing;
    private readonly Time[] weFell = new Time[die.Pins.Enables.Length];

    /// <summary>The planes whose write enable is at <paramref name="level"/>.</summary>
    public uint PlanesAt(Level level, in Pins pins)
    {
        var planes = 0u;
        foreach (var (pin, lane) in enables)
        {
            planes |= pins.Level(pin) == level ? lane.Planes : 0;
        }

        return planes;
    }

    public void DataChanged(Time now, uint planes)
    {
        foreach (var (_, lane) in enables)
        {
            if ((planes & lane.Planes) != 0)
            {
                timing.Mark(lane.DataChange, now);
            }
        }
    }

    /// <summary><paramref name="turnsOff"/> says that a fall now would only end held read data.</summary>
    public void WeChanged(Time now, in Edges edges, bool turnsOff)
    {
        for (var i = 0; i < enables.Length; i++)
        {
            var (pin, lane) = enables[i];
            if (edges.Changed(pin) && edges.Before.IsLow(pin))
            {
                timing.Close(lane.WeRise, now);
            }
            else if (edges.Changed(pin) && edges.After.IsLow(pin))
            {
                weFell[i] = now;
                if (turnsOff)
                {
                    timing.Open(lane.TurnOff, now);
                }
            }
        }
    }

    /// <summary>
    /// Writes the lanes in <paramref name="planes"/>. <paramref name="isFirst"/> is for a RAS cycle's first access.
    /// </summary>
    public void Write(Time now, uint planes, in Pins pins, bool isEarly, bool isFirst)
    {
        die.PowerUp.Write(now, access.Address);
        if (!cycle.Kind.IsIn(During.Cbr))
        {
            cycle.Mask.Use(now, planes);
        }
        else if (cycle.Row is null && access.Column.IsKnown)
        {
            // A counter test in a capture that does not show where the counter stands.
            for (var row = 0; row < die.Design.Rows; row++)
            {
                Cell.SpoilAll(die.Cells[row].Slice((int)access.Column.Value, 1), Origin.Unseen, planes);
            }
        }

        Store(now, planes, pins);
        var weFellNow = false;
        for (var i = 0; i < enables.Length; i++)
        {
            if ((planes & enables[i].Lane.Planes) != 0)
            {
                StartTiming(now, enables[i].Lane, weFell[i], isEarly, isFirst);
                weFellNow |= weFell[i] == now;
            }
        }

        if (isEarly && weFellNow)
        {
            races.WeFellWithCas(now, pins);
        }
    }

    /// <summary>In a block write, DQn enables column n in the lower nibble, and DQ(n+4) in the upper one.</summary>
    private static uint PlanesOfColumn(uint dq, int offset) => ((dq >> offset) & 0x11) * 0x0F;

    private void StartTiming(Time now, Lane lane, Time fell, bool isEarly, bool isFirst)
    {
        timing.Cancel(lane.TurnOff);
        timing.Open(lane.WeFall, fell);
        timing.Open(isEarly ? lane.EarlyWrite : Events.LateWrite, now);
        timing.Mark(lane.DataSampled, now);
        if (isFirst)
        {
            timing.Open(lane.RasForData, cycle.RasFell);
        }

        if (isFirst && isEarly)
        {
            timing.Open(lane.RasForEarlyWrite, cycle.RasFell);
        }
    }

    private void Store(Time now, uint planes, in Pins pins)
    {
        var dq = pins[die.Pins.Dq];
        if (!access.Column.IsKnown)
        {
            var what = $"a write used a column address whose bits 0x{access.Column.Unknown:X3} were X or Z.";
            if (die.BlameInput(now, what, "Every word of the row that it could be is now unknown.") is { } origin)
            {
                access.SpoilCandidates(origin, planes & cycle.Mask.Touched);
            }

            return;
        }

        var isBlock = access.Target == Target.Block;
        var lost = Doubt(now, isBlock ? planes : planes & cycle.Mask.Touched, dq, pins.IsDriven(die.Pins.Dq));
        if (!isBlock)
        {
            access.Store(0, Cell.Of(dq), planes & ~dq.Unknown, lost);
            cycle.Mask.IsOld |= access.Target == Target.MaskRegister;
            return;
        }

        var columns = dq.Value & planes;
        var painted = cycle.UseColour(now, ((columns & 0x0F) != 0 ? 0x0Fu : 0) | ((columns & 0xF0) != 0 ? 0xF0u : 0));
        for (var offset = 0; offset < Access.BlockColumns; offset++)
        {
            var inColumn = PlanesOfColumn(columns, offset) & painted;
            access.Store(offset, cycle.Colour, inColumn, (PlanesOfColumn(lost.Bits, offset), lost.Origin));
        }
    }

    /// <summary>Reports the sampled bits of DQ that cannot be trusted, and returns them.</summary>
    private (uint Bits, Origin? Origin) Doubt(Time now, uint sampled, Word dq, bool isDriven)
    {
        if (output.IsDriving(now) && sampled != 0)
        {
            // This report stands for the overlap, and for the late release that is sure to follow.
            output.ContentionIsReported = isDriven;
            timing.Cancel(Events.DqReleased);
            const string What = "a write latched DQ while the chip itself drove it.";
            return (sampled, die.Provenance.Blame(die.Check(Rule.Contention), now, What, "The data written is unknown."));
        }

        var unknown = dq.Unknown & sampled;
        return unknown == 0 ? default : (unknown, die.BlameInput(
            now, $"bits 0x{unknown:X2} of DQ were X or Z when a write latched them.", "What they wrote is unknown."));
    }
}
