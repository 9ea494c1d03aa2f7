using CoSim.Devices.Tests.Vram;

namespace CoSim.Devices.Tests.Mistakes;

/// <summary>Cycles as a careful controller draws them, with each pin set up before its strobe, and nothing waived.</summary>
internal static class Design
{
    public static VramBench Of(string part, string options = "") => new(part, options: options, isDesign: true);

    public static VramBench Open(this VramBench b, int row = VramBench.Row) => b.Set(-50, "a", row).Ras(row: row);

    public static VramBench Store(this VramBench b, int data, int row = VramBench.Row) => b.Open(row).Write(data, row: row);

    public static VramBench Fetch(this VramBench b, int row = VramBench.Row) => b.Open(row).Cas().Oe().Next();

    public static VramBench Load(this VramBench b, int row = VramBench.Row) =>
        b.Set(-50, "dt_oe_n", 0).Open(row).Transfer(row: row);

    /// <summary>WE low and a word on DQ from before RAS falls.</summary>
    public static VramBench Before(this VramBench b, int word) => b.Set(-50, "we_n", 0).Set(-50, "dq", word);

    /// <summary>Ends the run, and gives its findings.</summary>
    public static string[] Said(this VramBench b) => b.Chip.Said(b.Origin);

    public static string[] Said(this Chip chip, double end = 0) =>
        [.. chip.End(end).Findings.Select(one => $"{one.Rule}: {one.Message}")];
}
