using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>How long the word of a read stays on the pins.</summary>
internal enum PageMode
{
    /// <summary>Until CAS rises.</summary>
    Fast,

    /// <summary>Extended data out: until the next CAS fall, a WE fall, or CAS being high together with RAS or OE.</summary>
    Edo,

    /// <summary>Like <see cref="Edo"/>, but OE only hides the word while it is high.</summary>
    GatedEdo,
}

/// <summary>The array of cells. <paramref name="Rows"/> and <paramref name="Columns"/> are powers of two.</summary>
internal sealed record Geometry(int Rows, int Columns, int Width, int Lanes)
{
    private const int MaxSide = 1 << 14;

    public int AddressWidth => int.Log2(Math.Max(Rows, Columns));

    public static Geometry Of(Datasheet sheet)
    {
        var (rows, columns) = (PowerOfTwo(sheet, "rows", MaxSide), PowerOfTwo(sheet, "columns", MaxSide));
        var (width, lanes) = (sheet.Number("width", 1, Word.MaxWidth), PowerOfTwo(sheet, "lanes", 4, fallback: 1, least: 1));
        return rows * columns > PartForm.MaxWords
            ? throw sheet.Error("columns", $"{rows} rows of {columns} columns are more than {PartForm.MaxWords} words.")
            : width % lanes != 0 ? throw sheet.Error("width", $"{width} bits do not divide into {lanes} equal lanes.")
            : new(rows, columns, width, lanes);
    }

    public static int PowerOfTwo(Datasheet sheet, string key, int most, int? fallback = null, int least = 2) =>
        sheet.Number(key, least, most, fallback) is var number && int.IsPow2(number)
            ? number
            : throw sheet.Error(key, $"{key} is {number}, and must be a power of two from {least} to {most}.");

    /// <summary>"DQ8-15", or "DQ" for a part with one lane.</summary>
    public string Bits(string bus, int lane) =>
        Lanes == 1 ? bus : $"{bus}{lane * Width / Lanes}{(Width == Lanes ? "" : $"-{((lane + 1) * Width / Lanes) - 1}")}";
}

/// <summary>All that sets one DRAM apart from another, besides its figures.</summary>
internal class DramDesign
{
    public DramDesign(Datasheet sheet, Geometry geometry, DramPins pins)
    {
        (Rows, Columns, Pins) = (geometry.Rows, geometry.Columns, pins);
        AllPlanes = Word.Ones(geometry.Width);
        RefuseForgottenEdo(sheet);
        PageMode = sheet.Choice("page_mode", ["fast", "edo", "gated-edo"], "fast") switch
        {
            "fast" => PageMode.Fast,
            "edo" => PageMode.Edo,
            _ => PageMode.GatedEdo,
        };
        DrivesAfterWrite = sheet.Choice("oe_after_write", ["ignored", "drives"], "ignored") == "drives";
        HasCbr = sheet.Flag("cbr", true);
        RefreshCycles = Geometry.PowerOfTwo(sheet, "refresh_cycles", Rows, Rows);
        CbrCycles = Geometry.PowerOfTwo(sheet, "cbr_cycles", RefreshCycles, RefreshCycles);
        HasCounterTest = sheet.Flag("counter_test", false) && HasCbr;
        HasSelfRefresh = HasCbr && sheet.Gives("tRASS", Bound.Min);
        RefuseBriefSelfRefresh(sheet);
        RefreshPeriod.RefuseTooShort(sheet, CbrCycles);
        PowerUp = PowerUpSequence.Of(sheet);
        RefreshCounter = Option.Number("refresh_counter", "the row that the first CBR refresh reaches", max: CbrCycles - 1);
        Faults = new(Rows, Columns, geometry.Width, isDynamic: true);
        (Requires, Types) = (new(pins, Columns), new(pins));
        var (oe, bus) = (DramPins.Label(pins.Oe), DramPins.Label(pins.In));
        Events = new(new(), pins, Requires, oe);
        var bits = geometry.Width / geometry.Lanes;
        CasLanes = pins.Cas is [var only]
            ? [new(Events, Requires, only, pins.Out, 0, bus, pins.Oe) { Rise = Events.CasRise }]
            : [.. pins.Cas.Select((cas, i) =>
                new CasLane(Events, Requires, cas, pins.Out.Lanes[i], i * bits, geometry.Bits(bus, i), pins.Oe))];
        WriteLanes = [.. Enumerable.Range(0, geometry.Lanes).Select(Lane)];

        WriteLane Lane(int i) => new(
            Events.All, Requires, pins.Ras, pins.We[i % pins.We.Length], CasLanes[i % CasLanes.Length],
            Word.Ones(bits) << (i * bits), (ulong)Word.Ones(bits) << (pins.In.Offset + (i * bits)), geometry.Bits(bus, i));
    }

