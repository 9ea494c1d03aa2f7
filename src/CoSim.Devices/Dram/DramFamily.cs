using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>
/// The family "dram": an asynchronous DRAM with RAS, CAS, WE and perhaps OE. Edge rates, voltages, currents, static column
/// mode, nibble mode and test modes are not modelled.
/// </summary>
internal static class DramFamily
{
    public static Part Make(Datasheet sheet)
    {
        var geometry = Geometry.Of(sheet);
        var design = new DramDesign(sheet, geometry, PinsOf(sheet, geometry))
        {
            HasTestMode = sheet.Flag("test_mode", false) && sheet.Flag("cbr", true),
            LatchesAtFirstCas = sheet.Choice("lane_data", ["own-cas", "first-cas"], "own-cas") == "first-cas",
        };
        var figures = new Figures(sheet, [.. DramTable.Of(design, sheet)]);
        return design.Describe(sheet, figures, context => new DynamicRam(design, figures, context));
    }

    public static Pin Address(Pinout all, Geometry geometry)
    {
        var (rows, columns) = (int.Log2(geometry.Rows), int.Log2(geometry.Columns));
        var use = rows == columns ? "row and column address"
            : rows > columns ? $"row address, and column address on A0-A{columns - 1}"
            : $"column address, and row address on A0-A{rows - 1}";
        return all.Input("a", use, geometry.AddressWidth).AlsoCalled("addr", "address", "adr", "ma");
    }

    private static DramPins PinsOf(Datasheet sheet, Geometry geometry)
    {
        var byCas = sheet.Choice("lane_strobe", ["cas", "we"], "cas") == "cas";
        var isCommon = sheet.Choice("data_pins", ["common", "separate"], "common") == "common";
        var (hasOe, lanes, width) = (sheet.Flag("output_enable", isCommon), byCas ? geometry.Lanes : 1, geometry.Width);
        var wires = 2 + geometry.Lanes + (hasOe ? 1 : 0) + geometry.AddressWidth + (isCommon ? width : 2 * width);
        if (wires > Pinout.MaxBits)
        {
            throw sheet.Error(
                "width", $"with separate data pins the part has {wires} wires, and can have {Pinout.MaxBits}.");
        }

        var all = new Pinout();
        var ras = all.Input("ras_n", "row address strobe");
        var cas = Strobes(all, geometry, "cas", "column address strobe", byCas, isCommon);
        var we = Strobes(all, geometry, "we", "write enable", !byCas, isCommon);
        var oe = hasOe ? all.Input("oe_n", "output enable").AlsoCalled("g") : Pin.Absent;
        var address = Address(all, geometry);
        var data = isCommon
            ? all.Inout("dq", "data", width, lanes).AlsoCalled("io", "data", "md")
            : all.Input("d", "data in", width).AlsoCalled("din", "di");
        var output = isCommon ? data : all.Output("q", "data out", width, lanes).AlsoCalled("dout", "do");
        return new(all, ras, cas, we, oe, address, data, output);
    }

    /// <summary>
    /// Declares a strobe: one pin, or one for each lane. In a capture, a single net with the plain name can drive all the
    /// lanes' pins.
    /// </summary>
    private static Pin[] Strobes(Pinout all, Geometry geometry, string name, string use, bool isSplit, bool isCommon)
    {
        Pin Lane(string pin, int lane) => all.Input($"{pin}_n", $"{use} of {geometry.Bits(isCommon ? "DQ" : "D", lane)}");
        return (isSplit ? geometry.Lanes : 1) switch
        {
            1 => [all.Input($"{name}_n", use).AlsoCalled(name == "we" ? ["w", "write"] : [])],
            2 =>
            [
                Lane($"l{name}", 0).AlsoCalled($"{name}l", $"{name}0", name),
                Lane($"u{name}", 1).AlsoCalled($"{name}u", $"{name}h", $"{name}1", name),
            ],
            var count => [.. Enumerable.Range(0, count).Select(lane => Lane($"{name}{lane}", lane).AlsoCalled(name))],
        };
    }
}
