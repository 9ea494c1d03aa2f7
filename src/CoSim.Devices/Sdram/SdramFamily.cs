using CoSim.Core;

namespace CoSim.Devices.Sdram;

/// <summary>
/// The family "sdram": a single-data-rate synchronous DRAM with a CAS latency of 2 or 3. Edge rates, voltages, currents,
/// temperature and extended mode registers are not modelled.
/// </summary>
internal static class SdramFamily
{
    public static Part Make(Datasheet sheet)
    {
        var design = new SdramDesign(sheet);
        var table = new SdramTable(sheet, design.Pins.Clk);
        return new()
        {
            Name = sheet.Name,
            Description = sheet.Description,
            Pins = design.Pins.All,
            GradeNames = sheet.Grades,
            Words = design.Shape.Rows * design.Shape.Columns,
            WordWidth = design.Pins.Dq.Width,
            Columns = design.Shape.Columns,
            Options = [ModeRegister.Preset, design.RefreshCounter, .. design.Shape.Faults.All],
            Rules =
                [.. table.Rules.Select(rule => rule with { Wires = design.Pins.WiresOf(rule) }), .. SdramRules.Of(design)],
            Delays = table.Figures.Delays,
            Unchecked = table.Figures.Unchecked,
            CycleTypes = design.Types.All,
            CaptureProfile = settings => new SdramProfile(design, table, settings),
            FirstBench = part => new SdramStarter(part, design, table).Verilog(),
            FirstVhdlBench = part => new SdramStarter(part, design, table).Vhdl(),
            Behaviour = ModelSource.Hash,
            Create = context => new SynchronousDram(design, table, context),
        };
    }
}
