using System.Runtime.CompilerServices;
using CoSim.Core;

namespace CoSim.Devices.Vram;

/// <summary>
/// A DRAM, with or without a serial port. It turns each timestep into named edges, in the order that puts a signal on
/// the side of its strobe where the limit is zero: levels, then rising strobes, then SC, then WE and falling strobes.
/// </summary>
internal sealed class VideoRam : Device, IInspectableMemory
{
    private readonly Die die;
    private readonly RamPins pins;
    private readonly TimingChecker timing;
    private readonly RowCycle row;
    private readonly ColumnCycle column;
    private readonly DataOut dataOut;
    private readonly SerialPort? serial;
    private readonly Narrator narrator;
    private readonly Damage damage;
    private readonly ulong strobes;
    private readonly ulong ramWires;
    private readonly ulong serialLevels;
    private readonly ulong serialClock;

    /// <summary>RAS and CAS, until each has first been high. Before that the controller is taken to be in reset.</summary>
    private ulong asleep;
    private bool casFellForCbr;
    private bool isBrokenOff;
    private Time now;

    public VideoRam(VramDesign design, DeviceContext context)
    {
        die = new(design, context);
        (pins, timing, row, dataOut) = (die.Pins, die.Timing, new(die), new(die));
        serial = design.SerialPort?.Invoke(die, row);
        narrator = new(die, row);
        var races = new EdgeRaces(die, row, serial);
        timing.Coincided = races.Coincided;
        column = new(die, row, dataOut, serial, narrator, races);
        damage = new(die, row, column.Access, dataOut, serial);
        asleep = pins.Ras.Mask | (die.Capture.IsFromPowerUp ? pins.Cas.Mask : 0);
        strobes = pins.Strobes;
        ramWires = strobes | pins.Dsf.Mask | pins.Address.Mask | pins.Dq.Mask;
        serialClock = serial?.Design.Sc.Mask ?? 0;
        serialLevels = ~(ramWires | serialClock);
        context.Findings.Paused += () => die.Retention.EndWatch(now);
        context.Findings.Resumed += () =>
        {
            timing.JudgesFrom = now;
            die.Retention.Resume(now);
            die.RefreshRate.Restart();
        };
    }

    public override void Step(Time now, in Edges edges)
    {
        Advance(now);
        var changes = edges.Changes;
        var handOvers = edges.Before.Driven ^ edges.After.Driven;
        var moved = changes | handOvers;
        if ((moved & ramWires) != 0)
        {
            Levels(now, edges, changes);
        }

        if ((moved & serialLevels) != 0)
        {
            serial?.Levels(now, edges);
        }

        if ((changes & strobes) != 0)
        {
            Rises(now, edges);
        }

        if ((changes & serialClock) != 0)
        {
            serial?.Clock(now, edges);
        }

        if (handOvers != 0)
        {
            dataOut.Bus.NoteTake(now, edges);
        }

        if ((changes & strobes) != 0)
        {
            Falls(now, edges);
        }

        if (handOvers != 0)
        {
            serial?.Out.Bus.NoteTake(now, edges);
        }
    }

    internal override Time Reaction(in Edges edges)
    {
        var reachesSerial = (edges.Changes & (~ramWires | pins.Ras.Mask)) != 0;
        var reaction = reachesSerial ? serial?.Reaction(edges) ?? Time.Never : Time.Never;
        if ((edges.Changes & strobes) == 0)
        {
            return reaction;
        }

        if (dataOut.Holds && MovesHeldData(edges))
        {
            return Time.Zero;
        }

        var reads = row.IsOpen && edges.Fell(pins.Cas) && !edges.After.IsHigh(pins.DtOe) && pins.We(edges.After) != Level.Low
            && !row.Kind.IsIn(During.Transfers);
        return reads ? Time.Min(reaction, dataOut.CasReaction) : reaction;
    }

    public override void Advance(Time now)
    {
        this.now = now;
        die.Retention.Judge(now);
    }

    public override void Finish(Time now)
    {
        if (row.NoticeSelfRefresh(now))
        {
            narrator.RasRose(now, wasSelfRefresh: true);
        }

        die.Retention.Finish(now, hadCycles: die.Context.History.HasMoved(pins.Ras));
        die.RefreshRate.Finish(now);
        die.PowerUp.Finish(now);
        serial?.Finish();
        OpenPins.Judge(now, die, serial);
        if (!isBrokenOff)
        {
            die.Habits.Finish(now, serial?.Design.Sc);
        }
    }

    internal override void BreakOff(Time now)
    {
        isBrokenOff = true;
        row.BreakOff(now);
        die.PowerUp.BreakOff();
    }

    internal override int SourceOf(Pin output) =>
        output.Index == pins.Dq.Index ? column.Access.Address : serial!.LastAddress;

    public override Word Peek(Time now, int address)
    {
        var (inRow, inColumn) = int.DivRem(address, die.Design.Columns);
        die.WeakRows?.Leak(inRow, now);
        return die.Cells.Read(inRow, inColumn).Word;
    }

    public void Inspect(Time now, int first, int step, Span<Word?> words) =>
        die.Cells.Inspect(first, step, hasLeaked: die.WeakRows?.HasLeaked(first / die.Design.Columns, now) == true, words);

