using CoSim.Devices.Tests.Ks7308;

namespace CoSim.Devices.Tests.Unchanged;

/// <summary>Video lines, serial frames, resets and test modes for the KS7308.</summary>
internal sealed class LineMemoryTraffic : Traffic
{
    public LineMemoryTraffic(int seed)
        : base(seed)
    {
        CommonOptions(Below(8));
        Option(0.4, "power_up=skip");
        Option(0.2, "stop_bit7=0", "stop_bit7=1");
        Option(0.1, "parity=six_bytes");
        Option(0.15, "wen_active=high");
        Option(0.2, "write_load=wen");
        Option(0.2, "bank_swap=written");
        Option(0.2, $"read_latency={Pick(1, 3, 16)}");
        Option(0.06, $"stuck_address=a{Below(10)}:{Below(2)}");
        Option(0.1, "waive=tcpw,tds", "waive=unknown-input,test-mode", "waive=parity,tscy");
        Array.ForEach(["wck", "rck", "hd", "vd", "test", "di", "si", "topc"], pin => Set(0, pin, 0));
        Array.ForEach(["wen", "rst_n", "scs_n", "sck"], pin => Set(0, pin, 1));
        Now = 100;
        if (Chance(0.8))
        {
            Reset();
        }

        for (var left = Pick(3, 8, 20); left > 0; left--)
        {
            Pick<Action>(Line, Line, Line, Line, Line, Line, Frame, Frame, Frame, Field, Field, Tasks, Upset)();
        }

        Disturb();
    }

    private void Reset()
    {
        Pulse("rst_n", 0, Now, Now + Gap(100));
        Now += 200;
    }

    private void Upset()
    {
        if (!Slips(0.5))
        {
            Reset();
            return;
        }

        Set(Now, "test", 1 + Below(3));
        Set(Now + Pick(10, 500), "test", 0);
    }

    /// <summary>Runs both clocks, in step or not, with new data for each write clock.</summary>
    private void Clocks(double length, int high = 40)
    {
        var drift = Pick(0, 0, 0, 7, 13);
        foreach (var clock in (string[])["wck", "rck"])
        {
            for (var (rise, extra) = (Now + 20, clock == "rck" ? drift : 0); rise < Now + length - high;)
            {
                var fall = rise + Math.Max(1, Gap(high));
                Pulse(clock, 1, rise, fall);
                if (clock == "wck")
                {
                    Set(rise - Gap(20), "di", Slips(0.005) ? Signal.X : Below(1024));
                }

                rise = fall + Math.Max(1, Gap(high)) + extra;
            }
        }

        Now += length + high;
    }

    private void Line()
    {
        var length = Chance(0.02) ? 90_000 : Pick(800, 1600, 3000);
        Pulse("hd", 1, Now + Pick(0, 20, 25), Now + 25 + Gap(160));
        if (Chance(0.8))
        {
            Pulse("wen", 0, Now + Pick(20, 180, 200), Now + length - 450 + Gap(100) - (Chance(Haste) ? Below(400) : 0));
        }

        Clocks(length);
    }

    private void Field()
    {
        Pulse("vd", 1, Now + Pick(0, 20), Now + 20 + Gap(400));
        Clocks(Pick(500, 900, 900));
    }

    private void Frame()
    {
        var frame = Chance(0.3) ? Frames.Read : Frames.Write(
            Pick(0, 3, 1020), Pick(0, 5, 1022), Pick(0, 2, 255), Chance(0.3), Pick(0x64, 0x64, 0x64, 0xE4, 0x62));
        frame[0] = Chance(0.2) ? Pick(0x00, 0x0C, 0x05, 0x0A, 0x84, Below(256)) : frame[0];
        frame = Chance(0.1) ? Frames.FlipP(frame) : frame;
        var (at, bits) = (Now + Gap(50), Chance(0.15) ? Pick(0, 5, 16, 55, 57, 64) : frame.Length * 8);
        Set(Now, "scs_n", 0);
        for (var bit = 0; bit < bits; bit++)
        {
            var rise = at + Math.Max(1, Chance(0.1) ? Gap(1000) : 1000);
            Pulse("sck", 0, at, rise);
            Set(rise - Gap(50), "si", Frames.Bit(frame, bit));
            if (Chance(0.1))
            {
                Set(rise + Gap(50), "si", Pick(0, 1, Signal.X));
            }

            at = rise + (bit == bits - 1 ? Gap(50) : Math.Max(1, Chance(0.1) ? Gap(1000) : 1000));
        }

        Set(at, "scs_n", 1);
        if (Chance(0.6))
        {
            Clocks(Chance(0.8) ? at - Now : 3000, Pick(500, 900, 1500));
        }

        Now = Chance(0.9) ? Math.Max(Now, at + 100) : Now;
    }

    private void Tasks()
    {
        for (var left = Pick(1, 6); left > 0; left--)
        {
            var address = Below(12) + Pick(0, 1024);
            Backdoor(Now + Pick(0, 20, 500), Pick(Call.Peek, Call.Poke, Call.Count), address, Below(1024));
        }

        if (Chance(0.3))
        {
            Backdoor(Now, Call.Pause);
            Backdoor(Now + Pick(500, 50e3), Call.Resume);
        }
    }
}
