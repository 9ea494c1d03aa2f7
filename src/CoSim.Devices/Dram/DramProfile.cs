using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>Tells <c>cosim check</c> how to judge a capture of a DRAM.</summary>
internal class DramProfile(DramDesign design, Settings settings) : CaptureProfile
{
    private readonly DramPins pins = design.Pins;
    private readonly PulseWatch pulses = new(settings.Capture.SamplePeriod);

    /// <summary>
    /// Whether a legal hold time or strobe pulse can fit between two samples. If not, a pin that changes in its strobe's
    /// sample must have changed first.
    /// </summary>
    private readonly bool hidesHolds = Hides(settings, design.Events.RasFall, design.Events.RowChange)
        || Hides(settings, design.Events.CasRise, design.Events.PageCasFall);

    private readonly bool hidesRas = Hides(settings, design.Events.RasRise, design.Events.RasFall);

    /// <summary>A missing WE is taken for low, and any other control for high.</summary>
    public override Pins StandIns => new(
        CycleWires & ~pins.WeWires, pins.Address.Mask | pins.In.Mask | pins.All.Wires(PinDirection.Inout), 0);

    public override ulong CycleWires => pins.Strobes | pins.Selectors;

    public override IEnumerable<(Pin Output, RequiredPins Requires)> Returns => pins.Out.Lanes.Select(lane => (lane,
        design.Requires.Lasting | PinRequirements.Whole(pins.Address.Mask) | PinRequirements.Some(lane.Mask)
            | new RequiredPins(0) { Blurs = pins.In.Mask | (~pins.Wires & ~pins.All.Wires(PinDirection.Output)) }));

    public override RequiredPins Of(Rule row)
    {
        if (row.From is null)
        {
            return base.Of(row);
        }

        // A pulse that the analyser missed makes a span look longer, so it puts a maximum in doubt. An uncertain edge of a
        // clock, such as SC, affects every rule that depends on the cycle.
        var needs = base.Of(row) | OfCycles(row);
        return needs with
        {
            IsLasting = needs.IsLasting || row.Bound == Bound.Max,
            Blurs = needs.Blurs | (needs.Blurs != 0 ? needs.Wires & ~pins.Wires : 0)
                | (row.Bound == Bound.Max ? pins.Ras.Mask : 0),
        };
    }

    public override bool StartsCycle(in Edges edges) => edges.Fell(pins.Ras);

    public override ulong Blurred(Time now, in Edges edges)
    {
        var (brief, moved) = (pulses.Step(now, edges), edges.Changes & ~edges.Before.Unknown);
        return BlurredClocks(edges, brief) | (hidesRas ? brief & pins.Ras.Mask : 0)
            | (hidesHolds ? (brief & CycleWires & ~pins.Ras.Mask) | (moved & Sampled(edges)) : 0);
    }

    public override string Place(Pin output, int source) =>
        $"row 0x{source / design.Columns:X3}, column 0x{source % design.Columns:X3}";

    /// <summary>Whether a least time between two events is shorter than the sample period.</summary>
    protected static bool Hides(Settings settings, TimingEvent from, TimingEvent to) => settings.Part.Rules.Any(rule =>
        rule.From == from && rule.To == to && rule.Bound == Bound.Min && settings.Capture.SamplePeriod > settings[rule]);

    /// <summary>
    /// The wires of other clocks, such as SC, that this sample leaves uncertain. <paramref name="brief"/> has the wires
    /// that have just had a pulse of one sample.
    /// </summary>
    protected virtual ulong BlurredClocks(in Edges edges, ulong brief) => 0;

    /// <summary>The wires that the strobes in this sample latch, or could have latched a moment sooner.</summary>
    protected virtual ulong Sampled(in Edges edges)
    {
        var (before, after, wires) = (edges.Before, edges.After, 0UL);
        var fell = before.Value & ~(after.Value | after.Unknown);
        if (edges.Fell(pins.Ras))
        {
            wires |= (pins.Selectors & ~pins.Ras.Mask)
                | (pins.CasLevel(after) == Level.High ? pins.Address.Mask : pins.WeWires);
        }

        if ((fell & pins.CasWires) != 0 && (before.IsLow(pins.Ras) || after.IsLow(pins.Ras)))
        {
            wires |= pins.Address.Mask | pins.In.Mask | pins.WeWires | (pins.Selectors & ~pins.Strobes)
                | (edges.Rose(pins.Ras) || (edges.Changes & ~fell & pins.CasWires) != 0 ? pins.CasWires : 0);
        }

        var weFell = (before.Value & ~after.Value & pins.WeWires) != 0;
        return weFell && pins.CasLevel(before) == Level.Low && before.IsLow(pins.Ras)
            ? wires | pins.In.Mask | pins.CasWires
            : wires;
    }

    /// <summary>The pins that a capture needs in order to tell whether a cycle is one that this rule applies to.</summary>
    private RequiredPins OfCycles(Rule row)
    {
        var (cycles, needs) = ((During)(row.During?.Bits ?? 0), design.Requires.Kind);
        if ((cycles & ~(During.OneAccess | During.Page)) == 0)
        {
            // A page has the same minimum RAS width as a single access, but a longer maximum. So only the maximum needs to
            // tell them apart.
            return cycles == During.Page ? design.Requires.Access
                : cycles == During.OneAccess && row.Bound == Bound.Max
                ? needs | new RequiredPins(pins.Selectors & ~pins.Oe.Mask)
                : default;
        }

        var wires = pins.Selectors & ~pins.Ras.Mask;
        bool IsIn(ulong levels) => design.Decode(new(levels, 0, 0)).IsIn(cycles);
        foreach (var levels in CellArray.Candidates(new(0, (uint)wires)))
        {
            for (var rest = wires; rest != 0; rest &= rest - 1)
            {
                var wire = rest & ~(rest - 1);
                needs |= new RequiredPins(IsIn((ulong)levels) == IsIn((ulong)levels ^ wire) ? 0 : wire);
            }
        }

        return needs;
    }
}