    public DramPins Pins { get; }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>
    /// A 1 for each bit of a word. A plane is one data bit of every word, so a set of planes is a mask of data bits.
    /// </summary>
    public uint AllPlanes { get; }

    public PageMode PageMode { get; }

    /// <summary>After a late write with OE high, an OE fall in the same CAS pulse turns the output on.</summary>
    public bool DrivesAfterWrite { get; }

    /// <summary>
    /// How many refresh cycles cover all rows. If there are more rows than that, a cycle refreshes all that share its low
    /// address bits.
    /// </summary>
    public int RefreshCycles { get; }

    /// <summary>Like <see cref="RefreshCycles"/>, for CBR refreshes.</summary>
    public int CbrCycles { get; }

    public bool HasCbr { get; }

    /// <summary>A further CAS pulse in a CBR refresh reaches the row that was refreshed.</summary>
    public bool HasCounterTest { get; }

    public bool HasSelfRefresh { get; }

    /// <summary>Whether WE low in a CBR refresh puts the chip in a test mode.</summary>
    public bool HasTestMode { get; init; }

    /// <summary>An early write takes the data of all lanes as the first CAS falls, and not each with its own.</summary>
    public bool LatchesAtFirstCas { get; init; }

    public PowerUpSequence PowerUp { get; protected init; }

    public Option RefreshCounter { get; }

    public FaultOptions Faults { get; }

    public ArrayShape Shape => new(Rows, Columns, Pins.In, CbrCycles, Faults);

    public PinRequirements Requires { get; }

    public DramEvents Events { get; }

    public CasLane[] CasLanes { get; }

    public WriteLane[] WriteLanes { get; }

    public DramCycleTypes Types { get; }

    /// <summary>The address wires that a CBR refresh samples, if it is <see cref="During.Addressed"/>.</summary>
    public virtual uint CbrWires => 0;

    /// <summary>The truth table at RAS fall. WE and OE select nothing.</summary>
    public virtual Cycle Decode(in Pins pins) => Pins.CasLevel(pins) switch
    {
        Level.High => Cycle.ReadWrite,
        Level.Low => HasCbr ? Cycle.Cbr : Cycle.ReadWrite,
        _ => Cycle.Unknown,
    };

    /// <summary>Bits of a word as a message shows them: "0x0F".</summary>
    public string Hex(uint bits) => Shape.Hex(bits);

    /// <summary>The part that has this design and these figures. A plain DRAM needs only its device added.</summary>
    public Part Describe(Datasheet sheet, Figures figures, Func<DeviceContext, Device> create) => new()
    {
        Name = sheet.Name,
        Description = sheet.Description,
        Pins = Pins.All,
        GradeNames = sheet.Grades,
        Words = Rows * Columns,
        WordWidth = Pins.In.Width,
        Columns = Columns,
        Options = HasCbr ? [RefreshCounter, .. Faults.All] : Faults.All,
        Rules = [.. figures.Rules, .. DramRules.Of(this)],
        Delays = figures.Delays,
        Unchecked = figures.Unchecked,
        CycleTypes = Types.Of(this, [], HasCbr ? [Types.Cbr] : []),
        CaptureProfile = settings => new DramProfile(this, settings),
        FirstBench = part => new DramStarter(part, sheet, figures).Text(),
        FirstVhdlBench = part => new DramVhdlStarter(part, sheet, figures).Text(),
        Behaviour = ModelSource.Hash,
        Create = create,
    };

    /// <summary>
    /// Refuses a tRASS that has lost its unit. So short a time would make each CBR a self refresh, and no row would ever
    /// decay.
    /// </summary>
    private static void RefuseBriefSelfRefresh(Datasheet sheet)
    {
        if (sheet.Timing.FirstOrDefault(row => row.Is("tRASS") && row.NotChecked is null) is { Min: { } times } row
            && times.Min() < Time.Us(1))
        {
            throw row.Error($"{row.Symbol} is {times.Min()}, and must be at least 1 us. Give its unit, as in \"100 us\".");
        }
    }

    private static void RefuseForgottenEdo(Datasheet sheet)
    {
        string[] ofEdo = ["tOCH", "tCHO", "tOEP", "tWPZ", "tWPE", "tDOH", "tCOH", "tREZ", "tOFR", "tWEZ", "tWHZ"];
        if (sheet.Depth("page_mode") == sheet.Files.Count()
            && sheet.Timing.FirstOrDefault(row => row.NotChecked is null && ofEdo.Any(row.Is)) is { } stray)
        {
            throw stray.Error($"{stray.Symbol} is a row of an EDO chip. Add page_mode = \"edo\" above [timing], "
                + "or \"fast\" if the row is not to be used.");
        }
    }
}
