using CoSim.Core;
using static CoSim.Devices.Dram.PinRequirements;

namespace CoSim.Devices.Dram;

/// <summary>What a timing row can corrupt. A fault in one lane's write corrupts <see cref="WriteLane.Written"/>.</summary>
internal static class Corruptions
{
    /// <summary>The row, and everything that the cycle reads from it or writes to it.</summary>
    public static readonly Harm Row = new("the row");

    public static readonly Harm Column = new("the word");
    public static readonly Harm ReadData = new("the data being read");
}

/// <summary>The family's rules that are no row of a timing table.</summary>
internal static class DramRules
{
    public static readonly Rule PowerUp = new("power-up", "the chip is used before its power-up pause and cycles are done");
    public static readonly Rule TestMode = new("test-mode", "WE is low in a CBR refresh, which enters a test mode");

    public static readonly Rule UnknownRead =
        Warning("unknown-read", "a read puts out a word that is unknown; the message says why it is");

    public static readonly Rule RefreshRate =
        Warning("refresh-rate", "the refreshes come too slowly to reach every row within tREF");

    public static readonly Rule EdgeRace =
        Warning("edge-race", "a pin changes at the instant of the strobe that samples it");
    public static readonly Rule ReadWithoutOe = Warning("read-without-oe", "the run has reads, and none ever drove DQ");
    public static readonly Rule StaggeredCas = Warning("staggered-cas", "the lanes of one access see different commands");
    public static readonly Rule CasInCbr = Warning("cas-in-cbr", "CAS falls again inside a CBR refresh");
    public static readonly Rule FastRmw = Warning("fast-rmw", "a read-modify-write misses tRWD, tCWD or tAWD");
    public static readonly Rule NoCbr = Warning("no-cbr", "CAS falls before RAS, on a part that has no refresh counter");

    /// <summary>Those that a part can report, each with the pins that a capture must hold for it.</summary>
    public static IEnumerable<Rule> Of(DramDesign design)
    {
        var (pins, needs) = (design.Pins, design.Requires);
        var inputs = pins.All.Wires(PinDirection.Input);
        var every = Whole((inputs | pins.All.Wires(PinDirection.Inout)) & ~(pins.Selectors | pins.Strobes));
        (bool Applies, Rule Rule, RequiredPins Requires)[] rules =
        [
            (true, PowerUp, needs.Past | new RequiredPins(design.PowerUp.AllowsDummyAccesses ? pins.Address.Mask : 0)),
            (pins.HasCommonData, Rule.Contention, needs.Lasting),
            (true, Rule.UnknownInput, needs.Kind | Some(inputs | pins.All.Wires(PinDirection.Inout))),
            (design.HasTestMode, TestMode, needs.Direction),
            (true, UnknownRead, needs.Past | every),
            (true, Rule.OpenPin, needs.Past | new RequiredPins(inputs & ~pins.Wires)),
            (true, RefreshRate, needs.Lasting | Whole(pins.Address.Mask)),
            (true, EdgeRace, needs.Kind with { Order = true }),
            (pins.HasOe, ReadWithoutOe, needs.Past | Whole(pins.In.Mask)),
            (pins.Cas.Length > 1, StaggeredCas, needs.Direction | Whole(pins.In.Mask)),
            (pins.HasOe, FastRmw, needs.Controls | Whole(needs.ColumnWires)),
            (design.HasCbr, CasInCbr, needs.Kind),
            (!design.HasCbr, NoCbr, needs.Kind),
        ];
        return rules.Where(one => one.Applies).Select(one => one.Rule with { Requires = one.Requires });
    }

    /// <summary>Reports a pin that is X or Z where the chip samples it.</summary>
    public static void FailInput(this DeviceContext context, Time now, string what, Harm? harm = null) =>
        context.UnknownControl().Fail(now, what, harm);

    /// <summary>
    /// The check for an unknown control pin. In a capture, it reports only if the pins that tell the kind of cycle were
    /// recorded.
    /// </summary>
    public static Check UnknownControl(this DeviceContext context) =>
        context.Check(Rule.UnknownInput).If(context.Settings.Capture.NamesCycles);

    /// <summary>
    /// The same for the <paramref name="unknown"/> bits of a bus. A capture must also have recorded at least one of those
    /// bits.
    /// </summary>
    public static Check UnknownBits(this DeviceContext context, Pin bus, uint unknown) =>
        context.UnknownControl().If((context.Settings.Capture.Recorded(bus) & unknown) != 0);

    public static Rule Warning(string name, string description) => new(name, description) { IsWarning = true };
}
