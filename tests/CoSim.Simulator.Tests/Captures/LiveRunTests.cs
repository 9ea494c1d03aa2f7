namespace CoSim.Simulator.Tests.Captures;

[Category(Bench.EveryVersion)]
[TestFixture(Sim.Icarus)]
[TestFixture(Sim.Verilator)]
internal sealed class LiveRunTests(Sim sim)
{
    [Test]
    public void ItsOwnWaves_GiveTheSameViolationsAndSlack_OnEveryPart()
    {
        using var scratch = new Scratch();
        var live = new Bench(sim, Benches.Cycles, "--top", "tb", "--waves", scratch["w.vcd"], "recorded.v")
            .Run("+seed=1").Exits(1).Report;
        Assert.That(live.Devices, Has.Length.EqualTo(3));
        foreach (var chip in live.Devices)
        {
            var grade = chip.Grade is null ? "" : $" --grade {chip.Grade}";
            var check = scratch.Check($"w.vcd --part {chip.Part} --from-power-up{grade}").Exits(1);
            Compare(check.Report.Devices.Single(), chip);
            Assert.That(check.Report.EndTimePs, Is.EqualTo(live.EndTimePs));
        }
    }

    private void Compare(ReportedDevice recorded, ReportedDevice live)
    {
        var names = recorded.Rules.Where(rule => rule.NotChecked is null).Select(rule => rule.Rule).ToList();
        names.RemoveAll(name => name == "data-mismatch" || (name == "unknown-input" && sim == Sim.Verilator));

        Assert.That(recorded.Instance, Is.EqualTo(live.Instance));
        Assert.That(names, Has.Count.GreaterThan(live.Rules.Length * 2 / 3));
        Assert.That(
            recorded.Rules.Where(rule => names.Contains(rule.Rule)),
            Is.EqualTo(live.Rules.Where(rule => names.Contains(rule.Rule))));
        Assert.That(
            recorded.Violations.Where(one => names.Contains(one.Rule)),
            Is.EqualTo(live.Violations.Where(one => names.Contains(one.Rule))));
        Assert.That(recorded.Violations.DistinctBy(one => one.Rule).Count(), Is.GreaterThan(4));
        Assert.That(recorded.Rule("data-mismatch") is { Checked: > 5, Violated: 0 }, $"{recorded.Rule("data-mismatch")}");
    }
}
