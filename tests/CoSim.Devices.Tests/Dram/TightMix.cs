using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Dram;

/// <summary>
/// Draws random cycles with each edge as early as the parameter table allows, so that many share a timestep. An input
/// is valid only from its strobe to the end of its hold time, and each word is taken exactly at its access time.
/// </summary>
internal sealed class TightMix
{
    private const int Rows = 3;

    private readonly RamBench b;
    private readonly Random random;
    private readonly int[][] memory;
    private readonly List<(double Time, string Pin, int Want, int? Lane)> samples = [];
    private readonly bool isVideo, hasDsf;
    private int[] serial;
    private int pointer;
    private bool facesOut;

    // The earliest time for each edge, from the RAS fall of the cycle being drawn.
    private double nextRas, rasUp, nextCas, nextAddress, nextOe, busFree, casRose;

    public TightMix(RamBench bench, int seed)
    {
        (b, random) = (bench.Fill(0, 1, 2), new(seed));
        (isVideo, hasDsf) = (b.Has("sc"), b.Has("dsf"));
        var columns = Enumerable.Range(0, b.Columns);
        memory = [.. Enumerable.Range(0, Rows).Select(row => columns.Select(column => Pattern(row, column)).ToArray())];
    }

    public void Run(int cycles)
    {
        Action<int>[] kinds = [Page, Page, Page, Page, Cbr, .. isVideo ? [WriteTransfer, ReadTransfer] : (Action<int>[])[]];
        kinds[^1](0);
        for (var cycle = 0; cycle < cycles; cycle++)
        {
            kinds[random.Next(kinds.Length)](random.Next(Rows));
        }

        foreach (var (time, pin, want, lane) in samples.OrderBy(sample => sample.Time))
        {
            b.On(lane).Expect(time - b.Origin, pin, want);
        }

        b.Next(nextRas + 1000);
        for (var address = 0; address < Rows * b.Columns; address++)
        {
            b.ExpectStored(memory[address / b.Columns][address % b.Columns], address % b.Columns, address / b.Columns);
        }
    }

    private static double Latest(params double[] times) => times.Max();

    private double T(string names) => b.T(names);

    /// <summary>Now and then an edge is late, so that other limits become the tight ones.</summary>
    private double Slack() => random.Next(5) == 0 ? 5 * random.Next(1, 12) : 0;

    private void Open(int row, int dt, int? mask)
    {
        b.Next(nextRas).Set(0, "ras_n", 0).Set(0, "a", row).Set(T("tRAH"), "a", Signal.X).Set(0, "oe_n", dt);
        Dsf(0);
        if (mask is { } planes)
        {
            b.We(0, T("tRWH tWH")).Dq(planes, 0, T("tMH"));
        }

        (nextRas, rasUp, nextCas, nextAddress, nextOe, busFree) =
            (T("tRC"), T("tRAS"), T("tRCD"), T("tRAD tRAH"), T("tTHH tDTH"), 0);
    }

    private void Dsf(int level)
    {
        if (hasDsf)
        {
            b.Set(0, "dsf", level).Set(T("tRFH tSFH"), "dsf", Signal.X);
        }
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
        (rasUp, nextCas) = (Latest(rasUp, cas + T("tRSH"), address + T("tRAL")), cas + T("tPC tPC/both"));
        rasUp = Latest(rasUp, isFirst ? 0 : casRose + T("tRHCP"));
        var up = isFirst ? T("tCSH") : casRose + T("tPC/rises tPC/both");
        return (address, Latest(up, cas + T("tCAS"), address + T("tCAL")));
    }

