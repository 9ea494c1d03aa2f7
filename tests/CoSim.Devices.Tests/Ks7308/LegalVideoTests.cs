using CoSim.Devices.Ks7308;

namespace CoSim.Devices.Tests.Ks7308;

/// <summary>Long legal video on unrelated clocks, against an oracle that knows only lines, addresses and settings.</summary>
internal sealed class LegalVideoTests
{
    private const int Lines = 40;
    private const int LinesInAField = 8;
    private const double LineTime = 30_000;

    [Test]
    public void LegalVideo_MatchesTheOracleAndDrawsNoReport([Range(1, 12)] int seed)
    {
        var random = new Random(seed);
        var board = new Board("init=zero");
        var (chip, wck, rck) = (board.Chip, new Clock("wck", random), new Clock("rck", random));
        var oracle = new Oracle();
        Setting waiting = default;
        wck.Draw(chip, (Lines + 2) * LineTime);
        rck.Draw(chip, (Lines + 2) * LineTime);
        for (var line = 0; line < Lines; line++)
        {
            // HD comes from a flip-flop on either clock, or from neither.
            var start = (line + 1) * LineTime;
            var hd = random.Next(3) switch { 0 => wck.RiseAfter(start), 1 => rck.RiseAfter(start), _ => start };
            chip.At(hd, ("hd", 1), ("vd", line % LinesInAField == 0 ? 1 : 0));
            chip.At(hd + 500, ("hd", 0));
            oracle.StartLine();
            if (line % LinesInAField == 0)
            {
                oracle.Loaded = waiting;
            }
            else if (line % LinesInAField == 1)
            {
                waiting = new(random.Next(1024), random.Next(1024), random.Next(256), random.Next(2) == 0);
                DrawFrame(chip, start, Frames.Write(waiting.Read, waiting.Write, waiting.Hd, waiting.Down));
            }

            DrawBursts(chip, wck, hd, random, oracle);
            var edge = 0;
            for (var rise = rck.RiseAfter(hd); rise < start + LineTime - 500; rise = rck.RiseAfter(rise))
            {
                chip.Expect(rise + 40, "dout", oracle.Read(edge++));
                chip.Expect(rise + 40, "hoe", (line + 1) % 2);
            }
        }

        chip.ExpectFindings();
    }

    [Test]
    public void LegalVideoAndSerialTraffic_AllocateNothing()
    {
        var part = Ks7308Part.Part;
        var request = new SessionRequest([new("tb.fcm", part.Name, Options: "power_up=skip read_latency=1")]);
        using var session = new Session([part], request, (_, _) => { });
        int[] write = Frames.Write(read: 3, write: 5, hd: 7), read = Frames.Read;
        long allocated = 0;

        // A step is 50 ns and a field is 8000 steps. The first field warms up.
        for (var step = 0; step < 3 * 8000; step++)
        {
            var (inField, before) = (step % 8000, GC.GetAllocatedBytesForCurrentThread());
            var bit = ((inField % 4000) - 40) / 40;
            var pins = Pins.Floating.Drive(Ks7308Pins.Test, new(0))
                .Drive(Ks7308Pins.Wck, Level(step % 2 == 1)).Drive(Ks7308Pins.Rck, Level(step % 4 < 2))
                .Drive(Ks7308Pins.Hd, Level(step % 500 > 480)).Drive(Ks7308Pins.Wen, Level(step % 500 > 400))
                .Drive(Ks7308Pins.Vd, Level(inField > 7900)).Drive(Ks7308Pins.Di, new((uint)(step / 2 % 1024)))
                .Drive(Ks7308Pins.ScsN, Level(inField % 4000 is < 30 or >= 2275))
                .Drive(Ks7308Pins.Sck, Level(step % 40 >= 20))
                .Drive(Ks7308Pins.Si, Level(bit >= 0 && Frames.Bit(inField < 4000 ? write : read, bit) == 1));
            _ = session.LeastOutputDelay(0, pins);
            session.Step(Time.Ns(step * 50), [new(0, pins)]);
            allocated += step < 8000 ? 0 : GC.GetAllocatedBytesForCurrentThread() - before;
        }

        var report = session.End(Time.Ms(2))[0];
        Assert.That(report.Findings, Is.Empty);
        Assert.That(report.Rules.Single(rule => rule.Rule == "parity").Checked, Is.EqualTo(3));
        Assert.That(allocated, Is.Zero);
    }

    private static Word Level(bool isHigh) => new(isHigh ? 1u : 0);

    private static void DrawFrame(Chip chip, double start, int[] frame)
    {
        chip.At(start, ("scs_n", 0));
        chip.At(start + 112_000, ("scs_n", 1));
        for (var bit = 0; bit < 56; bit++)
        {
            chip.At(start + 30 + (bit * 2000), ("sck", 0), ("si", Frames.Bit(frame, bit)));
            chip.At(start + 730 + (bit * 2000), ("sck", 1));
        }
    }

    /// <summary>WEN and DI change on the WCK rise before the one that samples them, as zero-delay RTL does.</summary>
    private static void DrawBursts(Chip chip, Clock wck, double hd, Random random, Oracle oracle)
    {
        var rise = wck.RiseAfter(hd);
        for (var burst = 0; burst < 2; burst++)
        {
            for (var words = random.Next(20, 100); words > 0; words--, rise = wck.RiseAfter(rise))
            {
                var word = random.Next(1024);
                chip.At(rise, ("wen", 0), ("di", word));
                oracle.Write(word);
            }

            chip.At(rise, ("wen", 1), ("di", Signal.X));
            rise = wck.RiseAfter(rise + 700);
        }
    }

    private readonly record struct Setting(int Read, int Write, int Hd, bool Down);

    private sealed class Clock(string pin, Random random)
    {
        private readonly long first = random.Next(500_000, 600_000);
        private readonly long period = random.Next(54_000, 120_000);

        public double RiseAfter(double ns) => (first + ((((Time.Ns(ns).Ps - first) / period) + 1) * period)) / 1000.0;

        public void Draw(Chip chip, double until)
        {
            for (var rise = first / 1000.0; rise < until; rise = RiseAfter(rise))
            {
                chip.At(rise, (pin, 1));
                chip.At(rise + 20, (pin, 0));
            }
        }
    }

    private sealed class Oracle
    {
        private int[] writing = new int[1024];
        private int[] reading = new int[1024];
        private Setting line;
        private int written;

        public Setting Loaded { get; set; }

        public void StartLine() => (writing, reading, line, written) = (reading, writing, Loaded, 0);

        public void Write(int word) => writing[(line.Write + written++) % 1024] = word;

        public int Read(int edge) => reading[(line.Read + (Math.Max(0, edge - line.Hd) * (line.Down ? 1023 : 1))) % 1024];
    }
}
