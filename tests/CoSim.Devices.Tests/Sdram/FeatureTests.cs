using static CoSim.Devices.Tests.Sdram.SdramSheet;

namespace CoSim.Devices.Tests.Sdram;

/// <summary>The log, the options and the faults of an SDRAM, and part files of other shapes.</summary>
internal sealed class FeatureTests
{
    [Test]
    public void TheLog_HasEachCommandAndWord_AndTheirTimeIsTheUseOfTheBus()
    {
        var bench = SdramBench.Ready(Of(Micron), burst: 2, options: "log=cycles").Play(
            "     ACT1 . WR1:2 .     RDA1:2 . . .    .    REF . . . . . . . . . .",
            dq: " z    z >1234 >5678 z      z z 1234 5603 z   z z z z z z z z z z",
            dqm: "0    0 0     1     0      0 0 0    0    0   0 0 0 0 0 0 0 0 0 0",
            cke: "1    1 1     1     1      1 1 1    1    1   1 1 1 1 1 1 1 0 1 1");
        var cycles = bench.Chip.End().Cycles.ToDictionary(cycle => cycle.Name, cycle => cycle.Duration.Nanoseconds);

        Assert.That(bench.Chip.Logged.Select(cycle => cycle.Text), Is.EqualTo(
        [
            "load mode register: mode 0x0031",
            "active: bank 0x1, row 0x0012",
            "write: bank 0x1, row 0x0012, column 0x002, data 0x1234, word 1 of a burst of 2",
            "burst write: bank 0x1, row 0x0012, column 0x003, data 0x56xx, DQ[7:0] masked by DQM, word 2 of a burst of 2",
            "page read: bank 0x1, row 0x0012, column 0x002, data 0x1234, word 1 of a burst of 2",
            "burst read: bank 0x1, row 0x0012, column 0x003, data 0x5603, word 2 of a burst of 2",
            "auto precharge: bank 0x1",
            "auto refresh",
            "power-down",
        ]));
        Assert.That((cycles["write"], cycles["burst read"], cycles["auto refresh"]), Is.EqualTo((10m, 10m, 70m)));
    }

    [Test]
    public void AnAddressThatStaysPastTheNextClock_HasItsHoldMeasured()
    {
        var chip = new Chip(Catalog.Find(Micron, []), options: "power_up=skip mode=0x020");
        chip.At(0, ("clk", 0), ("cke", 1), ("cs_n", 1), ("ras_n", 0), ("cas_n", 1), ("we_n", 1), ("ba", 0), ("a", 7));
        for (var ns = 10; ns < 100; ns += 10)
        {
            chip.At(ns, ("clk", 1));
            chip.At(ns + 5, ("clk", 0), ("cs_n", ns == 40 ? 0 : 1), ("a", ns < 70 ? 7 : 0));
        }

        // The ACTIVE is at 50 ns.
        Assert.That(chip.End().Rules.Single(rule => rule.Rule == "tAH").Worst, Is.EqualTo(Time.Ns(25)));
    }

    [TestCase(Issi, "", "tDPL")]
    [TestCase(Issi, "waive=tWR")]
    [TestCase(Issi, "limit=tWR:10")]
    [TestCase(Micron, "waive=tDPL")]
    [TestCase(Winbond, "limit=tWR:10")]
    [TestCase(Winbond, "limit=tWR:10.001", "tWR")]
    public void Options_TakeOtherMakersSymbols_AndATimeForALimitInClocks(
        string part, string options, params string[] findings) =>
        SdramBench.Ready(Of(part), options: options).Open(0).Play("WR0 PRE0").ExpectFindings(findings);

    [Test]
    public void ACasLatencyThatTheGradeLacks_IsNotChecked_UntilItIsGivenFigures()
    {
        var (sheet, figures) = (new SdramSheet(Micron, "6A"), "limit=tCK2:10,tAC2:7.5,tHZ2:7.5");

        Assert.That(new SdramBench(sheet).Chip.End().Rules.Single(rule => rule.Rule == "tCK2").NotChecked, Is.Not.Null);
        SdramBench.Ready(sheet, latency: 2, options: figures).Open(0).Play("RD0 . .", "z z A000").ExpectFindings();
    }

    [TestCase("stuck_bit=0x402400:15:0", "3000")]
    [TestCase("stuck_address=ba0:0", "A000")]
    [TestCase("stuck_address=column1:1", "B002")]
    [TestCase("weak_row=0x2012:20ns", "0000")]
    [TestCase("weak_row=0x2012:100ns", "B000")]
    public void AFault_ChangesTheWordWithNoReport(string fault, string word) =>
        SdramBench.Ready(Of(Micron), options: fault).Open(1, 2).Play("RD1 . . .", $"z z z {word}").ExpectFindings();

