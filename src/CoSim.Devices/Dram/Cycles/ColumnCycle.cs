using System.Runtime.CompilerServices;
using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>
/// The CAS pulses of a RAS cycle, and whether each is a read, a write or both. With a CAS for each lane, a pulse lasts from
/// the first fall to the last rise, and the first fall takes the column and the command.
/// </summary>
internal sealed class ColumnCycle(
    DramDesign design, Figures figures, DeviceContext context, AddressBus address, RowCycle cycle, DataOut dataOut,
    ReadPath reads, WritePath writes, EdgeRaces races)
{
    private readonly TimingChecker timing = context.Timing;
    private readonly DramEvents events = design.Events;
    private readonly CasLane[] lanes = design.CasLanes;
    private readonly Time margin = context.Settings.Margin;
    private readonly Time readHold =
        (figures.RuleOf("tRCH", Bound.Min) is { } tRCH ? context.Settings[tRCH] : null) ?? context.Settings.Margin;
    private readonly (Time Ras, Time Cas, Time Address, Time Precharge) toWe = DelaysToWe(design, figures, context.Settings);
    private Pins atFall;
    private Time lastFall;
    private Time casRose;
    private Time rasRose = Time.LongAgo;
    private bool isFirst;
    private bool isEarly;
    private bool isWritten;
    private bool isSlow;
    private bool keepsWord;
    private bool oeWasLow;

    /// <summary>The access of the last CAS pulse, if it had one.</summary>
    public Access? Access { get; private set; }

    /// <summary>The address wires that CAS last sampled.</summary>
    public uint Wires { get; private set; }

    /// <summary>The data bits whose CAS is low.</summary>
    public uint Strobed { get; private set; }

    public Time CasFell { get; private set; }

    /// <summary>CAS has been low in this RAS cycle.</summary>
    public bool HasPulsed { get; private set; }

    /// <summary>Whether CAS is still low from an access that has data.</summary>
    public bool HoldsAnAccess
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Strobed != 0 && Access is { HasData: true };
    }

    /// <summary>A WE fall now would write.</summary>
    private bool IsWritable
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => HoldsAnAccess && cycle.IsOpen && cycle.Accesses > 0;
    }

    private bool IsReadModifyWrite => isSlow && oeWasLow;

    private bool IsPlainRead
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Access is { HasData: true } && !isWritten;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RasFalls(in Pins pins) => HasPulsed = design.Pins.CasLevel(pins) == Level.Low;

    public void RasRises(Time now)
    {
        rasRose = now;
        if (cycle.Accesses > 0 && IsPlainRead)
        {
            timing.Open(events.ReadRasRise, now);
        }

        if (cycle.Accesses > 0 && (IsPlainRead || IsReadModifyWrite) && dataOut.OeFellForData > cycle.RasFell)
        {
            timing.Open(events.ReadOeFall, dataOut.OeFellForData);
        }
    }

    /// <summary>
    /// Whether the CAS of these data bits, falling now, joins the pulse under way and does not start another.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Joins(uint planes) => Strobed != 0 && !(IsWritable && (planes & Access!.Planes) != 0);

    public void CasFalls(Time now, uint planes, Access? access, in Pins pins)
    {
        if (Strobed != 0)
        {
            // A lane strobes again while another has stayed low, so there was no precharge.
            EndPulse(now, pins);
        }

        var isPage = cycle.IsOpen && HasPulsed;
        reads.End();

        // In a counter test, CAS has already pulsed for the refresh. So its access is never the first, and is not timed
        // from the RAS fall.
        (Strobed, CasFell, lastFall, HasPulsed, isFirst) = (Strobed | planes, now, now, true, !isPage);
        (isEarly, isWritten, isSlow, keepsWord, oeWasLow) = (false, false, false, false, pins.IsLow(design.Pins.Oe));
        Access = access;
        if (access is not null)
        {
            access.Start(address, pins, planes);
            Wires = access.Wires;
            cycle.AddAccess(now);
            Open(now, access, pins);
            TimeAddress(now, access);
            access.Judge(now, pins, isFirst);
            reads.NoticeOutput(now, access);
        }
        else
        {
            JudgeRaceWithRas(now);
        }

        // In a cycle that ignores CAS, further pulses do not make a page, and are not timed.
        var isStrobe = access is not null || (cycle.IsOpen && cycle.Kind.IsIn(During.Transfers));
        if (isStrobe || !isPage)
        {
            timing.Close(isPage ? events.PageCasFall : events.NewCasFall, now);
        }

        if (isStrobe)
        {
            timing.Open(events.Strobe, now);
            OpenStrobes(now, planes);
        }
    }

    /// <summary>Another lane's CAS falls in the pulse under way. That lane reads or writes as the first did.</summary>
    public void Join(Time now, uint planes, in Pins pins)
    {
        Strobed |= planes;
        if (!IsWritable || Access is not { } access)
        {
            JudgeRaceWithRas(now);
            return;
        }

        (access.Planes, lastFall) = (access.Planes | planes, now);
        OpenStrobes(now, planes);
        var (isWeLow, isLatched) = (design.Pins.WeLevel(pins) == Level.Low, isEarly && design.LatchesAtFirstCas);
        var (then, @in) = (atFall[design.Pins.In], pins[design.Pins.In]);
        var change = isEarly != isWeLow || isEarly != isWritten ? "WE"
            : isLatched && then.With(planes, @in) != then ? "its data"
            : null;
        if (change is not null)
        {
            WarnOfStagger(now, planes, change);
        }

        if (isEarly || isWeLow)
        {
            writes.Write(now, access, planes, isLatched ? atFall : pins, isLatched ? CasFell : now, isEarly, isFirst);
            access.Log(isEarly ? design.Types.EarlyWrite : design.Types.LateWrite, writes.Data);
        }
        else
        {
            reads.Join(now, access, planes, pins);
            reads.NoticeOutput(now, access);
        }
    }

    public void CasRises(Time now, uint planes, in Pins before)
    {
        Strobed &= ~planes;
        cycle.NoticeSelfRefresh(now);
        for (var i = 0; lanes.Length > 1 && i < lanes.Length; i++)
        {
            if ((lanes[i].Planes & planes) != 0)
            {
                timing.Close(lanes[i].Rise, now);
            }
        }

        if (Strobed == 0)
        {
            EndPulse(now, before);
        }

        if (cycle.IsOpen)
        {
            dataOut.CasRose(now, planes);
        }
    }

    public void WeChanged(Time now, in Edges edges)
    {
        writes.WeChanged(now, edges, turnsOff: dataOut.Held != 0 && Strobed == 0);
        var (wasHigh, high) = (writes.PlanesAt(Level.High, edges.Before), writes.PlanesAt(Level.High, edges.After));
        if (high == design.AllPlanes)
        {
            timing.Open(events.WeRise, now);
        }

        if ((wasHigh & ~high) is not (var left and not 0))
        {
            return;
        }

        var fell = left & writes.PlanesAt(Level.Low, edges.After);
        timing.Close(events.WeFall, now);
        if (IsWritable)
        {
            WriteLate(now, Access!, fell & Strobed & Access!.Planes, edges.After);
            if (fell != left)
            {
                context.FailInput(now, "WE went to X or Z while CAS was low.", Corruptions.Column);
            }
        }
        else if (IsPlainRead && (Strobed != 0 || now - casRose < readHold))
        {
            // After a read, WE must meet either tRCH (from CAS) or tRRH (from RAS). It has missed tRCH here, which is
            // reported only while RAS is low.
            if (!cycle.IsOpen)
            {
                timing.Cancel(events.ReadCasRise);
            }

            timing.Close(events.WeFallAfterRead, now);
        }
        else
        {
            timing.CloseIfMet(events.WeFallAfterRead, now);
        }

        dataOut.WeFell(now, hidden: IsWritable ? 0 : Strobed);
    }

    public void OeFell(Time now)
    {
        oeWasLow |= IsWritable && dataOut.OeFellForData == now;
        NoticeReadModifyWrite();
        if (Access is not { } access)
        {
            return;
        }

        if (rasRose >= CasFell && IsPlainRead && reads.Surfacing != 0)
        {
            TimeLateOe(now);
        }

        reads.NoticeOutput(now, access);
    }

    /// <summary>
    /// The least times before WE falls that make a write a read-modify-write. In a capture they are lengthened by the
    /// sample period, so that only a proven one counts.
    /// </summary>
    private static (Time, Time, Time, Time) DelaysToWe(DramDesign design, Figures figures, Settings settings)
    {
        Time Proven(string name) => figures.Min(name, settings) + settings.Capture.SamplePeriod;
        var fromCas =
            Time.Max(Proven("tCWD"), settings.Capture.Lacks(design.Pins.Address.Mask) ? Proven("tAWD") : Time.Zero);
        return (Proven("tRWD"), fromCas, Proven("tAWD"), Proven("tCPWD"));
    }

    /// <summary>OE first lets a read's word out after its RAS has risen, so the times from OE to RAS are negative.</summary>
    private void TimeLateOe(Time now)
    {
        timing.Await(events.ReadOeFall, events.RasRise, rasRose);
        timing.Open(events.ReadOeFall, now);
        if (cycle.RasFell > CasFell)
        {
            timing.Await(events.DataOeFall, events.RasFall, cycle.RasFell);
        }
    }

    /// <summary>A CAS has fallen and reached nothing. It would have, had it come before RAS rose.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void JudgeRaceWithRas(Time now)
    {
        if (now - rasRose < margin && !cycle.IsOpen && cycle.Kind.IsIn(During.Accesses))
        {
            races.CasFellAfterRasRose(now, now - rasRose);
        }
    }

    private string CasOf(uint planes) => DramPins.Label(lanes.First(lane => (lane.Planes & planes) != 0).Pin);

    private void WarnOfStagger(Time now, uint planes, string change) => context.Check(DramRules.StaggeredCas).Fail(
        now, $"{CasOf(planes)} fell {now - CasFell} after the first CAS, and {change} had changed in between. "
        + "Lower the strobes together, or give each lane a pulse of its own.");

    private void WarnOfUnwritten(Time now, uint planes) => context.Check(DramRules.StaggeredCas).Fail(
        now, $"{CasOf(planes)} had risen when WE fell, so its lane was read and only the other written. "
        + "Hold both for tCWL, or give each lane a pulse of its own.");

    /// <summary>The pins cannot take back a word that they have shown, so a warning has to.</summary>
    private void WarnOfHastyWrite(Time now, Time early) => context.Check(DramRules.FastRmw).Fail(
        now, $"WE fell {early} too soon for a read-modify-write{(margin > Time.Zero ? " with the margin" : "")}, so the "
        + "word that was just read cannot be trusted. See tRWD, tCWD and tAWD.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OpenStrobes(Time now, uint planes)
    {
        foreach (var lane in lanes)
        {
            if ((lane.Planes & planes) != 0)
            {
                timing.Open(lane.Strobe, now);
            }
        }
    }

    private void EndPulse(Time now, in Pins before)
    {
        casRose = now;
        timing.Mark(events.CasRise, now);
        if (Access is not null)
        {
            timing.Mark(events.StrobeEnd, now);
        }

        var isQuiet = !design.Pins.HasCommonData || writes.LastChange <= cycle.RasFell;
        reads.CasRose(IsPlainRead && Access!.Columns == 1 && isQuiet, before);
        if (IsPlainRead)
        {
            timing.Open(events.ReadCasRise, now);
        }
    }

    private void Open(Time now, Access access, in Pins pins)
    {
        if (!access.HasData)
        {
            access.Latch(now);
            return;
        }

        timing.Cancel(events.ReadCasRise);
        timing.Cancel(events.ReadRasRise);
        writes.BeginAccess(now);
        if ((writes.PlanesAt(Level.Low, pins) & access.Planes) is var planes and not 0)
        {
            (isEarly, isWritten, atFall) = (true, true, pins);
            writes.Write(now, access, planes, pins, now, isEarly, isFirst);
            access.Log(design.Types.EarlyWrite, writes.Data);
        }
        else
        {
            reads.Read(now, access, pins, isFirst ? null : casRose);
        }

        if (design.Pins.WeLevel(pins) == Level.Unknown)
        {
            context.FailInput(now, $"{design.Pins.WeAmong(pins.Unknown)} was X or Z when CAS fell.", Corruptions.Column);
        }
    }

    /// <summary>Times the column address. The first access after the row address is timed from the RAS fall too.</summary>
    private void TimeAddress(Time now, Access access)
    {
        if (access.Wires != 0)
        {
            timing.Open(events.ColumnValid, access.Valid);
            timing.Mark(events.ColumnSampled, now);
        }

        if (!isFirst)
        {
            timing.Open(events.PagePrecharge, casRose);
            return;
        }

        timing.Close(events.FirstAccess, now);
        timing.Open(events.RasForAccess, cycle.RasFell);
        if (access.Wires != 0)
        {
            timing.Open(events.RasForColumn, cycle.RasFell);
        }

        // With the same value for row and column, there is no edge to measure.
        if (access.Valid > cycle.RasFell)
        {
            timing.Close(events.FirstColumnValid, access.Valid);
        }
    }

    private void WriteLate(Time now, Access access, uint planes, in Pins pins)
    {
        if (planes == 0)
        {
            return;
        }

        if (!isWritten && access.Columns == 1)
        {
            // A write that meets these delays is a read-modify-write, with its longer cycle time. It keeps its read data
            // only if it also meets them with the margin.
            var spare = Time.Min(now - lastFall - toWe.Cas, now - access.Valid - toWe.Address);
            spare = Time.Min(spare, isFirst ? now - cycle.RasFell - toWe.Ras : now - casRose - toWe.Precharge);
            (isSlow, keepsWord) = (spare >= Time.Zero, spare >= margin);
            if (dataOut.WasValid && context.Settings.Capture.SamplePeriod is var blur && spare + blur + blur < margin)
            {
                WarnOfHastyWrite(now, margin - spare - blur);
            }
        }

        if (!isWritten && (access.Planes & ~Strobed) is var ended and not 0)
        {
            WarnOfUnwritten(now, ended);
        }

        isWritten = true;
        writes.Write(now, access, planes, pins, now, isEarly: false, isFirst);
        dataOut.WeFell(now, hidden: 0);
        dataOut.LateWrite(now, keepsWord, reads.Word);
        access.Log(IsReadModifyWrite ? design.Types.Modify : design.Types.LateWrite, writes.Data);
        if (!keepsWord)
        {
            reads.Discard();
        }

        NoticeReadModifyWrite();
    }

    private void NoticeReadModifyWrite()
    {
        if (IsReadModifyWrite && IsWritable)
        {
            timing.Open(events.RmwRasFall, cycle.RasFell);
            timing.Open(events.RmwCasFall, CasFell);
        }
    }
}
