using CoSim.Core;

namespace CoSim.Devices.Vram;

/// <summary>What can be made of a capture of a video RAM. <see cref="VramNeeds"/> has the pins of each rule.</summary>
internal sealed class VramGuide : CaptureGuide
{
    private readonly VramDesign design;
    private readonly RamPins pins;
    private readonly SerialDesign serial;
    private readonly Capture capture;
    private readonly VramNeeds needs;
    private readonly PulseWatch pulses;

    /// <summary>A legal hold time or strobe pulse can fit between two samples. Until then, a change is a set-up.</summary>
    private readonly bool hidesHolds;
    private readonly bool hidesRas;
    private readonly bool hidesClocks;
    private readonly bool hidesLastClock;
    private bool isInTransfer;

    public VramGuide(VramDesign design, SerialDesign serial, Settings settings)
    {
        (this.design, pins, this.serial, capture) = (design, design.Pins, serial, settings.Capture);
        (needs, pulses) = (new(design, serial, capture), new(capture.SamplePeriod));
        bool Hides(TimingEvent from, TimingEvent to) => settings.Part.Rules.Any(rule =>
            rule.From == from && rule.To == to && rule.Bound == Bound.Min && capture.SamplePeriod > settings[rule]);
        hidesHolds = Hides(Events.RasFall, Events.RowChange) || Hides(Events.CasRise, Events.PageCasFall);
        hidesRas = Hides(Events.RasRise, Events.RasFall);
        hidesClocks = Hides(Events.ScRise, Events.ScFall);
        hidesLastClock = Hides(Events.ScRise, Events.RealTimeEnd);
    }

    public override Pins StandIns => new(
        pins.Ras.Mask | pins.Cas.Mask | pins.DtOe.Mask | pins.Dsf.Mask,
        pins.Address.Mask | pins.Dq.Mask | serial.Sdq.Mask,
        0);

    public override ulong CycleWires => needs.Selectors;

    public override IEnumerable<(Pin Output, Needs Needs)> Returns =>
        [(pins.Dq, needs.ReturnedOnDq), (serial.Sdq, needs.ReturnedOnSdq)];

    public override Needs Of(Rule row) => needs.Of(row, capture);

    public override bool StartsCycle(in Edges edges) => edges.Fell(pins.Ras);

    public override ulong Blurred(Time now, in Edges edges)
    {
        var (brief, others) = (pulses.Step(now, edges), needs.Selectors & ~pins.Ras.Mask);
        var endsTransfer = isInTransfer && edges.Rose(pins.DtOe);
        isInTransfer = edges.After.IsLow(pins.DtOe) && (edges.Fell(pins.Ras) ? edges.After.IsHigh(pins.Cas) : isInTransfer);
        var clock = (hidesClocks && (brief & serial.Sc.Mask) != 0)
            || (hidesLastClock && endsTransfer && edges.Rose(serial.Sc));
        return (clock ? serial.Sc.Mask : 0) | (hidesRas ? brief & pins.Ras.Mask : 0)
            | (hidesHolds ? (brief & others) | (edges.Changes & ~edges.Before.Unknown & Sampled(edges)) : 0);
    }

    public override string Place(Pin output, int source) => output == pins.Dq
        ? $"row 0x{source / design.Columns:X3}, column 0x{source % design.Columns:X3}"
        : $"serial word 0x{source:X3}";

    /// <summary>The wires that this sample's strobes take, or that they could have taken a moment sooner.</summary>
    private ulong Sampled(in Edges edges)
    {
        var (before, after) = (edges.Before, edges.After);
        var wires = edges.Rose(serial.Sc) ? serial.Se.Mask | serial.Sdq.Mask : 0;
        if (edges.Fell(pins.Ras))
        {
            var isMasked = pins.We(after) != Level.High;
            wires |= (needs.Selectors & ~pins.Ras.Mask) | (isMasked && after.IsLow(pins.DtOe) ? serial.Se.Mask : 0)
                | (after.IsHigh(pins.Cas) || isMasked ? pins.Address.Mask : 0) | (isMasked ? pins.Dq.Mask : 0);
        }

        if (edges.Fell(pins.Cas) && (before.IsLow(pins.Ras) || after.IsLow(pins.Ras)))
        {
            wires |= pins.Address.Mask | pins.Dq.Mask | pins.Dsf.Mask | pins.WeWires
                | (edges.Rose(pins.Ras) ? pins.Cas.Mask : 0);
        }

        var weFell = (before.Value & ~after.Value & pins.WeWires) != 0;
        return weFell && before.IsLow(pins.Cas) && before.IsLow(pins.Ras) ? wires | pins.Dq.Mask | pins.Cas.Mask : wires;
    }
}
