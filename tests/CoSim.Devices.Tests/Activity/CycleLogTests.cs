using CoSim.Devices.Tests.Ks7308;
using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Activity;

internal sealed class CycleLogTests
{
    private const string Place = "row 0x012, column 0x034";

    [TestCase(Km)]
    [TestCase(Hm)]
    public void RandomPortCycles_AreNamedWithTheirAddressAndData(string part)
    {
        var bench = new RamBench(part, options: "log=cycles");

        bench.Write(0x5A).ExpectRead(0x5A).Ras().Cas().We(210).Dq(0x11).Next();
        bench.Ras().Cas().Oe(150, 350).We(500).Dq(0x22, from: 450).Next();
        bench.Mask(0x0F).Write(0x33).LoadColour(0x44).Flash(0xF0).Ras().Next().ExpectRead(Signal.X, column: 1, row: 2);

        Expect(
            bench.Chip,
            $"early write: {Place}, data 0x5A",
            $"read: {Place}, data 0x5A",
            $"late write: {Place}, data 0x11",
            $"read-modify-write: {Place}, data 0x22",
            $"masked write: {Place}, data 0x33, mask 0x0F",
            "load colour register: data 0x44",
            "flash write: row 0x012, colour 0x44, mask 0xF0",
            "RAS-only refresh: row 0x012",
            "read: row 0x002, column 0x001, data 0xxx");
    }

    [TestCase(Km)]
    [TestCase(Hm)]
    public void APage_HasALineForEachAccessAndCountsItsHits(string part)
    {
        var bench = new RamBench(part, options: "log=cycles init=zero");

        bench.Ras(1200).Cas(200, 300).Cas(500, 600, 400, column: 1).Cas(900, 1000, 800, column: 2).We(850, 990)
            .Dq(7, 850, 990).Oe(150, 700);
        var report = Expect(
            bench.Chip,
            $"read: {Place}, data 0x00",
            "page read: row 0x012, column 0x001, data 0x00",
            "page write: row 0x012, column 0x002, data 0x07");

        Assert.That(bench.Chip.Logged.Select(cycle => cycle.Start), Is.EqualTo(new[] { 1000d, 1500, 1900 }.Select(Time.Ns)));
        Assert.That(Total(report, CycleRole.Access).Count, Is.EqualTo(1));
        Assert.That(Total(report, CycleRole.PageHit).Count, Is.EqualTo(2));
    }

    [Test]
    public void EachRefreshOfTheKm428c258_IsToldApartAndTimed()
    {
        var bench = new RamBench(Km, options: "log=cycles init=zero");

        bench.Cbr().Next().Dsf().Cbr().Next().SetStops(0xF0).Ras().Cas(up: 1600).Oe().Next();
        bench.Low("ras_n", 0, 800).Next();
        bench.Cbr(up: 101_000).Next(102_000);
        var report = Expect(
            bench.Chip,
            "CBRR refresh: row 0x000", "CBRN refresh: row 0x001", "CBRS refresh: row 0x002", $"read: {Place}, data 0x00",
            "hidden refresh: row 0x003", "self refresh");

        Assert.That(Total(report, CycleRole.Refresh), Is.EqualTo((5, Time.Ns((4 * 800) + 101_000))));
    }

    [Test]
    public void TheKm428c258sOwnCycles_AreNamed()
    {
        var bench = new RamBench(Km, options: "log=cycles init=zero");

        bench.LoadColour(0x44).High("dsf", 150, 600).Write(0x0F).Transfer().Dsf().Transfer(tap: 0x105).TurnIn();
        bench.Ras().Cas().Low("weu_n", 150, 650).Dq(0xA5).Next().LoadMask(0x3C);

        Expect(
            bench.Chip,
            "load colour register: data 0x44",
            $"block write: {Place}, enables 0x0F, mask 0xFF",
            "read transfer: row 0x012, tap 0x034",
            "split read transfer: row 0x012, tap 0x005",
            "masked write transfer: row 0x012, tap 0x034, mask 0x00",
            $"early write: {Place}, data 0xAx",
            "load mask register: data 0x3C");
    }

    [Test]
    public void TheHm538123sOwnCycles_AreNamed()
    {
        var bench = new RamBench(Hm, options: "log=cycles init=zero");

        bench.Cbr().Next().Transfer().Dsf().Transfer(row: 3).TurnIn(tap: 9).We(0, 40).Transfer();

        Expect(
            bench.Chip,
            "CBR refresh: row 0x000",
            "special read initialization: row 0x012, tap 0x034",
            "special read transfer: row 0x003, tap 0x034",
            "pseudo transfer: row 0x012, tap 0x009",
            "write transfer: row 0x012, tap 0x034");
    }

    [Test]
    public void FramesAndLines_AreDecoded()
    {
        var board = new Board("log=cycles");

        board.Send(Frames.FlipP(Frames.Write()));
        board.Send(Frames.Read);
        board.Send([0x54]);
        board.Program(Frames.Write(read: 0x123, write: 0x234, hd: 5, down: true));
        board.Line();

        const string Settings = "read start 0x123, UD 1, write start 0x234, HD 0x05";
        board.Chip.End();
        Assert.That(board.Chip.Logged.Select(cycle => cycle.Text.Split(", read address")[0]), Is.EqualTo(new[]
        {
            "rejected write frame", "read frame: status 0x2", "ignored frame: SMOD 0x54", $"write frame: {Settings}",
            $"line: {Settings}",
        }));
    }

    [Test]
    public void WithoutTheOption_CyclesAreCountedButNotLogged()
    {
        var bench = new RamBench(Hm).Write(1).Write(2);

        var cycles = bench.Chip.End().Cycles;

        Assert.That(bench.Chip.Logged, Is.Empty);
        Assert.That(cycles.Where(kind => kind.Count > 0), Is.EqualTo(
            new[] { new CycleCount("early write", CycleRole.Access, 2, Time.Ns(1600)) }));
        Assert.That(cycles.Select(kind => kind.Name), Does.Contain("write transfer").And.Not.Contain("block write"));
    }

    [Test]
    public void TheMarker_FollowsWhatIsKnownOfTheCycle()
    {
        var bench = new RamBench(Km, options: "markers=on").Ras().Cas().We(210).Dq(1).Next(801).Ras();

        Assert.That(
            new[] { 999d, 1000, 1200, 1210, 1800, 1801 }.Select(bench.Chip.Marker),
            Is.EqualTo(new Marker[]
            {
                new("", 0), new("row open", 0), new("read", 0), new("late write", 0), new("", 0), new("row open", 1),
            }));
    }

    private static (long Count, Time Duration) Total(DeviceReport report, CycleRole role) => report.Cycles
        .Where(kind => kind.Role == role)
        .Aggregate((0L, Time.Zero), (sum, kind) => (sum.Item1 + kind.Count, sum.Item2 + kind.Duration));

    private static DeviceReport Expect(Chip chip, params string[] lines)
    {
        var report = chip.End();
        Assert.That(chip.Logged.Select(cycle => cycle.Text), Is.EqualTo(lines));
        Assert.That(report.Cycles.Sum(kind => kind.Count), Is.EqualTo(lines.Length));
        return report;
    }
}
