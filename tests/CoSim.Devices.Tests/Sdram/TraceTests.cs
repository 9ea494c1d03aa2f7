using System.Globalization;
using static CoSim.Devices.Tests.Sdram.SdramSheet;

namespace CoSim.Devices.Tests.Sdram;

/// <summary>Recordings of three public controllers. The expected words are those of Micron's own Verilog model.</summary>
internal sealed class TraceTests
{
    [Test]
    public void Feipenghhq_SuitsMicron_ButRefreshesTooSlowly()
    {
        var (report, reads, wrong) = Replay("feipenghhq", 7520, Micron, "grade=7E");

        Assert.That((report.Violations, reads, wrong), Is.EqualTo((0, 267, 0)));
        Assert.That(report.Findings.Single().Message, Does.Match("every 790[56].* needs one every 7812.5 ns"));
    }

    [Test]
    public void Feipenghhq_DoesNotSuitWinbond() =>
        Assert.That(
            Violated(Replay("feipenghhq", 7520, Winbond, "grade=6").Report), Is.EquivalentTo(["power-up", "tRAS", "tRC"]));

    [Test]
    public void Stffrdhrn_BreaksOnlyMicronsPause()
    {
        var (report, reads, wrong) = Replay("stffrdhrn", 10_000, Micron, "grade=75");

        Assert.That((report.Violations, reads, wrong), Is.EqualTo((1, 216, 0)));
        Assert.That(report.Findings.Single().Message, Does.Contain("needs a pause of 100000 ns"));
    }

    [Test]
    public void Stffrdhrn_BreaksWinbondsTrasByAutoPrecharge() =>
        Assert.That(
            Violated(Replay("stffrdhrn", 10_000, Winbond, "grade=75").Report), Is.EquivalentTo(["power-up", "tRAS"]));

    [Test]
    public void Angelojacobo_EndsFiveFullPagesTooSoon()
    {
        var (report, reads, wrong) = Replay("angelojacobo", 6062, Micron, "grade=6A corrupt=off");

        Assert.That((reads, wrong), Is.EqualTo((2580, 0)));
        Assert.That(report.Findings.Select(one => (one.Rule, one.Measured)),
            Is.EqualTo(Enumerable.Repeat(("tWR", (Time?)new(6062)), 5)));
    }

    private static IEnumerable<string> Violated(DeviceReport report) =>
        report.Rules.Where(rule => rule.Violated > 0).Select(rule => rule.Rule);

    private static (DeviceReport Report, int Reads, int Wrong) Replay(string name, int periodPs, string part, string options)
    {
        var (chip, ps, reads, wrong) = (new Chip(Catalog.Find(part, []), options: options), 0L, 0, 0);
        static int Hex(string digits) => int.Parse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture);
        foreach (var line in File.ReadLines(Datasheet.PathOf($"sdram_{name}.trace")).Select(line => line.Split(' ')))
        {
            foreach (var (pin, level) in "cke cs_n ras_n cas_n we_n".Split(' ').Zip(line[1]))
            {
                chip.At(ps / 1000.0, (pin, level - '0'));
            }

            var undriven = (uint)Hex(string.Concat(line[5].Select(digit => digit == 'z' ? 'F' : '0')));
            var dq = undriven == 0xFFFF ? Signal.Z : new((uint)Hex(line[5].Replace('z', '0')), undriven);
            chip.At(ps / 1000.0, ("ba", Hex(line[2])), ("a", Hex(line[3])), ("dqm", Hex(line[4])), ("dq", dq));
            for (var count = int.Parse(line[0], CultureInfo.InvariantCulture); count > 0; count--, ps += periodPs)
            {
                var rise = (ps + (periodPs / 2)) / 1000.0;
                chip.At(ps / 1000.0, ("clk", 0));
                chip.At(rise, ("clk", 1));
                if (line[6] != "xxxx")
                {
                    bool IsRight(int lane) => line[6].Substring(2 - (2 * lane), 2) is var digits
                        && (digits == "xx" || chip.Sample(rise, "dq", lane) == Hex(digits));
                    (reads, wrong) = (reads + 1, wrong + (IsRight(0) && IsRight(1) ? 0 : 1));
                }
            }
        }

        return (chip.End(), reads, wrong);
    }
}
