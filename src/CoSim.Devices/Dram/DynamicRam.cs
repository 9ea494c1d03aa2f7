using System.Runtime.CompilerServices;
using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>
/// An asynchronous DRAM. It turns each timestep into named edges, and handles them in this order: levels, rising strobes,
/// WE, falling strobes. So a pin that changes together with its strobe is on the side where the limit is zero. For
/// example, an address that changes as RAS falls is latched, since tASR is 0.
/// </summary>
internal class DynamicRam : Device, IInspectableMemory
{
    private const int ManyCycles = 3;

    private readonly DramDesign design;
    private readonly DramPins pins;
    private readonly DramEvents events;
    private readonly AddressBus address;
    private readonly RefreshRate refreshRate;
    private readonly ReadPath reads;
    private readonly WritePath writes;
    private readonly Access word;

    /// <summary>
    /// The strobes, of RAS and CAS, that have not yet been high. Until they have, the controller is taken to be in reset.
    /// </summary>
    private ulong asleep;

    /// <summary>
    /// While a strobe is <see cref="asleep"/>: whether the pins have shown that RAS is low for a real cycle, and not just
    /// because of a reset.
    /// </summary>
    private bool isRasReal;
    private bool casFellForCbr;

    /// <summary>The last RAS cycle is a CBR refresh only because CAS was still low from the cycle before.</summary>
    private bool isCasLeftLow;

    /// <summary>The RAS cycles that began while a CAS had yet to be high.</summary>
    private long skippedCycles;
    private bool isBrokenOff;

    /// <summary>When RAS rose from a cycle that a capture began in, until it falls again.</summary>
    private Time? firstPrecharge;

    public DynamicRam(DramDesign design, Figures figures, DeviceContext context)
    {
        var (capture, races) = (context.Settings.Capture, new EdgeRaces(design, context));
        (this.design, pins, events, Context, Timing) = (design, design.Pins, design.Events, context, context.Timing);
        PowerUp = new(design.PowerUp, context.Check(DramRules.PowerUp), context.Settings, DramPins.Label(pins.Oe));
        var tref = context.Check(figures.RuleOf(Retention.Symbol, Bound.Max)!);
        (Storage, address) = (new(design.Shape, context, tref, PowerUp.PauseEnd), new(pins.Address, capture.Start));
        refreshRate = new(design.Shape, Storage.Retention, context.Check(DramRules.RefreshRate), capture);
        (Row, DataOut) = (new(design, figures, context, Storage, address, refreshRate), new(design, figures, context));
        reads = new(design, figures, context, Storage, PowerUp, Row, DataOut);
        writes = new(design, context, Storage, PowerUp, Row, DataOut, races);
        Column = new(design, figures, context, address, Row, DataOut, reads, writes, races);
        word = new(design, context, Storage, Row);
        asleep = pins.Ras.Mask | (capture.IsFromPowerUp ? pins.CasWires : 0);
        isRasReal = !capture.IsFromPowerUp;
        Timing.Coincided = (row, time) =>
        {
            if (IsRace(row, time))
            {
                races.Coincided(row, time);
            }
        };
        context.ChecksResumed += () =>
        {
            Timing.JudgesFrom = Now;
            Storage.Retention.Resume(Now);
            refreshRate.Restart();
        };
    }

    protected DeviceContext Context { get; }

    protected TimingChecker Timing { get; }

    protected PowerUp PowerUp { get; }

    protected Storage Storage { get; }

    protected DataOut DataOut { get; }

    protected RowCycle Row { get; }

    protected ColumnCycle Column { get; }

    protected Time Now { get; private set; }

    public override void Step(Time now, in Edges edges)
    {
        Advance(now);
        Releases(edges);
        Levels(edges);
        Rises(edges);
        Falls(edges);
    }

    public override Time LeastOutputDelay(in Edges edges)
    {
        if ((edges.Changes & pins.Strobes) == 0)
        {
            return Time.Never;
        }

        var low = Low(edges.After);
        if ((DataOut.Held != 0 || DataOut.OeCutsHold) && MovesHeldData(edges, low))
        {
            return Time.Zero;
        }

        // When another lane's CAS joins a read, that lane is read too, unless WE is low.
        var isRead = Row.IsOpen && !edges.After.IsHigh(pins.Oe) && pins.WeLevel(edges.After) != Level.Low
            && !Row.Kind.IsIn(During.Transfers);
        return isRead ? DataOut.LeastDelay(low & High(edges.Before)) : Time.Never;
    }

    /// <summary>While OE is high, no read or write changes the outputs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override OutputTrigger Trigger(in Pins levels) =>
        levels.IsHigh(pins.Oe) && DataOut.IsOffForGood(Now) ? new(0, pins.Oe.Mask, pins.Oe.Mask) : default;

