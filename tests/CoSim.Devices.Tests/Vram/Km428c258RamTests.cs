using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Vram;

/// <summary>The nibbles, registers, block write and CBR options of the KM428C258.</summary>
internal sealed class Km428c258RamTests
{
    private RamBench b;

    [SetUp]
    public void Start() => b = new(Km, options: "init=zero");

    [TestCase("wel_n", 0x0F)]
    [TestCase("weu_n", 0xF0)]
    public void NibbleWrite_StoresOneNibbleAndKeepsAllOutputsOff(string we, int want) =>
        b.Ras().Cas().Oe().Low(we, 150, 650).Dq(0xFF).Expect(400, "dq", Signal.Z).Next().ExpectStored(want).ExpectFindings();

    [Test]
    public void Nibbles_LatchAndAreTimedSeparately() =>
        b.Ras().Cas().Low("wel_n", 150, 650).Low("weu_n", 400, 650).Dq(0x11, to: 300).Dq(0x22, 300).Set(401, "dq", 0x23)
            .Next()
            .ExpectStored(0x21).ExpectFindings();

    [Test]
    public void HoldFault_InOneNibble_CorruptsOnlyThatNibble() =>
        b.Set(201, "dq", 0x1E).Write(0x11).ExpectStored(new(0x10, 0x0F)).ExpectFindings("tDH");

    [Test]
    public void EitherWe_AtRasFall_MasksAllEightBits([Values("wel_n", "weu_n")] string we) =>
        b.Low(we, 0, 40).Dq(0x81, 0, 40).Write(0xFF).ExpectStored(0x81).ExpectFindings();

    [Test]
    public void OldMask_ReplacesDqInEveryMaskedCycle_ButNotWithWeHigh() =>
        b.LoadMask(0x0F).LoadColour(0xFF).Mask(Signal.X, until: 1).Write(0xFF).ExpectStored(0x0F)
            .Flash(0xF0, row: 1).ExpectStored(0x0F, row: 1).Write(0xFF).ExpectStored(0xFF)
            .Transfer().Mask(0xF0).Transfer(row: 2).ExpectStored(0x0F, row: 2).ExpectFindings();

    [TestCase("CBRR", 0xF0)]
    [TestCase("hidden CBRR", 0xF0)]
    [TestCase("CBRN", 0x0F)]
    [TestCase("CBRS", 0x0F)]
    [TestCase("RAS-only", 0x0F)]
    public void OldMask_LastsUntilACbrr(string refresh, int want)
    {
        b.LoadMask(0x0F);
        _ = refresh switch
        {
            "CBRR" => b.Cbr(),
            "hidden CBRR" => b.Ras().Cas(up: 1600).Oe(up: 1700).Next().Ras(),
            "CBRN" => b.Dsf().Cbr(),
            "CBRS" => b.SetStops(0xF0),
            _ => b.Ras(),
        };
        b.Next().Mask(0xF0).Write(0xFF).ExpectStored(want).ExpectFindings();
    }

    [Test]
    public void LoadMask_OfOneNibble_KeepsTheOtherFromTheLastNewMask() =>
        b.Mask(0xA0).Ras().Next().Dsf().Ras().Cas().Low("wel_n", 150, 650).Dq(0x05).Next()
            .Mask(0).Write(0xFF).ExpectStored(0xA5).ExpectFindings();

    [Test]
    public void OldMask_WithANibbleNeverLoaded_IsReported() =>
        b.Dsf().Ras().Cas().Low("wel_n", 150, 650).Dq(0x05).Next().Mask(0).Write(0xFF)
            .ExpectStored(new(0x05, 0xF0)).ExpectFindings("unset-register");

    [Test]
    public void Registers_CanBeRead_WithoutChangingTheMaskMode() =>
        b.LoadColour(0x12).Mask(0x34).Ras().Next().Dsf(600).ExpectRead(0x12).Dsf().ExpectRead(0x34)
            .Mask(0x01).Write(0xFF).ExpectStored(0x01).ExpectFindings();

