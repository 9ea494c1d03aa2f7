using CoSim.Core;

namespace CoSim.Devices.Vram;

/// <summary>Fetches the word of a read, and works out when it is valid: at the latest of its access times.</summary>
internal sealed class ReadPath(Die die, RowCycle cycle, Access access, ColumnLatch latch, DataOut dataOut, Narrator narrator)
{
    private readonly Time fromRas = die[die.Design.Read.FromRas];
    private readonly Time fromCas = die[die.Design.Read.FromCas];
    private readonly Time fromAddress = die[die.Design.Read.FromAddress];
    private readonly Time fromPrecharge = die[die.Design.Read.FromPrecharge];
    private Cell cell;
    private bool isUnseen;
    private bool isWakeUp;

    /// <summary>The RAS fall of a read whose CAS pulse is over, with its word wanted by nobody so far.</summary>
    private Time? unwanted;

    public Word Word => cell.Word;

    /// <summary><paramref name="casRose"/> ended the previous CAS pulse of a page. It is null for the first.</summary>
    public void Read(Time now, in Pins pins, Time? casRose)
    {
        var valid = Time.Max(now + fromCas, (casRose + fromPrecharge) ?? (cycle.RasFell + fromRas));
        valid = latch.Wires == 0 ? valid : Time.Max(valid, latch.Valid + fromAddress);
        var hasData = access.Target == Target.Word || (!access.IsInArray && die.Design.RegisterCyclesOpenARow);
        (cell, isUnseen) = (access.Fetch().SpoilIf(access.IsInArray ? null : cycle.Fault), true);
        isWakeUp = die.PowerUp.IsDue;
        dataOut.Read(now, valid, hasData ? Word : Word.Spoil(VramDesign.AllPlanes), pins);
        die.Timing.Close(Events.ReadCasFall, now);
        if (!access.Column.IsKnown)
        {
            var what = $"bits 0x{access.Column.Unknown:X3} of the column address were X or Z when CAS fell.";
            die.UnknownInput.Fail(now, what, Harms.ReadData);
        }

        if (pins.Level(die.Pins.DtOe) == Level.Unknown)
        {
            die.UnknownInput.Fail(now, "DT/OE was X or Z when CAS fell for a read.");
        }
    }

    /// <summary>The word that was fetched can no longer reach the pins.</summary>
    public void Discard() => isUnseen = false;

    /// <summary>A power-up cycle wants no data. One in which DQ moves or is driven is meant for another chip.</summary>
    public void CasRose(bool isPlainRead, in Pins before) =>
        unwanted = isPlainRead && isUnseen && access.Target == Target.Word && !isWakeUp
            && cycle.Mask.DqHasHeld && !before.IsDriven(die.Pins.Dq)
            ? cycle.RasFell
            : null;

    /// <summary>The access is over. With extended data out, that is later than its CAS rise.</summary>
    public void End()
    {
        if (isUnseen && unwanted is { } rasFell)
        {
            die.Habits.ReadEndedUndriven(rasFell);
        }

        (isUnseen, unwanted) = (false, null);
    }

    /// <summary>A read counts as one only once DT/OE lets its word out.</summary>
    public void NoticeOutput(Time now)
    {
        if (!isUnseen || !dataOut.Output.IsEnabled)
        {
            return;
        }

        isUnseen = false;
        narrator.Drove();
        die.Habits.ReadDrove();
        die.PowerUp.Read(now, access.Address);
        if (access is { Target: Target.Word, Address: >= 0, Row: { } row, Fault: null } && cycle.Fault is null
            && !die.Retention.ReportsLapse(row, now, cell) && cell.Unknown != 0)
        {
            die.Provenance.Explain(now, cell, row, (int)access.Column.Value);
        }
    }
}
