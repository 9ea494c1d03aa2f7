using CoSim.Core;
using CoSim.Devices.Dram;

namespace CoSim.Devices.Sdram;

/// <summary>The chip's refresh counter, which AUTO REFRESH steps, and self refresh, which keeps every row.</summary>
internal sealed class Refresher(SdramDesign design, DeviceContext context, Storage storage)
{
    /// <summary>
    /// An SDRAM's refresh is held up for only a few clocks, not for a long cycle, so all its jitter shows in few
    /// intervals.
    /// </summary>
    private const int IntervalsForJitter = 16;

    private readonly ArrayShape shape = design.Shape;
    private readonly RefreshRate rate =
        new(design.Shape, storage.Retention, context.Check(DramRules.RefreshRate), context.Settings.Capture)
        {
            Many = IntervalsForJitter,

            // Any bench keeps coming back to a few rows, so that must not count as refresh. Only stepping through the rows
            // does.
            CountsScans = false,
        };

    private int counter = (int)context.Settings.Number(design.RefreshCounter);
    private int? lastRow;
    private Time? selfRefreshFrom;

    /// <summary>When a self refresh ended, until the next refresh.</summary>
    private Time? woke;

    /// <summary>An ACTIVE refreshes its row too.</summary>
    public void Activated(int row)
    {
        storage.Retention.Accessed(row);
        rate.Accessed(row % shape.RowsOfBank, isTransfer: false);
    }

    public void AutoRefresh(Time now)
    {
        JudgeFirstRefresh(now);
        rate.Cbr(now);
        if (storage.Retention.Counter is { } unknown)
        {
            unknown.Step(now);
            return;
        }

        storage.Refresh(now, counter, counter, shape.CbrCycles);
        (lastRow, counter) = (counter, (counter + 1) & (shape.CbrCycles - 1));
    }

    public void EnterSelfRefresh(Time now)
    {
        JudgeFirstRefresh(now);
        selfRefreshFrom = now;
        storage.Retention.Suspend(true);
    }

    public void LeaveSelfRefresh(Time now)
    {
        storage.Retention.SelfRefreshed(selfRefreshFrom ?? now, now);
        (selfRefreshFrom, woke) = (null, now);
        storage.Retention.Suspend(false);
        rate.SelfRefreshEnded(now);
    }

    /// <summary>The checks are about to be turned off.</summary>
    public void Pause(Time now)
    {
        JudgeFirstRefresh(now);
        storage.Retention.EndWatch(now);
        rate.Finish(now);
    }

    /// <summary>The checks are on again.</summary>
    public void Resume(Time now)
    {
        storage.Retention.Resume(now);
        rate.Restart();
        woke = null;
    }

    public void Finish(Time now, bool hadCommands)
    {
        if (selfRefreshFrom is not null)
        {
            LeaveSelfRefresh(now);
        }

        JudgeFirstRefresh(now);
        storage.Retention.Finish(now, hadCommands);
        rate.Finish(now);
    }

    /// <summary>Corrupts the rows of the last AUTO REFRESH.</summary>
    public string Corrupt(Origin origin)
    {
        if (lastRow is not { } first)
        {
            return Harm.Nothing;
        }

        for (var row = first; row < shape.Rows; row += shape.CbrCycles)
        {
            storage.Cells.Corrupt(row, origin, shape.AllPlanes);
        }

        return shape.CbrCycles == shape.RowsOfBank
            ? $"Row 0x{first:X3} of every bank is now unknown."
            : $"The rows that it refreshes, from {shape.Name(first)} on, are now unknown.";
    }

    /// <summary>
    /// The model renews every row in a self refresh. A real chip only steps its counter on, so the next row is due at once.
    /// </summary>
    private void JudgeFirstRefresh(Time now)
    {
        if (woke is { } since && (now - since).Ps / IntervalsForJitter > rate.Needed.Ps)
        {
            context.Check(DramRules.RefreshRate).Fail(now, $"no refresh came for {now - since} after the self refresh "
                + $"that ended at {since}. The next row is due within {rate.Needed}, so go on with AUTO REFRESH at once.");
        }

        woke = null;
    }
}
