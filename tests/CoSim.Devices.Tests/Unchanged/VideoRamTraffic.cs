namespace CoSim.Devices.Tests.Unchanged;

/// <summary>Every cycle of the KM428C258 or the HM538123, on both ports, from a controller with random bad habits.</summary>
internal sealed class VideoRamTraffic : Traffic
{
    private readonly bool isKm;
    private readonly int columns;
    private readonly bool usesOe, usesSc, maskIsData, leavesX, splitsLanes;

    /// <summary>Scales each gap. At 1.3 the slowest grade of the slower part is content.</summary>
    private readonly double pace;
    private double serialFree;
    private bool facesIn;

    public VideoRamTraffic(bool isKm, int seed)
        : base(seed)
    {
        (this.isKm, columns, Rows) = (isKm, isKm ? 512 : 256, [0, Below(512), Below(512), 511]);
        (usesOe, usesSc, maskIsData, leavesX) = (!Chance(0.06), !Chance(0.15), Chance(0.06), Chance(0.4));
        (splitsLanes, pace) = (isKm && Chance(0.5), IsCareful ? 1.3 : isKm ? Pick(1, 0.6, 0.6, 0.4) : Pick(1.3, 1, 1, 0.7));
        ChooseOptions();
        Start();
        if (IsCareful)
        {
            LoadColour();
            ReadTransfer();
        }

        Action[] all =
        [
            Page, Page, Page, Page, Register, Flash, RasOnly, Cbr, Cbr, ReadTransfer, ReadTransfer, Transfer, Transfer,
            SideTransfer, SideTransfer, Serial, Serial, Serial, Tasks, Wait,
        ];
        var habits = Chance(0.5) ? all : [.. Enumerable.Range(0, 2 + Below(5)).Select(_ => Pick<Action>(all))];
        for (var left = Pick(3, 10, 30, 30, 80); left > 0; left--)
        {
            Pick<Action>(habits)();
        }

        if (Chance(0.06))
        {
            Refreshes();
        }

        Now = Math.Max(Now, serialFree) + 300;
        Disturb();
    }

    private int Row => Pick<int>(Rows);

    /// <summary>Few enough that reads meet writes, and near the ends of the serial register's halves and stops.</summary>
    private int Column => Chance(0.1) ? Below(512) : Pick(0, 1, 2, 13, 125, 250, 254, 255, 256, 508, 511);

    private double G(double legal) => Gap(Math.Ceiling(legal * pace / 5) * 5);

    private void ChooseOptions()
    {
        CommonOptions((Row * columns) + (Column % columns));
        Option(0.9, isKm ? $"grade={Pick(6, 7, 8)}" : $"grade={Pick(10, 12, 15)}");
        Option(0.2, $"refresh_counter={Row}");
        Option(0.06, $"stuck_address=a{Below(9)}:1", $"stuck_address=row{Below(9)}:0,column{Below(8)}:1");
        Option(0.1, $"weak_row={Row}:{Pick("2us", "20us", "500us", "20ms")}");
        Option(
            0.15, "waive=tRP,tRAS,tRC", "waive=tCAH,tDH,tRCD,tCAS", "waive=unknown-input", "waive=contention,tREF",
            "waive=power-up,unknown-read", "waive=tSCC,tSC,tRAH,edge-race");
    }

    private void Start()
    {
        var at = Pick(0, 0, 0, 10);
        foreach (var pin in (string[])["ras_n", "cas_n", "dt_oe_n"])
        {
            Set(at, pin, Slips(0.02) ? 0 : 1);
        }

        Array.ForEach(["dsf", "a", "sc", "se_n"], pin => Set(at, pin, 0));
        We(at, 1, lanes: 3);
        Now = 300;
        if (Chance(IsCareful ? 0.9 : 0.7))
        {
            Option(1, "power_up=skip");
            return;
        }

        Now = Pick(300, 99_999.999, 100e3, 199_999.999, 200e3, 210e3, 210e3, 210e3);
        var cycle = Pick<Action>(Cbr, Cbr, RasOnly, Transfer);
        for (var left = Pick(0, 7, 8, 8, 8, 9); left > 0; left--)
        {
            cycle();
        }

        Clock(Pick(0, 1, 2, 8, 8));
        Now = Math.Max(Now, serialFree);
    }

