using CoSim.Devices.Tests.Captures;
using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Mistakes;

/// <summary>A message names a cause only where the pins show it.</summary>
internal sealed class HintTests
{
    [Test]
    public void OnlyTheFirstPowerUpViolation_NamesTheOption([Values(Km, Hm)] string part) => Assert.That(
        new RamBench(part, options: "power_up=check").Write(1).Write(2).Said().Select(one => one.Contains("power_up=skip")),
        Is.EqualTo(new[] { true, false }));

    [Test]
    public void MissingSerialClocks_BlameDtOe_OnlyIfItWasLowForThem([Values] bool isLowForSc)
    {
        var bench = new RamBench(Km, options: "power_up=check").Next(200_000).Oe(-50, 300).Cbr().Next();
        for (var cycle = 0; cycle < 8; cycle++)
        {
            bench.Cbr().Next();
        }

        var said = (isLowForSc ? bench.Oe(-50, 900) : bench).Clock(7).Next().Transfer().Said().Single();
        Assert.That((said.Contains("8 SC cycles"), said.Contains("DT/OE")), Is.EqualTo((true, isLowForSc)));
    }

    [Test]
    public void Tsrs_SaysWhyThePortFacedIn()
    {
        static string Said(RamBench b) =>
            b.Sc(-25).Transfer().Said().Single(one => one.StartsWith("tSRS", StringComparison.Ordinal));

        Assert.That(Said(new(Km)), Does.Contain("faces in after power-up"));
        Assert.That(Said(new RamBench(Km).TurnIn().Set(-100, "sdq", 1)), Does.Contain("A write transfer left"));
        Assert.That(Said(new RamBench(Km).Mask(0)), Does.Not.Contain("serial port"));
        Assert.That(Said(new(Hm)), Does.Not.Contain("serial port"));
    }

    [Test]
    public void TransferThatNeverEnds_IsToldInOrder([Values] bool isTiedLow)
    {
        var bench = new RamBench(Km).Set(isTiedLow ? -1000 : -50, "dt_oe_n", 0).Ras().Cas().Next().Ras().Cas().Next();

        Assert.That(bench.Said(), Is.EqualTo(new[]
        {
            "tTRP: RAS fell (at 2500 ns) too soon. It needs 60 ns from when the transfer's DT/OE rose, and that had still "
            + "not happened when the simulation ended."
            + (isTiedLow ? " DT/OE was never high. It cannot be tied low, as low when RAS falls selects a transfer." : ""),
        }));
    }

    [Test]
    public void APinsFirstLevel_IsNotToldAsAnEdge() => Assert.That(
        new RamBench(Hm, options: "margin=5").Next(-998).Low("ras_n", 0, 800).Said(),
        Is.Not.Empty.And.All.Contain("RAS fell 2 ns after the simulation began"));

    [Test]
    public void IgnoredSpecialRead_AfterAPseudoTransfer_BlamesTheDirection() => Assert.That(
        new RamBench(Hm).Transfer().TurnIn().Dsf().Transfer().Said(), Has.One.Items.And.One.Contain("faced in"));

    [Test]
    public void FirstTransferWithNoCas_HasNoLastTapToUse() =>
        Assert.That(new RamBench(Km).Dt().Ras().Said(), Has.One.Items.And.One.Contain("no earlier one"));

    [Test]
    public void CaptureWithoutDsf_BlamesNoRegister([Values(Km, Hm)] string part)
    {
        var capture = Probing.Of(Design.Of(part).Open().Cas(down: 10, address: 5).We(5).Dq(1, 5).Chip).From(500);

        Assert.That(
            (capture with { Missing = capture.Pin("dsf").Mask }).Findings(),
            Has.Some.StartWith("tRCD").And.None.Contain("register"));
    }
}
