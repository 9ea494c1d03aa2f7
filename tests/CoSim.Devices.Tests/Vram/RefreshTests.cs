using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Vram;

[TestFixture(Km)]
[TestFixture(Hm)]
internal sealed class RefreshTests(string part)
{
    private const double Ms = 1e6;

    [Test]
    public void MissedRefresh_IsReportedOnceAndShownByPeek() =>
        new RamBench(part).Write(1).Next(9 * Ms).ExpectStored(Signal.X).Next(20 * Ms).ExpectFindings("tREF");

    [Test]
    public void MissedRefresh_IsJudgedAtTheEnd() => new RamBench(part).Write(1).Next(9 * Ms).ExpectFindings("tREF");

    [Test]
    public void RowsWithNoData_NeedNoRefresh() => new RamBench(part).Ras().Next(20 * Ms).ExpectFindings();

    [Test]
    public void AnyCycleOnARow_RefreshesIt([Values("RAS-only", "read", "transfer", "turn in", "flash", "poke")] string cycle)
    {
        var b = new RamBench(part).LoadColour(0).Write(1).Next(5 * Ms);
        _ = cycle switch
        {
            "RAS-only" => b.Ras(),
            "read" => b.ExpectRead(1),
            "transfer" => b.Transfer(),
            "turn in" => b.TurnIn(),
            "flash" => b.Flash(0),
            _ => b.Fill(Row).Write(1),
        };
        b.Next(5 * Ms).ExpectStored(1).ExpectFindings();
    }

    [Test]
    public void RegisterCycle_RefreshesOnlyWhereItOpensARow() =>
        new RamBench(part).Write(1).Next(5 * Ms).LoadColour(0).Next(5 * Ms).ExpectFindings(part == Km ? [] : ["tREF"]);

    [Test]
    public void Cbr_StepsThroughTheRowsFromItsStartValue() =>
        new RamBench(part, options: "refresh_counter=511").Write(1, row: 511).Write(2, row: 0).Write(3, row: 1).Next(5 * Ms)
            .Cbr().Next().Cbr().Next(5 * Ms)
            .ExpectStored(1, row: 511).ExpectStored(2, row: 0).ExpectStored(Signal.X, row: 1).ExpectFindings("tREF");

    [Test]
    public void HiddenRefresh_StepsTheCounter() =>
        new RamBench(part).Write(1, row: 0).Next(5 * Ms).Ras().Cas(up: 1600).Next().Ras().Next(5 * Ms)
            .ExpectStored(1, row: 0).ExpectFindings();

    [Test]
    public void Registers_DoNotDecay() =>
        new RamBench(part).LoadColour(7).Next(20 * Ms).Flash(0xFF).ExpectStored(7).ExpectFindings();

    [Test]
    public void InitialContents_DecayWithoutAReport() =>
        new RamBench(part, options: "init=zero").ExpectStored(0).Next(9 * Ms).Ras().Next().ExpectStored(Signal.X)
            .ExpectFindings();

    [Test]
    public void DecayedInitialContents_AreReportedWhenRead() =>
        new RamBench(part, options: "init=zero").Next(9 * Ms).Write(1).ExpectRead(1).ExpectRead(Signal.X, 0)
            .Transfer(row: 0).ExpectFindings("tREF", "tREF");

    [TestCase("waive=tREF")]
    [TestCase("corrupt=off")]
    public void MissedRefresh_WithItsOption_KeepsTheData(string option) =>
        new RamBench(part, options: $"init=zero {option}").Write(1).Next(20 * Ms).ExpectRead(1).ExpectStored(0, row: 0)
            .ExpectFindings(option == "corrupt=off" ? ["tREF"] : []);
}
