namespace CoSim.Devices.Tests.Vram;

/// <summary>
/// Draws video RAM cycles. Times are nanoseconds from <see cref="Origin"/>, which is the RAS fall of the cycle being
/// drawn. The default edges are slow enough for every part and grade, so a test names only the edge that it is about.
/// </summary>
internal sealed class VramBench
{
    public const string Km = "km428c258";
    public const string Hm = "hm538123";
    public const int Row = 0x012;
    public const int Column = 0x034;
    public const double Ps = Chip.Ps;

    /// <summary>The default edges take each set-up time at its limit of 0, and a test's cycles are no design.</summary>
    public const string Waivers = "waive=edge-race,refresh-rate,read-without-oe,accidental-transfer";

    private static readonly Dictionary<string, Datasheet> Sheets = new() { [Km] = new(Km), [Hm] = new(Hm) };

    private readonly Datasheet sheet;
    private readonly int grade;

    /// <summary>It has the <see cref="Waivers"/>, unless <paramref name="isDesign"/>.</summary>
    public VramBench(
        string part, int? grade = null, string options = "", bool seesTurnaround = true, bool isIdle = true,
        bool isDesign = false)
    {
        var waivers = isDesign ? "" : Waivers;
        Chip = new(Part.Find(Catalog.Parts, part), grade, $"power_up=skip {waivers} {options}", seesTurnaround);
        (sheet, this.grade, IsKm) = (Sheets[part], grade ?? Chip.Part.Grades[^1], part == Km);
        if (isIdle)
        {
            Idle(-Origin);
        }
    }

    public Chip Chip { get; }

    public bool IsKm { get; }

    public int Columns => IsKm ? 512 : 256;

    public double Origin { get; private set; } = 1000;

    public static Datasheet Sheet(string part) => Sheets[part];

    public double Min(string symbol) => sheet.Min(symbol, grade);

    public double Max(string symbol) => sheet.Max(symbol, grade);

    /// <summary>The maximum of an output, the minimum of any other row, and 0 for a symbol that the part lacks.</summary>
    public double MinOrMax(string symbol) => sheet.Rows.Where(row => row.Symbol == symbol && row.Grade == grade)
        .Select(row => row.Kind == "output" ? row.Max : row.Min).FirstOrDefault() ?? 0;

    public VramBench Idle(double at) => Set(at, "ras_n", 1).Set(at, "cas_n", 1).Set(at, "dt_oe_n", 1).Set(at, "we_n", 1)
        .Set(at, "dsf", 0).Set(at, "a", 0).Set(at, "sc", 0).Set(at, "se_n", 0);

    /// <summary>On the KM428C258, <c>we_n</c> is both write enables.</summary>
    public VramBench Set(double at, string pin, Signal signal)
    {
        Chip.At(Origin + at, pin == "we_n" && IsKm ? [("wel_n", signal), ("weu_n", signal)] : [(pin, signal)]);
        return this;
    }

    public VramBench Next(double after = 1500)
    {
        Origin += after;
        return this;
    }

    public VramBench Low(string pin, double from, double to) => Set(from, pin, 0).Set(to, pin, 1);

    public VramBench High(string pin, double from, double to) => Set(from, pin, 1).Set(to, pin, 0);

    public VramBench Drive(string pin, double from, double to, Signal data) => Set(from, pin, data).Set(to, pin, Signal.Z);

    public VramBench Ras(double up = 800, int row = Row) => Set(0, "a", row).Low("ras_n", 0, up);

    public VramBench Cas(double down = 200, double up = 700, double address = 100, int column = Column) =>
        Set(address, "a", column).Low("cas_n", down, up);

    public VramBench We(double down = 150, double up = 650) => Low("we_n", down, up);

    public VramBench Oe(double down = 150, double up = 750) => Low("dt_oe_n", down, up);

    public VramBench Dq(Signal data, double from = 150, double to = 620) => Drive("dq", from, to, data);

