using CoSim.Simulator.Tests.Examples;

namespace CoSim.Simulator.Tests;

/// <summary>The <c>load</c> and <c>dump</c> tasks.</summary>
[Category(Bench.EveryVersion)]
internal sealed class ImageTests
{
    private const string PartlyKnown = "@400 3a5\nX3X // 10'b1x001101xx\n0_x5\n";

    [Test]
    public void Text_KeepsEachUnknownBit([Values] Sim sim, [Values] Via via)
    {
        using var scratch = new Scratch();

        var run = Images(sim, via).Run($"+load={scratch.Write("in é.hex", PartlyKnown)}", $"+dump={scratch["out é.hex"]}");

        Assert.That(run.IsClean().Output, Does.Contain("word 234, known 2fc"));
        var lines = File.ReadAllLines(scratch["out é.hex"]);
        Assert.That(lines, Has.Length.EqualTo(2048));
        Assert.That(lines[1023..1028], Is.EqualTo(new[] { "xxx", "3a5", "X3X // 10'b1x001101xx", "0_x5", "xxx" }));
    }

    [Test]
    public void Dump_IsReadByReadmemh()
    {
        using var scratch = new Scratch();

        var run = Images(Sim.Icarus).Run(
            $"+load={scratch.Write("in.hex", PartlyKnown)}", $"+dump={scratch["out.hex"]}", "+readmemh");

        Assert.That(run.IsClean().Output, Does.Contain("copy 1110100101 xx0011xxxx 00xxxx0101").And.Not.Contain("WARNING"));
    }

    [TestCase(Sim.Icarus, Via.InProcess, "hm", 256, "")]
    [TestCase(Sim.Verilator, Via.InProcess, "km", 512, "")]
    [TestCase(Sim.Icarus, Via.Server, "km", 512, "on_violation=stop")]
    [TestCase(Sim.Verilator, Via.Server, "hm", 256, "")]
    public void WholeMemory_BecomesAPicture_InFewRoundTrips(Sim sim, Via via, string part, int columns, string options)
    {
        using var scratch = new Scratch();
        var words = new byte[512 * columns];
        new Random(1).NextBytes(words);
        File.WriteAllBytes(scratch["in.bin"], words);

        var run = Images(sim, via).With($"COSIM_OPTIONS={options}")
            .Run($"+part={part}", $"+load={scratch["in.bin"]}", $"+dump={scratch["out.png"]}");

        Assert.That(run.IsClean().Report.RoundTrips, Is.LessThan(150));
        Assert.That(
            Picture.Read(scratch["out.png"]).Differences(new(columns, 512, [.. words.Select(word => word * 0x010101)])),
            Is.Zero);
    }

    [Test]
    public void BadFile_StopsTheRun_AndNamesItsLine([Values] Sim sim)
    {
        using var scratch = new Scratch();

        Images(sim).Run($"+load={scratch.Write("in.hex", "1\n2\noops\n")}").IsRefused("tb.ks", "in.hex", "line 3", "oops");
        Images(sim).Run($"+dump={scratch["absent/out.png"]}").IsRefused("tb.ks", "folder does not exist");
    }

    [TestCase("icarus", "-DSTRINGS", "a string é.png", "frame 7.png")]
    [TestCase("verilator", "-DSTRINGS", "a string é.png", "frame 7.png")]
    [TestCase("icarus", "--sim-arg=-g2005")]
    public void Name_CanBeAnyKindOfText(string sim, string flag, params string[] strings)
    {
        using var scratch = new Scratch();

        Job.Run([Repository.Cosim, "run", "--sim", sim, flag, Source, "--", "+names"], scratch.Folder).Exits(0);

        Assert.That(
            Directory.GetFiles(scratch.Folder).Select(Path.GetFileName),
            Is.EquivalentTo(strings.Concat(["a literal é.hex", "a parameter.hex", "a reg é.bin"])));
    }

    private static string Source => Path.Combine(Repository.Benches, "images.v");

    private static Bench Images(Sim sim, Via via = Via.InProcess) => new(sim, "-DSTRINGS", Source) { Via = via };
}
