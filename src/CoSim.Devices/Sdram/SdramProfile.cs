using CoSim.Core;
using CoSim.Devices.Dram;

namespace CoSim.Devices.Sdram;

/// <summary>
/// Tells <c>cosim check</c> how to judge a capture of an SDRAM. Each rule depends on earlier commands, so each needs the
/// pins that tell a command and its bank. The rest of A matters only to the mode, the rows and the data.
/// </summary>
internal sealed class SdramProfile(SdramDesign design, SdramTable table, Settings settings) : CaptureProfile
{
    private readonly SdramPins pins = design.Pins;
    private readonly PulseWatch pulses = new(settings.Capture.SamplePeriod);

    /// <summary>
    /// Whether a legal set-up time fits between two samples. If so, a pin that changes in the sample of a clock's rise may
    /// have changed first.
    /// </summary>
    private readonly bool hidesSetUps = settings.Capture.SamplePeriod > settings[table.RuleOf("tCMS")!];

    /// <summary>A missing DQM masks nothing.</summary>
    public override Pins StandIns => new((pins.CommandWires & ~pins.Cs.Mask) | pins.Cke.Mask, pins.Dq.Mask, 0);

    public override ulong CycleWires => pins.Clk.Mask | pins.Cke.Mask | pins.CommandWires | pins.Ba.Mask | pins.A.Mask;

    public override Pin Clock => pins.Clk;

    /// <summary>
    /// Read data needs several samples in each clock, since which sample holds a word depends on the phase of the chip's
    /// clock.
    /// </summary>
    public override IEnumerable<(Pin Output, RequiredPins Requires)> Returns => pins.Dq.Lanes.Select(lane =>
        (lane, (Lasting(CycleWires | pins.Dqm.Mask) | PinRequirements.Some(lane.Mask)) with { WithinAClock = true }));

    public override RequiredPins Of(Rule row)
    {
        bool Is(params string[] names) => names.Any(name => table.RuleOf(name)?.Name == row.Name);

        // Any bit of A may have gone into the mode register, so uncertainty about one makes these rules uncertain, though
        // only A10 must be recorded.
        var commands = Lasting(CycleWires) with { Wires = CycleWires & ~pins.BesideA10 };
        var (masks, addresses) = (commands | Lasting(pins.Dqm.Mask), Lasting(CycleWires));
        var timed = (Is("tCMS", "tCMH") ? pins.Dqm.Mask : 0) | (Is("tAS", "tAH") ? pins.A.Mask : 0)
            | (Is("tDS", "tDH") ? pins.Dqm.Mask | pins.Dq.Mask : 0);
        var needs = row == SdramRules.PowerUp || row == Rule.OpenPin ? commands with { Past = true }
            : row == SdramRules.PowerUpLevels || row == DramRules.ReadWithoutOe ? masks with { Past = true }
            : row == DramRules.UnknownRead ? (masks | addresses | PinRequirements.Whole(pins.Dq.Mask)) with { Past = true }
            : row == SdramRules.ModeRegister || row == DramRules.RefreshRate || row.Name == Retention.Symbol ? addresses
            : Is("tCH", "tCL") ? Lasting(pins.Clk.Mask | pins.Cke.Mask | pins.CommandWires)
            : Is("tDS", "tDH") && !Is("tAS", "tAH") ? masks | new RequiredPins(0, pins.Dq.Mask)
            : Is("tWR", "read-to-write") || row == SdramRules.UnmaskedPrecharge || row == Rule.Contention ? masks
            : row == Rule.UnknownInput ? commands | new RequiredPins(0, pins.A.Mask | pins.Dqm.Mask)
            : timed != 0 ? commands | new RequiredPins(0, pins.Cs.Mask | timed)
            : commands;
        return needs with { WithinAClock = Is("tCH", "tCL", "tCKS", "tCKH", "tCMS", "tCMH", "tAS", "tAH", "tDS", "tDH") };
    }

    public override ulong Blurred(Time now, in Edges edges) => (pulses.Step(now, edges) & pins.Clk.Mask)
        | (hidesSetUps && edges.Rose(pins.Clk) ? edges.Changes & ~edges.Before.Unknown & ~pins.Clk.Mask : 0);

    public override string Place(Pin output, int source) =>
        $"{design.Shape.Name(source / design.Shape.Columns)}, column 0x{source % design.Shape.Columns:X3}";

    private static RequiredPins Lasting(ulong wires) => PinRequirements.Whole(wires) with { IsLasting = true };
}
