namespace CoSim.Simulator.Tests;

/// <summary>Whatever a chip's output feeds behaves as if a plain Verilog driver made the same waveform.</summary>
[Category(Bench.EveryVersion)]
internal sealed class OrdinaryDriverTests
{
    private const int Outputs = 10;

    private const string Logic = """
        module tb;
          reg ras_n = 1, cas_n = 1, blank;
          wire [7:0] dq;
          km428c258 #(.OPTIONS("power_up=skip")) vram (.ras_n(ras_n), .cas_n(cas_n), .dt_oe_n(cas_n), .wel_n(1'b1),
              .weu_n(1'b1), .dsf(1'b0), .a(9'd0), .dq(dq), .sc(1'b0), .se_n(1'b1), .sdq());
          wire [7:0] inverted = ~dq, pixel = blank ? 8'h00 : dq;
          wire [3:0] low = dq[3:0];
          initial begin
            vram.poke(0, 8'h5a);
            #100 {blank, ras_n} = 0; #30 cas_n = 0;
            #100 $display("%h %h %h %h", dq, inverted, pixel, low);
            $finish;
          end
        endmodule
        """;

    [Test]
    public void EveryOutputOfEveryPart_DrivesLogicAsAPlainDriverDoes([Values] Sim sim)
    {
        using var scratch = new Scratch();
        var withParts = new Bench(sim, "--top", "tb", "drivers.v").Run().Exits(0);
        var waveform = Settled(withParts, "wave", keyWords: 1).Select(words => words[1..]).ToList();
        scratch.Write("waveform", string.Join('\n', waveform.Select(ForThePlayer)));

        var plain = new Bench(sim, "--top", "tb", "-DPLAIN", "drivers.v").Run($"+waveform={scratch["waveform"]}").Exits(0);

        Assert.That(Changes(withParts), Is.EqualTo(Changes(plain)).And.Count.GreaterThan(1000));
        Assert.That(withParts.Report.Devices.Select(chip => chip.Part).Distinct(), Is.EquivalentTo(Parts()));

        // The last two are test outputs, which never change.
        var levels = Enumerable.Range(1, Outputs - 2).Select(output => waveform.Select(words => words[output]).Distinct());
        Assert.That(levels.Select(one => one.Count()), Has.All.GreaterThan(1), "Each output must move.");
    }

    [Test]
    public void GatesAndMuxes_GetTheWord([Values] bool withTheFirstReleasesModule)
    {
        using var scratch = new Scratch();
        string[] module = withTheFirstReleasesModule ? ["released/parts/km428c258.v"] : [];

        var run = new Bench(Sim.Icarus, [scratch.Write("tb.v", Logic), .. module]).Run().Exits(0);

        Assert.That(run.Output, Does.StartWith("5a a5 5a a\n"));
    }

    [Test]
    public void Markers_DriveLogicToo()
    {
        using var scratch = new Scratch();
        var source = Logic.Replace("wire [3:0] low = dq[3:0];", "wire low = vram.violations == 0 && !vram.violation;");

        var run = new Bench(Sim.Icarus, scratch.Write("tb.v", source)).With("COSIM_OPTIONS=markers=on").Run().Exits(0);

        Assert.That(run.Output, Does.StartWith("5a a5 5a 1\n"));
    }

    private static IEnumerable<string> Parts() =>
        Directory.GetFiles(Repository.File("hdl/parts")).Select(Path.GetFileNameWithoutExtension);

    /// <summary>The last line of each timestep, split into words.</summary>
    private static IEnumerable<string[]> Settled(Outcome run, string kind, int keyWords) =>
        run.Output.Split('\n').Select(line => line.Split(' ')).Where(words => words[0] == kind)
            .GroupBy(words => string.Join(' ', words[1..(keyWords + 1)]), (_, lines) => lines.Last());

    /// <summary>A glitch inside a timestep shows in the counts of edges that each line holds.</summary>
    private static List<string> Changes(Outcome run) =>
    [
        .. Settled(run, "load", keyWords: 2)
            .OrderBy(words => long.Parse(words[2])).ThenBy(words => words[1], StringComparer.Ordinal)
            .Select(words => string.Join(' ', words)),
    ];

    /// <summary><paramref name="words"/> are a time, each output under a pull-up, and each under a pull-down.</summary>
    private static string ForThePlayer(string[] words)
    {
        var (up, down) = (words[1..(Outputs + 1)], words[(Outputs + 1)..]);
        return $"{words[0]} {string.Concat(up.Zip(down, (one, other) => one == other ? '1' : '0'))}{string.Concat(down)}";
    }
}