    [TestCase(4, 2048, "8FF", 0x4FF, 0x8u)]
    [TestCase(8, 1024, "3FF", 0x3FF, 0x78u)]
    [TestCase(32, 256, "3FF", 0x0FF, 0x1234_5678u)]
    public void APartFile_CanHaveAnotherShape(int width, int columns, string address, int column, uint word)
    {
        var part = Heir($"banks = 2\nrows = 4096\ncolumns = {columns}\nwidth = {width}");
        var bench = new SdramBench(Of(Micron), options: "mode=0x20", part: part).Play("ACT1:FFF .");

        bench.Play($"WR1:{address}", ">12345678").Play($"RD1:{address} . .");
        var shown = part.Pins[^1].Lanes.Select((_, lane) => bench.Chip.Sample(bench.Now, "dq", lane).Value << (8 * lane));

        Assert.That(shown.Aggregate((a, b) => a | b), Is.EqualTo(word));
        Assert.That(bench.Chip.Peek(bench.Now + 1, (8191 * columns) + column), Is.EqualTo(new Word(word)));
        bench.ExpectFindings();
    }

    [TestCase("'3 clk'", 0)]
    [TestCase("'4 clk'", 0, "tRCD")]
    [TestCase("['1 clk', 20, '4 clk']", 0, "tRCD")]
    [TestCase("['4 clk', '4 clk', 30]", 0)]
    [TestCase("'2 clk + 10 ns'", 0)]
    [TestCase("'2 CLK+10.001ns'", 0, "tRCD")]
    [TestCase("'2 clk + 10 ns'", 1, "tRCD")]
    public void APartFile_CanCountClocks(string figure, int margin, params string[] findings) => new SdramBench(
        Of(Micron), 10, $"mode=0x30 margin={margin}", part: Heir($"[timing]\ntRCD = {{ min = {figure} }}"))
        .Play("ACT0 . . WR0").ExpectFindings(findings);

    [TestCase("width = 12", "line 3: width is 12, and must be a power of two from 4 to 32.")]
    [TestCase("rows = 16384\ncolumns = 2048", "are more than 67108864 words.")]
    [TestCase("[timing]\ntRP = { min = '1.5 clk' }", "line 4: tRP min must be 0 to 1000 clocks and perhaps a time")]
    [TestCase("[timing]\ntRP = { min = '1 clk - 2 ns' }", "tRP min must be 0 to 1000 clocks")]
    [TestCase("[timing]\ntRAS = { max = '900 clk' }", "tRAS max must be a time. Only a min can count clocks.")]
    [TestCase("[timing]\ntAS = { min = '1 clk' }", "tAS min must be a time for every grade.")]
    [TestCase("[timing]\ntRP = { min = 'none' }", "tRP min must be a time for every grade.")]
    [TestCase("[timing]\ntAC3 = { max = 'none' }", "grade 6A has no CAS latency.")]
    [TestCase("[timing]\ntIS = { min = 3 }", "line 4: tIS would not replace the base's tCMS, tAS, tCKS, tDS.")]
    [TestCase("[timing]\ntAH = { min = 2 }\ntih = { min = 2 }", "tih would not replace the base's tCMH, tCKH, tDH.")]
    [TestCase("[timing]\ntHZ = { max = 9 }", "tHZ would not replace the base's tHZ2, tHZ3.")]
    public void AMistakeInAPartFile_IsNamed(string rest, string words) =>
        Assert.That(Assert.Throws<InputException>(() => Heir(rest)).Message, Does.Contain(words));

    [TestCase(60)]
    [TestCase(60.001, "tRC")]
    public void APartFile_CanReplaceTrc_ThoughItsBaseHasTrfc(double figure, params string[] findings) => new SdramBench(
        Of(Micron), 10, "waive=tRAS", part: Heir(FormattableString.Invariant($"[timing]\ntRC = {{ min = {figure} }}")))
        .Play("ACT0 . . . PRE0 . ACT0").ExpectFindings(findings);

    [Test]
    public void APresetMode_MustBeValid() => Assert.That(
        Assert.Throws<InputException>(() => _ = new SdramBench(Of(Micron), options: "mode=0x10")).Message,
        Does.Contain("mode=0x10 asks for CAS latency 1"));

    private static Part Heir(string rest) =>
        UserParts.Read([new PartText("mine.toml", $"name = 'mine'\nbase = '{Micron}'\n{rest}\n")], Families.All).Single();
}
