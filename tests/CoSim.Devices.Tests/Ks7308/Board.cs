using CoSim.Devices.Ks7308;

namespace CoSim.Devices.Tests.Ks7308;

/// <summary>A KS7308 with a timing generator and a host. Each method draws legal timing from <see cref="Now"/> on.</summary>
internal sealed class Board
{
    public const int BankB = 1024;

    public Board(string options = "", bool reset = true)
    {
        Chip = new(Ks7308Part.Part, options: options);
        Chip.At(0, ("wck", 0), ("rck", 0), ("wen", 1), ("hd", 0), ("vd", 0), ("rst_n", 1), ("test", 0), ("di", 0));
        Chip.At(0, ("scs_n", 1), ("sck", 1), ("si", 0));
        if (reset)
        {
            Reset();
        }

        Now = 1000;
    }

    public static Datasheet Sheet { get; } = new("ks7308");

    public Chip Chip { get; }

    public double Now { get; set; }

    /// <summary>What <see cref="Numbered"/> puts at a backdoor address. The two banks differ at every address.</summary>
    public static int Number(int address) => address < BankB ? address : (address - BankB) ^ 0x200;

    public static Board Numbered(string options = "")
    {
        var board = new Board(options);
        for (var address = 0; address < 2048; address++)
        {
            board.Chip.Poke(board.Now, address, Number(address));
        }

        return board;
    }

    public void Set(params ReadOnlySpan<(string Pin, Signal Signal)> changes) => Chip.At(Now, changes);

    public void Reset()
    {
        Set(("rst_n", 0));
        Chip.At(Now + 100, ("rst_n", 1));
        Now += 200;
    }

    /// <summary>One 100 ns cycle of both clocks, or of one, with the rise at 20 ns. Returns DO.</summary>
    public Signal Tick(string? only = null)
    {
        foreach (var clock in only is null ? (string[])["wck", "rck"] : [only])
        {
            Chip.At(Now + 20, (clock, 1));
            Chip.At(Now + 70, (clock, 0));
        }

        Now += 100;
        return Chip.Sample(Now - 35, "dout");
    }

    public Signal[] Ticks(int count) => [.. Enumerable.Range(0, count).Select(_ => Tick())];

    /// <summary>Raises HD for the first of some cycles, so element 0 is DO after edge 0.</summary>
    public Signal[] Line(int cycles = 2)
    {
        Set(("hd", 1));
        Chip.At(Now + 100, ("hd", 0));
        return Ticks(cycles);
    }

    /// <summary>Stores words in a row. WEN needs five cycles at each level, so give at least five.</summary>
    public void Write(params Signal[] words)
    {
        foreach (var word in words)
        {
            Set(("wen", 0), ("di", word));
            Tick();
        }

        Set(("wen", 1));
        Ticks(5);
    }

    public void Vd()
    {
        Set(("vd", 1));
        Ticks(4);
        Set(("vd", 0));
        Ticks(4);
    }

    public void Program(int[] frame)
    {
        Send(frame);
        Vd();
    }

    /// <summary>When SCK rises for a bit of the frame that <see cref="Send"/> draws next. It falls 1000 ns before.</summary>
    public double RiseOf(int bit) => Now + 2000 + (bit * 2000);

    /// <summary>Sends a frame with the video clocks at 1 MHz, or stopped. Returns SO at each SCK rise.</summary>
    public string Send(int[] bytes, int? bits = null, bool clocked = true)
    {
        var length = bits ?? bytes.Length * 8;
        var end = RiseOf(length);
        Set(("scs_n", 0));
        Chip.At(end - 1000, ("scs_n", 1), ("sck", 1));
        for (var time = Now + 250; clocked && time < end; time += 1000)
        {
            Chip.At(time, ("wck", 1), ("rck", 1));
            Chip.At(time + 500, ("wck", 0), ("rck", 0));
        }

        var so = "";
        for (var bit = 0; bit < length; bit++)
        {
            Chip.At(RiseOf(bit) - 1000, ("sck", 0), ("si", Frames.Bit(bytes, bit)));
            Chip.At(RiseOf(bit), ("sck", 1));
            so += Chip.Sample(RiseOf(bit), "so").Bits(1);
        }

        Now = end;
        return so;
    }

    /// <summary>PE then WF.</summary>
    public string Status() => Send(Frames.Read, bits: 16)[8..10];

    public void ExpectStored(int address, params Signal[] words)
    {
        for (var i = 0; i < words.Length; i++)
        {
            Chip.ExpectStored(Now, address + i, words[i]);
        }
    }

    public static void ExpectWords(IEnumerable<Signal> got, params Signal[] want) =>
        Assert.That(got.Select(word => word.Bits(10)), Is.EqualTo(want.Select(word => word.Bits(10))));
}
