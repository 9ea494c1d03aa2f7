using static CoSim.Devices.Tests.Vram.VramBench;

namespace CoSim.Devices.Tests.Vram;

/// <summary>
/// Draws random cycles with each edge as early as the parameter table allows, so that many share a timestep. An input
/// is valid only from its strobe to the end of its hold time, and each word is taken exactly at its access time.
/// </summary>
internal sealed class TightMix
{
    private const int Rows = 3;

    private readonly VramBench b;
    private readonly Random random;
    private readonly int[][] memory;
    private readonly List<(double Time, string Pin, int Want)> samples = [];
    private readonly Dictionary<string, double> figures = [];
    private int[] serial;
    private int pointer;
    private bool facesOut;

    // The earliest time for each edge, from the RAS fall of the cycle being drawn.
    private double nextRas, rasUp, nextCas, nextAddress, nextOe, busFree, casRose;

    public TightMix(VramBench bench, int seed)
    {
        (b, random) = (bench.Fill(0, 1, 2), new(seed));
        var columns = Enumerable.Range(0, b.Columns);
        memory = [.. Enumerable.Range(0, Rows).Select(row => columns.Select(column => Pattern(row, column)).ToArray())];
    }

    public void Run(int cycles)
    {
        ReadTransfer(0);
        for (var cycle = 0; cycle < cycles; cycle++)
        {
            Action<int>[] kinds = [Page, Page, Page, Page, Cbr, ReadTransfer, WriteTransfer];
            kinds[random.Next(kinds.Length)](random.Next(Rows));
        }

        foreach (var (time, pin, want) in samples.OrderBy(sample => sample.Time))
        {
            b.Chip.Expect(time, pin, want);
        }

        b.Next(nextRas + 1000);
        for (var address = 0; address < Rows * b.Columns; address++)
        {
            b.ExpectStored(memory[address / b.Columns][address % b.Columns], address % b.Columns, address / b.Columns);
        }
    }

    private static double Latest(params double[] times) => times.Max();

    /// <summary>The figure of whichever of these symbols the part has, or 0.</summary>
    private double T(string symbols) =>
        figures.TryGetValue(symbols, out var ns) ? ns : figures[symbols] = symbols.Split(' ').Max(b.MinOrMax);

    /// <summary>Now and then an edge is late, so that other limits become the tight ones.</summary>
    private double Slack() => random.Next(5) == 0 ? 5 * random.Next(1, 12) : 0;

    private void Open(int row, int dt, int? mask)
    {
        b.Next(nextRas).Set(0, "ras_n", 0).Set(0, "a", row).Set(T("tRAH"), "a", Signal.X).Set(0, "dt_oe_n", dt)
            .Set(0, "dsf", 0).Set(T("tRFH tSFH"), "dsf", Signal.X);
        if (mask is { } planes)
        {
            b.We(0, T("tRWH tWH")).Dq(planes, 0, T("tMH"));
        }

        (nextRas, rasUp, nextCas, nextAddress, nextOe, busFree) =
            (T("tRC"), T("tRAS"), T("tRCD"), T("tRAD"), T("tTHH tDTH"), 0);
    }

    private void Close()
    {
        rasUp += Slack();
        b.Set(rasUp, "ras_n", 1);
        nextRas = Latest(nextRas, rasUp + T("tRP"), casRose + T("tCRP"), busFree);
    }

    /// <summary>Lowers CAS on a column, and returns when the address was valid and when CAS may rise.</summary>
    private (double Address, double Up) Strobe(double cas, int column, bool isFirst)
    {
        var address = random.Next(2) == 0 ? cas : nextAddress;
        nextAddress = Latest(cas + T("tCAH"), T("tAR"));
        b.Set(address, "a", column).Set(nextAddress, "a", Signal.X).Set(cas, "cas_n", 0);
        (rasUp, nextCas) = (Latest(rasUp, cas + T("tRSH"), address + T("tRAL")), cas + T("tPC"));
        return (address, Latest(cas + T("tCAS"), isFirst ? T("tCSH") : 0));
    }

    private void Page(int row)
    {
        var mask = random.Next(2) == 0 ? random.Next(256) : (int?)null;
        Open(row, dt: 1, mask);
        for (var (access, count) = (0, random.Next(5)); access < count; access++)
        {
            Access(memory[row], random.Next(8) * 31, mask ?? 0xFF, isFirst: access == 0);
        }

        Close();
        casRose = 0;
    }

