using CoSim.Core;
using static CoSim.Core.Level;

namespace CoSim.Devices.Vram;

/// <summary>
/// Samsung KM428C258: 256K x 8 video RAM with extended data out, nibble, block and flash write, and a 512-word split
/// serial register. It has no QSF pin and no pseudo write transfer. Edge rates, voltages and currents are not modelled.
/// </summary>
internal static class Km428c258
{
#pragma warning disable format
    private static readonly Pinout Pinout = new();
    private static readonly Pin Ras     = Pinout.Input("ras_n",   "row address strobe");
    private static readonly Pin Cas     = Pinout.Input("cas_n",   "column address strobe");
    private static readonly Pin DtOe    = Pinout.Input("dt_oe_n", "data transfer at RAS fall, then output enable")
        .AlsoCalled("oedt", "troe", "trgoe", "trg", "oe", "dt");
    private static readonly Pin Wel     = Pinout.Input("wel_n",   "write-per-bit at RAS fall, then write enable of DQ0-3")
        .AlsoCalled("wblwel", "wbl", "lwe", "we", "wbwe");
    private static readonly Pin Weu     = Pinout.Input("weu_n",   "write-per-bit at RAS fall, then write enable of DQ4-7")
        .AlsoCalled("wbuweu", "wbu", "uwe", "weh", "we", "wbwe");
    private static readonly Pin Dsf     = Pinout.Input("dsf",     "special function");
    private static readonly Pin Address = Pinout.Input("a",       "row and column address", 9)
        .AlsoCalled("addr", "address", "adr", "ma");
    private static readonly Pin Dq      = Pinout.Inout("dq",      "write mask and data", 8).AlsoCalled("wdq", "io");
    private static readonly Pin Sc      = Pinout.Input("sc",      "serial clock").AlsoCalled("sclk");
    private static readonly Pin Se      = Pinout.Input("se_n",    "serial enable").AlsoCalled("soe");
    private static readonly Pin Sdq     = Pinout.Inout("sdq",     "serial data", 8).AlsoCalled("sio");

    private static readonly RamPins Ram =
        new(Ras, Cas, DtOe, [(Wel, Lanes.LowerNibble), (Weu, Lanes.UpperNibble)], Dsf, Address, Dq);

    //                                                                            -6  -7  -8
    private static readonly SerialDesign Serial = new(Sc, Se, Sdq,
        FromSc: Delay.Max("tSCA", "access time from SC",                          15, 17, 20),
        Hold:   Delay.Min("tSOH", "serial output hold from SC",                    5,  5,  5),
        FromSe: Delay.Max("tSEA", "access time from SE",                          15, 17, 20),
        SeOff:  TurnOff.Of("tSEZ", "SE rise",                     [ 0,  0,  0],  [15, 15, 15]),
        TurnIn: TurnOff.Of("tSDZ", "a write transfer's RAS fall", [10, 10, 10],  [30, 30, 35]));

    private static readonly ReadDelays Read = new()
    {
        FromRas       = Delay.Max("tRAC", "access time from RAS",                 60, 70, 80),
        // The AC table prints 10, 15 and 20. These are from the front page, and the other rows agree with them.
        FromCas       = Delay.Max("tCAC", "access time from CAS",                 15, 20, 20),
        FromAddress   = Delay.Max("tAA",  "access time from the column address",  30, 35, 40),
        FromPrecharge = Delay.Max("tCPA", "access time from CAS precharge",       35, 40, 45),
        FromOe        = Delay.Max("tOEA", "access time from DT/OE",               15, 20, 20),
        LowZ          = Delay.Min("tCLZ", "CAS to output in low-Z",                3,  3,  3),
        StrobeOff     = TurnOff.Of("tOFF", "the later of RAS and CAS rise", [0], [15, 15, 15]),
        OeOff         = TurnOff.Of("tOEZ", "DT/OE rise",                    [0], [15, 15, 15]),
        Extended      = (Delay.Min("tDOH", "output hold from the next CAS fall",   5,  5,  5),
                         Delay.Max("tWEZ", "high-Z from WE fall",                 10, 15, 15)),
        CasToWe       = Delay.Threshold("tCWD", "CAS to WE in a read-modify-write", 40, 45, 45),
        RasToWe       = Delay.Threshold("tRWD", "RAS to WE in a read-modify-write", 85, 95, 105),
        AddressToWe   = Delay.Threshold("tAWD", "column to WE in a read-modify-write", 55, 60, 65),
    };

    private static Cycle Decode(Pins pins) => (pins.Level(Cas), pins.Level(DtOe), Ram.We(pins), pins.Level(Dsf)) switch
    {
        (Low,  _,    Low,  High) => Cycle.CbrStop,                      // CBRS
        (Low,  _,    High, High) => Cycle.CbrNoReset,                   // CBRN
        (Low,  _,    _,    Low)  => Cycle.CbrReset,                     // CBRR
        (High, Low,  Low,  Low)  => Cycle.MaskedWriteTransfer,          // MWT
        (High, Low,  Low,  High) => Cycle.MaskedSplitWriteTransfer,     // MSWT
        (High, Low,  High, Low)  => Cycle.ReadTransfer,                 // RT
        (High, Low,  High, High) => Cycle.SplitReadTransfer,            // SRT
        (High, High, High, Low)  => Cycle.ReadWrite,                    // RW, BW
        (High, High, _,    Low)  => Cycle.MaskedReadWrite,              // RWM, BWM
        (High, High, Low,  High) => Cycle.FlashWrite,                   // FWM
        (High, High, High, High) => Cycle.LoadRegister,                 // LMR, LCR
        _                        => Cycle.Unknown,
    };
#pragma warning restore format

    private static readonly VramDesign Design = new()
    {
        Pins = Ram,
        Rows = 512,
        Columns = 512,
        Decode = Decode,
        Read = Read,
        PowerUp = new(Time.Us(200), RasCycles: 8) { SerialClocks = 8, CounterNeedsCbr = true, NeedsDtOeHigh = true },
        SerialPort = (die, cycle) => new SplitSerialPort(die, cycle, Serial),
        SamplesDsfAtCas = true,
        RegisterCyclesOpenARow = true,
        HasCounterTest = true,
        SelfRefreshAfter = Time.Us(100),
    };

    public static Part Part { get; } = new()
    {
        Name = "km428c258",
        Description = "Samsung 256K x 8 video RAM with a 512-word split serial register",
        Pins = Pinout,
        Grades = [6, 7, 8],
        Words = Design.Words,
        WordWidth = Dq.Width,
        Columns = Design.Columns,
        Options = [Design.RefreshCounter, .. Design.Faults.All],
        Rules =
        [
            .. Km428c258Timing.Rows, .. Rules.Common, Rules.UnsetRegister, Rules.StopCode, Rules.SplitWithoutPointer,
            Rules.SplitDirection, Rules.TransferWithoutCas, Rules.FlashNibble,
        ],
        Delays = [.. Read.All, .. Serial.Delays],
        CycleTypes = CycleTypes.Of(Design),
        Guide = settings => new VramGuide(Design, Serial, settings),
        Behaviour = ModelSource.Hash,
        Create = context => new VideoRam(Design, context),
    };
}
