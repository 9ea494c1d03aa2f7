using System.Runtime.CompilerServices;
using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>One RAS cycle: its kind, its row and the refresh that it gives.</summary>
internal sealed class RowCycle(
    DramDesign design, Figures figures, DeviceContext context, Storage storage, AddressBus address, RefreshRate rate)
{
    private readonly TimingChecker timing = context.Timing;
    private readonly DramEvents events = design.Events;
    private readonly Time selfRefreshFrom =
        design.HasSelfRefresh ? figures.Min("tRASS", context.Settings) - context.Settings.Capture.SamplePeriod : Time.Never;

    /// <summary>The rule that a CBR refresh with WE low breaks. Null if the part ignores WE there.</summary>
    private readonly Check? weInCbr = design.HasTestMode
        ? context.Check(DramRules.TestMode)
        : context.Timing.Between(design.Events.WeRise, design.Events.CbrRasFall);

    private uint counter = design.HasCbr ? (uint)context.Settings.Number(design.RefreshCounter) : 0;
    private Word row;
    private int reachedRow;

    public Cycle Kind { get; private set; }

    /// <summary>RAS is low.</summary>
    public bool IsOpen { get; private set; }

    public Time RasFell { get; private set; }

    /// <summary>The row of cells that is open. Null if the cycle has no row, or its address was not known.</summary>
    public int? Row
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => HasRow && row.IsKnown ? reachedRow : null;
    }

    public bool HasRow
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => !Kind.IsIn(During.Rowless);
    }

    /// <summary>The row as RAS sampled it, or as the refresh counter gave it.</summary>
    public Word Address => row;

    /// <summary>The address wires that RAS sampled.</summary>
    public uint Wires { get; private set; }

    public int Accesses { get; private set; }

    /// <summary>Set by a violation that corrupts the row. It corrupts all that the cycle goes on to write.</summary>
    public Origin? Fault { get; private set; }

    /// <summary>So far, the cycle has done nothing but refresh the row that it addressed.</summary>
    private bool IsRasOnly
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Accesses == 0 && Row is not null && Kind.IsIn(During.Accesses);
    }

    /// <summary>Starts the cycle and latches its row address. Call <see cref="Judge"/> next.</summary>
    public void Open(Time now, Cycle kind, in Pins pins)
    {
        var isCbr = kind.IsIn(During.Cbr);
        (Kind, IsOpen, RasFell, Accesses, Fault) = (kind, true, now, 0, null);
        timing.Enter(Kind, During.OneAccess);
        Wires = !isCbr ? (uint)design.Rows - 1 : kind.IsIn(During.Addressed) ? design.CbrWires : 0;
        row = isCbr ? new(counter++ & ((uint)design.CbrCycles - 1)) : address.Sample(pins, Wires);
        reachedRow = storage.Cells.ReachedRow((int)row.Value);
        timing.Open(events.RowValid, address.Valid(Wires));
        if (isCbr && storage.Retention.Counter is { } unknown)
        {
            row = new(0, (uint)design.Rows - 1);
            unknown.Step(now);
        }
        else if (Row is { } known)
        {
            storage.Open(now, (int)row.Value, known, isCbr ? design.CbrCycles : design.RefreshCycles);
        }
        else if (HasRow)
        {
            var unknownBits = row.Unknown & context.Settings.Capture.Recorded(design.Pins.Address);
            context.Check(Rule.UnknownInput).If(unknownBits != 0).Fail(
                now, $"bits 0x{unknownBits:X3} of the row address were X or Z when RAS fell.", Corruptions.Row);
        }

        storage.Retention.Suspend(isCbr && design.HasSelfRefresh);
    }

    /// <summary>
    /// Times the RAS fall. <paramref name="casFell"/> is when CAS fell before it, unless it is a hidden refresh.
    /// </summary>
    public void Judge(Time now, in Pins pins, Time? casFell)
    {
        if (casFell is { } fell && Kind.IsIn(During.Cbr))
        {
            timing.Mark(events.CbrCasFall, fell);
        }
        else if (casFell is not null && !design.HasCbr)
        {
            context.Check(DramRules.NoCbr).Fail(now, "CAS fell before RAS, but this part has no refresh counter. "
                + "Only the row on the address pins is refreshed.");
        }

        timing.Mark(events.RasFall, now);
        timing.Open(events.ReadRasFall, now);
        timing.Cancel(events.RmwCasFall);
        if (Kind.IsIn(During.Cbr))
        {
            JudgeWeInCbr(now, pins);
        }
    }

    /// <summary>
    /// Counts a column access. In the cycle log, the first shares the RAS cycle's line, and each later one gets its own.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddAccess(Time now)
    {
        if (++Accesses == 2)
        {
            timing.Enter(Kind, During.Page);
        }

        if (Accesses > 1 || Kind.IsIn(During.Cbr))
        {
            context.Cycles.Begin(now, design.Types.RowOpen, row);
        }
    }

    /// <summary>
    /// Whether RAS has been low long enough for a self refresh. If so, the limits on RAS and CAS are lifted.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool NoticeSelfRefresh(Time now)
    {
        if (!IsOpen || now - RasFell < selfRefreshFrom || Accesses > 0 || !Kind.IsIn(During.Cbr))
        {
            return false;
        }

        LiftLimits(now);
        return true;
    }

    /// <summary>
    /// The capture ends while the cycle could still become a page or a self refresh, which have longer limits.
    /// </summary>
    public void BreakOff(Time now)
    {
        if (IsOpen && Kind.IsIn(During.Cbr) && design.HasSelfRefresh)
        {
            LiftLimits(now);
        }
        else if (IsOpen && Kind.IsIn(During.Accesses))
        {
            timing.Enter(Kind, During.Page);
        }
    }

    public void Close(Time now)
    {
        var wasSelfRefresh = NoticeSelfRefresh(now);
        if (wasSelfRefresh)
        {
            timing.Open(events.SelfRefreshEnd, now);
            rate.SelfRefreshEnded(now);
        }
        else if (Kind.IsIn(During.Cbr))
        {
            rate.Cbr(RasFell);
        }
        else if (IsRasOnly)
        {
            rate.RasOnly(RasFell, (int)row.Value);
        }
        else if (Row is not null)
        {
            storage.Retention.Accessed((int)row.Value);
            rate.Accessed((int)row.Value, Kind.IsIn(During.Transfers));
        }

        IsOpen = false;
        storage.Close(now);
        timing.Mark(events.RasRise, now);
        if (wasSelfRefresh || IsRasOnly)
        {
            context.Cycles.Become(wasSelfRefresh ? design.Types.SelfRefresh : design.Types.RasOnly, row);
        }

        context.Cycles.End(now);
    }

    public string Corrupt(Origin origin)
    {
        Fault = origin;
        if (!HasRow)
        {
            return Harm.Nothing;
        }

        if (!row.IsKnown && (Kind.IsIn(During.Cbr) || context.Settings.Capture.Lacks(design.Pins.Address.Mask)))
        {
            return "Its row, which the capture does not show, is now unknown.";
        }

        foreach (var candidate in CellArray.Candidates(row))
        {
            storage.Cells.Corrupt(storage.Cells.ReachedRow(candidate), origin, design.AllPlanes);
        }

        return row.IsKnown ? $"Row 0x{row.Value:X3} is now unknown." : "Every row that the address could be is now unknown.";
    }

    private void JudgeWeInCbr(Time now, in Pins pins)
    {
        var we = design.Pins.WeLevel(pins);
        if (we == Level.High)
        {
            timing.Mark(events.CbrRasFall, now);
            (design.HasTestMode ? weInCbr : null)?.Pass();
        }
        else if (we == Level.Low)
        {
            weInCbr?.Fail(now, "WE was low as RAS fell for a CBR refresh" + (design.HasTestMode
                ? ", which enters a test mode. That mode is not modelled, so keep WE high."
                : $", and must have been high for {weInCbr.Limit}."));
        }
        else if (weInCbr is not null)
        {
            context.FailInput(now, $"{design.Pins.WeAmong(pins.Unknown)} was X or Z when RAS fell for a CBR refresh.");
        }
    }

    private void LiftLimits(Time now)
    {
        timing.Enter(Kind, During.None);
        timing.Cancel(events.Strobe);
        foreach (var lane in design.CasLanes)
        {
            timing.Cancel(lane.Strobe);
        }

        storage.Retention.SelfRefreshed(RasFell, now);
    }
}
