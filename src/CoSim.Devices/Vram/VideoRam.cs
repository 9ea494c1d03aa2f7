using CoSim.Core;
using CoSim.Devices.Dram;
using static CoSim.Devices.Vram.VideoCycles;

namespace CoSim.Devices.Vram;

/// <summary>
/// A DRAM with a write mask, block and flash write, and a serial port. Within one timestep, rising strobes are handled
/// first, then SC, and then falling strobes.
/// </summary>
internal sealed class VideoRam : DynamicRam
{
    private readonly VideoDesign design;
    private readonly VideoEvents events;
    private readonly PlainDramHabits habits;
    private readonly WriteMask mask;
    private readonly WholeRow wholeRow;
    private readonly SerialPort serial;
    private readonly Access word, block, maskRegister, colourRegister, tap;
    private readonly ulong ramWires, serialClock, dsfWire, dtOeWire;
    private uint flashPlanes;

    public VideoRam(VideoDesign design, Figures figures, DeviceContext context)
        : base(design, figures, context)
    {
        (this.design, events, habits) = (design, design.VideoEvents, new(design, context));
        mask = new(design, context, Storage.Provenance, habits);
        wholeRow = new(design, context, Storage, Row, mask, PowerUp);
        var parts = new PortParts(design, figures, context, Row, wholeRow, Storage.Provenance, PowerUp, DataOut);
        serial = design.Port switch
        {
            PortKind.Single => new SingleSerialPort(parts),
            PortKind.Split => new SplitSerialPort(parts),
            _ => new DoubleBufferedSerialPort(parts),
        };
        word = new MaskedAccess(design, context, Storage, Row, mask);
        block = new BlockAccess(design, context, Storage, Row, mask, wholeRow);
        maskRegister = new RegisterAccess(design, context, Storage, Row, mask, null);
        colourRegister = new RegisterAccess(design, context, Storage, Row, mask, wholeRow);
        tap = new TapAccess(design, context, Storage, Row, mask, serial);
        (ramWires, serialClock) = (design.Pins.Wires, design.Video.Sc.Mask);
        (dsfWire, dtOeWire) = (design.Video.Dsf.Mask, design.Pins.Oe.Mask);
    }

    public override void Step(Time now, in Edges edges)
    {
        Advance(now);
        var turnarounds = edges.Before.Driven ^ edges.After.Driven;
        var moved = edges.Changes | turnarounds;
        if ((moved & ramWires) != 0)
        {
            Releases(edges);
            mask.NoteChanges(now, edges.Changes);
            Levels(edges);
            if ((edges.Changes & (dsfWire | dtOeWire)) != 0)
            {
                MarkIf((edges.Changes & dsfWire) != 0, events.DsfChange);
                MarkIf((edges.Changes & dtOeWire) != 0, events.DtOeChange);
            }
        }

        if ((moved & ~(ramWires | serialClock)) != 0)
        {
            serial.Levels(now, edges);
        }

        Rises(edges);
        if ((edges.Changes & serialClock) != 0)
        {
            serial.Clock(now, edges);
        }

        Falls(edges);
        if (turnarounds != 0)
        {
            serial.Out.Bus.NoteTake(now, edges);
        }
    }

    public override ulong WiresThatMustBeKnown() => base.WiresThatMustBeKnown() | serial.WiresThatMustBeKnown;

    public override Time LeastOutputDelay(in Edges edges) =>
        Time.Min(base.LeastOutputDelay(edges), serial.LeastDelay(edges));

    /// <summary>A transfer needs DT/OE low. Outside one, only SC or a change of SE moves the serial port.</summary>
    public override OutputTrigger Trigger(in Pins levels)
    {
        var se = design.Video.Se.Mask;
        return base.Trigger(levels) is { Wires: not 0 } ram && (levels.Unknown & se) == 0
            && !(Row.IsOpen && Row.Kind.IsIn(During.Transfers))
            ? new(0, ram.Wires | serialClock | se, ram.Levels | (levels.Value & se))
            : default;
    }

    public override int SourceOf(Pin output) => output == design.Video.Sdq ? serial.LastAddress : base.SourceOf(output);

