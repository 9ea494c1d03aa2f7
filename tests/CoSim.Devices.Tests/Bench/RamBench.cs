using System.Collections.Concurrent;

namespace CoSim.Devices.Tests;

/// <summary>
/// Draws the cycles of a DRAM or a video RAM. Times are nanoseconds from <see cref="Origin"/>, the RAS fall of the cycle
/// being drawn. The default edges are slow enough for every part and grade, so a test names only the edge that it is about.
/// </summary>
internal sealed class RamBench
{
    public const string Km = "km428c258";
    public const string Hm = "hm538123";
    public const string Msm = "msm5118160";
    public const string Gm = "gm71c18160";
    public const string Tms = "tms417400";
    public const string Md = "md51v65405";
    public const string Hm53461 = "hm53461";
    public const int Row = 0x012;
    public const int Column = 0x034;
    public const double Ps = Chip.Ps;

    /// <summary>The default edges take each set-up time at its limit of 0, and a test's cycles are no design.</summary>
    private static readonly string[] Waived = ["edge-race", "refresh-rate", "read-without-oe", "accidental-transfer"];

    private static readonly ConcurrentDictionary<string, Datasheet> Sheets = [];

    private readonly Dictionary<string, double> figures = [];
    private readonly string sheetName;
    private readonly string[] cas, we;
    private readonly string oe, dataIn, dataOut;
    private readonly int grade;

    /// <summary>It has the <see cref="Waivers"/>, unless <paramref name="isDesign"/>.</summary>
    public RamBench(
        string part, int? grade = null, string options = "", bool seesTurnaround = true, bool isIdle = true,
        bool isDesign = false)
        : this(Catalog.Find(part, []), part, grade, options, seesTurnaround, isIdle, isDesign)
    {
    }

    private RamBench(
        Part part, string sheetName, int? grade, string options, bool seesTurnaround = true, bool isIdle = true,
        bool isDesign = false)
    {
        Chip = new(part, grade, $"power_up=skip {(isDesign ? "" : Waivers(part))} {options}", seesTurnaround);
        (this.sheetName, this.grade) = (sheetName, grade ?? part.Grades[^1]);
        (cas, we, oe) = (Named("cas"), Named("we"), Named("oe").SingleOrDefault());
        (dataIn, dataOut) = Has("dq") ? ("dq", "dq") : ("d", "q");
        if (isIdle)
        {
            Idle(-Origin);
        }
    }

    /// <summary>Every DRAM and video RAM of the catalog.</summary>
    public static IEnumerable<string> Parts =>
        Catalog.FileNames.Where(name => Catalog.Find(name, []).Pins.All(pin => pin.Name != "clk"));

    public Chip Chip { get; }

    public bool IsKm => Chip.Part.Name == Km;

    public int Columns => Chip.Part.Columns;

    /// <summary>A word with every bit set.</summary>
    public int Ones => (int)Word.Ones(Chip.Part.WordWidth);

    public double Origin { get; private set; } = 1000;

    /// <summary>The only lane whose CAS the next cycles lower. Null is all.</summary>
    public int? Lane { get; private set; }

    /// <summary>Each value that <see cref="Lane"/> can have.</summary>
    public int?[] Lanes => cas.Length == 1 ? [null] : [null, .. Enumerable.Range(0, cas.Length)];

    /// <summary>The bits of a word that the <see cref="Lane"/> has.</summary>
    public int Planes => Lane is { } lane ? (int)Word.Ones(LaneWidth) << (lane * LaneWidth) : Ones;

    private int LaneWidth => Chip.Part.WordWidth / cas.Length;

    private Datasheet Table => Sheet(sheetName);

    public static Datasheet Sheet(string part) => Sheets.GetOrAdd(part, name => new(name));

    public static string Waivers(Part part) =>
        $"waive={string.Join(',', Waived.Intersect(part.Rules.Select(rule => rule.Name)))}";