    private int Lanes() => splitsLanes ? Pick(1, 2, 3, 3) : 3;

    private void We(double at, int level, int lanes)
    {
        foreach (var pin in !isKm ? ["we_n"] : lanes == 3 ? ["wel_n", "weu_n"] : new[] { lanes == 1 ? "wel_n" : "weu_n" })
        {
            Set(at + (splitsLanes && Slips(0.2) ? Pick(0.001, 5, 10, 20) : 0), pin, level);
        }
    }

    private void Drive(string bus, double from, double to, int word)
    {
        Set(from, bus, Slips(0.01) ? new Signal((uint)word, (uint)Below(256)) : word);
        if (!Chance(Haste / 10))
        {
            Set(Math.Max(to, from + 0.001), bus, Chance(0.1) ? Signal.Pulled(0xFF) : Signal.Z);
        }
    }

    /// <summary>Lowers RAS at <see cref="Traffic.Now"/> on the levels that select a cycle.</summary>
    private void Open(bool dt = false, bool we = false, bool dsf = false)
    {
        Set(Now - G(20), "a", Row);
        Set(Now, "ras_n", 0);
        if (leavesX)
        {
            Set(Now + G(20), "a", Signal.X);
        }

        if (dt)
        {
            Set(Now - G(20), "dt_oe_n", 0);
        }

        if (dsf)
        {
            Pulse("dsf", 1, Now - G(20), Now + G(30));
        }

        if (we)
        {
            var lanes = Lanes();
            We(Now - G(20), 0, lanes);
            We(Now + G(30), 1, lanes);
            Drive("dq", Now - G(20), Now + G(30), Pick(0xFF, 0, Below(256), Below(256)));
        }
    }

    private void Close(double rasUp)
    {
        rasUp += Slips(0.01) ? Pick(9_500, 10_000, 99_000, 101_000) : 0;
        rasUp = Chance(Haste / 30) ? Now + Pick(10_000, 100_000) + Pick(0, 0.001) : Math.Max(rasUp, Now + 1);
        Set(rasUp, "ras_n", 1);
        Now = rasUp + Math.Max(1, G(130));
    }

    private void RasOnly()
    {
        Open();
        Close(Now + G(160));
    }

    private void Page()
    {
        Open(we: !maskIsData && Chance(0.3));
        Accesses(Now + G(35), Pick(1, 1, 1, 2, 3, 6), blocks: isKm && Chance(0.25));
    }

    private void Register()
    {
        Open(dsf: true);
        Accesses(Now + G(35), Pick(1, 1, 1, 2), blocks: isKm && Chance(0.7));
    }

    private void LoadColour()
    {
        Open(dsf: true);
        Set(Now + 60, "a", 0);
        Pulse("dsf", 1, Now + 60, Now + 250);
        Pulse("cas_n", 0, Now + 100, Now + 250);
        We(Now + 60, 0, lanes: 3);
        We(Now + 250, 1, lanes: 3);
        Drive("dq", Now + 60, Now + 250, Below(256));
        Close(Now + 260);
    }

    private void Flash()
    {
        Open(we: true, dsf: true);
        if (Chance(0.4))
        {
            Pulse("cas_n", 0, Now + G(45), Now + G(200));
        }

        Close(Now + G(220));
    }

