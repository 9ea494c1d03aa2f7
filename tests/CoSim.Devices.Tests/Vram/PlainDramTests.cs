using CoSim.Devices.Vram;

namespace CoSim.Devices.Tests.Vram;

/// <summary>The family also serves a part with no serial port and no DSF. This one borrows the HM538123's limits.</summary>
internal sealed class PlainDramTests
{
    [Test]
    public void PlainDram_WritesReadsAndChecks()
    {
        var chip = new Chip(PlainDram(), options: "power_up=skip waive=edge-race");
        chip.At(0, ("ras_n", 1), ("cas_n", 1), ("oe_n", 1), ("we_n", 1), ("a", 3));
        chip.At(100, ("ras_n", 0));
        chip.At(200, ("cas_n", 0), ("we_n", 0), ("dq", 0x5A));
        chip.At(300, ("cas_n", 1), ("we_n", 1), ("dq", Signal.Z));
        chip.At(400, ("cas_n", 0), ("oe_n", 0));
        chip.Expect(440, "dq", 0x5A);
        chip.At(500, ("ras_n", 1), ("cas_n", 1), ("oe_n", 1));
        chip.At(510, ("ras_n", 0));
        chip.ExpectFindings("tRP");
    }

    private static Part PlainDram()
    {
        var pinout = new Pinout();
        var pins = new RamPins(
            pinout.Input("ras_n", ""), pinout.Input("cas_n", ""), pinout.Input("oe_n", ""),
            [(pinout.Input("we_n", ""), Lanes.WholeWord)], RamPins.Absent, pinout.Input("a", "", 4), pinout.Inout(
                "dq", "", 8));
        var (access, off) = (Delay.Max("tA", "", 40), TurnOff.Of("tOFF", "", [0], [20]));
        var design = new VramDesign
        {
            Pins = pins,
            Rows = 16,
            Columns = 16,
            Decode = levels => levels.IsLow(pins.Cas) ? Cycle.Cbr : Cycle.ReadWrite,
            PowerUp = new(Time.Us(100), RasCycles: 8),
            Read = new()
            {
                FromRas = access,
                FromCas = access,
                FromAddress = access,
                FromPrecharge = access,
                FromOe = access,
                StrobeOff = off,
                OeOff = off,
                CasToWe = access,
                AddressToWe = access,
            },
        };
        return new()
        {
            Name = "dram",
            Description = "",
            Pins = pinout,
            Grades = [10],
            Words = design.Words,
            WordWidth = 8,
            Options = [design.RefreshCounter, .. design.Faults.All],
            Rules = [.. Hm538123Timing.Rows, .. Rules.Common, Rules.CasInCbr],
            CycleTypes = CycleTypes.Of(design),
            Create = context => new VideoRam(design, context),
        };
    }
}
