using System.Globalization;

namespace CoSim.Devices.Tests.Vram;

/// <summary>Replays the bus of a Mega Drive's video processor, as <c>tests/data/traces/replay.v</c> does.</summary>
internal sealed class TraceTests
{
    [Test]
    public void MegaDriveTrace_ReadsEveryWordAndBreaksNoRule([Values(6, 7, 8)] int grade)
    {
        var bench = new RamBench(RamBench.Km, grade);
        for (var address = 0; address < 256 * 256; address++)
        {
            var (row, column) = (address >> 8, address & 0xFF);
            bench.Chip.Poke(0, (row * 512) + column, RamBench.Pattern(row, column) & 0xFF);
        }

        bench.Transfer(tap: 0, row: 0);
        var (ps, words) = (0L, 0);
        foreach (var fields in File.ReadLines(Datasheet.PathOf("megadrive_h40.trace")).Select(line => line.Split(' ')))
        {
            var at = (ps += long.Parse(fields[0], CultureInfo.InvariantCulture)) / 1000.0;
            foreach (var (pin, flag) in new[] { ("dq", 1), ("sdq", 2) }.Where(bus => fields[3][bus.Item2] == '1'))
            {
                bench.Expect(at, pin, Convert.ToInt32(fields[3 + flag], 16));
                words++;
            }

            var bus = Convert.ToInt32(fields[2], 16);
            bench.Set(at, "a", bus).Set(at, "dq", fields[3][0] == '1' ? bus : Signal.Z);
            foreach (var (pin, level) in Strobes.Zip(fields[1]))
            {
                bench.Set(at, pin, level - '0');
            }
        }

        bench.ExpectFindings();
        Assert.That(words, Is.EqualTo(4199));
    }

    private static string[] Strobes => ["ras_n", "cas_n", "dt_oe_n", "we_n", "sc", "se_n"];
}