    private void Access(int[] row, int column, int planes, bool isFirst)
    {
        var reads = random.Next(2) == 0;
        var writes = !reads || random.Next(2) == 0;
        var isEarly = !reads && random.Next(2) == 0;
        var cas = Latest(nextCas, isEarly ? busFree : 0) + Slack();
        var (address, up) = Strobe(cas, column, isFirst);
        var we = isEarly ? cas : cas + 1;
        if (b.IsKm)
        {
            b.Set(cas, "dsf", 0).Set(Latest(cas + T("tCFH"), T("tFHR")), "dsf", Signal.X);
        }

        if (reads)
        {
            var oe = Latest(nextOe, cas) + Slack();
            var valid = Latest(T("tRAC"), cas + T("tCAC"), address + T("tAA"), oe + T("tOEA tOAC"),
                isFirst ? 0 : casRose + T("tCPA tACP"));
            b.Oe(oe, valid);
            samples.Add((b.Origin + valid, "dq", row[column]));

            // Extended data out lets CAS rise before its word has come.
            (up, nextCas, busFree) = (b.IsKm ? up : Latest(up, valid), Latest(nextCas, valid), valid + T("tOED tODD"));
            rasUp = Latest(rasUp, valid, oe + T("tROH"));
        }

        if (reads && writes)
        {
            we = Latest(cas + T("tCWD"), address + T("tAWD"), T("tRWD"));
            (nextCas, rasUp, nextRas) = (Latest(nextCas, cas + T("tPRWC")), Latest(rasUp, T("tRWS")), T("tRWC"));
        }

        if (writes)
        {
            we = Latest(we, busFree);
            var data = random.Next(256);
            var (weUp, held) = (Latest(we + T("tWP"), cas + T("tWCH"), T("tWCR")), Latest(we + T("tDH"), T("tDHR")));
            b.We(we, weUp).Dq(data, we, held);
            row[column] = (row[column] & ~planes) | (data & planes);
            (up, rasUp) = (Latest(up, we + T("tCWL")), Latest(rasUp, we + T("tRWL")));
            (nextCas, nextOe) = (Latest(nextCas, weUp, held), we + T("tOEH"));
        }

        b.Set(casRose = up + Slack(), "cas_n", 1);
        nextCas = Latest(nextCas, casRose + T("tCP"));
    }

    private void Cbr(int row)
    {
        b.Next(nextRas + T("tCPN tCRP") + T("tCSR")).Low("cas_n", -T("tCSR"), T("tCHR")).Set(0, "ras_n", 0)
            .Set(0, "dsf", row % 2).Set(T("tRFH tSFH"), "dsf", Signal.X);
        (nextRas, rasUp, casRose, busFree) = (T("tRC"), T("tRAS"), 0, 0);
        Close();
    }

    /// <summary>Draws the rest of a transfer, and returns when its tap was valid and when CAS fell.</summary>
    private (double Address, double Cas) LatchTap()
    {
        var cas = nextCas + Slack();
        (var address, casRose) = Strobe(cas, pointer = random.Next(b.Columns), isFirst: true);
        b.Set(casRose, "cas_n", 1);
        Close();
        return (address, cas);
    }

    private void ReadTransfer(int row)
    {
        var (isRealTime, old) = (b.IsKm && facesOut && random.Next(2) == 0, pointer);
        Open(row, dt: 0, mask: null);
        var (address, cas) = LatchTap();
        var dt = isRealTime ? Latest(T("tRTH"), cas + T("tCTH"), address + T("tATH")) : T("tTLH tDTH");
        var sc = b.IsKm ? Latest(T("tRSD"), cas + T("tCSD"), address + T("tASD"), dt + T("tTSD")) : rasUp + T("tSRD");
        b.Set(dt, "dt_oe_n", 1);
        if (isRealTime)
        {
            samples.Add((b.Sc(dt - T("tTSL"), T("tSC")).Origin + dt - T("tTSL") + T("tSCA"), "sdq", serial[old]));
            sc = Latest(sc, dt - T("tTSL") + T("tSCC"));
        }

        (serial, facesOut, nextRas) = ([.. memory[row]], true, Latest(nextRas, dt + T("tTRP")));
        Clock(sc, time => samples.Add((b.Origin + time + T("tSCA"), "sdq", serial[pointer])));
    }

    private void WriteTransfer(int row)
    {
        Open(row, dt: 0, mask: 0xFF);
        LatchTap();
        b.Set(T("tTLH tDTH"), "dt_oe_n", 1).Set(T("tSDD tSID"), "sdq", Signal.X);
        (memory[row], facesOut) = ([.. serial], false);
        Clock(rasUp + T("tSRD"), time => b.Drive("sdq", time, time + T("tSDH tSIH"), serial[pointer] = random.Next(256)));
    }

    private void Clock(double first, Action<double> atRise)
    {
        for (var (time, left) = (first, random.Next(1, 20)); left > 0; (time, left) = (time + T("tSCC"), left - 1))
        {
            b.Sc(time, random.Next(2) == 0 ? T("tSC") : T("tSCC") - T("tSCP"));
            atRise(time);
            (pointer, nextRas) = ((pointer + 1) % b.Columns, Latest(nextRas, time + T("tSRS"), time + T("tSCA")));
        }
    }
}