    /// <summary>Draws column accesses of every kind from <paramref name="at"/> on, and ends the cycle.</summary>
    private void Accesses(double at, int count, bool blocks)
    {
        var (up, holdsOe) = (at, usesOe && Chance(0.2));
        if (holdsOe)
        {
            Set(at, "dt_oe_n", 0);
        }

        for (var access = 0; access < count; access++)
        {
            var cas = at + G(20);
            Set(at, "a", Column);
            Set(cas, "cas_n", 0);
            if (blocks && Chance(0.8))
            {
                Pulse("dsf", 1, cas - G(15), cas + G(60));
            }

            if (leavesX)
            {
                Set(cas + G(65), "a", Signal.X);
            }

            up = Math.Max(cas + 1, Access(cas, cas + G(access == 0 ? 110 : 75), holdsOe, isFirst: access == 0));
            up += Slips(0.004) ? cas + 10_000 + Pick(0, 0.001) - up : 0;
            if (access == count - 1 && Chance(0.1))
            {
                Close(up + G(10));
                Hidden();
                return;
            }

            var lingers = access == count - 1 && Chance(0.2);
            Set(lingers ? up + 120 - G(70) : up, "cas_n", 1);
            at = up - 10 + G(20);
        }

        if (holdsOe)
        {
            Set(up + G(30), "dt_oe_n", 1);
        }

        if (Chance(0.1))
        {
            We(up - 10 + G(30), 0, lanes: 3);
            We(up + 20 + G(30), 1, lanes: 3);
        }

        Close(up - 20 + G(40));
    }

    /// <summary>Returns when CAS may rise.</summary>
    private double Access(double cas, double up, bool holdsOe, bool isFirst)
    {
        var (kind, lanes, word) = (holdsOe && Chance(0.8) ? 0 : Below(5), Lanes(), Below(256));
        var oeUp = up;
        if (kind < 3 && usesOe && !holdsOe)
        {
            var oe = Chance(0.7) ? cas - 15 + G(25) : up - G(50);
            Pulse("dt_oe_n", 0, oe, oeUp = kind == 2 || Chance(0.5) ? up : up + 40 - G(40));
            if (Chance(Haste))
            {
                Drive("dq", cas - 30, Pick(cas, oe) + 10 - G(20), word);
            }
        }

        if (kind < 2)
        {
            return up;
        }

        var we = kind switch { 2 => oeUp + G(50), 3 => cas + G(30), _ => cas - G(15) };
        var strobe = Math.Max(we, cas);
        var isMask = maskIsData && isFirst && kind == 4;
        We(isMask ? Now - 20 : we, 0, lanes);
        We(Math.Max(we + 1, strobe + G(kind == 4 ? 70 : 35)), 1, lanes);
        Drive("dq", isMask ? Now - 20 : strobe - G(10), strobe + G(kind == 4 ? 70 : 35), word);
        if (usesOe && Chance(0.1))
        {
            Pulse("dt_oe_n", 0, we + G(45), we + 45 + G(40));
        }

        return Math.Max(kind == 4 ? up : 0, we + G(80));
    }

    /// <summary>CAS is still low from the last access.</summary>
    private void Hidden()
    {
        Set(Now, "ras_n", 0);
        Set(Now + G(60), "cas_n", 1);
        Set(Now + G(80), "dt_oe_n", 1);
        Close(Now + G(160));
    }

    private void Cbr()
    {
        var casUp = Now + G(40);
        var sleeps = (isKm ? Chance(0.06) : Slips(0.02)) ? Pick(99_999.999, 100e3, 100e3 + 0.001, 150e3, 20e6) : 0;
        Pulse("cas_n", 0, Now - (Chance(0.2) ? 130 - G(30) : G(30)), sleeps > 0 && Chance(0.8) ? Now + sleeps : casUp);
        Open(dt: Slips(0.05), we: Chance(0.25), dsf: Chance(0.4));
        if (!Slips(0.3))
        {
            Set(Now - G(15), "a", Pick(0x0F, 0x1F, 0x3F, 0x7F, 0xFF, 0x00, 0x10, 0x30, 0x70, 0xF0));
        }

        Set(Now + 60, "dt_oe_n", 1);
        if (sleeps == 0 && (isKm ? Chance(0.15) : Slips(0.1)))
        {
            Accesses(casUp + G(30), Pick(1, 1, 2), blocks: false);
            return;
        }

        Close(sleeps > 0 ? Now + sleeps : Now + G(160));
    }

    private void ReadTransfer() => Transfer(we: false, dsf: !isKm && Chance(0.3), se: false);

    private void Transfer() => Transfer(we: true, dsf: Chance(0.1), se: Chance(0.4));

    private void SideTransfer() => Transfer(we: isKm && facesIn != Slips(0.15), dsf: true, se: false);