    public override void Poke(Time now, int address, Word word)
    {
        var (inRow, inColumn) = int.DivRem(address, die.Design.Columns);
        die.WeakRows?.Refresh(inRow, now);
        die.Cells[inRow][inColumn] = Cell.Of(word, Origin.Poked);
        die.Retention.Restart(inRow, now);
        die.Retention.Written(inRow);
        die.PowerUp.Overwrite(address);
    }

    public override string Spoil(Harm harm, Rule rule, Time time) => damage.Spoil(now, harm, die.Provenance.Add(rule, time));

    /// <summary>Whether these edges gate a held word, or end it while it can be on the pins.</summary>
    private bool MovesHeldData(in Edges edges)
    {
        var casEnds = !column.CasIsLow || !edges.After.IsLow(pins.Cas);
        var rasEnds = !row.IsOpen || !edges.After.IsLow(pins.Ras);
        var ends = (edges.Changes & pins.WeWires) != 0 || (casEnds && (rasEnds || !dataOut.IsExtended));
        return edges.Changed(pins.DtOe) || (ends && !dataOut.Output.IsIdle);
    }

    private void Levels(Time now, in Edges edges, ulong changes)
    {
        dataOut.Bus.NoteRelease(now, edges);
        row.Mask.NoteChanges(now, changes);
        if ((uint)((changes & pins.Address.Mask) >> pins.Address.Offset) is var address and not 0)
        {
            die.AddressChanged(now, address);
            MarkIf((address & row.Wires) != 0, Events.RowChange);
            MarkIf((address & column.Latch.Wires) != 0, Events.ColumnChange);
        }

        if ((uint)((changes & pins.Dq.Mask) >> pins.Dq.Offset) is var planes and not 0)
        {
            column.Writes.DataChanged(now, planes);
        }

        MarkIf((changes & pins.Dsf.Mask) != 0, Events.DsfChange);
        MarkIf((changes & pins.DtOe.Mask) != 0, Events.DtOeChange);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MarkIf(bool happened, TimingEvent what)
    {
        if (happened)
        {
            timing.Mark(what, now);
        }
    }

    /// <summary>A strobe that goes from low to X has ended, as far as can be told.</summary>
    private void Rises(Time now, in Edges edges)
    {
        var lost = edges.After.Unknown & ~edges.Before.Unknown & strobes;
        if (lost != 0 && asleep == 0)
        {
            ReportLost(now, lost);
        }

        if (edges.Changed(pins.DtOe) && edges.After.IsHigh(pins.DtOe))
        {
            dataOut.OeRose(now);
        }

        if (edges.Changed(pins.DtOe) && edges.Before.IsLow(pins.DtOe))
        {
            serial?.DtOeRose(now, edges.After.IsHigh(pins.DtOe));
        }

        if (column.CasIsLow && !edges.After.IsLow(pins.Cas))
        {
            casFellForCbr = false;
            column.CasRises(now, edges.Before);
        }

        if (row.IsOpen && !edges.After.IsLow(pins.Ras))
        {
            serial?.RasRises(now);
            column.RasRises(now);
            narrator.RasRose(now, wasSelfRefresh: row.Close(now));
        }
        else if (asleep != 0 && !die.Capture.IsFromPowerUp && edges.Rose(pins.Ras))
        {
            // The cycle that was under way as the capture began is skipped, but the precharge after it is seen.
            timing.Open(Events.RasRise, now);
        }

        if (!column.CasIsLow && !(row.IsOpen && dataOut.IsExtended))
        {
            column.StrobesEnded();
            dataOut.StrobesEnded(now);
        }
    }

    private void Falls(Time now, in Edges edges)
    {
        asleep &= ~(edges.After.Value & ~edges.After.Unknown);
        if ((edges.Changes & pins.WeWires) != 0)
        {
            column.WeChanged(now, edges);
        }

        if (edges.Changed(pins.DtOe) && !edges.After.IsHigh(pins.DtOe))
        {
            timing.Close(Events.DtOeFall, now);
            dataOut.OeOpened(now, edges.After);
            column.OeFell(now);
        }

        if (asleep == 0 && edges.Fell(pins.Cas))
        {
            casFellForCbr = !row.IsOpen;
            column.CasFalls(now, edges.After);
        }

        if (asleep == 0 && edges.Fell(pins.Ras))
        {
            serial?.RasFalls(now);
            column.RasFalls(edges.After);
            row.Open(now, edges.After, casFellForCbr ? column.CasFell : null);
            narrator.RasFell(now, isHidden: row.Kind.IsIn(During.Cbr) && !casFellForCbr && column.HoldsAnAccess);
            casFellForCbr = false;
            serial?.Begin(now, edges.After);
        }
    }

    private void ReportLost(Time now, ulong wires)
    {
        foreach (var strobe in (ReadOnlySpan<Pin>)[pins.Ras, pins.Cas])
        {
            if ((wires & strobe.Mask) != 0)
            {
                die.UnknownInput.Fail(now, $"{RamPins.Label(strobe)} went to X or Z.", row.IsOpen ? Harms.Row : null);
            }
        }

        if ((wires & pins.DtOe.Mask) != 0 && dataOut.Holds)
        {
            die.UnknownInput.Fail(now, "DT/OE went to X or Z during a read.");
        }
    }
}
