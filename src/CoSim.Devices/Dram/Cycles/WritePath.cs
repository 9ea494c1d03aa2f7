using System.Runtime.CompilerServices;
using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>Latches the data pins into whatever an access reaches, and times each lane's write.</summary>
internal sealed class WritePath(
    DramDesign design, DeviceContext context, Storage storage, PowerUp powerUp, RowCycle cycle, DataOut dataOut,
    EdgeRaces races)
{
    private readonly WriteLane[] lanes = design.WriteLanes;
    private readonly ulong weWires = design.Pins.WeWires;
    private readonly DramEvents events = design.Events;
    private readonly TimingChecker timing = context.Timing;

    /// <summary>The longest time from a WE fall to a CAS fall that is a race. Without a margin it is zero.</summary>
    private readonly Time racingLead = Time.Max(Time.Zero, context.Settings.Margin - new Time(1));

    /// <summary>For each lane: the last fall of WE, and the first change of data since the access began.</summary>
    private readonly (Time WeFell, Time Changed)[] times = new (Time, Time)[design.WriteLanes.Length];
    private Time casFell;

    /// <summary>What the access has written so far. The other lanes are unknown.</summary>
    public Word Data { get; private set; }

    public Time LastChange { get; private set; } = Time.LongAgo;

    /// <summary>The data bits whose write enable is at this <paramref name="level"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint PlanesAt(Level level, in Pins pins)
    {
        var wires = (level == Level.High ? pins.Value : ~pins.Value) & ~pins.Unknown & weWires;
        return wires == 0 ? 0 : wires == weWires ? design.AllPlanes : PlanesOf(wires);
    }

    public void BeginAccess(Time now) => (casFell, Data) = (now, new(0, uint.MaxValue));

    public void DataChanged(Time now, uint planes)
    {
        LastChange = now;
        for (var i = 0; i < lanes.Length; i++)
        {
            if ((planes & lanes[i].Planes) != 0)
            {
                times[i].Changed = times[i].Changed > casFell ? times[i].Changed : now;
                timing.Mark(lanes[i].DataChange, now);
            }
        }
    }

    /// <summary><paramref name="turnsOff"/> says that a fall now would only end held read data.</summary>
    public void WeChanged(Time now, in Edges edges, bool turnsOff)
    {
        for (var i = 0; i < lanes.Length; i++)
        {
            var lane = lanes[i];
            if (edges.Changed(lane.We) && edges.Before.IsLow(lane.We))
            {
                timing.Close(lane.WeRise, now);
            }
            else if (edges.Changed(lane.We) && edges.After.IsLow(lane.We))
            {
                times[i].WeFell = now;
                if (turnsOff)
                {
                    timing.Open(lane.TurnOff, now);
                }
            }
        }
    }

    /// <summary>
    /// Writes the lanes in <paramref name="planes"/> with <paramref name="pins"/>, which were <paramref name="sampled"/> now
    /// or as the access began. <paramref name="isFirst"/> is for a RAS cycle's first access.
    /// </summary>
    public void Write(Time now, Access access, uint planes, in Pins pins, Time sampled, bool isEarly, bool isFirst)
    {
        powerUp.Write(now, access.Address);
        Store(now, access, planes, pins);
        timing.Cancel(events.ReadRasFall);
        timing.Cancel(events.ReadColumnValid);
        timing.Open(events.WriteRasFall, cycle.RasFell);
        var weJustFell = false;
        for (var i = 0; i < lanes.Length; i++)
        {
            if ((planes & lanes[i].Planes) != 0)
            {
                StartTiming(lanes[i], times[i], sampled, isEarly, isFirst);
                weJustFell |= now - times[i].WeFell <= racingLead;
            }
        }

        if (isEarly && weJustFell)
        {
            JudgeRace(now, planes, pins);
        }
    }

    /// <summary>
    /// One WE that leads CAS by the margin keeps the write an early one. A CAS that joins a pulse decides nothing.
    /// </summary>
    private void JudgeRace(Time now, uint planes, in Pins pins)
    {
        var (least, most) = (Time.Never, Time.Zero);
        for (var i = 0; i < lanes.Length; i++)
        {
            if ((planes & lanes[i].Planes) != 0)
            {
                (least, most) = (Time.Min(least, now - times[i].WeFell), Time.Max(most, now - times[i].WeFell));
            }
        }

        if (least == Time.Zero || (most <= racingLead && now == casFell))
        {
            races.WeFellWithCas(now, least == Time.Zero ? least : most, pins);
        }
    }

    private uint PlanesOf(ulong wires)
    {
        var planes = 0u;
        foreach (var lane in lanes)
        {
            planes |= (wires & lane.We.Mask) != 0 ? lane.Planes : 0;
        }

        return planes;
    }

    private void StartTiming(WriteLane lane, (Time WeFell, Time Changed) last, Time sampled, bool isEarly, bool isFirst)
    {
        timing.Cancel(lane.TurnOff);
        timing.Open(lane.WeFall, last.WeFell);
        timing.Open(lane.CasForWrite, casFell);
        timing.Open(isEarly ? lane.EarlyWrite : events.LateWrite, isEarly ? casFell : sampled);
        if (last.Changed <= sampled)
        {
            timing.Close(lane.DataSampled, sampled);
        }

        timing.Open(lane.DataSampled, sampled);
        if (isFirst)
        {
            timing.Open(lane.RasForData, cycle.RasFell);
        }

        if (isFirst && isEarly)
        {
            timing.Open(lane.RasForEarlyWrite, cycle.RasFell);
        }

        if (last.Changed > sampled)
        {
            timing.Close(lane.DataChange, last.Changed);
        }
    }

    private void Store(Time now, Access access, uint planes, in Pins pins)
    {
        var (data, sampled) = (pins[design.Pins.In], access.Prepare(now, planes));
        Data = Data.With(planes, data);
        if (access.Column.IsKnown)
        {
            access.Write(now, planes, data, Doubt(now, sampled, data, pins));
            return;
        }

        var what = $"a write used a column address whose bits 0x{access.Column.Unknown:X3} were X or Z.";
        var check = context.UnknownBits(design.Pins.Address, access.Column.Unknown);
        const string Consequence = "Every word of the row that it could be is now unknown.";
        if (storage.Provenance.Blame(check, now, what, Consequence) is { } origin)
        {
            access.CorruptCandidates(origin, planes);
        }
    }

    /// <summary>Reports the sampled data bits that cannot be trusted, and returns them with the reason.</summary>
    private (uint Bits, Origin? Origin) Doubt(Time now, uint sampled, Word data, in Pins pins)
    {
        if (dataOut.Clashes(now, sampled, pins) != 0)
        {
            const string What = "a write latched DQ while the chip itself drove it.";
            return (sampled,
                storage.Provenance.Blame(context.Check(Rule.Contention), now, What, "The data written is unknown."));
        }

        var unknown = data.Unknown & sampled;
        return unknown == 0 ? default : (unknown, storage.Provenance.Blame(
            context.UnknownBits(design.Pins.In, unknown), now,
            $"bits {design.Hex(unknown)} of {DramPins.Label(design.Pins.In)} were X or Z when a write latched them.",
            "What they wrote is unknown."));
    }
}
