using CoSim.Core;

namespace CoSim.Devices.Ks7308;

/// <summary>The ports of the KS7308, in the order of its Verilog module.</summary>
internal static class Ks7308Pins
{
    public static readonly Pinout All = new();

#pragma warning disable format
    public static readonly Pin Wck  = All.Input("wck",   "write clock").AlsoCalled("wclk");
    public static readonly Pin Rck  = All.Input("rck",   "read clock").AlsoCalled("rclk");
    public static readonly Pin Wen  = All.Input("wen",   "write enable").AlsoCalled("we").WithPolarity(Polarity.ActiveLow);
    public static readonly Pin Hd   = All.Input("hd",    "horizontal drive: its rise starts a line");
    public static readonly Pin Vd   = All.Input("vd",    "vertical drive: its rise loads the registers");
    public static readonly Pin RstN = All.Input("rst_n", "reset")
        .AlsoCalled("reset").WithPolarity(Polarity.ActiveLowIfMarked);
    public static readonly Pin ScsN = All.Input("scs_n", "serial chip select").AlsoCalled("cs");
    public static readonly Pin Sck  = All.Input("sck",   "serial clock").AlsoCalled("sclk");
    public static readonly Pin Si   = All.Input("si",    "serial data in").AlsoCalled("sdi", "mosi");
    public static readonly Pin So   = All.Output("so",   "serial data out, high-Z outside a read").AlsoCalled("sdo", "miso");
    public static readonly Pin Di   = All.Input("di",    "video data in", Banks.WordWidth).AlsoCalled("din");
    public static readonly Pin Dout = All.Output("dout", "video data out", Banks.WordWidth).AlsoCalled("do");
    public static readonly Pin Hoe  = All.Output("hoe",  "odd or even line: low while bank A is written");
    public static readonly Pin Test = All.Input("test",  "test mode: 00 in normal use", 2);
    public static readonly Pin Topc = All.Input("topc",  "input-level test control, ignored");
    public static readonly Pin Ntto = All.Output("ntto", "input-level test output, always unknown");
    public static readonly Pin Acto = All.Output("acto", "input-level test output, always unknown");
#pragma warning restore format
}
