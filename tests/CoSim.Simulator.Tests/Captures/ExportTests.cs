using System.IO.Compression;

namespace CoSim.Simulator.Tests.Captures;

/// <summary>Small files in the layouts of real tools, from tests/data/captures.</summary>
internal sealed class ExportTests
{
    private const string At100 = " --sample-period 100MHz";

    [TestCase("rate_with_exponent.csv", "tRP", "the sample period is 10 ns, from the file")]
    [TestCase("rate_with_exponent.csv --sample-period 1e8Hz", "tRP", "the sample period is 10 ns, from --sample-period")]
    [TestCase("channel_off.csv", "tRP", "dsf for 310 ns. That paused only these rules: ")]
    [TestCase("one_x.csv", "tRP", "dq for 130 ns. That paused only these rules: unknown-input.")]
    [TestCase("channel_gap.sr", "tCHR tCHR tCHR tCHR tCHR", "a sigrok session")]
    [TestCase("sigrok_no_header.csv --map ras_n=D0,cas_n=D1 --sample-period 400MHz", "", "the sample period is 2.5 ns")]
    [TestCase("ila.csv" + At100, "tRP", "RAS was high for 20 ns (from 480 ns)")]
    [TestCase("ila.csv --map dsf=0" + At100, "tRP", "Edges are taken as exact")]
    [TestCase("ila.csv --edges sampled" + At100, "tRP", "A smaller miss is uncertain")]
    [TestCase("ila_no_radix.csv" + At100, "tRP", "a=addr[8:0]")]
    [TestCase("ila.vcd" + At100, "", "checked all 800 ns of the capture")]
    [TestCase("signaltap.csv" + At100, "tRP", "a=addr[8]+addr[7]")]
    [TestCase("litescope.csv" + At100, "", "pins: a=addr.")]
    [TestCase("slash_paths.vcd" + At100, "", "dut.top_i.vram (KM428C258-6): clean")]
    [TestCase("bar_paths.csv" + At100, "tRP", "vram_ctl:u0 (KM428C258-6)  tRP")]
    [TestCase("no_timescale.vcd" + At100, "tRP", "RAS was high for 20 ns")]
    [TestCase("full_path.vcd --map ras_n=tb.strobe", "", "more pins could be in tb.p, tb.q")]
    [TestCase("two_spellings.vcd", "", "as many of the pins are in tb.dram_*")]
    [TestCase("two_spellings.vcd", "", "MA0 could be a[0] too")]
    [TestCase("two_spellings.vcd --map a[1:0]=MA[1:0]", "", "=MA1+MA0")]
    [TestCase("no_dsf.csv", "tRCD", "needs 20 ns. What the cycle reads or writes is unknown.")]
    public void Export_IsCheckedAsItWasSaved(string arguments, string violations, string said)
    {
        var check = Check(arguments).Exits(violations == "" ? 0 : 1);

        Assert.That(string.Join(' ', check.Violations), Is.EqualTo(violations));
        Assert.That(check.Report.Devices[0].Warnings, Is.Empty);
        Assert.That(check.Output, Does.Contain(said).And.Contain("cosim: checked all "));
    }

    [TestCase("short_precharge.csv --sample-period 100000000", "100 ns apart, but the sample period is 100000000 ns")]
    [TestCase("packed_decimal.csv --map ras_n=Data[0]" + At100, "end the column's name with (hex), (dec) or (bin)")]
    [TestCase("full_path.vcd --map dsf=tb.strobe", "several scopes have the pins of km428c258: tb.p, tb.q")]
    [TestCase("ila.vcd", "Add --sample-period")]
    [TestCase("ila.vcd --edges sharp", "Valid values: exact, sampled")]
    public void Export_ThatLeavesADoubt_IsRefused(string arguments, string cause) => Check(arguments).IsRefused(cause);

    [TestCase("$scope module s# $end $var wire 1 r ras_n $end $upscope $end", 200_000_000)]
    [TestCase("$var wire 1 r# u#_ras_n $end", 1_000_000_000)]
    public void ManyItemsUnderALongPath_AreRefusedWithinASmallHeap(string item, int limit)
    {
        using var scratch = new Scratch();
        using (var writer = new StreamWriter(new GZipStream(File.Create(scratch["w.vcd.gz"]), CompressionLevel.Fastest)))
        {
            writer.WriteLine($"$timescale 1ns $end $scope module {new string('p', 4000)} $end");
            for (var number = 0; number < 300_000; number++)
            {
                writer.WriteLine(item.Replace("#", $"{number}"));
            }
        }

        scratch.Shell("DOTNET_GCHeapHardLimit=0x80000000 $COSIM check w.vcd.gz --part km428c258")
            .IsRefused($"the limit of {limit} characters");
    }

    private static Outcome Check(string arguments)
    {
        using var scratch = new Scratch();
        var name = arguments.Split(' ')[0];
        File.Copy(Repository.File($"tests/data/captures/{name}"), scratch[name]);
        return scratch.Check($"{arguments} --part km428c258 --grade 6");
    }
}
