namespace CoSim.Devices.Tests.Mistakes;

/// <summary>Cycles as a careful controller draws them, with each pin set up before its strobe, and nothing waived.</summary>
internal static class Design
{
    public static RamBench Of(string part, string options = "") => new(part, options: options, isDesign: true);

    public static RamBench Open(this RamBench b, int row = RamBench.Row) => b.Set(-50, "a", row).Ras(row: row);

    public static RamBench Store(this RamBench b, int data, int row = RamBench.Row) => b.Open(row).Write(data, row: row);

    public static RamBench Fetch(this RamBench b, int row = RamBench.Row) => b.Open(row).Cas().Oe().Next();

    public static RamBench Load(this RamBench b, int row = RamBench.Row) =>
        b.Set(-50, "dt_oe_n", 0).Open(row).Transfer(row: row);

    /// <summary>WE low and a word on DQ from before RAS falls.</summary>
    public static RamBench Before(this RamBench b, int word) => b.Set(-50, "we_n", 0).Set(-50, "dq", word);

    /// <summary>Ends the run, and gives its findings.</summary>
    public static string[] Said(this RamBench b) => b.Chip.Said(b.Origin);

    public static string[] Said(this Chip chip, double end = 0) =>
        [.. chip.End(end).Findings.Select(one => $"{one.Rule}: {one.Message}")];
}