    /// <summary>A user's part, made of a built-in one and some lines of a part file.</summary>
    public static RamBench Variant(string of, string lines, string options = "") =>
        new(UserParts.Read([new("mine.toml", $"name = \"mine\"\nbase = \"{of}\"\n{lines}")])[0], of, null, options);

    public bool Has(string pin) => Chip.Part.Pins.Any(one => one.Name == pin);

    public double Min(string symbol) => Table.Min(symbol, grade);

    public double Max(string symbol) => Table.Max(symbol, grade);

    /// <summary>
    /// The greatest figure of the rows that are drawn as any of these names, or 0 if the part has none. It is a row's
    /// minimum, or an output's maximum if it has one.
    /// </summary>
    public double T(string names) => figures.TryGetValue(names, out var ns) ? ns : figures[names] = Table.Rows
        .Where(row => row.Grade == grade && row.DrawnAs.Intersect(names.Split(' ')).Any())
        .Max(row => row.Kind == "output" ? row.Max ?? row.Min : row.Min) ?? 0;

    public RamBench Idle(double at)
    {
        Set(at, "ras_n", 1).Set(at, "cas_n", 1).Set(at, "oe_n", 1).Set(at, "we_n", 1).Set(at, "a", 0);
        return ((string[])["dsf", "sc", "se_n"]).Where(Has).Aggregate(this, (bench, pin) => bench.Set(at, pin, 0));
    }

    public RamBench On(int? lane)
    {
        Lane = lane;
        return this;
    }

    /// <summary>
    /// <c>cas_n</c> is that of the <see cref="Lane"/>, <c>we_n</c> is every write enable, <c>oe_n</c> is also DT/OE, and
    /// <c>dq</c> is also D.
    /// </summary>
    public RamBench Set(double at, string pin, Signal signal)
    {
        foreach (var name in pin switch
        {
            "cas_n" => Lane is { } lane ? [cas[lane]] : cas,
            "we_n" => we,
            "oe_n" => oe is null ? [] : [oe],
            "dq" => [dataIn],
            _ => [pin],
        })
        {
            Chip.At(Origin + at, (name, signal));
        }

        return this;
    }

    public RamBench Next(double after = 1500)
    {
        Origin += after;
        return this;
    }

    public RamBench Low(string pin, double from, double to) => Set(from, pin, 0).Set(to, pin, 1);

    public RamBench High(string pin, double from, double to) => Set(from, pin, 1).Set(to, pin, 0);

    public RamBench Drive(string pin, double from, double to, Signal data) => Set(from, pin, data).Set(to, pin, Signal.Z);

    public RamBench Ras(double up = 800, int row = Row) => Set(0, "a", row).Low("ras_n", 0, up);

    public RamBench Cas(double down = 200, double up = 700, double address = 100, int column = Column) =>
        Set(address, "a", column).Low("cas_n", down, up);

    /// <summary>A CAS pulse that starts as soon after RAS as the table allows.</summary>
    public RamBench FirstCas(double up = 700) => Cas(T("tRCD"), up, T("tRAD tRAH"));

    public RamBench We(double down = 150, double up = 650) => Low("we_n", down, up);

    public RamBench Oe(double down = 150, double up = 750) => Low("oe_n", down, up);

    public RamBench Dq(Signal data, double from = 150, double to = 620) => Drive("dq", from, to, data);

    public RamBench Sc(double at, double high = 20) => High("sc", at, at + high);

    /// <summary>DT/OE low at RAS fall.</summary>
    public RamBench Dt(double up = 600) => Oe(0, up);

    /// <summary>DSF high at RAS fall.</summary>
    public RamBench Dsf(double until = 90) => High("dsf", 0, until);

    /// <summary>WE low at RAS fall, with a mask on DQ.</summary>
    public RamBench Mask(Signal mask, double until = 40) => We(0, 40).Dq(mask, 0, until);

    public RamBench Write(Signal data, int column = Column, int row = Row) =>
        Ras(row: row).Cas(column: column).We().Dq(data).Next();