    public sealed override void Advance(Time now)
    {
        Now = now;
        Storage.Retention.Judge(now);
    }

    public sealed override void Pause(Time now)
    {
        Row.NoticeSelfRefresh(now);
        Storage.Retention.EndWatch(now);
        refreshRate.Finish(now);
    }

    public override ulong WiresThatMustBeKnown() =>
        asleep != 0 ? 0 : pins.Ras.Mask | pins.CasWires | (DataOut.Held != 0 ? pins.Oe.Mask : 0);

    public sealed override void Finish(Time now)
    {
        if (Row.NoticeSelfRefresh(now))
        {
            Context.Cycles.Become(design.Types.SelfRefresh);
            Context.Cycles.End(now);
        }

        Storage.Retention.Finish(now, hadCycles: Context.History.HasMoved(pins.Ras));
        refreshRate.Finish(now);
        PowerUp.Finish(now);
        JudgeOpenPins(Context.History);
        if (!isBrokenOff)
        {
            JudgeHabits(Context.History);
        }
    }

    public override void BreakOff(Time now)
    {
        isBrokenOff = true;

        // If the capture ends before RAS falls again, it can still show that tRP was met.
        if (Timing.Between(events.RasRise, events.RasFall) is { } precharge
            && now - firstPrecharge >= precharge.Limit + Context.Settings.Capture.SamplePeriod)
        {
            precharge.Pass();
        }

        Row.BreakOff(now);
        PowerUp.BreakOff();
    }

    public override int SourceOf(Pin output) => Column.Access?.Address ?? -1;

    public override Word Peek(Time now, int address) => Storage.Peek(now, address);

    public void Inspect(Time now, int first, int step, Span<Word?> words) => Storage.Inspect(now, first, step, words);

    public override void Poke(Time now, int address, Word word)
    {
        Storage.Poke(now, address, word);
        PowerUp.Overwrite(address);
    }

    public override void Load(Time now, int address, ReadOnlySpan<Word> words)
    {
        Storage.Load(now, address, words);
        PowerUp.Overwrite(address, words.Length);
    }

    /// <summary>
    /// It only makes data unknown, and changes no state that a step depends on. So it can be called in the middle of a
    /// step.
    /// </summary>
    public sealed override string Spoil(Harm harm, Rule rule, Time time) =>
        Corrupt(harm, Storage.Provenance.Add(rule, time));

    protected virtual string Corrupt(Harm harm, Origin origin)
    {
        var access = harm == Corruptions.Row && Row.Accesses == 0 ? null : Column.Access;
        if (harm == Corruptions.ReadData || (access is not null && (harm == Corruptions.Row || harm == Corruptions.Column)))
        {
            DataOut.Corrupt(Now, harm == Corruptions.Column ? access!.Planes : design.AllPlanes);
        }

        if (harm == Corruptions.Row)
        {
            access?.CorruptWritten(origin, design.AllPlanes);
            return Row.Corrupt(origin);
        }

        return harm == Corruptions.ReadData ? "The data being read is unknown."
            : access is null ? Harm.Nothing
            : harm == Corruptions.Column ? access.Corrupt(origin)
            : access.CorruptWritten(origin, design.WriteLanes.First(lane => lane.Written == harm).Planes);
    }

    /// <summary>
    /// Whether a set-up time of zero is a real race. It is not if the cycle ignores the pin, though the pin is timed.
    /// </summary>
    protected virtual bool IsRace(Rule row, Time time) => row.From != events.RowValid || Row.HasRow;

    /// <summary>Decides which cycle a RAS fall starts. <see cref="Row"/> is still the previous cycle.</summary>
    protected virtual Cycle Select(in Pins levels) => design.Decode(levels);

    /// <summary>The pin that left the cycle unknown.</summary>
    protected virtual Pin UnknownSelector(Pins levels) => pins.Cas.First(pin => !levels[pin].IsKnown);

    /// <summary>RAS has started a cycle, and it has been timed.</summary>
    protected virtual void Begin(in Pins levels, bool isHidden)
    {
        var types = design.Types;
        var type = Row.Kind == Cycle.ReadWrite ? types.RowOpen : Row.Kind == Cycle.Cbr ? types.Cbr : types.Unknown;
        Context.Cycles.Begin(Now, isHidden ? types.HiddenRefresh : type, Row.Address);
    }

    /// <summary>The access that a CAS fall starts while RAS is low, if any.</summary>
    protected virtual Access? Reach(in Pins levels) => Row.Kind is Cycle.ReadWrite or Cycle.Cbr ? word : null;

    /// <summary>OE has left low, for high or for X.</summary>
    protected virtual void OeRose(in Pins levels)
    {
    }

    /// <summary>RAS is about to end its cycle.</summary>
    protected virtual void End()
    {
    }