    private void Page(int row)
    {
        var mask = isVideo && random.Next(2) == 0 ? random.Next(256) : (int?)null;
        Open(row, dt: 1, mask);
        for (var (access, count) = (0, random.Next(5)); access < count; access++)
        {
            b.On(b.Lanes[random.Next(b.Lanes.Length)]);
            Access(memory[row], random.Next(8) * 31, (mask ?? b.Ones) & b.Planes, isFirst: access == 0);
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
            samples.Add((b.Origin + valid, "dq", row[column], b.Lane));

            // Extended data out lets CAS rise before its word has come.
            up = Latest(up, T("tDOH") > 0 ? oe + T("tOCH") : valid);
            (nextCas, nextOe, busFree) = (Latest(nextCas, valid), valid + T("tOEP"), valid + T("tOED tODD"));
            rasUp = Latest(rasUp, valid, oe + T("tROH"));
        }

        if (reads && writes)
        {
            we = Latest(cas + T("tCWD"), address + T("tAWD"), T("tRWD"), isFirst ? 0 : casRose + T("tCPWD tCPW"));
            (nextCas, rasUp, nextRas) = (Latest(nextCas, cas + T("tPRWC tHPRWC")), Latest(rasUp, T("tRWS")), T("tRWC"));
        }

        if (writes)
        {
            we = Latest(we, busFree);
            var data = random.Next();
            var (weUp, held) = (Latest(we + T("tWP"), cas + T("tWCH"), T("tWCR")), Latest(we + T("tDH"), T("tDHR")));
            b.We(we, weUp).Dq(data, we, held);
            row[column] = (row[column] & ~planes) | (data & planes);
            (up, rasUp) = (Latest(up, we + T("tCWL")), Latest(rasUp, we + T("tRWL")));
            (nextCas, nextOe) = (Latest(nextCas, weUp, held), we + T("tOEH"));
        }

        b.Set(casRose = up + Slack(), "cas_n", 1);
        nextCas = Latest(nextCas, casRose + T("tCP"));
        nextOe = Latest(nextOe, casRose + T("tCHO"));
    }

    private void Cbr(int row)
    {
        b.Next(nextRas + T("tCPN tCRP") + T("tCSR")).Low("cas_n", -T("tCSR"), T("tCHR")).Set(0, "ras_n", 0);
        Dsf(row % 2);
        (nextRas, rasUp, casRose, busFree) = (T("tRC"), T("tRAS"), 0, 0);
        Close();
    }

    /// <summary>Draws a transfer's CAS pulse, and returns when its tap was valid and when CAS fell.</summary>
    private (double Address, double Cas) LatchTap()
    {
        var cas = nextCas + Slack();
        (var address, casRose) = Strobe(cas, pointer = random.Next(b.Columns), isFirst: true);
        b.Set(casRose, "cas_n", 1);
        return (address, cas);
    }

    private void ReadTransfer(int row)
    {
        var (isRealTime, old) = (T("tRTH") > 0 && facesOut && random.Next(2) == 0, pointer);
        Open(row, dt: 0, mask: null);
        var (address, cas) = LatchTap();
        var dt = isRealTime || T("tRDH") > 0 ? Latest(T("tRTH"), cas + T("tCTH"), address + T("tATH")) : T("tTLH tDTH");
        rasUp = Latest(rasUp, T("tDTR") > 0 ? dt + T("tDTR") : 0);
        Close();
        var sc = T("tTSD") > 0
            ? Latest(T("tRSD"), cas + T("tCSD"), address + T("tASD"), dt + T("tTSD"))
            : rasUp + T("tSRD");
        b.Set(dt, "dt_oe_n", 1);
        if (isRealTime)
        {
            samples.Add((b.Sc(dt - T("tTSL"), T("tSC")).Origin + dt - T("tTSL") + T("tSCA"), "sdq", serial[old], null));
            sc = Latest(sc, dt - T("tTSL") + T("tSCC"));
        }

        (serial, facesOut, nextRas) = ([.. memory[row]], true, Latest(nextRas, dt + T("tTRP")));
        Clock(sc, time => samples.Add((b.Origin + time + T("tSCA"), "sdq", serial[pointer], null)));
    }

    private void WriteTransfer(int row)
    {
        Open(row, dt: 0, mask: 0xFF);
        LatchTap();
        Close();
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
