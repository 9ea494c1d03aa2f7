using static CoSim.Devices.Tests.Sdram.SdramSheet;

namespace CoSim.Devices.Tests.Sdram;

/// <summary>What the log and the warnings say of reads that DQM masks. DQM acts two clocks before a word is due.</summary>
internal sealed class MaskedReadTests
{
    private const string Place = "bank 0x0, row 0x0012, column";

    [TestCase(2, "z z A000 z A0zz zz03 z z", "0 3 1 2 0 0 0 0")]
    [TestCase(3, "z z z A000 z A0zz zz03 z", "3 0 3 1 2 3 3 3")]
    public void TheLog_SaysWhichWordOrLaneWasMasked(int latency, string dq, string dqm) => Assert.That(
        Reads(Ready(burst: 4, latency).Play("RD0 . . . . . . .", dq, dqm)),
        Is.EqualTo(
        [
            $"read: {Place} 0x000, data 0xA000, word 1 of a burst of 4",
            $"burst read: {Place} 0x001, masked by DQM, word 2 of a burst of 4",
            $"burst read: {Place} 0x002, data 0xA0xx, DQ[7:0] masked by DQM, word 3 of a burst of 4",
            $"burst read: {Place} 0x003, data 0xxx03, DQ[15:8] masked by DQM, word 4 of a burst of 4",
        ]));

    [Test]
    public void AMaskAfterAClockSuspend_HasItsOwnLine() => Assert.That(
        Reads(Ready(burst: 1, latency: 3).Play("RD0 . . . . .", "z z z z A0zz z", "0 0 1 0 0 0", "0 1 1 1 1 1")),
        Is.EqualTo([$"read: {Place} 0x000, data 0xA000", "last word read: DQ[7:0] masked by DQM"]));

    [Test]
    public void AFullPage_CountsItsWords() => Assert.That(
        Reads(Ready(burst: 0, latency: 2).Play("RD0 . BST . .", "z z A000 A001 z"))[1],
        Does.EndWith("data 0xA001, word 2 of a full-page burst"));

    [TestCase("3 3 3 3 3 3", "z z z z z z", true)]
    [TestCase("3 3 1 3 3 3", "z z z z A0zz z", false)]
    public void ARunWhoseReadsAreAllMasked_EndsWithAWarning(string dqm, string dq, bool warns)
    {
        var bench = Ready(burst: 2, latency: 3);
        var firstIsDue = bench.Now + 40;
        var warning = $"read-without-oe: no read ever drove DQ: DQM masked 2 words from {firstIsDue} ns on. "
            + "Lower it two clocks before each word of a read.";

        Assert.That(
            bench.Play("RD0 . . . . .", dq, dqm).Chip.End().Findings.Select(one => $"{one.Rule}: {one.Message}"),
            Is.EqualTo(warns ? [warning] : Array.Empty<string>()));
    }

    private static SdramBench Ready(int burst, int latency) =>
        SdramBench.Ready(Of(Micron), burst, latency, options: "log=cycles").Open(0);

    private static List<string> Reads(SdramBench bench) =>
        [.. bench.Chip.Logged.Select(cycle => cycle.Text).Where(text => text.Contains("read:", StringComparison.Ordinal))];
}