    /// <summary>
    /// Warns of pins that were X or Z for the whole run. That breaks no rule, since a controller may start in reset, so
    /// the warning comes only if other pins show that the chip was in use.
    /// </summary>
    protected virtual void JudgeOpenPins(PinHistory history)
    {
        Pin[] strobes = [pins.Ras, .. pins.Cas];
        foreach (var strobe in strobes.Where(strobe => strobes.Any(history.HasMoved) && !history.WasHigh(strobe)))
        {
            Context.Check(Rule.OpenPin).Fail(Now, $"{history.Describe(strobe)}, so no cycle opened.");
        }
    }

    protected virtual void JudgeHabits(PinHistory history)
    {
        if (reads.Undriven is { IsUnexplained: true } undriven)
        {
            var advice = (pins.Selectors & pins.Oe.Mask) != 0 ? "Lower it after RAS has fallen." : "Lower it for a read.";
            undriven.Warn(Now, $"no read ever drove {DramPins.Label(pins.Out)}: {DramPins.Label(pins.Oe)} stayed high in "
                + $"{undriven.Describe("read")}. {advice}");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void MarkIf(bool happened, TimingEvent what)
    {
        if (happened)
        {
            Timing.Mark(what, Now);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Releases(in Edges edges)
    {
        if ((edges.Before.Driven & ~edges.After.Driven & pins.Out.Mask) != 0)
        {
            DataOut.NoteRelease(Now, edges);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Levels(in Edges edges)
    {
        if ((uint)((edges.Changes & pins.Address.Mask) >> pins.Address.Offset) is var wires and not 0)
        {
            address.Changed(Now, wires);
            MarkIf((wires & Row.Wires) != 0, events.RowChange);
            MarkIf((wires & Column.Wires) != 0, events.ColumnChange);
        }

        if ((uint)((edges.Changes & pins.In.Mask) >> pins.In.Offset) is var planes and not 0)
        {
            writes.DataChanged(Now, planes);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Rises(in Edges edges)
    {
        if ((edges.Changes & pins.Strobes) != 0)
        {
            StrobesRise(Now, edges);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Falls(in Edges edges)
    {
        if ((~edges.Before.Driven & edges.After.Driven & pins.Out.Mask) != 0)
        {
            DataOut.NoteTake(Now, edges);
        }

        if ((edges.Changes & pins.Strobes) != 0)
        {
            StrobesFall(Now, edges);
        }
    }

    /// <summary>The data bits whose CAS is low.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Low(in Pins levels) => PlanesOf(~(levels.Value | levels.Unknown));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint High(in Pins levels) => PlanesOf(levels.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint PlanesOf(ulong wires)
    {
        if ((wires & pins.CasWires) is var set && (set == 0 || set == pins.CasWires))
        {
            return set == 0 ? 0 : design.AllPlanes;
        }

        var planes = 0u;
        foreach (var lane in design.CasLanes)
        {
            planes |= (wires & lane.Pin.Mask) != 0 ? lane.Planes : 0;
        }

        return planes;
    }

    /// <summary>
    /// Whether these edges can change the pins through a word that is already held: OE changes, or the word ends while it
    /// is driven.
    /// </summary>
    private bool MovesHeldData(in Edges edges, uint low)
    {
        var casEnds = (DataOut.Held & ~(Column.Strobed & low)) != 0;
        var rasEnds = !Row.IsOpen || !edges.After.IsLow(pins.Ras);
        var ends = (edges.Changes & pins.WeWires) != 0 || (casEnds && (rasEnds || !DataOut.IsExtended));
        return edges.Changed(pins.Oe) || (ends && !DataOut.IsIdle);
    }

    /// <summary>Handles the strobes that have left low. One that goes to X is treated as having risen.</summary>
    private void StrobesRise(Time now, in Edges edges)
    {
        if ((edges.After.Unknown & ~edges.Before.Unknown & pins.Strobes) is var lost and not 0 && asleep == 0)
        {
            ReportLost(now, lost);
        }

        if (edges.Changed(pins.Oe) && edges.After.IsHigh(pins.Oe))
        {
            DataOut.OeRose(now, Column.Strobed);
        }

        if (edges.Changed(pins.Oe) && edges.Before.IsLow(pins.Oe))
        {
            OeRose(edges.After);
        }

        var rose = Column.Strobed & ~Low(edges.After);
        if (rose != 0)
        {
            casFellForCbr &= rose != Column.Strobed;
            Column.CasRises(now, rose, edges.Before);
        }

        if (Row.IsOpen && !edges.After.IsLow(pins.Ras))
        {
            End();
            Column.RasRises(now);
            PowerUp.RasRose(hadAccess: Row.Accesses > 0);
            Row.Close(now);
        }
        else if (asleep != 0)
        {
            WatchFirstPrecharge(now, edges);
        }

        if (!(Row.IsOpen && DataOut.IsExtended))
        {
            if (Column.Strobed == 0)
            {
                reads.End();
            }

            DataOut.StrobesEnded(now, ~Column.Strobed, byCas: rose);
        }
    }

    /// <summary>
    /// A cycle that began before RAS and CAS had both been high is skipped, but the precharge after it is timed. RAS
    /// rising at the end of a reset must not start that timing. So RAS must have been high before, or CAS must have fallen
    /// while it was low.
    /// </summary>
    private void WatchFirstPrecharge(Time now, in Edges edges)
    {
        isRasReal |= edges.Before.IsHigh(pins.Ras) || (High(edges.Before) & Low(edges.After)) != 0;
        if (isRasReal && edges.Rose(pins.Ras))
        {
            Timing.Open(events.RasRise, now);
            firstPrecharge = now;
        }
    }

    /// <summary>A reset may hold a strobe low or at X, but hardly while RAS makes one cycle after another.</summary>
    private void Wake(Time now, in Edges edges)
    {
        var last = asleep;
        asleep &= ~(edges.After.Value & ~edges.After.Unknown);
        skippedCycles += asleep != 0 && edges.Fell(pins.Ras) && Context.ChecksAreOn ? 1 : 0;
        if (asleep == 0 && skippedCycles >= ManyCycles)
        {
            Context.Check(Rule.OpenPin).Fail(now, $"{pins.All.Names(last)} had not been high until now, so the "
                + $"{skippedCycles} RAS cycles before were not checked. Give it a reset value.");
        }
    }

    private void StrobesFall(Time now, in Edges edges)
    {
        if (asleep != 0)
        {
            Wake(now, edges);
        }

        if ((edges.Changes & pins.WeWires) != 0)
        {
            Column.WeChanged(now, edges);
        }

        if (edges.Changed(pins.Oe) && !edges.After.IsHigh(pins.Oe))
        {
            Timing.Close(events.OeFall, now);
            DataOut.OeOpened(now, Column.Strobed, edges.After);
            Column.OeFell(now);
        }

        if (asleep == 0 && (High(edges.Before) & Low(edges.After)) is var fell and not 0)
        {
            CasFalls(now, fell, edges.After);
        }

        if (asleep == 0 && edges.Fell(pins.Ras))
        {
            RasFalls(now, edges.After);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CasFalls(Time now, uint planes, in Pins levels)
    {
        var isIgnored = Row.IsOpen && Row.Kind.IsIn(During.Cbr) && !design.HasCounterTest;
        if (design.HasCbr && Row.IsOpen && (isCasLeftLow || isIgnored))
        {
            Context.Check(DramRules.CasInCbr).Fail(now, isIgnored
                ? "CAS fell again inside a CBR refresh, where it accesses nothing."
                : "CAS was left low as RAS fell, and fell again. That is a counter test, which accesses the counter's row.");
        }

        if (Column.Joins(planes))
        {
            Column.Join(now, planes, levels);
            return;
        }

        casFellForCbr = !Row.IsOpen;
        Column.CasFalls(now, planes, Row.IsOpen && !isIgnored ? Reach(levels) : null, levels);
    }

    private void RasFalls(Time now, in Pins levels)
    {
        var kind = Select(levels);
        var isCbr = pins.CasLevel(levels) == Level.Low;
        Column.RasFalls(levels);
        Row.Open(now, kind == Cycle.Unknown && isCbr ? Cycle.Cbr : kind, levels);
        if (kind == Cycle.Unknown)
        {
            var what = $"{DramPins.Label(UnknownSelector(levels))} was X or Z when RAS fell, so the cycle is not known.";
            Context.FailInput(now, what, isCbr ? null : Corruptions.Row);
        }

        Row.Judge(now, levels, casFellForCbr ? Column.CasFell : null);
        PowerUp.RasFell(now, Row.Kind, levels.IsHigh(pins.Oe));
        isCasLeftLow = Row.Kind.IsIn(During.Cbr) && !casFellForCbr;
        Begin(levels, isHidden: isCasLeftLow && Column.HoldsAnAccess);
        (casFellForCbr, firstPrecharge) = (false, null);
    }

    private void ReportLost(Time now, ulong wires)
    {
        foreach (var strobe in pins.Cas.Prepend(pins.Ras).Where(strobe => (wires & strobe.Mask) != 0))
        {
            Context.Check(Rule.UnknownInput)
                .Fail(now, $"{DramPins.Label(strobe)} went to X or Z.", Row.IsOpen ? Corruptions.Row : null);
        }

        if ((wires & pins.Oe.Mask) != 0 && DataOut.Held != 0)
        {
            Context.FailInput(now, $"{DramPins.Label(pins.Oe)} went to X or Z during a read.");
        }
    }
}
