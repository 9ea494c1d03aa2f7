namespace CoSim.Simulator.Tests.Examples;

internal sealed class GalleryTests
{
    /// <summary>Each fault, enough lines to show it, and how its first message goes on after the time.</summary>
    private static readonly Fault[] Faults =
    [
        new("SHORT_PRECHARGE", 20, @"\S+ \(KM428C258-8\)  tRP: RAS was high for 59\.58 ns .*needs 60 ns"),
        new("STARVED_REFRESH", 400, @"\S+ \(KM428C258-8\)  tREF: "),
        new("EARLY_SAMPLING", 20, "wrong read: "),
        new("LATE_SPLIT_TRANSFER", 40, @"\S+ \(KM428C258-8\)  tSTH: "),
        new("BAD_PARITY", 20, @"\S+ \(KS7308\)  warning parity: "),
    ];

    /// <summary>Verilator compiles each fault anew.</summary>
    private static IEnumerable<TestCaseData> Cases => Faults.SelectMany(fault =>
        new[] { new TestCaseData(fault, Sim.Icarus), new TestCaseData(fault, Sim.Verilator).SetCategory("Slow") });

    [TestCaseSource(nameof(Cases))]
    public void Fault_FailsWithItsMessageAndShowsItsDamage(Fault fault, Sim sim)
    {
        var (outcome, picture) = new Example("bug_gallery", $"FAULT_{fault.Name}").Draw(sim, lines: fault.Lines);
        var isParity = fault.Name == "BAD_PARITY";
        var good = new Example(isParity ? Example.Stabiliser : Example.Km428c258)
            .DrawCleanly(Sim.Verilator, lines: fault.Lines);

        Assert.That(outcome.Exits(1).Output, Does.Match($@"\A[\d.]+ ns  {fault.FirstMessage}"));
        Assert.That(outcome.Report.Result, Is.EqualTo("fail"));
        var damage = picture.Differences(good);
        Assert.That(damage, Is.InRange(100, good.Pixels.Length * 3 / 4));

        // A rejected window leaves pixels that are known but wrong, which only Verilator paints.
        Assert.That(picture.Unknown, Is.EqualTo(isParity && sim == Sim.Icarus ? 0 : damage));
    }

    internal sealed record Fault(string Name, int Lines, string FirstMessage)
    {
        public override string ToString() => Name;
    }
}
