using CoSim.Core;
using static CoSim.Core.Level;

namespace CoSim.Devices.Vram;

/// <summary>
/// Hitachi HM538123: 128K x 8 video RAM with fast page mode, mask and flash write, and two 256-word serial registers.
/// Edge rates, voltages and currents are not modelled. The datasheet leaves two QSF delays open, so they are options.
/// </summary>
internal static class Hm538123
{
    private const string OfGrade = "grade";

#pragma warning disable format
    private static readonly Pinout Pinout = new();
    private static readonly Pin Ras     = Pinout.Input("ras_n",   "row address strobe");
    private static readonly Pin Cas     = Pinout.Input("cas_n",   "column address strobe");
    private static readonly Pin DtOe    = Pinout.Input("dt_oe_n", "data transfer at RAS fall, then output enable")
        .AlsoCalled("oedt", "troe", "trgoe", "trg", "oe", "dt");
    private static readonly Pin We      = Pinout.Input("we_n",    "mask write or direction at RAS fall, then write enable")
        .AlsoCalled("wbwe");
    private static readonly Pin Dsf     = Pinout.Input("dsf",     "special function");
    private static readonly Pin Address = Pinout.Input("a",       "row address, and column address on A0-A7", 9)
        .AlsoCalled("addr", "address", "adr", "ma");
    private static readonly Pin Dq      = Pinout.Inout("dq",      "write mask and data (I/O)", 8).AlsoCalled("wdq", "io");
    private static readonly Pin Sc      = Pinout.Input("sc",      "serial clock").AlsoCalled("sclk");
    private static readonly Pin Se      = Pinout.Input("se_n",    "serial enable").AlsoCalled("soe");
    private static readonly Pin Sdq     = Pinout.Inout("sdq",     "serial data (SI/O)", 8).AlsoCalled("sio");
    private static readonly Pin Qsf     = Pinout.Output("qsf",    "high while the idle serial register is empty");

    //                                                                                        -10  -12  -15
    private static readonly Delay Rqd = Delay.Max("tRQD", "RAS to QSF low",                   100, 120, 150);
    private static readonly Delay Rqh = Delay.Max("tRQH", "RAS to QSF high (placeholder)",    100, 120, 150);
    private static readonly Delay Sqd = Delay.Max("tSQD", "last SC to QSF high (placeholder)", 30,  40,  50);
    private static readonly Delay Rlz = Delay.Min("tRLZ", "RAS to serial output in low-Z",      5,  10,  10);

    private static readonly SerialDesign Serial = new(Sc, Se, Sdq,
        FromSc: Delay.Max("tSCA", "access time from SC",                                       30,  40,  50),
        Hold:   Delay.Min("tSOH", "serial output hold from SC",                                 7,   7,   7),
        FromSe: Delay.Max("tSEA", "access time from SE",                                       25,  30,  40),
        SeOff:  TurnOff.Of("tSEZ", "SE rise",                                [ 0,  0,  0],    [25,  25,  30]),
        TurnIn: TurnOff.Of("tSRZ", "a pseudo or write transfer's RAS fall",  [10, 10, 10],    [50,  60,  75]));

    private static readonly ReadDelays Read = new()
    {
        FromRas       = Delay.Max("tRAC", "access time from RAS",                             100, 120, 150),
        FromCas       = Delay.Max("tCAC", "access time from CAS",                              30,  35,  40),
        FromAddress   = Delay.Max("tAA",  "access time from the column address",               45,  55,  70),
        FromPrecharge = Delay.Max("tACP", "access time from CAS precharge",                    50,  60,  75),
        FromOe        = Delay.Max("tOAC", "access time from DT/OE",                            30,  35,  40),
        StrobeOff     = TurnOff.Of("tOFF1", "CAS rise",                      [ 0,  0,  0],    [25,  30,  40]),
        OeOff         = TurnOff.Of("tOFF2", "DT/OE rise",                    [ 0,  0,  0],    [25,  30,  40]),
        CasToWe       = Delay.Threshold("tCWD", "CAS to WE in a read-modify-write",            65,  75,  90),
        AddressToWe   = Delay.Threshold("tAWD", "column to WE in a read-modify-write",         80,  95, 120),
    };

    // Table 1 swaps the labels of the two special read rows. The text of the datasheet has them as here.
    private static Cycle Decode(Pins pins) =>
        (pins.Level(Cas), pins.Level(DtOe), pins.Level(We), pins.Level(Se), pins.Level(Dsf)) switch
    {
        (High, High, High, _,    Low)  => Cycle.ReadWrite,
        (High, High, High, _,    High) => Cycle.LoadRegister,
        (High, High, _,    _,    Low)  => Cycle.MaskedReadWrite,
        (High, High, Low,  _,    High) => Cycle.FlashWrite,
        (High, Low,  High, _,    Low)  => Cycle.SpecialReadInitialization,
        (High, Low,  High, _,    High) => Cycle.SpecialReadTransfer,
        (High, Low,  Low,  High, _)    => Cycle.PseudoTransfer,
        (High, Low,  Low,  Low,  _)    => Cycle.WriteTransfer,
        (Low,  _,    _,    _,    _)    => Cycle.Cbr,
        _                              => Cycle.Unknown,
    };
#pragma warning restore format

    private static readonly Option RqhOption = Placeholder(Rqh);
    private static readonly Option SqdOption = Placeholder(Sqd);

    private static readonly VramDesign Design = new()
    {
        Pins = new(Ras, Cas, DtOe, [(We, Lanes.WholeWord)], Dsf, Address, Dq),
        Rows = 512,
        Columns = 256,
        Decode = Decode,
        Read = Read,
        PowerUp = new(Time.Us(100), RasCycles: 8) { AllowsDummyAccesses = true },
        SerialPort = (die, cycle) => new DoubleBufferedSerialPort(
            die, cycle, Serial, new(Qsf, die[Rqd], Chosen(die, RqhOption, Rqh), Chosen(die, SqdOption, Sqd), die[Rlz])),
    };

    public static Part Part { get; } = new()
    {
        Name = "hm538123",
        Description = "Hitachi 128K x 8 video RAM with a double-buffered 256-word serial register",
        Pins = Pinout,
        Grades = [10, 12, 15],
        Words = Design.Words,
        WordWidth = Dq.Width,
        Columns = Design.Columns,
        Options = [Design.RefreshCounter, RqhOption, SqdOption, .. Design.Faults.All],
        Rules =
        [
            .. Hm538123Timing.Rows, .. Rules.Common, Rules.UnsetRegister, Rules.CasInCbr, Rules.IgnoredTransfer,
            Rules.QsfRising, Rules.LateSerialInput,
        ],
        Delays = [.. Read.All, .. Serial.Delays, Rlz, Rqd, Rqh, Sqd],
        CycleTypes = CycleTypes.Of(Design),
        Guide = settings => new VramGuide(Design, Serial, settings),
        Behaviour = ModelSource.Hash,
        Create = context => new VideoRam(Design, context),
    };

    private static Option Placeholder(Delay delay)
    {
        var ns = Option.Number(delay.Symbol.ToLowerInvariant(), $"{delay.Symbol} in ns: {delay.Description}", max: 10_000);
        return new(
            ns.Name, ns.Description, OfGrade, $"{OfGrade}, {ns.Values}", text => text == OfGrade || ns.Accepts(text));
    }

    private static Time Chosen(Die die, Option option, Delay delay) =>
        die[die.Context.Settings[option] == OfGrade
            ? delay
            : new Delay(delay.Symbol, delay.Bound, delay.Description, [Time.Ns(die.Context.Settings.Number(option))])];
}
