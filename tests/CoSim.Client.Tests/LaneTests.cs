using System.Text.Json.Nodes;
using CoSim.Core;
using CsCheck;

namespace CoSim.Client.Tests;

/// <summary>A bus whose bytes the chip drives independently, from C#.</summary>
[TestFixture(Where.InProcess)]
[TestFixture(Where.Server)]
internal sealed class LaneTests(Where where)
{
    [Test]
    public void OneLane_IsDrivenWhileTheOtherFloats()
    {
        using var chip = Idle().At(100).Set("oe", 0b0001);

        Assert.That(chip.At(101.999).Read("dq"), Is.Null);
        Assert.That(chip.At(113.999).Read("dq[7:0]")?.Unknown, Is.EqualTo(0xFF));
        Assert.That(chip.At(114).Read("dq[7:0]"), Is.EqualTo(new Word(0x11)));
        Assert.That(chip.Read("dq[15:8]"), Is.Null);
        Assert.That(chip.Read("dq"), Is.EqualTo(new Word(0x0011, 0xFF00)));
    }

    [TestCase("dq[15:8]", new string[0])]
    [TestCase("dq[7:0]", new[] { "DQ[7:0]" })]
    [TestCase("dq", new[] { "DQ[7:0]" })]
    public void Contention_IsOnlyOnALaneThatBothDrive(string driven, string[] fought)
    {
        using var chip = Idle().At(100).Set("oe", 0b0001).At(150).Set(driven, 0x5A).At(160).Release(driven).At(200);

        Assert.That(
            chip.End().Violations.Select(one => one.Message),
            Is.EqualTo(fought.Select(
                lane => $"the controller drove {lane} while the chip was driving it. No stored data is affected.")));
    }

    [Test]
    public void WaveformSnippet_ShowsEachLaneInOneTrace()
    {
        using var scratch = new Scratch();
        using var chip = Idle().At(100).Set("oe", 0b0001).At(120).Set("oe", 0b0010).At(150).Set("dq", 0).At(160);
        chip.End().Save(scratch["report.json"]);

        var trace = JsonNode.Parse(File.ReadAllText(scratch["report.json"]))!["devices"]![0]!["scenes"]![0]!["traces"]!
            .AsArray().Single(one => $"{one!["pin"]} {one["side"]}" == "dq chip")!;
        Assert.That(trace["changes"]!.AsArray().Select(change => $"{change![0]} {change[1]}"), Is.EqualTo(new[]
        {
            "0 zzzzzzzzzzzzzzzz", "102000 zzzzzzzzxxxxxxxx", "114000 zzzzzzzz00010001", "120000 zzzzzzzzxxxxxxxx",
            "122000 xxxxxxxxxxxxxxxx", "128000 xxxxxxxxzzzzzzzz", "134000 00100010zzzzzzzz",
        }));
    }

    [Test]
    public void AnyLanes_ShowTheirOwnBytes() => Gen.Select(Gen.UInt, Gen.Int[0, 15]).Array[20].Sample(
        reads =>
        {
            using var chip = Idle();
            foreach (var (word, enables) in reads)
            {
                var on = (uint)Enumerable.Range(0, 4).Sum(lane => (enables >> lane & 1) * (0xFFL << (8 * lane)));
                chip.After(10).Poke(0, word).Set("oe", enables).After(14);
                Assert.That(chip.Read("q"), Is.EqualTo(on == 0 ? null : (Word?)new Word(word & on, ~on)));
                chip.Set("oe", 0);
            }
        },
        seed: "0N0XIzNsQ0O2", iter: 5, threads: 1);

    private Chip Idle() => new Chip(Bytes.Part, PluginServer.Setup(where)).Set("clk", 0).Set("oe", 0);
}
