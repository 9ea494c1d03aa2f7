using System.Runtime.CompilerServices;
using CoSim.Core;
using CoSim.Devices.Dram;

namespace CoSim.Devices.Sdram;

/// <summary>Takes a word from DQ, under DQM, and stores it.</summary>
internal sealed class WritePath(SdramPins pins, DeviceContext context, Storage storage, Clock clock)
{
    private readonly Output[] outputs = [.. pins.Dq.Lanes.Select(context.Output)];
    private readonly Check contention = context.Check(Rule.Contention);
    private (int? Row, int Column) last;

    /// <summary>The bits of the last word that DQM let in.</summary>
    public uint Planes { get; private set; }

    /// <summary>
    /// Writes the word on DQ, or drops it if there is no <paramref name="row"/>. Returns it for the cycle log, with masked
    /// bits unknown.
    /// </summary>
    public Word Write(Bank bank, int? row, int column, Origin? fault, in Pins levels)
    {
        var (data, cells) = (levels[pins.Dq], storage.Cells);
        (last, Planes) = ((row, column), pins.PlanesOf(~levels[pins.Dqm].Value));
        if (Planes != 0 && row is { } open)
        {
            var cell = new Cell(data, Origin.WrittenUnknown).Corrupt(fault, Planes);
            cell = cells.Written(data.IsKnown && IsBusFree() ? cell : Judge(cell, levels), Planes);
            cells.Write(open, column, Planes, cell);
            storage.Retention.Written(open);
        }

        if (Planes != 0 && bank.IsOpen)
        {
            bank.NoteWrite(clock.Now, column, Planes);
        }

        return data with { Unknown = data.Unknown | ~Planes };
    }

    /// <summary>Corrupts some bits of the last word.</summary>
    public string Corrupt(Origin origin, uint planes)
    {
        if (last.Row is { } row)
        {
            storage.Cells.Corrupt(row, last.Column, origin, planes);
        }

        return "The word written at that clock is now unknown.";
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsBusFree()
    {
        foreach (var output in outputs)
        {
            if (!output.IsIdle)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Corrupts each lane that the chip itself still drives while it is written. In a two-state simulator, that is the
    /// only sign of contention.
    /// </summary>
    private Cell Judge(Cell cell, in Pins levels)
    {
        var (now, planes) = (clock.Now.Time, 0u);
        for (var lane = 0; lane < outputs.Length; lane++)
        {
            if (outputs[lane] is { IsIdle: false } output && (pins.PlanesOf(1u << lane) & Planes) != 0
                && output.IsDriving(now))
            {
                planes |= pins.PlanesOf(1u << lane);
                output.ContentionIsReported = contention.IsLive && levels.IsDriven(pins.Dq.Lanes[lane]);
            }
        }

        if (planes == 0)
        {
            return (levels[pins.Dq].Unknown & Planes) is var unknown and not 0 ? BlameUnknown(cell, unknown) : cell;
        }

        const string What = "a WRITE took its word while the chip drove DQ for a READ. Raise DQM two clocks sooner.";
        return cell.Corrupt(storage.Provenance.Blame(contention, now, What, "That word is now unknown."), planes);
    }

    /// <summary>
    /// Reports the written bits that are X or Z. Wires that a capture lacks are left out, since they are no fault of the
    /// controller.
    /// </summary>
    private Cell BlameUnknown(Cell cell, uint unknown)
    {
        var bits = unknown & context.Settings.Capture.Recorded(pins.Dq);
        return bits == 0 ? cell : cell.Corrupt(
            storage.Provenance.Blame(
                context.UnknownControl(), clock.Now.Time,
                $"bits 0x{bits:X} of DQ were X or Z when a write took them. Drive DQ, or raise DQM.",
                "What they wrote is unknown."),
            bits);
    }
}
