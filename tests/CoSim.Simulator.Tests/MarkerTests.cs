using System.Text;

namespace CoSim.Simulator.Tests;

/// <summary>The signals that show the current cycle and each violation in a waveform viewer.</summary>
[Category(Bench.EveryVersion)]
internal sealed class MarkerTests
{
    [Test]
    public void Waves_ShowEachCycleAndViolation_OnePicosecondAfterItsEdge([Values] Sim sim, [Values] Via via)
    {
        var (run, vcd) = Record(sim, via, "short_precharge", "");

        Assert.That(run.Exits(1).Violations, Is.EqualTo(new[] { "tRP" }));
        Assert.That(Changes(vcd, "violations"), Is.EqualTo(new[] { (0, "0"), (200_435_001, "1") }));
        Assert.That(Changes(vcd, "violation"), Is.EqualTo(new[] { (0, "0"), (200_435_001, "1"), (200_535_001, "0") }));
        Assert.That(Cycles(vcd), Is.EqualTo(new[]
        {
            (0, ""), (200_305_001, "row open"), (200_405_001, ""), (200_435_001, "row open"), (200_535_001, ""),
            (200_655_001, "row open"), (200_695_001, "early write"), (200_755_001, ""),
            (200_835_001, "row open"), (200_875_001, "read"), (200_935_001, ""),
        }));
    }

    [Test]
    public void Markers_ChangeNoPinFindingOrEndTime(
        [Values] Sim sim, [Values("short_precharge", "contention", "pending", "no_events")] string scenario)
    {
        var (on, off) = (Record(sim, Via.InProcess, scenario, ""), Record(sim, Via.InProcess, scenario, "markers=off"));

        Assert.That(on.Run.Report.Findings(), Is.EqualTo(off.Run.Report.Findings()));
        Assert.That(Changes(on.Vcd, "dq"), Has.Count.GreaterThan(2).And.EqualTo(Changes(off.Vcd, "dq")));
        Assert.That(Changes(on.Vcd, "sdq"), Is.EqualTo(Changes(off.Vcd, "sdq")));
        Assert.That(Cycles(off.Vcd), Is.EqualTo(new[] { (0, "markers=off") }));
    }

    [TestCase("", 39.999)]
    [TestCase("markers=on", 40)]
    [TestCase("delay=*:2", 44)]
    [Category("Slow")]
    public void AStrobeThatRisesAsTheWordArrives_TurnsDqOff(string options, double pulse)
    {
        using var place = new Workplace();
        place.Files.Write("late.v", """
            `timescale 1ns / 1ps
            module late;
              reg ras_n = 1, cas_n = 1, oe_n = 1;
              wire [3:0] dq;
              tms417400 #(.GRADE(70), .OPTIONS("power_up=skip init=random")) ram (.*, .we_n(1'b1), .a(11'd0));
              initial begin
                #50 ras_n = 0;
                #30 {cas_n, oe_n} = 0;
                #(`PULSE) {ras_n, cas_n, oe_n} = 7;
                #30 $display("dq is %b", dq);
                $finish;
              end
            endmodule
            """);

        var run = place.Run($"COSIM_OPTIONS='{options} waive=tRAS,tCSH' cosim run -D PULSE={pulse} late.v").Exits(0);

        Assert.That(run.Output, Does.Contain("dq is zzzz"));
    }

    private static (Outcome Run, string[] Vcd) Record(Sim sim, Via via, string scenario, string options)
    {
        using var scratch = new Scratch();
        var bench = new Bench(sim, [.. Benches.OneChip(sim).Arguments, "--waves", scratch["waves.vcd"]]) { Via = via };
        var run = bench.With($"COSIM_OPTIONS={options}").Case(scenario);
        return (run, File.ReadAllLines(scratch["waves.vcd"]));
    }

    private static IEnumerable<(long, string)> Cycles(string[] vcd) => Changes(vcd, "cycle").Select(change =>
    {
        var letters = change.Bits.PadLeft(256, '0').Chunk(8).Select(bits => Convert.ToByte(new string(bits), 2));
        return (change.Time, Encoding.ASCII.GetString([.. letters]).TrimStart('\0'));
    });

    /// <summary>The values of one of the chip's signals, without leading zeros.</summary>
    private static List<(long Time, string Bits)> Changes(string[] vcd, string signal)
    {
        var lines = vcd.Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        var code = lines.SkipWhile(words => words is not ["$scope", _, "vram", ..])
            .First(words => words is ["$var", _, _, _, var name, ..] && name == signal)[3];
        var (time, changes) = (0L, new List<(long Time, string Bits)>());
        foreach (var words in lines)
        {
            time = words is [['#', .. var digits]] ? long.Parse(digits) : time;
            var bits = words switch
            {
                [['b', .. var vector], var of] when of == code => vector.TrimStart('0').PadLeft(1, '0'),
                [[var bit and not '#', .. var of]] when of == code => $"{bit}",
                _ => null,
            };
            if (bits is not null && bits != changes.LastOrDefault().Bits)
            {
                changes.Add((time, bits));
            }
        }

        return changes;
    }
}