    public RamBench ExpectRead(Signal want, int column = Column, int row = Row) =>
        Ras(row: row).Cas(column: column).Oe().Expect(600, "dq", want).Next();

    public RamBench LoadColour(int colour) => Dsf(IsKm ? 600 : 90).Write(colour);

    public RamBench LoadMask(int mask) => Dsf().Write(mask);

    public RamBench Flash(int mask, int row = Row) => Dsf().Mask(mask).Ras(row: row).Next();

    /// <summary>CBRR, unless DSF is drawn high.</summary>
    public RamBench Cbr(double up = 800) => Low("cas_n", -100, 100).Low("ras_n", 0, up);

    public RamBench SetStops(int code) => Set(0, "a", code).We(0, 40).Dsf().Cbr().Next();

    /// <summary>A read transfer, or special read initialization. With DSF or WE drawn first, any other transfer.</summary>
    public RamBench Transfer(int tap = Column, int row = Row) => Dt().Ras(row: row).Cas(column: tap).Next();

    /// <summary>Turns the port to input and writes nothing.</summary>
    public RamBench TurnIn(int tap = Column) => (IsKm ? Mask(0) : We(0, 40).High("se_n", -50, 900)).Transfer(tap);

    public RamBench Clock(int count)
    {
        for (var i = 0; i < count; i++)
        {
            Sc(0).Next(100);
        }

        return this;
    }

    public RamBench ShiftIn(params Signal[] words) =>
        words.Aggregate(this, (bench, word) => bench.Drive("sdq", 0, 60, word).Clock(1));

    public RamBench ExpectSerial(params IEnumerable<Signal> words) =>
        words.Aggregate(this, (bench, word) => bench.Sc(0).Expect(60, "sdq", word).Next(100));

    /// <summary>Expects the <see cref="Pattern"/> of some columns on the serial port.</summary>
    public RamBench ExpectColumns(int row, int first, int last) =>
        ExpectSerial(Enumerable.Range(first, last - first + 1).Select(column => (Signal)Pattern(row, column)));

    public static int Pattern(int row, int column) =>
        (((row * 101) + (column * 37) + (column >> 3)) & 0xFF) | ((((row * 7) + (column * 59) + 0x63) & 0xFF) << 8);

    /// <summary>Puts the <see cref="Pattern"/> in rows, through the backdoor.</summary>
    public RamBench Fill(params int[] rows)
    {
        foreach (var (row, column) in rows.SelectMany(row => Enumerable.Range(0, Columns).Select(column => (row, column))))
        {
            Chip.Poke(Origin - 200, (row * Columns) + column, Pattern(row, column) & Ones);
        }

        return this;
    }

    public RamBench Expect(double at, string pin, Signal want)
    {
        Chip.Expect(Origin + at, pin == "dq" ? dataOut : pin, want, pin == "dq" ? Lane : null);
        return this;
    }

    /// <summary>Expects a value from exactly <paramref name="at"/>, and X just before.</summary>
    public RamBench ExpectFrom(double at, string pin, Signal want) => Expect(at - Ps, pin, Signal.X).Expect(at, pin, want);

    /// <summary>Expects a value until exactly <paramref name="at"/>, and X just after.</summary>
    public RamBench ExpectUntil(double at, string pin, Signal want) => Expect(at, pin, want).Expect(at + Ps, pin, Signal.X);

    public RamBench ExpectStored(Signal want, int column = Column, int row = Row)
    {
        Chip.ExpectStored(Origin - 200, (row * Columns) + column, want);
        return this;
    }

    /// <summary>Ends the simulation, and expects exactly these violations and warnings.</summary>
    public void ExpectFindings(params string[] rules)
    {
        Chip.End(Origin);
        Chip.ExpectFindings(rules);
    }

    private string[] Named(string strobe) =>
        [.. Chip.Part.Pins.Select(pin => pin.Name).Where(name => name.Contains(strobe, StringComparison.Ordinal))];
}
