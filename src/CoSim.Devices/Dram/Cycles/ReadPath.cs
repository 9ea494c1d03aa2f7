using System.Runtime.CompilerServices;
using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>Fetches the word of a read, and works out when it is valid: at the latest of its access times.</summary>
internal sealed class ReadPath(
    DramDesign design, Figures figures, DeviceContext context, Storage storage, PowerUp powerUp, RowCycle cycle,
    DataOut dataOut)
{
    private readonly TimingChecker timing = context.Timing;
    private readonly DramEvents events = design.Events;
    private readonly AccessTime fromRas = figures.Access("tRAC", context.Settings);
    private readonly AccessTime fromCas = figures.Access("tCAC", context.Settings);
    private readonly AccessTime fromAddress = figures.Access("tAA", context.Settings);
    private readonly AccessTime fromPrecharge = figures.Access("tCPA", context.Settings);
    private Cell cell;

    /// <summary>When the word is ready for a CAS to put out.</summary>
    private AccessTime ready;

    /// <summary>The data bits that were fetched, and have yet to reach the pins.</summary>
    private uint unseen;
    private bool isWakeUp;

    /// <summary>The RAS fall of a read whose CAS pulse ended before OE enabled its word. OE may still do so.</summary>
    private Time? unwanted;

    public Word Word => cell.Word;

    /// <summary>The data bits that OE has just enabled, and that had not been on the pins.</summary>
    public uint Surfacing => unseen & dataOut.Enabled;

    /// <summary>The reads whose word never went out. Null for a part that has no OE.</summary>
    public Habit? Undriven { get; } = design.Pins.HasOe ? new(context.Check(DramRules.ReadWithoutOe)) : null;

    /// <summary><paramref name="casRose"/> ended the previous CAS pulse of a page. It is null for the first.</summary>
    public void Read(Time now, Access access, in Pins pins, Time? casRose)
    {
        ready = casRose is { } rose ? fromPrecharge.From(rose) : fromRas.From(cycle.RasFell);
        ready = access.Wires == 0 ? ready : AccessTime.Later(ready, fromAddress.From(access.Valid));
        isWakeUp = powerUp.IsDue;
        Drive(now, access, access.Planes, pins);
        timing.Close(events.ReadCasFall, now);
        timing.Open(events.ReadColumnValid, access.Valid);
        if (!access.Column.IsKnown)
        {
            var what = $"bits 0x{access.Column.Unknown:X3} of the column address were X or Z when CAS fell.";
            context.UnknownBits(design.Pins.Address, access.Column.Unknown).Fail(now, what, Corruptions.ReadData);
        }

        if (pins.Level(design.Pins.Oe) == Level.Unknown)
        {
            context.FailInput(now, $"{DramPins.Label(design.Pins.Oe)} was X or Z when CAS fell for a read.");
        }

        Log(access);
    }

    /// <summary>Another lane's CAS has fallen in the read under way.</summary>
    public void Join(Time now, Access access, uint planes, in Pins pins)
    {
        Drive(now, access, planes, pins);
        Log(access);
    }

    /// <summary>The word that was fetched can no longer reach the pins.</summary>
    public void Discard() => unseen = 0;

    /// <summary>
    /// Notes a read that ends with its word never driven. A power-up cycle does not count, since it wants no data. Nor
    /// does a read in which DQ changes or is driven, which is meant for another chip.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CasRose(bool isQuietRead, in Pins before) =>
        unwanted = isQuietRead && unseen != 0 && !isWakeUp && !before.IsDriven(design.Pins.Out) ? cycle.RasFell : null;

    /// <summary>The access is over. With extended data out, that is later than its CAS rise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void End()
    {
        if (unseen != 0 && unwanted is { } rasFell)
        {
            Undriven?.Add(rasFell);
        }

        (unseen, unwanted) = (0, null);
    }

    /// <summary>Once OE lets a read's word out, the read counts as a use of the stored data.</summary>
    public void NoticeOutput(Time now, Access access)
    {
        if (Surfacing is not (var planes and not 0))
        {
            return;
        }

        unseen = 0;
        context.Cycles.Drove(true);
        Undriven?.Explain();
        timing.Open(events.DataOeFall, dataOut.OeFell);
        powerUp.Read(now, access.Address);
        var shown = cell with { Word = new(cell.Word.Value, cell.Unknown & planes) };
        if (access is { Columns: 1, Address: >= 0, Row: { } row, Fault: null } && cycle.Fault is null
            && !storage.Retention.ReportsLapse(row, now, shown) && shown.Unknown != 0)
        {
            storage.Provenance.Explain(now, shown, row, (int)access.Column.Value);
        }
    }

    private void Drive(Time now, Access access, uint planes, in Pins pins)
    {
        (cell, unseen) = (access.Fetch().Corrupt(access.Fault, planes), unseen | planes);
        var word = access.IsReadable ? Word : Word.Spoil(planes);
        dataOut.Read(now, planes, AccessTime.Later(ready, fromCas.From(now)), word, pins);
    }

    /// <summary>
    /// Logs the read. Its word is shown only once it has been driven, and a lane that is not read shows as unknown.
    /// </summary>
    private void Log(Access access)
    {
        access.Log(design.Types.Read, Word.Spoil(~access.Planes));
        context.Cycles.Drove(false);
    }
}
