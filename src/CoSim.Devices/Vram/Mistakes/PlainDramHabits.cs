using CoSim.Core;

namespace CoSim.Devices.Vram;

/// <summary>
/// What a controller gets away with on a plain DRAM: OE left alone, or OE or WE low before RAS. A video RAM takes each
/// for another legal cycle, so only the whole run shows that it was not meant.
/// </summary>
internal sealed class PlainDramHabits(Die die)
{
    private readonly Habit undrivenReads = new(die.Check(Rules.ReadWithoutOe));
    private readonly Habit selfMaskedWrites = new(die.Check(Rules.AccidentalMask));
    private readonly Habit transfers = new(die.Check(Rules.AccidentalTransfer));
    private uint firstMask;
    private bool hasLoadedRow;
    private bool hasCopiedRow;

    /// <summary>A read has ended, and can no longer put out its word.</summary>
    public void ReadEndedUndriven(Time rasFell) => undrivenReads.Add(rasFell);

    public void ReadDrove() => undrivenReads.Explain();

    /// <summary>DQ has stayed as it was from RAS fall to a write, which left some bits out.</summary>
    public void DataWasMask(Time rasFell, uint mask)
    {
        firstMask = selfMaskedWrites.Count == 0 ? mask : firstMask;
        selfMaskedWrites.Add(rasFell);
    }

    public void MaskWasMeant() => selfMaskedWrites.Explain();

    public void TransferEnded(Time rasFell, Cycle kind)
    {
        transfers.Add(rasFell);
        hasCopiedRow |= hasLoadedRow && kind is Cycle.MaskedWriteTransfer or Cycle.WriteTransfer;
        hasLoadedRow |= kind is Cycle.ReadTransfer or Cycle.SpecialReadInitialization;
    }

    public void Finish(Time now, Pin? sc)
    {
        var history = die.Context.History;
        if (undrivenReads.IsUnexplained)
        {
            undrivenReads.Warn(now, $"no read ever drove DQ: DT/OE stayed high in {undrivenReads.Describe("read")}. "
                + "Lower it after RAS has fallen.");
        }

        if (selfMaskedWrites.IsUnexplained)
        {
            selfMaskedWrites.Warn(now, $"WE was low as RAS fell for {selfMaskedWrites.Describe("write")}, so the data on DQ "
                + $"(0x{firstMask:X2}{(selfMaskedWrites.Count > 1 ? " in the first" : "")}) was also the write mask, "
                + "and its 0 bits were not written. Keep WE high until RAS has fallen.");
        }

        // A read transfer and a write transfer copy a row with no SC. With DT/OE tied low, they only seem to.
        if (transfers.IsUnexplained && !history.HasMoved(sc!) && !(hasCopiedRow && history.WasHigh(die.Pins.DtOe)))
        {
            transfers.Warn(now, $"SC never moved, so nothing used {transfers.Describe("transfer")}. "
                + "DT/OE low as RAS falls selects a transfer. For a read, keep it high until RAS has fallen.");
        }
    }
}
