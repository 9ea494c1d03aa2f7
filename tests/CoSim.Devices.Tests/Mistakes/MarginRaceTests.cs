using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Mistakes;

/// <summary>Pairs of edges that no rule joins, but that must not change places.</summary>
internal sealed class MarginRaceTests
{
    private const double Margin = 5;
    private const string WithMargin = "init=zero margin=5";

    [Test]
    public void WeBeforeCas_WithOeLow_NeedsTheMargin([Values(Tms, Md, Gm, Msm, Km, Hm, Hm53461)] string part)
    {
        Assert.That(EarlyWrite(part, WithMargin, Margin).Oe().Said(), Is.Empty);
        Assert.That(
            EarlyWrite(part, WithMargin, Margin - Ps).Oe().Said(),
            Has.One.Items.And.One.StartWith("edge-race").And.One.Contain("WE fell only 4.999 ns before CAS fell"));
        Assert.That(EarlyWrite(part, "init=zero", Ps).Oe().Said(), Is.Empty);
    }

    [Test]
    public void WeBeforeCas_WithOeHigh_NeedsNone() => EarlyWrite(Tms, WithMargin, Ps).ExpectFindings();

    [Test]
    public void OneWeThatHasTheMargin_KeepsTheWriteEarly() =>
        Design.Of(Km, WithMargin).Open().Oe().Cas().Dq(1).Low("wel_n", 200 - Margin, 650).Low("weu_n", 199, 650)
            .ExpectFindings();

    [Test]
    public void CasThatJoinsTheWrite_IsNoSecondRace() => Assert.That(
        Design.Of(Gm, WithMargin).Open().Oe().We(199).Dq(1).On(0).Cas().On(1).Cas(201).Said(),
        Has.One.Items.And.One.Contain("WE fell only 1 ns before CAS fell"));

    [Test]
    public void CasAfterRasRose_NeedsTheMargin([Values(Tms, Md, Gm, Msm, Km, Hm, Hm53461)] string part)
    {
        Assert.That(LateCas(part, WithMargin, Margin).Said(), Is.Empty);
        Assert.That(
            LateCas(part, WithMargin, Margin - Ps).Said(),
            Has.One.Items.And.One.StartWith("edge-race").And.One.Contain("CAS fell only 4.999 ns after RAS rose"));
        Assert.That(LateCas(part, "init=zero", 0).Said(), Is.Empty);
    }

    [TestCase(Margin)]
    [TestCase(Margin - Ps, "edge-race")]
    public void SecondCasAfterRasRose_NeedsItToo(double lag, params string[] findings) =>
        Design.Of(Gm, WithMargin).Open().Oe().On(0).Cas(up: 900).On(1).Cas(800 + lag, 900).ExpectFindings(findings);

    [Test]
    public void CasAfterARefreshThatIgnoresIt_NeedsNone() =>
        Design.Of(Tms, WithMargin).Cbr().Low("cas_n", 801, 900).ExpectFindings();

    private static RamBench EarlyWrite(string part, string options, double lead) =>
        Design.Of(part, options).Open().Cas().We(200 - lead).Dq(1);

    private static RamBench LateCas(string part, string options, double lag) =>
        Design.Of(part, options).Open().Low("cas_n", 800 + lag, 900);
}