    [Test]
    public void BlockWrite_TakesAColumnMaskForEachNibble_AndIgnoresTheLowAddressBits() =>
        b.LoadColour(0xA5).High("dsf", 100, 600).Set(201, "a", 0x37).Write(0b0110_0011, column: 0x36)
            .ExpectStored(0x05, 0x34).ExpectStored(0xA5, 0x35).ExpectStored(0xA0, 0x36).ExpectStored(0, 0x37)
            .ExpectFindings();

    [Test]
    public void Page_MixesBlockAndWordWritesUnderOneMask() =>
        b.LoadColour(0xFF).Mask(0x3C).Ras().High("dsf", 100, 300).Cas(up: 300).Cas(400, address: 350, column: 0).We()
            .Dq(0x11).Next()
            .ExpectStored(0x3C).ExpectStored(0, Column + 1).ExpectStored(0x10, 0).ExpectFindings();

    [Test]
    public void LateBlockWrite_LatchesItsColumnMaskAtWeFall() =>
        b.LoadColour(0xA5).High("dsf", 100, 600).Ras().Cas().We(400).Dq(0x11, to: 300).Dq(0x22, 300).Next()
            .ExpectStored(0).ExpectStored(0xA5, Column + 1).ExpectFindings();

    [Test]
    public void BlockCycle_WithNoWeFall_WritesNothingAndReadsX() =>
        b.LoadColour(0xA5).High("dsf", 100, 600).ExpectRead(Signal.X).ExpectStored(0).ExpectFindings();

    [Test]
    public void BlockWrite_WithNoColour_IsReported() =>
        b.High("dsf", 100, 600).Write(0x11).ExpectStored(Signal.X).ExpectStored(0, Column + 1)
            .ExpectFindings("unset-register");

    [Test]
    public void FlashWrite_WithOneWe_WarnsAndWritesBothNibbles() =>
        b.LoadColour(0xA5).Dsf().Low("wel_n", 0, 40).Dq(0xFF, 0, 40).Ras().Cas().Oe().Expect(400, "dq", Signal.Z).Next()
            .ExpectStored(0xA5).ExpectFindings("flash-nibble");

    [Test]
    public void CounterTest_ReachesTheRowThatItRefreshed() =>
        b.Cbr().Next().Cbr().High("dsf", 150, 600).Cas().We().Dq(0x77).Next().ExpectStored(0x77, row: 1)
            .Write(0x66, row: 2).Cbr().Cas().Oe().Expect(400, "dq", 0x66).ExpectFindings();

    [Test]
    public void SelfRefresh_KeepsEveryRow_WithNoLimitOnRasOrCas() =>
        b.Write(1).Ras().Cas(up: 20e6).Next().Ras(20e6).Next(27e6).ExpectStored(1).ExpectStored(0, row: 300)
            .ExpectFindings();

    [TestCase(100_000, "tRAS")]
    [TestCase(100_000 + Ps)]
    public void LongCbr_IsASelfRefreshOnlyPast100Us(double low, params string[] rules) => b.Cbr(low).ExpectFindings(rules);

    [Test]
    public void SelfRefresh_StillRunningAtTheEnd_IsClean() =>
        b.Write(1).Set(-100, "cas_n", 0).Set(0, "ras_n", 0).Next(20e6).ExpectFindings();

    [TestCase(6, 110)]
    [TestCase(7, 130)]
    [TestCase(8, 150)]
    public void SelfRefresh_NeedsALongerPrecharge(int grade, double wait)
    {
        new RamBench(Km, grade).Cbr(200_000).Next(200_000 + wait).Ras().ExpectFindings();
        new RamBench(Km, grade).Cbr(200_000).Next(200_000 + wait - Ps).Ras().ExpectFindings("tRPS");
    }
}
