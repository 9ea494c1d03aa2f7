using CoSim.Devices.Tests.Captures;
using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Mistakes;

/// <summary>A cycle starts at 1000 ns, and the next 1500 ns later.</summary>
[TestFixture(Km)]
[TestFixture(Hm)]
internal sealed class HabitTests(string part)
{
    private static readonly Dictionary<string, Func<RamBench, RamBench>> Mistakes = new()
    {
        ["read-without-oe"] = b => b.Open().Cas().Next(),
        ["accidental-mask"] = b => b.Before(0x5A).Store(0x5A),
        ["accidental-transfer"] = b => b.Load(),
    };

    [Test]
    public void Mistake_IsOneWarningAtTheEnd_ThatNamesItsFirstCycle([ValueSource(nameof(Rules))] string rule)
    {
        var twice = Mistakes[rule](Mistakes[rule](Design.Of(part).Store(1)));

        Assert.That(twice.Chip.Findings, Is.Empty);
        Assert.That(twice.Said(), Has.One.Items.And.One.Match($"^{rule}: .* 2 [a-z]+s from 2500 ns on"));
        Mistakes[rule](Design.Of(part, $"waive={rule}")).ExpectFindings();
    }

    [Test]
    public void Mistake_WhileTheChecksArePaused_DoesNotCount([ValueSource(nameof(Rules))] string rule)
    {
        var bench = Mistakes[rule](Design.Of(part));
        bench.Chip.SetChecks(100, on: false);
        bench.Chip.SetChecks(2400, on: true);
        bench.ExpectFindings();
    }

    [Test]
    public void Capture_MustShowTheWholeRun_AndThePins([ValueSource(nameof(Rules))] string rule)
    {
        var capture = Probing.Of(Mistakes[rule](Design.Of(part)).Chip);

        Assert.That(capture.Findings(), Has.One.Items.And.One.StartWith(rule));
        Assert.That(capture.From(500).Check().Findings, Is.Empty);
        Assert.That(capture.Only("ras_n", "cas_n", "a").Check().Findings, Is.Empty);
    }

    [Test]
    public void OneReadThatDrives_ExplainsTheOthers() =>
        Design.Of(part).Store(1).Open().Cas().Next().Fetch().Open().Cas().Next().ExpectFindings();

    [Test]
    public void LateWrites_AndAnotherChipsCycles_AreNoReads() =>
        Design.Of(part).Open().Cas().We(400).Dq(1).Next().Open().Cas().Dq(2).Next().ExpectFindings();

    [Test]
    public void WriteToTheOtherByteLane_IsNoRead() =>
        Design.Of(part).Set(-50, "dq", 0x33).Open().Cas().Next().ExpectFindings();

    [Test]
    public void PowerUpCycles_AreNoReads()
    {
        var bench = Design.Of(part, "power_up=check").Next(200_000);
        for (var cycle = 0; cycle < 8; cycle++)
        {
            bench.Open().Cas(up: 900).Next();
        }

        bench.Store(1).ExpectFindings();
    }

    [Test]
    public void CycleThatTheEndCutsShort_IsNotJudged()
    {
        RamBench Opened(RamBench b) => b.Set(-50, "a", Row).Set(0, "ras_n", 0).Set(200, "cas_n", 0);

        Opened(Design.Of(part)).ExpectFindings();
        Opened(Design.Of(part).Set(-50, "dt_oe_n", 0)).ExpectFindings();

        // With extended data out, DT/OE could still fall.
        Opened(Design.Of(part)).Set(400, "cas_n", 1).ExpectFindings(part == Km ? [] : ["read-without-oe"]);
    }

    [Test]
    public void TheLog_ShowsDataOnlyForAReadThatDroveIt()
    {
        var bench = Design.Of(part, "log=cycles").Store(0x5A).Open().Cas().Next().Open().Cas().Oe(500).Next();

        Assert.That(bench.Chip.End().Cycles.Single(kind => kind.Name == "read").Count, Is.EqualTo(2));
        Assert.That(bench.Chip.Logged.Skip(1).Select(cycle => cycle.Text), Is.EqualTo(new[]
        {
            "read: row 0x012, column 0x034, output not enabled", "read: row 0x012, column 0x034, data 0x5A",
        }));
    }

    [Test]
    public void AMaskOfItsOwn_ExplainsAWriteWhoseMaskIsItsData([Values] bool isFlash)
    {
        var b = Design.Of(part).Before(0x5A).Store(0x5A);
        _ = isFlash
            ? b.Set(-50, "dsf", 1).Open().LoadColour(1).Set(-50, "dsf", 1).Before(1).Flash(1, Column)
            : b.Before(0x0F).Store(0x5A);

        b.ExpectFindings();
    }

    [Test]
    public void DataOfAllOnes_LosesNothing() => Design.Of(part).Before(0xFF).Store(0xFF).ExpectFindings();

    [Test]
    public void LaterWordsOfAPage_AreNoSignOfAMask() =>
        Design.Of(part).Before(0x5A).Open().Cas(200, 300).Cas(500, 700, 400, 1)
            .Set(400, "dq", 0x33).Set(750, "we_n", 1).Next().ExpectFindings("accidental-mask");

    [Test]
    public void ReadOfBitsThatAMaskLeftOut_NamesThatWrite([Values] bool isSerial)
    {
        var b = Design.Of(part).Before(0x0F).Store(0x5A).Before(0x10).Store(0);
        _ = isSerial ? b.Load().Clock(3) : b.Fetch();

        Assert.That(
            b.Said(), Has.One.Items.And.One.Match("^unknown-read: .* bits 0xE0: the masked write at 1000 ns .*0x0F"));
    }

    [Test]
    public void PastTheListOfMaskedWrites_AReadStillBlamesAMask()
    {
        var bench = Design.Of(part);
        for (var word = 0; word <= 4096; word++)
        {
            bench.Before(0x0F).Open(word / 256).Write(1, word % 256, word / 256);
        }

        bench.Open(15).Cas(column: 255).Oe().Next().Open(16).Cas(column: 0).Oe().Next();
        var said = bench.Said();

        Assert.That(said[0], Does.Contain($"the masked write at {1000 + (4095 * 1500)} ns"));
        Assert.That(said[1], Does.Contain("the mask of an earlier write"));
    }

    [Test]
    public void OneSerialClock_ExplainsTheTransfers() => Design.Of(part).Store(1).Load().Clock(1).ExpectFindings();

    [Test]
    public void RowCopiedByTwoTransfers_NeedsNoSerialClock() =>
        Design.Of(part).Store(1).Load().Before(0xFF).Load(row: 3).ExpectStored(1, row: 3).ExpectFindings();

    private static string[] Rules() => [.. Mistakes.Keys];
}