    protected override string Corrupt(Harm harm, Origin origin)
    {
        if (VideoCorruptions.IsSerial(harm))
        {
            return serial.Corrupt(Now, harm, origin);
        }

        string outcome;
        if (harm == VideoCorruptions.Stores && Row.Kind.IsIn(During.ReadWrite))
        {
            mask.Doubt(design.AllPlanes, origin);
            (Row.Accesses > 0 ? Column.Access : null)?.CorruptWritten(origin, design.AllPlanes);
            outcome = "The words that the cycle writes are unknown.";
        }
        else if (harm == VideoCorruptions.Stores || harm == Corruptions.Row)
        {
            outcome = base.Corrupt(Corruptions.Row, origin);
            outcome = (Row.HasRow ? outcome : "What the cycle puts in the colour register is unknown.")
                + serial.CorruptWithRow(Now, origin);
        }
        else
        {
            outcome = harm == Corruptions.Column && Column.Access == tap
                ? serial.Corrupt(Now, VideoCorruptions.Tap, origin)
                : base.Corrupt(harm, origin);
        }

        // In a capture without DSF, a read or write passes for a register cycle, so no register is named.
        return Row.Kind.IsIn(Registers) && Context.Settings.Capture.Lacks(design.Video.Dsf.Mask)
            ? "What the cycle reads or writes is unknown."
            : outcome;
    }

    /// <summary>
    /// Whether a pin that changes together with its strobe is worth the warning <c>edge-race</c>. SE is exempt in two cases.
    /// A masked write transfer does not depend on it, and with SC at full speed its hold time allows no earlier change.
    /// </summary>
    protected override bool IsRace(Rule row, Time time) => row.From != events.SeChange ? base.IsRace(row, time)
        : row.To == design.Events.RasFall ? Row.Kind != MaskedWriteTransfer
        : !serial.HoldsSeUntil(time);

    protected override Cycle Select(in Pins levels)
    {
        serial.RasFalls(Now, levels);
        var kind = design.Decode(levels);
        mask.RasFell(Now, kind, levels);
        return kind;
    }

    /// <summary>The pin to blame for a cycle that cannot be decoded: the first in the truth table that is X or Z.</summary>
    protected override Pin UnknownSelector(Pins levels)
    {
        var (ram, cas) = (design.Pins, design.Pins.Cas[0]);
        Pin[] selectors = [cas, levels.IsLow(cas) ? Pin.Absent : ram.Oe, design.Video.Dsf, .. ram.We, design.Video.Se];
        return selectors.First(pin => !levels[pin].IsKnown);
    }

    protected override void Begin(in Pins levels, bool isHidden)
    {
        if (Row.Kind == FlashWrite)
        {
            BeginFlashWrite(levels);
        }
        else if (Row.Kind is MaskedWriteTransfer or MaskedSplitWriteTransfer)
        {
            mask.Use(Now, design.AllPlanes);
        }
        else if (Row.Kind.IsIn(Registers | During.Transfers) || Row.Kind is CbrNoReset or CbrStop)
        {
            mask.JudgeWe();
        }

        var second = Row.Kind == FlashWrite ? wholeRow.Colour.Word : new(0, uint.MaxValue);
        var type = isHidden ? design.Types.HiddenRefresh : design.VideoTypes.Of(Row.Kind);
        Context.Cycles.Begin(Now, type, Row.Address, second, mask.Word);
        serial.Begin(Now, levels);
    }

    protected override Access? Reach(in Pins levels)
    {
        var dsf = design.SamplesDsfAtCas ? levels.Level(design.Video.Dsf) : Level.Unknown;
        return Row.Kind.IsIn(During.ReadWrite) ? (dsf == Level.High ? block : word)
            : Row.Kind.IsIn(Registers) ? (dsf == Level.Low ? maskRegister : colourRegister)
            : Row.Kind.IsIn(During.Cbr) ? word
            : Row.Kind.IsIn(During.Transfers) && !Column.HasPulsed ? tap
            : null;
    }

    protected override void OeRose(in Pins levels) => serial.DtOeRose(Now, levels);

    protected override void End()
    {
        if (Row.Kind == FlashWrite)
        {
            wholeRow.Store(0, design.Columns, [wholeRow.Colour], flashPlanes);
        }
        else if (Row.Kind.IsIn(During.Transfers))
        {
            serial.EndTransfer(Now);
            habits.TransferEnded(Row.RasFell, Row.Kind);
        }
    }

    protected override void JudgeOpenPins(PinHistory history)
    {
        base.JudgeOpenPins(history);
        serial.Finish(Now, history);
    }

    protected override void JudgeHabits(PinHistory history)
    {
        base.JudgeHabits(history);
        habits.Finish(Now, history);
    }

    private void BeginFlashWrite(in Pins levels)
    {
        Timing.Open(events.FlashRasFall, Now);
        PowerUp.Use(Now, "a flash write came");
        mask.Use(Now, design.AllPlanes);
        flashPlanes = wholeRow.UseColour(Now, design.AllPlanes);
        if ((levels.Value & design.Pins.WeWires) != 0)
        {
            var lanes = design.Pins.In.Width == 8 ? "nibbles" : "lanes";
            Context.Check(VideoRules.FlashNibble).Fail(Now, $"only one WE was low, but a flash write reaches both {lanes}.");
        }
    }
}
