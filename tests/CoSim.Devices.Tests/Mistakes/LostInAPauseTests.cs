using CoSim.Devices.Tests.Sdram;

namespace CoSim.Devices.Tests.Mistakes;

/// <summary>A register with no reset value leaves its pin at X after a reset that <c>set_checks</c> has covered.</summary>
internal sealed class LostInAPauseTests
{
    [TestCase("tms417400", "ras_n")]
    [TestCase("msm5118160", "ucas_n")]
    [TestCase("km428c258", "cas_n")]
    [TestCase("km428c258", "sc")]
    [TestCase("hm538123", "sc")]
    [TestCase("mt48lc16m16a2", "clk")]
    [TestCase("ks7308", "wck")]
    [TestCase("ks7308", "scs_n")]
    [TestCase("ks7308", "rst_n")]
    public void PinThatIsStillUnknown_IsReported_UnlessItRecoversAsTheChecksComeOn(string part, string pin)
    {
        string[] Findings(double recovers)
        {
            var chip = new Chip(Catalog.Find(part, []), options: "power_up=skip");
            foreach (var input in chip.Part.Pins.Where(one => one.Direction == PinDirection.Input))
            {
                chip.At(0, (input.Name, input.Name is "test" or "sc" or "clk" ? 0 : 1));
            }

            var clock = pin is "sc" or "clk" ? pin : null;
            for (var edge = 1; clock is not null && edge < 7; edge++)
            {
                chip.At(edge * 100, (clock, edge % 2));
            }

            chip.SetChecks(650, on: false);
            chip.At(700, (pin, Signal.X));
            chip.At(recovers, (pin, clock is null ? 1 : 0));
            chip.SetChecks(800, on: true);
            return [.. chip.Findings.Where(one => one.Rule == "unknown-input").Select(one => one.Message)];
        }

        Assert.That(Findings(800), Is.Empty);
        Assert.That(Findings(800 + Chip.Ps), Has.One.Items.And.All.Contain("still X or Z when the checks came on, at 800"));
    }

    [Test]
    public void RowFromBeforeThePause_IsTimedAnew([Values] bool isLate, [Values] bool isBefore)
    {
        var bench = new RamBench(RamBench.Tms).Next();
        var (fell, extra) = (bench.Origin, isLate ? Chip.Ps : 0);
        bench.Ras(up: 500 + bench.Max("tRAS") + extra);
        bench.Chip.SetChecks(fell + (isBefore ? 100 : -100), on: false);
        bench.Chip.SetChecks(fell + 500, on: true);

        bench.Chip.ExpectFindings(isLate && isBefore ? ["tRAS"] : []);
    }

    [Test]
    public void SelfRefreshWithAPauseInIt_IsStillOne()
    {
        var bench = new RamBench(RamBench.Km).Next();
        var fell = bench.Origin;
        bench.Cbr(up: 100_001);
        bench.Chip.SetChecks(fell + 5000, on: false);
        bench.Chip.SetChecks(fell + 6000, on: true);

        bench.Chip.ExpectFindings();
    }

    [Test]
    public void SdramRowFromBeforeThePause_IsTimedAnew([Values] bool isLate)
    {
        var bench = SdramBench.Ready(SdramSheet.Of(SdramSheet.Micron), options: "limit=tRAS.max:1us").Open(0);
        bench.Chip.SetChecks(bench.Now + 1, on: false);
        bench.Chip.SetChecks(bench.Now + 2, on: true);

        var report = bench.Chip.End(bench.Now + 1002 + (isLate ? Chip.Ps : 0));

        Assert.That(report.Findings.Select(one => one.Rule), Is.EqualTo(isLate ? ["tRAS"] : Array.Empty<string>()));
    }

    [Test]
    public void PinThatNeverHadALevel_IsNotReported()
    {
        var chip = new Chip(Catalog.Find("ks7308", []), options: "power_up=skip");
        chip.At(0, ("rst_n", 1));
        chip.SetChecks(100, on: false);
        chip.SetChecks(200, on: true);

        Assert.That(chip.End(300).Findings, Is.Empty);
    }
}
