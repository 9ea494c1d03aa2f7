using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Dram;

/// <summary>Two CAS pins, and which of their edges each limit counts from, by the notes of both datasheets.</summary>
[TestFixture(Msm, 0)]
[TestFixture(Msm, 1)]
[TestFixture(Gm, 0)]
[TestFixture(Gm, 1)]
internal sealed class LaneTests(string part, int first)
{
    private const int Old = 0x1234, New = 0xABCD;

    private RamBench b;

    private RamBench One => b.On(first);

    private RamBench Other => b.On(1 - first);

    [SetUp]
    public void WriteAWord() => b = new RamBench(part).Write(Old);

    [Test]
    public void AByteWrite_LeavesTheOtherByte_WhoseWiresMayBeUnknown() =>
        One.Write(new(New, ~(uint)b.Planes)).On(null).ExpectRead(Mixed(New, Old)).ExpectFindings();

    [Test]
    public void AByteRead_LeavesTheOtherByteFloating() => One.ExpectRead(Old).ExpectFindings();

    [Test]
    public void TheOtherBytesData_IsNotTimed() =>
        One.Ras().Cas().We().Dq(New).Set(201, "dq", Mixed(New, 0)).Next().ExpectStored(Mixed(New, Old)).ExpectFindings();

    [Test]
    public void AFaultInAByteWrite_CorruptsOnlyThatByte() =>
        One.Ras().Cas(up: 201).We().Dq(New).Next().ExpectStored(new(Old, (uint)b.Planes)).ExpectFindings("tCAS");

    [Test]
    public void TwoPulsesOfAPage_ReachTwoColumns()
    {
        One.Ras().Cas(up: 300).We().Dq(New);
        Other.Cas(400, address: 350, column: 0).Next().ExpectStored(Mixed(New, Old))
            .ExpectStored(new(New, ~(uint)b.Planes), column: 0).ExpectFindings();
    }

    [Test]
    public void EachByte_ComesAndGoesWithItsOwnCas()
    {
        Stagger(400, 500, 700).Oe();
        One.Expect(400 - Ps, "dq", Old);
        b.On(null).Expect(400 + b.T("tCAC") - Ps, "dq", new(Old, (uint)Mixed(0, 0xFFFF)))
            .Expect(400 + b.T("tCAC"), "dq", Old);
        Other.Expect(500 + b.T("tOFF"), "dq", Old).ExpectFindings();
    }

    [Test]
    public void TheEarlierFall_TakesTheColumn() =>
        Stagger(300).Set(200 + b.T("tCAH"), "a", 0).We().Dq(New).Next().ExpectStored(New).ExpectFindings();

    [Test]
    public void WriteData_IsTakenAtTheEarlierFall_OrByEachCas() =>
        Stagger(300).We().Dq(New, to: 250).Dq(0, 250).Next().ExpectStored(part == Msm ? New : Mixed(New, 0))
            .ExpectFindings(part == Msm ? ["staggered-cas"] : []);

    [Test]
    public void AWeFall_BetweenTheTwoFalls_IsAWarning() =>
        Stagger(400).We(300).Dq(New).Next().ExpectStored(New).ExpectFindings("staggered-cas");

    [Test]
    public void AWeFall_BetweenTheTwoRises_IsAWarning() =>
        Stagger(200, 300).We(300).Dq(New).Next().ExpectStored(Mixed(Old, New)).ExpectFindings("staggered-cas");

    [Test]
    public void ACasThatIsLeftLowIntoTheNextCycle_IsAWarning_ThoughOnlyTheOtherFalls()
    {
        Stagger(200, 700, 1800).We().Dq(New).Next();
        One.Write(0).ExpectFindings("cas-in-cbr");
    }

    [Test]
    public void ACasThatFallsBeforeRas_IsAWarning_IfTheOtherFallsAfterIt()
    {
        One.Low("cas_n", -50, 700);
        Other.Write(0).ExpectFindings("cas-in-cbr");
    }

    [TestCase(0)]
    [TestCase(Ps)]
    public void Precharge_IsTheTimeThatBothAreHigh(double early)
    {
        One.Ras().Cas(up: 400);
        Other.Cas(400 + b.T("tCP") - early).ExpectFindings(early > 0 ? ["tCP"] : []);
    }

    [Test]
    public void ASecondPulse_WhileTheOtherCasStaysLow_HasNoPrecharge()
    {
        Stagger(200, 300);
        One.Cas(400).ExpectFindings("tCP");
    }

    [TestCase(0)]
    [TestCase(Ps)]
    public void WriteToCasLead_IsOwedByEachCas(double early) =>
        Stagger(200, 300 + b.T("tCWL") - early).We(300).Dq(New).Next()
            .ExpectStored(new(New, early > 0 ? (uint)One.Planes : 0)).ExpectFindings(early > 0 ? ["tCWL"] : []);

    [TestCase(0)]
    [TestCase(Ps)]
    public void CasToRasPrecharge_CountsFromTheLaterRise(double early) =>
        Stagger(200, 700, 1500 - b.T("tCRP") + early).Next().Ras().ExpectFindings(early > 0 ? ["tCRP"] : []);

    [Test]
    public void PageAccess_CountsFromTheLaterRise() =>
        Stagger(200, 300, 400).Cas(400 + b.T("tCP")).Oe().ExpectFrom(400 + b.T("tCPA tACP"), "dq", Old).ExpectFindings();

    [Test]
    public void Cbr_IsSetUpByTheEarlierFall_AndHeldByTheLaterRise()
    {
        One.Low("cas_n", -b.T("tCSR"), 1);
        Other.Low("cas_n", -1, b.T("tCHR")).Ras().ExpectFindings();
    }

    /// <summary>One CAS falls at 200, and the other when it is told to.</summary>
    private RamBench Stagger(double otherDown, double oneUp = 700, double otherUp = 700)
    {
        One.Ras().Cas(up: oneUp);
        return Other.Low("cas_n", otherDown, otherUp).On(null);
    }

    private int Mixed(int one, int other) => (one & (0xFF << (8 * first))) | (other & (0xFF00 >> (8 * first)));
}
