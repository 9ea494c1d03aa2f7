using CoSim.Devices.Tests.Ks7308;
using CoSim.Devices.Tests.Dram;
using static CoSim.Devices.Tests.Ks7308.Board;

namespace CoSim.Devices.Tests;

/// <summary>The fault options, and the faults on paths that only one part has.</summary>
internal sealed class FaultTests
{
    [Test]
    public void BlockWrite_MeetsStuckBitsAndLines() =>
        new RamBench(RamBench.Km, options: "init=zero stuck_bit=0x2435:0:0 stuck_address=column1:0")
            .LoadColour(0xA5).High("dsf", 100, 600).Write(0xCC)
            .ExpectStored(0xA5, 0x34).ExpectStored(0xA4, 0x35).ExpectStored(0, 0x36).ExpectFindings();

    [TestCase("stuck_bit=1025:9:1,0x402:0:0,3:0:1", new[] { 1, 0x202, 2, 4, 5 })]
    [TestCase("stuck_address=a1:0", new[] { 3, 4, 3, 4, 5 })]
    public void LineMemory_GivesItsFaultsOnDo(string options, int[] words)
    {
        var board = new Board(options);
        board.Line();
        board.Write(1, 2, 3, 4, 5);

        ExpectWords(board.Line(5), [.. words.Select(word => (Signal)word)]);
        board.Chip.ExpectFindings();
    }

    [Test]
    public void LineMemory_StoresAFlip_WhichTheBackdoorSees()
    {
        var board = new Board("flip_rate=1");
        board.Line();
        board.Write(0, 0, 0, 0, 0);
        var words = board.Line(5);

        Assert.That(words.Select(word => uint.PopCount(word.Value)), Is.All.EqualTo(1));
        board.ExpectStored(BankB, words);
        board.Chip.ExpectFindings();
    }

    [TestCase("km428c258", "stuck_bit=0x3FFFF:7:1", "stuck_bit=0x40000:7:1", "ADDRESS 0 to 0x3FFFF or *")]
    [TestCase("km428c258", "stuck_bit=0:7:1", "stuck_bit=0:8:1", "BIT 0 to 7")]
    [TestCase("ks7308", "stuck_bit=2047:9:0", "stuck_bit=2047:9:2", "ADDRESS:BIT:LEVEL")]
    [TestCase("ks7308", "stuck_bit=1:1:1,2:2:0", "stuck_bit=1:1:1,2:2", "separated by commas")]
    [TestCase("ks7308", "stuck_bit=NONE", "stuck_bit=", "ADDRESS:BIT:LEVEL")]
    [TestCase("km428c258", "stuck_address=A8:1", "stuck_address=a9:1", "a0 to a8")]
    [TestCase("hm538123", "stuck_address=column7:0,row8:0,a8:1", "stuck_address=column8:0", "column0 to column7")]
    [TestCase("ks7308", "stuck_address=a9:1", "stuck_address=row0:1", "a0 to a9")]
    [TestCase("hm538123", "weak_row=511:1000ms", "weak_row=511:1000.001ms", "up to 1000ms")]
    [TestCase("hm538123", "weak_row=511:1us", "weak_row=512:1us", "ROW 0 to 0x1FF")]
    [TestCase("hm538123", "weak_row=1:500ns", "weak_row=1:500", "ns, us or ms")]
    [TestCase("hm538123", "weak_row=1:1ns", "weak_row=1:0ns", "ROW:TIME")]
    [TestCase("ks7308", "flip_rate=1", "flip_rate=1.001", "0 to 1")]
    [TestCase("ks7308", "flip_rate=0", "flip_rate=nan", "0 to 1")]
    [TestCase("ks7308", "flip_rate=1e-6", "weak_row=1:1ms", "has no option 'weak_row'")]
    public void BadValue_IsRefusedWithWhatIsValid(string name, string good, string bad, string valid)
    {
        var part = Part.Find(Catalog.Parts, name);

        Assert.That(() => new Chip(part, options: good), Throws.Nothing);
        Assert.That(() => new Chip(part, options: bad), Throws.TypeOf<InputException>().With.Message.Contains(valid));
    }

    [Test]
    public void LegalTraffic_BreaksNoRule_WhateverTheFaults([Values(RamBench.Km, RamBench.Hm)] string part)
    {
        const string Faults = "stuck_bit=*:3:1 stuck_address=a0:1,column7:0,row2:0 weak_row=1:1us,3:2us flip_rate=0.1";
        for (var seed = 0; seed < 10; seed++)
        {
            var good = new RamBench(part, options: "init=random");
            new TightMix(good, seed).Run(cycles: 300);
            good.ExpectFindings();
            var options = $"power_up=skip init=random {RamBench.Waivers(good.Chip.Part)} {Faults}";
            var request = new SessionRequest([new("chip", part, Options: options)]);
            using var faulty = new Session(Catalog.Parts, request, (_, finding) => Assert.Fail(finding.Message));

            good.Chip.Steps.ForEach(step => faulty.Step(step.Time, [new(0, step.Pins)]));

            Assert.That(faulty.End(good.Chip.Steps[^1].Time)[0].Rules.Sum(rule => rule.Checked), Is.GreaterThan(1000));
        }
    }
}
