using CoSim.Core;
using CsCheck;
using Example;

namespace CoSim.Client.Tests;

/// <summary>The example part at grade 55, as its own <see cref="Part"/> and as a server's plugin.</summary>
[TestFixture(Where.InProcess)]
[TestFixture(Where.Server)]
internal sealed class SramTests(Where where)
{
    private const double Tick = 0.001;

    [Test]
    public void WriteAtEveryLimit_Passes_AndOneTickShortLosesTheWord(
        [Values(null, "tWC", "tWP", "tAW", "tCW", "tDW")] string? cut)
    {
        double Short(string rule) => rule == cut ? Tick : 0;
        using var sram = Idle();
        (double Ns, string Pin, int Level)[] edges =
        [
            (100 + Short("tAW"), "a", 7), (100 + Short("tCW"), "ce_n", 0), (105 + Short("tWP"), "we_n", 0),
            (120 + Short("tDW"), "dq", 0x5A), (145, "we_n", 1), (155 + Short("tAW") - Short("tWC"), "a", 8),
        ];
        foreach (var (ns, pin, level) in edges.OrderBy(edge => edge.Ns))
        {
            sram.At(ns).Set(pin, level);
        }

        Assert.That(sram.At(200).Peek(7), Is.EqualTo(cut is null ? new Word(0x5A) : new Word(0xA5, 0xFF)));
        Assert.That(sram.End().Violations.Select(found => found.Rule), Is.EqualTo(cut is null ? [] : new[] { cut }));
    }

    [Test]
    public void Read_HoldsTheOldWordFor10_AndGivesTheNewAt55()
    {
        using var sram = Idle().Poke(0, 0x11).Poke(1, 0x22).Set("ce_n", 0).Set("oe_n", 0);
        sram.At(100).Set("a", 1);

        Assert.That(sram.At(110).Read("dq"), Is.EqualTo(new Word(0x11)));
        Assert.That(sram.After(Tick).Read("dq")?.IsKnown, Is.False);
        Assert.That(sram.At(155 - Tick).Read("dq")?.IsKnown, Is.False);
        Assert.That(sram.At(155).Read("dq"), Is.EqualTo(new Word(0x22)));
    }

    [Test]
    public void DrivingBeforeTheChipIsOff_IsContention([Values(20, 20 - Tick)] double wait)
    {
        using var sram = Idle().Set("ce_n", 0).Set("oe_n", 0);
        sram.At(100).Set("oe_n", 1).After(wait).Set("dq", 1).At(150).Release("dq");

        Assert.That(sram.End().Violations.Count(found => found.Rule == "contention"), Is.EqualTo(wait < 20 ? 1 : 0));
    }

    [Test]
    public void AddressThatMovesOrIsUnknownInAWrite_LosesTheMemory([Values] bool moves)
    {
        using var sram = Idle("init=zero").Set("dq", 1).Set("ce_n", 0);
        sram.At(moves ? 100 : 0).Set("we_n", 0).At(moves ? 200 : 0).Set("a", moves ? new Word(1) : new Word(0, 1));
        sram.At(300).Set("we_n", 1).At(400);

        Assert.That(sram.Peek(999).IsKnown, Is.False);
        Assert.That(sram.End().Violations.Single().Rule, Is.EqualTo(moves ? "address-in-write" : "unknown-input"));
    }

    [Test]
    public void WriteOfAFloatingBus_OrWeAtX_IsAnUnknownInput([Values] bool isWe)
    {
        using var sram = Idle().Set("ce_n", 0);
        sram.At(100).Set("we_n", isWe ? new Word(0, 1) : new Word(0)).At(300).Set("we_n", 1).At(400);

        Assert.That(sram.End().Violations.Single().Rule, Is.EqualTo("unknown-input"));
    }

    [Test]
    public void Dump_LoadsIntoAnotherChip_AfterABadFileWasRefused()
    {
        using var scratch = new Scratch();
        using var first = Idle().Poke(32767, 0x5A);
        using var second = Idle("init=zero");
        first.Dump(scratch["memory.hex"]);

        Assert.That(
            () => second.Load(scratch["absent.hex"]), Throws.TypeOf<ChipException>().With.Message.Contains("absent"));
        Assert.That(second.Load(scratch["memory.hex"]).Peek(32767), Is.EqualTo(new Word(0x5A)));
        Assert.That(second.Peek(0).Unknown, Is.EqualTo(0xFF));
    }

    [Test]
    public void CycleLog_NamesAWrite()
    {
        using var log = new StringWriter();
        using var sram = Idle("log=cycles", log);
        Write(sram, 0x1234, 0x5A).End();

        Assert.That(log.ToString(), Is.EqualTo("45.000 ns  chip (SRAM-55)  write: address 0x1234, data 0x5A\n"));
    }

    [Test]
    public void LegalTraffic_ActsAsAnArray() => Gen.Select(Gen.Bool, Gen.Int[0, 7], Gen.Byte).Array[40].Sample(
        cycles =>
        {
            var expected = new byte[8];
            using var sram = Idle("init=zero");
            foreach (var (writes, address, data) in cycles)
            {
                if (writes)
                {
                    Write(sram, address, expected[address] = data);
                    continue;
                }

                sram.Set("a", address).Set("ce_n", 0).After(30).Set("oe_n", 0).After(25);
                Assert.That(sram.Read("dq"), Is.EqualTo(new Word(expected[address])));
                sram.Set("ce_n", 1).Set("oe_n", 1).After(1);
            }

            Assert.That(sram.End().Violations, Is.Empty);
        },
        seed: "0N0XIzNsQ0O2", iter: 10, threads: 1);

    private static Chip Write(Chip sram, int address, int data) => sram
        .Set("a", address).Set("ce_n", 0).After(5).Set("we_n", 0).After(15).Set("dq", data)
        .After(25).Set("we_n", 1).Set("ce_n", 1).Release("dq").After(10);

    private Chip Idle(string options = "", TextWriter? log = null) =>
        new Chip(Sram.Part, PluginServer.Setup(where, 55, options, log))
            .Set("a", 0).Set("ce_n", 1).Set("oe_n", 1).Set("we_n", 1);
}