    public VramBench Sc(double at, double high = 20) => High("sc", at, at + high);

    /// <summary>DT/OE low at RAS fall.</summary>
    public VramBench Dt(double up = 600) => Oe(0, up);

    /// <summary>DSF high at RAS fall.</summary>
    public VramBench Dsf(double until = 90) => High("dsf", 0, until);

    /// <summary>WE low at RAS fall, with a mask on DQ.</summary>
    public VramBench Mask(Signal mask, double until = 40) => We(0, 40).Dq(mask, 0, until);

    public VramBench Write(Signal data, int column = Column, int row = Row) =>
        Ras(row: row).Cas(column: column).We().Dq(data).Next();

    public VramBench ExpectRead(Signal want, int column = Column, int row = Row) =>
        Ras(row: row).Cas(column: column).Oe().Expect(600, "dq", want).Next();

    public VramBench LoadColour(int colour) => Dsf(IsKm ? 600 : 90).Write(colour);

    public VramBench LoadMask(int mask) => Dsf().Write(mask);

    public VramBench Flash(int mask, int row = Row) => Dsf().Mask(mask).Ras(row: row).Next();

    /// <summary>CBRR, unless DSF is drawn high.</summary>
    public VramBench Cbr(double up = 800) => Low("cas_n", -100, 100).Low("ras_n", 0, up);

    public VramBench SetStops(int code) => Set(0, "a", code).We(0, 40).Dsf().Cbr().Next();

    /// <summary>A read transfer, or special read initialization. With DSF or WE drawn first, any other transfer.</summary>
    public VramBench Transfer(int tap = Column, int row = Row) => Dt().Ras(row: row).Cas(column: tap).Next();

    /// <summary>Turns the port to input and writes nothing.</summary>
    public VramBench TurnIn(int tap = Column) => (IsKm ? Mask(0) : We(0, 40).High("se_n", -50, 900)).Transfer(tap);

    public VramBench Clock(int count)
    {
        for (var i = 0; i < count; i++)
        {
            Sc(0).Next(100);
        }

        return this;
    }

    public VramBench ShiftIn(params Signal[] words) =>
        words.Aggregate(this, (bench, word) => bench.Drive("sdq", 0, 60, word).Clock(1));

    public VramBench ExpectSerial(params IEnumerable<Signal> words) =>
        words.Aggregate(this, (bench, word) => bench.Sc(0).Expect(60, "sdq", word).Next(100));

    /// <summary>Expects the <see cref="Pattern"/> of some columns on the serial port.</summary>
    public VramBench ExpectColumns(int row, int first, int last) =>
        ExpectSerial(Enumerable.Range(first, last - first + 1).Select(column => (Signal)Pattern(row, column)));

    public static int Pattern(int row, int column) => ((row * 101) + (column * 37) + (column >> 3)) & 0xFF;

    /// <summary>Puts the <see cref="Pattern"/> in rows, through the backdoor.</summary>
    public VramBench Fill(params int[] rows)
    {
        foreach (var (row, column) in rows.SelectMany(row => Enumerable.Range(0, Columns).Select(column => (row, column))))
        {
            Chip.Poke(Origin - 200, (row * Columns) + column, Pattern(row, column));
        }

        return this;
    }

    public VramBench Expect(double at, string pin, Signal want)
    {
        Chip.Expect(Origin + at, pin, want);
        return this;
    }

    /// <summary>Expects a value from exactly <paramref name="at"/>, and X just before.</summary>
    public VramBench ExpectFrom(double at, string pin, Signal want) => Expect(at - Ps, pin, Signal.X).Expect(at, pin, want);

    /// <summary>Expects a value until exactly <paramref name="at"/>, and X just after.</summary>
    public VramBench ExpectUntil(double at, string pin, Signal want) => Expect(at, pin, want).Expect(at + Ps, pin, Signal.X);

    public VramBench ExpectStored(Signal want, int column = Column, int row = Row)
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
}