    private void Transfer(bool we, bool dsf, bool se)
    {
        var isBeside = (dsf && (isKm || !we) && Chance(0.6)) || (!we && (isKm && !facesIn ? Chance(0.3) : Slips(0.1)));
        if (isBeside)
        {
            serialFree = Math.Max(serialFree, Now - G(100));
            Clock(Pick(2, 6, 12));
        }
        else
        {
            Now = Math.Max(Now, serialFree - 60 + G(60));
        }

        Open(dt: true, we, dsf);
        var (address, dtUp) = (Now + G(35), Now + Pick(G(30), G(140), G(140), G(220)));
        var cas = address + G(20);
        Set(address, "a", Column);
        Set(dtUp, "dt_oe_n", 1);
        if (!Chance(0.08))
        {
            Pulse("cas_n", 0, cas, cas + G(110));
        }

        if (se)
        {
            Pulse("se_n", 1, Now - G(20), Now + G(30));
        }

        if (Chance(0.1))
        {
            Pulse("dt_oe_n", 0, dtUp + G(40), dtUp + 40 + G(30));
        }

        if (Chance(Haste))
        {
            Drive("sdq", Now + 100 - G(150), Now + G(200), Below(256));
        }

        var rasUp = cas + G(120);
        facesIn = dsf && isKm ? facesIn : we;
        serialFree = Math.Max(serialFree, Chance(Haste) ? Pick(Now, cas, dtUp) + G(60) : Math.Max(rasUp, dtUp) + G(50));
        Close(rasUp);
        Clock(Pick(0, 1, 3, 8));
    }

    private void Serial()
    {
        serialFree = Math.Max(serialFree, Now);
        Clock(Chance(0.05) ? 270 : Pick(1, 4, 10, 20));
        Now = Chance(0.5) ? serialFree : Now;
    }

    private void Clock(int count)
    {
        for (; usesSc && count > 0; count--)
        {
            var (rise, high) = (serialFree, Math.Max(1, G(30)));
            Pulse("sc", 1, rise, rise + high);
            serialFree = rise + high + Math.Max(1, G(35));
            if (facesIn != Chance(Haste / 10))
            {
                Drive("sdq", rise - G(10), rise + G(40), Below(256));
            }

            if (Chance(0.08))
            {
                var off = rise + Pick(-G(15), G(40));
                Pulse("se_n", 1, off, off + G(60));
                if (Chance(Haste))
                {
                    Drive("sdq", off + G(35), off + 70 - G(20), Below(256));
                }
            }
        }
    }

    private void Tasks()
    {
        var (at, row) = (Now + Pick(0, 0, -Below(300), Below(300)), Row);
        for (var left = Pick(1, 4, 12); left > 0; left--)
        {
            var word = Chance(0.1) ? new Signal((uint)Below(256), (uint)Below(256)) : Below(256);
            Backdoor(at, Pick(Call.Peek, Call.Poke, Call.Poke, Call.Count), (row * columns) + (Column % columns), word);
        }

        if (Chance(0.2))
        {
            Backdoor(at, Call.Pause);
            Backdoor(at + Pick(50, 500, 5000, 9e6), Call.Resume);
        }
    }

    private void Wait() => Now += Slips(0.5) ? Pick(3e6, 7.9995e6, 8e6, 17e6) : Pick(100, 1000, 3e3, 30e3, 600e3);

    /// <summary>Long enough to judge the rate, or to prove tREF.</summary>
    private void Refreshes()
    {
        var (period, byRas, jitter) = (Pick(400, 15e3, 15_625, 16e3, 20e3, 40e3), Chance(0.3), Pick(1, 1, 3000));
        for (var (count, row) = (Pick(20, 100, 520, 1100), 0); row < count; row++)
        {
            var start = Now + Below(jitter);
            Set(start - 30, byRas ? "a" : "cas_n", byRas ? row % 512 : 0);
            Pulse("ras_n", 0, start, start + 160);
            Set(start + 50, "cas_n", 1);
            Now += Math.Max(period, jitter + 399);
        }

        Page();
    }
}
