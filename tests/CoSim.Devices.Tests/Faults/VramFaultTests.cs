using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests;

/// <summary>Injected faults in the video RAMs. Every test also shows that the fault is silent.</summary>
[TestFixture(Km)]
[TestFixture(Hm)]
internal sealed class VramFaultTests(string part)
{
    private int Address => (Row * (part == Km ? 512 : 256)) + Column;

    [Test]
    public void StuckBits_ShowOnBothPortsAndTheBackdoor_AfterAnyWrite() =>
        Bench($"init=zero stuck_bit=0x{Address:X}:0:1,{Address}:7:0 stuck_bit=*:4:1")
            .ExpectRead(0x11).Write(0xE6).ExpectRead(0x77).ExpectStored(0x77).ExpectRead(0x10, Column + 1)
            .LoadColour(0x82).Flash(0xFF).ExpectRead(0x13)
            .Transfer().ExpectSerial(0x13, 0x92)
            .ExpectFindings();

    [Test]
    public void StuckBit_IsKnownInAnUnknownWord() =>
        Bench($"stuck_bit={Address}:1:1").ExpectStored(new(0x02, 0xFD)).ExpectFindings();

    [Test]
    public void StuckBit_SpreadsByATransfer_AndResistsOne() =>
        WriteTransfer(Bench($"init=zero stuck_bit={Address}:0:1,{Column}:1:1").Transfer(), row: 0)
            .ExpectStored(0x03, row: 0).ExpectFindings();

    [TestCase("row0:1", Row + 1, Column)]
    [TestCase("column2:0", Row, Column - 4)]
    [TestCase("a3:1", Row + 8, Column + 8)]
    [TestCase("a3:1,row3:0,column0:1", Row, Column + 9)]
    public void StuckLine_JoinsTwoAddresses_AndTheBackdoorSeesWhereTheWordWent(string lines, int row, int column) =>
        Bench($"init=zero stuck_address={lines}")
            .Write(0x5A).ExpectStored(0).ExpectStored(0x5A, column, row).ExpectRead(0x5A).ExpectRead(0x5A, column, row)
            .Transfer().ExpectSerial(0x5A)
            .LoadColour(0x77).Flash(0xFF).ExpectStored(0).ExpectStored(0x77, column, row)
            .ExpectFindings();

    [Test]
    public void StuckColumnLine_ActsOnAWriteTransfer() =>
        WriteTransfer(Bench("init=zero stuck_address=column0:0").Transfer().TurnIn().ShiftIn(1, 2), Row)
            .ExpectStored(2).ExpectStored(0, Column + 1).ExpectFindings();

    [Test]
    public void StuckRowLine_StarvesNoRowOfAControllerThatRefreshesIt()
    {
        var bench = Bench("init=zero stuck_address=row0:1").Fill(Row).Write(0x5A, row: 4);
        for (var ms = 0; ms < 20; ms++)
        {
            bench.Next(1e6).Ras(row: Row).Next().Ras(row: 4).Next();
        }

        bench.ExpectRead(0x5A, row: 4).ExpectFindings();
    }

    [TestCase(0, 0xA5)]
    [TestCase(Ps, 0)]
    public void WeakRow_KeepsItsDataForExactlyItsTime(double late, int word) =>
        Bench("weak_row=0x12:0.05ms").Write(0xFF, row: 1).Write(0xA5).Next(800 + 50_000 + late - 1500)
            .ExpectRead(word).ExpectRead(0xFF, row: 1).ExpectFindings();

    [Test]
    public void WeakRow_LivesOnRefresh_AndLeaksForTransfersAndTheBackdoor() =>
        Bench("weak_row=18:50us,1:50000ns refresh_counter=18").Fill(Row, 1)
            .Next(40_000).Cbr().Next(40_000).Ras().Next(40_000).ExpectStored(Pattern(Row, Column)).ExpectStored(0, row: 1)
            .Next(40_000).Transfer().ExpectSerial(0, 0)
            .Write(0x5A).ExpectRead(0x5A).ExpectFindings();

    [Test]
    public void Flips_ChangeOneWrittenBit_AsTheSeedAndTheRateSay()
    {
        var flips = FlashFlips("flip_rate=0.25");

        Assert.That(flips.Distinct(), Is.EquivalentTo(new[] { 0, 1, 2, 4, 8 }));
        Assert.That(flips.Count(flip => flip != 0), Is.InRange(40, 90));
        Assert.That(FlashFlips("flip_rate=25e-2"), Is.EqualTo(flips));
        Assert.That(FlashFlips("flip_rate=0.25 seed=2"), Is.Not.EqualTo(flips));
        Assert.That(FlashFlips("flip_rate=1"), Has.None.Zero);
    }

    [Test]
    public void Flip_HitsAWriteOnThePins_ButNoPoke() =>
        Bench("flip_rate=1").Fill(Row).ExpectRead(Pattern(Row, 0), 0).Mask(0x01).Write(0x00)
            .ExpectRead(Pattern(Row, Column) | 1).ExpectFindings();

    [Test]
    public void None_TakesBackEarlierFaults() =>
        Bench("stuck_bit=*:0:1 stuck_bit=none").Write(0).ExpectRead(0).ExpectFindings();

    private RamBench Bench(string options) => new(part, options: options);

    private RamBench WriteTransfer(RamBench bench, int row) =>
        (part == Km ? bench.Mask(0xFF) : bench.We(0, 40)).Transfer(row: row);

    /// <summary>The first 256 words of a row, after a flash write of zeros to their low nibbles.</summary>
    private uint[] FlashFlips(string options)
    {
        var bench = Bench($"init=zero {options}").LoadColour(0).Flash(0x0F, row: 0);
        uint[] words = [.. Enumerable.Range(0, 256).Select(column => bench.Chip.Peek(bench.Origin, column).Value)];
        bench.ExpectFindings();
        return words;
    }
}
